import type { Figure, FigureSeries, Section, Table } from '../../core/report.ts';
import { type Finding, FINDING_TITLES } from '../../market/quality/finding.ts';
import { Review } from '../../market/quality/review.ts';
import { searchTime } from '../../market/search-time.ts';
import { finite, sorted } from '../../numeric/statistics.ts';
import { type DataView, dayAxis, unitOf } from './view.ts';

export function findingsTable(findings: Finding[]): Table {
  const column = (key: string, label: string, text: (finding: Finding) => string) => ({
    key,
    label,
    values: findings.map(text),
  });
  return {
    kind: 'table',
    id: 'findings',
    title: 'Findings',
    columns: [
      column('kind', 'Kind', ({ kind }) => FINDING_TITLES[kind]),
      column('found', 'What was found', ({ found }) => found),
      column('done', 'What was done', ({ done = '', cure = '' }) => `${done} ${cure}`.trim()),
    ],
    markedRows: findings.flatMap(({ warns }, row) => (warns ? row : [])),
    marksFaults: true,
  };
}

/** A mark for each kind of finding on its days. A day that has no row is marked on the next that has. */
function marksOf({ findings, series, history }: DataView, heights: Float64Array): FigureSeries[] {
  const review = new Review(series, {});
  const { time } = history.days;
  const marks = new Map<string, Float64Array>();
  for (const { kind, dates } of findings.filter((finding) => finding.dates.length > 0)) {
    const values = marks.get(FINDING_TITLES[kind]) ?? time.map(() => NaN);
    marks.set(FINDING_TITLES[kind], values);
    for (const date of dates) {
      const row = Math.min(time.length - 1, searchTime(time, review.rangeOf(date).first));
      values[row] = heights[row] || 0;
    }
  }
  return Array.from(marks, ([name, values], index) => ({
    mark: 'points',
    name,
    values,
    ...(index === 0 && { tone: 'alert' }),
  }));
}

function qualityFigure(view: DataView): Figure {
  const { history, writtenCloses } = view;
  const { days } = history;
  const returns = days.returns.map((value, row) => value + days.gapReturns[row]);
  const hasPrices = days.close.some(Number.isFinite);
  const isRestated = days.close.some((close, row) => Math.abs(close / writtenCloses[row] - 1) > 1e-6);
  const prices: FigureSeries[] = [
    ...(isRestated
      ? [{ mark: 'line' as const, name: 'As written', tone: 'neutral' as const, values: writtenCloses }]
      : []),
    { mark: 'line', name: 'As used', tone: 'accent', values: days.close },
  ];
  const known = sorted(finite(writtenCloses));
  const scale = !history.inPoints && known[known.length - 1] > 10 * known[0] ? ('log' as const) : undefined;
  const hasReturns = returns.some(Number.isFinite);
  const moves = hasReturns ? returns : days.variance;
  const unit = unitOf(history);
  const panels: Figure['panels'] = [
    ...(hasPrices ? [{ label: unit.level, scale, series: prices }] : []),
    {
      label: hasReturns ? `${unit.move} as used` : 'Variance as used',
      series: [{ mark: 'bars', name: hasReturns ? 'Close to close' : 'Variance', tone: 'neutral', values: moves }],
    },
  ];
  panels[0].series.push(...marksOf(view, hasPrices ? days.close : moves));
  return { kind: 'figure', id: 'quality', title: 'The days concerned', x: dayAxis(view), panels };
}

export function qualitySection(view: DataView): Section {
  const figures = view.history.days.time.length > 0 ? [qualityFigure(view)] : [];
  return { title: 'Quality', blocks: [findingsTable(view.findings), ...figures] };
}
