import type { Block, Figure, FigureSeries, Note, Section, Table, TableColumn } from '../../core/report.ts';
import { formatFixed, formatNumber } from '../../core/wording/numbers.ts';
import type { ForecastPaths } from '../../evaluation/forecast/paths.ts';
import type { PathSummary, RiskRow } from '../../evaluation/forecast/summary.ts';
import { lossOf } from '../../evaluation/risk/tail.ts';
import type { Scale } from '../../evaluation/scale.ts';
import { rowsFrom, type Timeline } from '../../evaluation/timeline.ts';
import { kernelDensity } from '../../numeric/kde.ts';
import { evenlySpaced } from '../../numeric/statistics.ts';
import { tableByDate } from './wording.ts';

/** With fewer days the past holds too few large moves to show the shape of the tail. */
const DAYS_FOR_A_TAIL = 250;

export function riskColumns(risk: RiskRow[], inPoints = false): TableColumn[] {
  return [...new Set(risk.map(({ level }) => level))].flatMap((level): TableColumn[] => {
    const rows = risk.filter((row) => row.level === level);
    const style = inPoints ? {} : ({ format: 'percent', decimals: 2 } as const);
    return [
      {
        key: `var_${level}`,
        label: `VaR ${level}%`,
        ...style,
        values: Float64Array.from(rows, (row) => row.valueAtRisk),
      },
      {
        key: `es_${level}`,
        label: `ES ${level}%`,
        ...style,
        values: Float64Array.from(rows, (row) => row.expectedShortfall),
      },
    ];
  });
}

const DENSITY_POINTS = 160;

export function inMoney(amount: number, position: number): string {
  return formatFixed(amount, Math.abs(position) < 1000 ? 2 : 0);
}

function positionInWords(position: number, inPoints?: boolean): string {
  return `a ${position < 0 ? 'short' : 'long'} position of ${inMoney(Math.abs(position), position)}${inPoints ? ' a point' : ''}`;
}

/** The density of profit and loss, with the tail beyond the value at risk shaded. */
export function profitFigure(
  timeline: Timeline,
  profits: Float64Array,
  risk: RiskRow,
  position: number,
  label: string,
): Figure {
  const { horizon, level, valueAtRisk, expectedShortfall } = risk;
  const reach = 1.35 * Math.abs(expectedShortfall);
  const points = Float64Array.of(
    ...evenlySpaced(-reach, reach, DENSITY_POINTS),
    -valueAtRisk,
    -expectedShortfall,
  ).sort();
  const density = kernelDensity(profits, points);
  const peak = Math.max(...density);
  const where = (keep: (profit: number) => boolean) =>
    density.map((value, i) => (keep(points[i]) ? value / peak : NaN));
  const series: FigureSeries[] = [
    { mark: 'area', name: 'Outcomes', tone: 'accent', values: where((profit) => profit >= -valueAtRisk) },
    {
      mark: 'area',
      name: `Worst ${formatNumber(100 - level, 2).replace(/\.0+$/, '')}%`,
      tone: 'alert',
      values: where((profit) => profit <= -valueAtRisk),
    },
    {
      mark: 'points',
      name: `ES ${inMoney(expectedShortfall, position)}`,
      tone: 'reference',
      values: where((profit) => profit === -expectedShortfall),
    },
  ];
  return {
    kind: 'figure',
    id: `profit-and-loss-${horizon}`,
    title: `Profit and loss over ${timeline.span(horizon)}`,
    width: 'half',
    x: { scale: 'linear', label, values: points },
    panels: [{ label: 'Relative likelihood', series }],
    marker: { index: points.indexOf(-valueAtRisk), label: `${level}% VaR ${inMoney(valueAtRisk, position)}` },
  };
}

function tailBlocks(paths: ForecastPaths, { position, risk: inPercent }: PathSummary): Block[] {
  const { history, timeline, steps } = paths;
  if (!position) {
    return [
      { kind: 'note', text: 'Value at risk needs a history of prices or returns, which these data do not have.' },
    ];
  }
  const { value, risk } = position;
  const relative = (loss: number) =>
    history.inPoints ? `${formatNumber(loss, 3)} points` : `${formatFixed(100 * loss, 2)}%`;
  const profitsOver = (horizon: number) =>
    (paths.returns?.[horizon - 1] ?? new Float64Array(0)).map(
      (move) => (-value * lossOf(move, history.inPoints)) / (history.inPoints ? 1 : 100),
    );
  const atEnds = risk.filter(({ horizon }) => horizon === 1 || horizon === steps.length);
  const items = atEnds.map(({ horizon, level, valueAtRisk, expectedShortfall }) => ({
    label: `${level}% VaR, ${timeline.span(horizon)}`,
    value: `${inMoney(valueAtRisk, value)} (${relative(valueAtRisk / Math.abs(value))})`,
    detail: `expected shortfall ${inMoney(expectedShortfall, value)}`,
  }));
  const dayCount = history.days.time.length;
  const text =
    `Losses in money, on ${positionInWords(value, history.inPoints)} held from the origin. Value at risk (VaR) at 99% is passed one time in 100; ` +
    'expected shortfall (ES) is the average loss when it is.' +
    (dayCount < DAYS_FOR_A_TAIL ? ` ${dayCount} days hold few large moves, so the far tail is imprecise.` : '');
  const held: TableColumn = {
    key: 'horizon',
    label: `Held (${timeline.unit}s)`,
    format: 'integer',
    values: rowsFrom(1, steps.length),
  };
  const inUnits = riskColumns(risk).map((column) => ({
    ...column,
    format: 'number' as const,
    decimals: Math.abs(value) < 1000 ? 2 : 0,
  }));
  return [
    { kind: 'facts', items: items.slice(0, 4) },
    { kind: 'note', text },
    ...atEnds
      .filter(({ level }) => level === risk[risk.length - 1].level)
      .map((row) =>
        profitFigure(
          timeline,
          profitsOver(row.horizon),
          row,
          value,
          `Profit on ${positionInWords(value, history.inPoints)}`,
        ),
      ),
    tableByDate(
      paths,
      { id: 'position-risk-table', title: `VaR and ES of ${positionInWords(value, history.inPoints)}` },
      [held, ...inUnits],
    ),
    tableByDate(paths, { id: 'risk-table', title: 'VaR and ES in percent of a long position' }, [
      held,
      ...riskColumns(inPercent, history.inPoints),
    ]),
  ];
}

function chanceTable({ timeline, origin, steps }: ForecastPaths, { chances }: PathSummary, scale: Scale): Table {
  const end = timeline.name(origin + steps.length - 1);
  const events = chances.map(({ quantity, direction, threshold }) =>
    quantity === 'price'
      ? `Price ${direction} ${threshold}`
      : `${scale.title} ${direction} ${threshold}${scale.suffix}`,
  );
  return {
    kind: 'table',
    id: 'chances',
    title: 'Chance of passing a level',
    caption: `The price counts at the end of each ${timeline.unit}; a level touched and left within one is not seen.`,
    columns: [
      { key: 'event', label: 'Event', values: events },
      {
        key: 'at_any_step',
        label: `Any ${timeline.unit} up to ${end}`,
        format: 'percent',
        values: Float64Array.from(chances, (chance) => chance.atAnyStep),
      },
      {
        key: 'at_last_step',
        label: `At ${end}`,
        format: 'percent',
        values: Float64Array.from(chances, (chance) => chance.atLastStep),
      },
    ],
  };
}

export function riskSection(paths: ForecastPaths, summary: PathSummary, scale: Scale): Section {
  const tail = tailBlocks(paths, summary);
  if (summary.chances.length > 0) return { title: 'Risk', blocks: [chanceTable(paths, summary, scale), ...tail] };
  const text = `Set a level of ${scale.name}${paths.prices ? ' or price' : ''} to see the chance that it is passed.`;
  return { title: 'Risk', blocks: [...tail, { kind: 'note', text }] };
}

/** The position's risk in a sentence, for the first section, which is all that a terminal shows. */
export function riskNotes(
  { timeline, steps, history }: ForecastPaths,
  { position }: Pick<PathSummary, 'position'>,
): Note[] {
  if (!position) return [];
  const { value, risk } = position;
  const { level } = risk[risk.length - 1];
  const losses = risk
    .filter((row) => row.level === level && (row.horizon === 1 || row.horizon === steps.length))
    .map(
      (row) =>
        `${inMoney(row.valueAtRisk, value)} over ${timeline.span(row.horizon)} (expected shortfall ${inMoney(row.expectedShortfall, value)})`,
    );
  return [
    {
      kind: 'note',
      text: `On ${positionInWords(value, history.inPoints)}, the ${level}% value at risk is ${losses.join(' and ')}.`,
    },
  ];
}
