import { formatFixed } from '../../core/wording/numbers.ts';
import type { Block, Facts, Section, Table, TableColumn } from '../../core/report.ts';
import { measuresAt } from '../../market/history.ts';
import { finite, mean } from '../../numeric/statistics.ts';
import type { Scale } from '../../evaluation/scale.ts';
import { rowsFrom } from '../../evaluation/timeline.ts';
import { bandColumns, decimalsFor, fanFigure } from './fan.ts';
import type { Spread } from '../../evaluation/forecast/spread.ts';
import type { ForecastPaths } from '../../evaluation/forecast/paths.ts';
import type { PathSummary } from '../../evaluation/forecast/summary.ts';
import { timeColumn } from '../time-axis.ts';

/** With fewer days the past holds too few large moves to show the shape of the tail. */
const DAYS_FOR_A_TAIL = 250;

export function targetColumn({ timeline, origin, steps }: ForecastPaths): TableColumn {
  return timeColumn(timeline, 'target', rowsFrom(origin, steps.length));
}

function tableByDate(
  simulated: ForecastPaths,
  heading: Pick<Table, 'id' | 'title' | 'caption'>,
  columns: TableColumn[],
): Table {
  return { kind: 'table', ...heading, zone: simulated.timeline.zone, columns: [targetColumn(simulated), ...columns] };
}

/** The decimals suit the forecasts, and serve for every figure of the section so that they line up. */
function decimalsOf({ steps }: PathSummary, scale: Scale): number {
  const forecasts = steps.map(({ forecast }) => forecast);
  return scale.name === 'volatility' ? Math.max(1, decimalsFor(forecasts, 2)) : decimalsFor(forecasts, 4);
}

function wordsFor(summary: PathSummary, scale: Scale): (value: number) => string {
  return (value) => formatFixed(value, decimalsOf(summary, scale)) + scale.suffix;
}

function widestBand({ bands }: Spread, inWords: (value: number) => string): string {
  const { level, lower, upper } = bands[bands.length - 1];
  return `${level}% band ${inWords(lower)} to ${inWords(upper)}`;
}

export function forecastHeadline(
  { history, timeline, origin }: ForecastPaths,
  summary: PathSummary,
  scale: Scale,
): string {
  const { steps } = summary;
  const inWords = wordsFor(summary, scale);
  const subject = scale.name === 'volatility' ? 'Annualised volatility' : `Variance, in ${scale.unit},`;
  const when = (step: number) =>
    history.dated ? `for ${timeline.name(origin + step)}` : `${timeline.span(step + 1)} ahead`;
  const at = (step: number) => `${inWords(steps[step].forecast)} ${when(step)} (${widestBand(steps[step], inWords)})`;
  return `${subject} is forecast at ${at(0)}${steps.length > 1 ? ` and ${at(steps.length - 1)}` : ''}.`;
}

function volatilityFacts({ history, step, timeline }: ForecastPaths, summary: PathSummary, scale: Scale): Facts {
  const { steps, average } = summary;
  const inWords = wordsFor(summary, scale);
  const observed = finite(measuresAt(history, step).variance);
  const recent = observed.subarray(-Math.max(5, steps.length));
  const ahead = (label: string, spread: typeof average) => ({
    label,
    value: inWords(spread.forecast),
    detail: widestBand(spread, inWords),
  });
  const past = (label: string, values: Float64Array) => ({
    label,
    value: inWords(scale.show(mean(values))),
    detail: 'observed',
  });
  return {
    kind: 'facts',
    items: [
      ahead(`Next ${timeline.unit}`, steps[0]),
      ...(steps.length > 1 ? [ahead(`Next ${timeline.span(steps.length)} together`, average)] : []),
      past(`Last ${timeline.span(recent.length)}`, recent),
      past('All the data', observed),
    ],
  };
}

export function volatilitySection(simulated: ForecastPaths, summary: PathSummary, scale: Scale): Section {
  const { history, step, timeline } = simulated;
  const { steps } = summary;
  const forecasts = steps.map(({ forecast }) => forecast);
  const decimals = decimalsOf(summary, scale);
  const fan = fanFigure(timeline, {
    id: 'volatility-fan',
    title: `${scale.title}, observed and forecast`,
    caption:
      `Each band is the shortest range that holds the ${timeline.unit}'s observed ${scale.name} with its probability. ` +
      history.proxy.description,
    label: scale.label,
    past: measuresAt(history, step).variance.map(scale.show),
    centre: { name: 'Forecast', values: forecasts },
    spreads: steps,
  });
  const caption =
    scale.name === 'volatility'
      ? 'The forecast is the root of the expected variance. Spikes lift it above the median.'
      : 'The forecast is the expected variance. Spikes lift it above the median.';
  const table = tableByDate(simulated, { id: 'volatility-table', title: scale.label, caption }, [
    { key: 'forecast', label: 'Forecast', decimals, values: Float64Array.from(forecasts) },
    { key: 'median', label: 'Median', decimals, values: Float64Array.from(steps, ({ median }) => median) },
    ...bandColumns(steps, decimals),
  ]);
  return { title: 'Volatility', blocks: [volatilityFacts(simulated, summary, scale), fan, table] };
}

export function priceSection(simulated: ForecastPaths, { last, steps }: NonNullable<PathSummary['price']>): Section {
  const { history, step, timeline, origin } = simulated;
  const decimals = last >= 10 ? 2 : decimalsFor([last], 5);
  const inWords = (price: number) => formatFixed(price, decimals);
  const medians = steps.map(({ median }) => median);
  const items = [...new Set([0, steps.length - 1])].map((index) => ({
    label: `Median for ${timeline.name(origin + index)}`,
    value: inWords(medians[index]),
    detail: widestBand(steps[index], inWords),
  }));
  const fan = fanFigure(timeline, {
    id: 'price-fan',
    title: 'Price, observed and simulated',
    caption: 'The paths include drift, jumps and overnight moves. They say how far the price may go, not which way.',
    label: 'Price',
    past: measuresAt(history, step).close,
    centre: { name: 'Median', values: medians },
    spreads: steps,
  });
  const table = tableByDate(simulated, { id: 'price-table', title: 'Price' }, [
    { key: 'median', label: 'Median', decimals, values: Float64Array.from(medians) },
    ...bandColumns(steps, decimals),
  ]);
  const lastPrice = { label: 'Last price', value: inWords(last), detail: timeline.name(origin - 1) };
  return { title: 'Price', blocks: [{ kind: 'facts', items: [lastPrice, ...items] }, fan, table] };
}

export function riskColumns({ risk }: PathSummary): TableColumn[] {
  return [...new Set(risk.map(({ level }) => level))].flatMap((level): TableColumn[] => {
    const rows = risk.filter((row) => row.level === level);
    const style = { format: 'percent', decimals: 2 } as const;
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

function tailBlocks(simulated: ForecastPaths, summary: PathSummary): Block[] {
  const { history, timeline, steps } = simulated;
  if (summary.risk.length === 0) {
    return [
      { kind: 'note', text: 'Value at risk needs a history of prices or returns, which these data do not have.' },
    ];
  }
  const items = summary.risk
    .filter(({ horizon }) => horizon === 1 || horizon === steps.length)
    .map(({ horizon, level, valueAtRisk, expectedShortfall }) => ({
      label: `${level}% VaR, ${timeline.span(horizon)}`,
      value: `${formatFixed(valueAtRisk, 2)}%`,
      detail: `expected shortfall ${formatFixed(expectedShortfall, 2)}%`,
    }));
  const dayCount = history.days.time.length;
  const caption =
    'Losses in percent of a long position held from the origin. Value at risk (VaR) at 99% is passed one time in 100; ' +
    'expected shortfall (ES) is the average loss when it is.' +
    (dayCount < DAYS_FOR_A_TAIL ? ` ${dayCount} days hold few large moves, so the far tail is rough.` : '');
  const table = tableByDate(simulated, { id: 'risk-table', title: 'Value at risk and expected shortfall', caption }, [
    { key: 'horizon', label: `Held (${timeline.unit}s)`, format: 'integer', values: rowsFrom(1, steps.length) },
    ...riskColumns(summary),
  ]);
  return [{ kind: 'facts', items: items.slice(0, 4) }, table];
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

export function riskSection(simulated: ForecastPaths, summary: PathSummary, scale: Scale): Section {
  const tail = tailBlocks(simulated, summary);
  if (summary.chances.length > 0) return { title: 'Risk', blocks: [chanceTable(simulated, summary, scale), ...tail] };
  const text = `Set a level of ${scale.name}${simulated.prices ? ' or price' : ''} to see the chance that it is passed.`;
  return { title: 'Risk', blocks: [...tail, { kind: 'note', text }] };
}
