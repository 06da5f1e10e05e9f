import { HOUR } from '../../market/zone.ts';
import type { Rows } from '../rows.ts';

const LONGEST_STILL = 8 * HOUR;
const LEAST_FILLED = 0.2;

/** The rows [start, end) that repeat the price before them for longer than any open market stands still. */
function stillSpans(time: Float64Array, close: Float64Array): { start: number; end: number }[] {
  const spans = [];
  for (let start = 1, end: number; start < time.length; start = end + 1) {
    for (end = start; end < time.length && close[end] === close[start - 1];) end++;
    if (end > start && time[end - 1] - time[start] > LONGEST_STILL) spans.push({ start, end });
  }
  return spans;
}

/** Resampling fills nights and weekends with the last price, which would hide the trading hours. These are the rest. */
export function withoutFilling(rows: Rows): Rows {
  const { close, volume } = rows.values;
  const spans = close ? stillSpans(rows.time, close) : [];
  const filled = spans.reduce((total, { start, end }) => total + end - start, 0);
  if (filled < LEAST_FILLED * rows.time.length || filled > 0.98 * rows.time.length) return rows;
  const isKept = new Uint8Array(rows.time.length).fill(1);
  for (const { start, end } of spans) isKept.fill(0, start, end);
  const keep = (column: Float64Array) => column.filter((_, row) => isKept[row] === 1);
  return {
    time: keep(rows.time),
    values: { close: close && keep(close), volume: volume && keep(volume) },
  };
}
