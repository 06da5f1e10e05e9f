/** The headline of a forecast: what will be realized from the origin to each date. */
import type { Figure, FigureSeries, Section } from '../../core/report.ts';
import { columnsOver } from '../../core/table-columns.ts';
import { dateInWords } from '../../core/wording/instants.ts';
import { formatFixed } from '../../core/wording/numbers.ts';
import type { ComingEvent } from '../../evaluation/forecast/coming-events.ts';
import {
  CONE_PERCENTILES,
  pastCone,
  pastVariances,
  trailingAverages,
} from '../../evaluation/forecast/past-volatility.ts';
import type { ForecastPaths } from '../../evaluation/forecast/paths.ts';
import type { PathSummary } from '../../evaluation/forecast/summary.ts';
import type { Scale } from '../../evaluation/scale.ts';
import { rowsFrom } from '../../evaluation/timeline.ts';
import { EARNINGS } from '../../market/events.ts';
import { stepsPerDay } from '../../market/history.ts';
import { finite, mean } from '../../numeric/statistics.ts';
import { bandColumns, fanFigure } from './fan.ts';
import { riskNotes } from './risk.ts';
import { decimalsOf, tableByDate, widestBand, wordsFor } from './wording.ts';

type TermSummary = Pick<PathSummary, 'terms' | 'steps' | 'basis' | 'events' | 'position'>;

const BASIS_WORDS = { 'close-to-close': 'close to close', 'open-hours': 'in open hours only' };
/** Trailing volatility is over as many steps as the horizon, within these. */
const TRAILING_STEPS = { least: 10, most: 66 };

/** A row's date as a sentence has it. */
function dateOf({ timeline, step }: ForecastPaths, row: number, withYear = true): string {
  return timeline.dated && step === 'day' ? dateInWords(timeline.times[row], withYear) : timeline.name(row);
}

export function eventName({ kind }: Pick<ComingEvent, 'kind'>): string {
  return kind === EARNINGS ? 'Earnings' : kind;
}

export function forecastHeadline(paths: ForecastPaths, summary: PathSummary, scale: Scale): string {
  const { timeline, origin } = paths;
  const { terms, basis, events } = summary;
  const last = terms[terms.length - 1];
  const inWords = wordsFor(summary, scale);
  const span = terms.length === 1 ? timeline.unit : timeline.span(terms.length);
  const period = timeline.dated ? `the ${span} to ${dateOf(paths, origin + terms.length - 1)}` : `the next ${span}`;
  const amount =
    scale.name === 'volatility'
      ? `${inWords(last.forecast)}${paths.history.inPoints ? ' of' : ''} volatility a year`
      : `a variance of ${inWords(last.forecast)} (${scale.unit})`;
  const report = events.find(({ own }) => own);
  const move =
    report && basis === 'close-to-close' && !paths.history.inPoints
      ? ` A move of ±${formatFixed(report.move, 1)}% is expected on ${dateOf(paths, origin + report.step - 1, false)} (${report.kind}).`
      : '';
  return `Over ${period}, expect ${amount}, ${BASIS_WORDS[basis]} (${widestBand(last, inWords)}).${move}`;
}

function coneFigure(
  paths: ForecastPaths,
  { terms, basis, events }: TermSummary,
  scale: Scale,
  trailing: Float64Array,
  width: number,
): Figure {
  const { history, step, timeline } = paths;
  const cone = pastCone(pastVariances(paths), terms.length, stepsPerDay(history, step)).map((values) =>
    values.map(scale.show),
  );
  const implied =
    step === 'day' && scale.suffix === '%' ? history.outside?.series.find(({ role }) => role === 'implied') : undefined;
  const marked = events.some(({ own }) => own)
    ? events.filter(({ own }) => own)
    : events.filter(({ varianceRatio }) => varianceRatio > 1.1);
  return fanFigure(timeline, {
    id: 'term-cone',
    title: `${scale.title} to each date, ${BASIS_WORDS[basis]}`,
    caption:
      `Each point after the origin is the ${scale.name} of all the ${timeline.unit}s up to it. A band is the shortest range that holds it with its ` +
      'probability. Rare spikes lift the expected value above the median. The grey dashes are percentiles of past stretches as long.',
    label: scale.label,
    past: trailing.map(scale.show),
    pastName: `Realized, last ${timeline.span(width)}`,
    expected: terms.map(({ forecast }) => forecast),
    spreads: terms,
    detached: true,
    extras: (behind, ahead) => [
      ...cone.flatMap((values, i): FigureSeries[] =>
        Number.isNaN(values[0])
          ? []
          : [{ mark: 'dashed', name: `Past ${CONE_PERCENTILES[i]}th`, tone: 'neutral', values: ahead(values) }],
      ),
      ...(implied ? [{ mark: 'line', name: `Implied (${implied.name})`, values: behind(implied.level) } as const] : []),
      ...[...new Set(marked.map(eventName))].map((name): FigureSeries => {
        const isMarked = (index: number) =>
          marked.some((event) => eventName(event) === name && event.step === index + 1);
        return {
          mark: 'points',
          name,
          ...(name === 'Earnings' && { tone: 'alert' }),
          values: ahead(terms.map(({ forecast }, i) => (isMarked(i) ? forecast : NaN))),
        };
      }),
    ],
  });
}

export function termsSection(paths: ForecastPaths, summary: TermSummary, scale: Scale): Section {
  const { timeline, history, step } = paths;
  const { terms, basis } = summary;
  const inWords = wordsFor(summary, scale);
  const variances = pastVariances(paths);
  const width = Math.min(variances.length, Math.max(TRAILING_STEPS.least, Math.min(TRAILING_STEPS.most, terms.length)));
  const trailing = trailingAverages(variances, width);
  const year = finite(variances.subarray(-history.daysPerYear * stepsPerDay(history, step)));
  const shownTerms = [...new Set([Math.min(5, terms.length), terms.length])];
  const items = [
    ...shownTerms.map((count) => ({
      label: `Next ${timeline.span(count)}`,
      value: inWords(terms[count - 1].forecast),
      detail: widestBand(terms[count - 1], inWords),
    })),
    {
      label: `Last ${timeline.span(width)}`,
      value: inWords(scale.show(trailing[trailing.length - 1])),
      detail: 'realized',
    },
    { label: `Last ${timeline.span(year.length)}`, value: inWords(scale.show(mean(year))), detail: 'realized' },
  ];
  const decimals = decimalsOf(summary, scale);
  const { number } = columnsOver(terms);
  const table = tableByDate(
    paths,
    { id: 'term-table', title: `${scale.label} from the origin to each date, ${BASIS_WORDS[basis]}` },
    [
      { key: 'horizon', label: `Ahead (${timeline.unit}s)`, format: 'integer', values: rowsFrom(1, terms.length) },
      number('forecast', 'Expected', ({ forecast }) => forecast, { decimals }),
      number('median', 'Median', ({ median }) => median, { decimals }),
      ...bandColumns(terms, decimals),
    ],
  );
  return {
    title: 'Volatility',
    blocks: [
      { kind: 'facts', items },
      coneFigure(paths, summary, scale, trailing, width),
      ...riskNotes(paths, summary),
      table,
    ],
  };
}
