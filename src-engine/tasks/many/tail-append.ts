/** A few new days are appended to the end of a series alone, which spares copying and checking all its years. */
import { mapColumns } from '../../market/quality/editing.ts';
import type { MarketSeries } from '../../market/series.ts';
import type { PartContent } from '../../reading/panel/find-parts.ts';
import type { Dataset } from '../roles.ts';
import type { SymbolReading } from './read-symbol.ts';

const TAIL_ROWS = 400;
/** About a hundred rows of daily bars. */
const MOST_NEW_BYTES = 8192;

/** The last rows of a daily series, if the new rows are few; otherwise all of it. */
export function tailFor(older: Dataset | undefined, contents: PartContent[]): Dataset | undefined {
  const isSmall = contents.reduce((total, { bytes }) => total + bytes.length, 0) <= MOST_NEW_BYTES;
  if (!older || !('series' in older) || !isSmall) return older;
  const { series } = older;
  if (series.frequency !== 'daily' || series.time.length <= TAIL_ROWS) return older;
  const tailOf = (column: Float64Array) => column.slice(-TAIL_ROWS);
  return {
    name: older.name,
    series: { ...series, time: tailOf(series.time), columns: mapColumns(series.columns, tailOf) },
  };
}

/** The reading with the earlier rows put back. Null if the append reached the start of the tail, as a rescaling does. */
export function withHead(whole: MarketSeries, { dataset, summary }: SymbolReading): SymbolReading | null {
  if (!('series' in dataset)) return null;
  const { series } = dataset;
  const start = whole.time.length - TAIL_ROWS;
  const firstOf = ({ time, columns }: MarketSeries, row: number) =>
    JSON.stringify([
      time[row],
      Object.entries(columns)
        .map(([name, column]: [string, Float64Array?]) => [name, column?.[row]])
        .sort(),
    ]);
  if (firstOf(series, 0) !== firstOf(whole, start)) return null;
  const joined = (tail: Float64Array, head = tail) => {
    const column = new Float64Array(start + tail.length);
    column.set(head.subarray(0, start));
    column.set(tail, start);
    return column;
  };
  const columns = mapColumns(series.columns, (tail, name) => joined(tail, whole.columns[name]));
  return {
    dataset: { ...dataset, series: { ...series, time: joined(series.time, whole.time), columns } },
    summary: { ...summary, datasetRows: start + summary.datasetRows },
  };
}
