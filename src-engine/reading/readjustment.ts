/** After a split or a payout, a vendor of adjusted prices multiplies the whole history by one factor. */
import { formatInstant } from '../core/wording/instants.ts';
import { formatNumber } from '../core/wording/numbers.ts';
import { finite, median } from '../numeric/statistics.ts';
import { type Rows, searchTime } from './rows.ts';

/** How the note of a rescaling starts. */
export const READJUSTED = 'The vendor has re-adjusted the history';

const PRICES = ['open', 'high', 'low', 'close'] as const;
const MOST_ROWS = 20;
/** Adjusted prices are worked out in single precision, and no payout is this small. */
const LEAST_CHANGE = 1e-4;
const CENT = 0.01;
const LARGEST_ROUNDING = 5e-3;

/** The rows of `older` and of `newer` that have the same time, in order. */
function sharedRows(older: Float64Array, newer: Float64Array): [number, number][] {
  const pairs: [number, number][] = [];
  for (let row = searchTime(older, newer[0]), other = 0; row < older.length && other < newer.length;) {
    if (older[row] === newer[other]) pairs.push([row++, other++]);
    else if (older[row] < newer[other]) row++;
    else other++;
  }
  return pairs;
}

/**
 * If a later download repeats stored rows at a constant multiple of their prices, multiplies the stored prices by it,
 * so that no false return arises where the two meet. Gives a note of what was done, or null if nothing was.
 */
export function followReadjustment(older: Rows, newer: Rows): string | null {
  const { close } = older.values;
  const lead = newer.time[newer.time.length - 1] - older.time[older.time.length - 1];
  const isLater = lead > 0 || (lead === 0 && newer.time[0] > older.time[0]);
  if (!close || older.values.realizedVariance || !isLater) return null;
  const shared = sharedRows(older.time, newer.time);
  const ratiosOf = (name: keyof Rows['values'], pairs: [number, number][]) =>
    pairs.map(([row, other]) => (newer.values[name]?.[other] ?? NaN) / (older.values[name]?.[row] ?? NaN));
  // The last stored row may be of a day that was not over.
  const first = shared.slice(0, shared.length > 2 ? Math.min(MOST_ROWS, shared.length - 1) : undefined);
  const ratios = finite(Float64Array.from(PRICES.flatMap((name) => ratiosOf(name, first))));
  if (ratios.length < 2) return null;

  const factor = median(ratios);
  const rounding = Math.min(LARGEST_ROUNDING, LEAST_CHANGE + CENT / (close[first[0][0]] * Math.min(1, factor)));
  const agrees = (ratio: number) => Math.abs(ratio / factor - 1) <= rounding;
  const scatter = median(ratios.map((ratio) => Math.abs(ratio / factor - 1)));
  if (ratios.filter(agrees).length < 0.8 * ratios.length) return null;
  if (!(Math.abs(factor - 1) > Math.max(LEAST_CHANGE, 4 * scatter))) return null;

  const end = 1 + shared[Math.max(0, ratiosOf('close', shared).findLastIndex(agrees))][0];
  const scale = (column: Float64Array | undefined, by: number) =>
    column?.set(column.subarray(0, end).map((value) => value * by));
  for (const name of PRICES) scale(older.values[name], factor);
  const volumeFactor = median(finite(Float64Array.from(ratiosOf('volume', first))));
  if (Math.abs(factor * volumeFactor - 1) < Math.abs(factor - 1) / 10) scale(older.values.volume, volumeFactor);
  return (
    `${READJUSTED}, as after a ${Math.abs(Math.log(factor)) > 0.2 ? 'split' : 'payout'}: ` +
    `the prices stored up to ${formatInstant(older.time[end - 1], 'date')} are rescaled by ${formatNumber(factor)} to match.`
  );
}
