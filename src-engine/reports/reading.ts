import { formatInstant } from '../core/wording/instants.ts';
import { formatCount, formatFixed } from '../core/wording/numbers.ts';
import type { Axis, Block, Facts, Figure, Section, Table, TableColumn } from '../core/report.ts';
import { formatHours } from '../market/hours.ts';
import { CALENDARS } from '../market/holidays/calendars.ts';
import { periodOf, PERIODS } from '../market/period.ts';
import { mainValues } from '../reading/overlap.ts';
import type { Reading } from '../reading/read-series.ts';
import { describeSpacing } from '../reading/structure/spacing.ts';
import type { MarketSeries, SeriesColumns, SeriesKind } from '../market/series.ts';

const PREVIEW_ROWS = 8;
const FIGURE_STRETCHES = 750;

const NOUNS: Record<SeriesKind, string> = {
  bars: 'bars',
  closes: 'prices',
  trades: 'trades',
  quotes: 'quotes',
  realized: 'realized measures',
  returns: 'returns',
};

const LABELS: Record<keyof SeriesColumns, string> = {
  realizedVariance: 'Realized variance (%²)',
  bipowerVariation: 'Bipower (%²)',
  downsideSemivariance: 'Downside (%²)',
  quarticity: 'Quarticity (%⁴)',
  returns: 'Return (%)',
  open: 'Open',
  high: 'High',
  low: 'Low',
  close: 'Close',
  volume: 'Volume',
  adjustment: 'Adjustment',
};

const clockOf = ({ frequency, market }: MarketSeries) =>
  frequency === 'daily' ? { format: 'date' as const, zone: 'UTC' } : { format: 'dateTime' as const, zone: market.zone };

/** "5-minute bars", "trades". */
function describeRows(series: MarketSeries): string {
  const isTicks = series.frequency === 'intraday' && series.barLength === 0;
  const spacing = series.frequency === 'daily' ? PERIODS[periodOf(series)].adjective : describeSpacing(series);
  const noun = series.inPoints && series.kind === 'closes' ? 'levels' : NOUNS[series.kind];
  return isTicks ? noun : `${spacing} ${noun}`;
}

/** "78,000 rows of 1-minute prices from 2006-06-15 to 2007-04-02". */
export function describeSeries(series: MarketSeries): string {
  const { time, dated } = series;
  const [first, last] = [time[0], time[time.length - 1]].map((at) => formatInstant(at, 'date', clockOf(series).zone));
  return `${formatCount(time.length, 'row')} of ${describeRows(series)} ${dated ? (first === last ? `on ${first}` : `from ${first} to ${last}`) : 'without dates'}`;
}

/** The fewest decimals, up to six significant digits or so, that show every value. */
function decimalsOf(values: Float64Array): number {
  const most = Math.min(
    12,
    Math.max(2, 5 - Math.floor(Math.log10(Math.abs(values.find((value) => value !== 0) || 1)))),
  );
  let decimals = 0;
  while (decimals < most && values.some((value) => Number.isFinite(value) && Number(value.toFixed(decimals)) !== value))
    decimals++;
  return decimals;
}

function previewTable(series: MarketSeries): Table {
  const { format, zone } = clockOf(series);
  const time = series.time.slice(0, PREVIEW_ROWS);
  const withSeconds = format === 'dateTime' && series.barLength < 60_000;
  const timeColumn: TableColumn = !series.dated
    ? { key: 'row', label: 'Row', format: 'integer', values: time.map((_, row) => row + 1) }
    : withSeconds
      ? { key: 'time', label: 'Time', values: Array.from(time, (at) => formatInstant(at, 'seconds', zone)) }
      : { key: 'time', label: format === 'date' ? 'Date' : 'Time', format, values: time };
  const priceDecimals = decimalsOf((series.columns.close ?? time).subarray(0, 200));
  const columns = (Object.keys(LABELS) as (keyof SeriesColumns)[]).flatMap((key): TableColumn[] => {
    const values = series.columns[key]?.slice(0, PREVIEW_ROWS);
    if (!values || key === 'adjustment') return [];
    const isPrice = ['open', 'high', 'low', 'close'].includes(key);
    const label =
      key === 'close' ? ({ trades: 'Price', quotes: 'Mid price' }[series.kind as string] ?? 'Close') : LABELS[key];
    return [{ key, label, values, decimals: isPrice ? priceDecimals : key === 'volume' ? decimalsOf(values) : 4 }];
  });
  const caption = format === 'dateTime' ? `Oldest first. Times are in ${zone}.` : 'Oldest first.';
  return {
    kind: 'table',
    id: 'first-rows',
    title: 'First rows as read',
    caption,
    zone,
    columns: [timeColumn, ...columns],
  };
}

/** The rows with the lowest and highest value of each stretch, so that a misread value shows however long the file. */
function extremeRows(values: Float64Array): number[] {
  const rows = new Set([0]);
  const length = Math.ceil(values.length / FIGURE_STRETCHES);
  for (let start = 0; start < values.length; start += length) {
    let low = start;
    let high = start;
    for (let row = start; row < Math.min(values.length, start + length); row++) {
      if (values[row] < values[low]) low = row;
      if (values[row] > values[high]) high = row;
    }
    rows.add(Math.min(low, high)).add(Math.max(low, high));
  }
  return [...rows.add(values.length - 1)];
}

function valueFigure(series: MarketSeries): Figure {
  const all = mainValues({ time: series.time, values: series.columns });
  const rows = extremeRows(all);
  const pick = (column: Float64Array) => Float64Array.from(rows, (row) => column[row]);
  const x: Axis = series.dated
    ? { scale: 'time', ...clockOf(series), values: pick(series.time) }
    : { scale: 'linear', label: 'Row', values: Float64Array.from(rows, (row) => row + 1) };
  const label = { realized: 'Realized variance (%² a day)', returns: 'Return (%)' }[series.kind as string] ?? 'Price';
  const line = { mark: 'line' as const, name: series.valueColumn, tone: 'accent' as const, values: pick(all) };
  const panel = { label, scale: series.kind === 'realized' ? ('log' as const) : ('linear' as const), series: [line] };
  return { kind: 'figure', id: 'values', title: label.replace(/ \(.*/, ''), x, panels: [panel] };
}

function factsOf({ series, written }: Reading): Facts {
  const { zone, sessions, calendar } = series.market;
  const items = [
    { label: 'Rows read', value: formatFixed(written.rows), detail: `${formatFixed(written.skippedCount)} skipped` },
    { label: 'Value column', value: series.valueColumn, detail: describeRows(series) },
    { label: 'Trading hours', value: formatHours(sessions), detail: zone },
    { label: 'Calendar', value: calendar === 'nyse' ? 'NYSE' : CALENDARS[calendar].label },
  ];
  return {
    kind: 'facts',
    items: items.filter(({ label }) => label !== 'Trading hours' || series.frequency === 'intraday'),
  };
}

function skippedTable({ written }: Reading): Table {
  const lines = written.skipped.map(({ count, lines }) => lines.slice(0, 10).join(', ') + (count > 10 ? ', …' : ''));
  return {
    kind: 'table',
    id: 'skipped-rows',
    title: 'Skipped rows',
    columns: [
      { key: 'reason', label: 'Reason', values: written.skipped.map(({ reason }) => reason) },
      {
        key: 'rows',
        label: 'Rows',
        format: 'integer',
        values: Float64Array.from(written.skipped, ({ count }) => count),
      },
      { key: 'lines', label: 'Lines', values: lines },
    ],
  };
}

export function dataSection(reading: Reading): Section {
  return { title: 'Data', blocks: [factsOf(reading), previewTable(reading.series), valueFigure(reading.series)] };
}

/** The record that an import leaves in History. A preview draws the same from its summary. */
export function readingSection(reading: Reading): Section {
  const blocks: Block[] = reading.assumptions.map((text) => ({ kind: 'note', text }));
  if (reading.written.skipped.length > 0) blocks.push(skippedTable(reading));
  return { title: 'How it was read', blocks };
}
