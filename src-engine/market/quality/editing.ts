/** Changes to a series that leave the stored arrays as they are. */
import type { MarketSeries, SeriesColumns } from '../series.ts';

export const PRICE_COLUMNS = ['open', 'high', 'low', 'close'] as const;

export function mapColumns(
  columns: SeriesColumns,
  change: (column: Float64Array, name: keyof SeriesColumns) => Float64Array,
): SeriesColumns {
  const entries = Object.entries(columns) as [keyof SeriesColumns, Float64Array | undefined][];
  return Object.fromEntries(entries.flatMap(([name, column]) => (column ? [[name, change(column, name)]] : [])));
}

export function mapPrices(series: MarketSeries, change: (price: number, row: number) => number): MarketSeries {
  const isPrice = (name: string): boolean => PRICE_COLUMNS.some((price) => price === name);
  return {
    ...series,
    columns: mapColumns(series.columns, (column, name) => (isPrice(name) ? column.map(change) : column)),
  };
}

export function withoutRows(series: MarketSeries, rows: number[]): MarketSeries {
  if (rows.length === 0) return series;
  const dropped = new Set(rows);
  const keep = (column: Float64Array): Float64Array => column.filter((_, row) => !dropped.has(row));
  return { ...series, time: keep(series.time), columns: mapColumns(series.columns, keep) };
}

/** From `row` on, prices are quoted on another basis. */
export interface Restatement {
  row: number;
  /** What earlier prices must be multiplied by to compare with the later ones. */
  factor: number;
}

/** Puts all prices on the basis of the last. The restatements ascend by row. */
export function restate(series: MarketSeries, restatements: Restatement[]): MarketSeries {
  if (restatements.length === 0) return series;
  const factors = new Float64Array(series.time.length).fill(1);
  let product = 1;
  for (let index = restatements.length - 1; index >= 0; index--) {
    product *= restatements[index].factor;
    factors.fill(product, restatements[index - 1]?.row ?? 0, restatements[index].row);
  }
  return mapPrices(series, (price, row) => price * factors[row]);
}

/** The column that makes a row worth keeping. */
export function valuesOf({ columns }: MarketSeries): Float64Array {
  return columns.realizedVariance ?? columns.close ?? columns.returns ?? new Float64Array();
}
