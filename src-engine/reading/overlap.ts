import { InputError } from '../core/errors.ts';
import { formatCount, formatNumber } from '../core/wording/numbers.ts';
import { median } from '../numeric/statistics.ts';
import { quote } from './notes.ts';
import { dropUntimed, type Rows, searchTime } from './rows.ts';

/** Rows from one file or data set, ascending. */
interface Part {
  name: string;
  rows: Rows;
}

export function mainValues({ values }: Rows): Float64Array {
  return values.realizedVariance ?? values.close ?? values.bid ?? values.returns ?? new Float64Array();
}

/**
 * Drops the rows of `older` at times that `newer` also has, and gives their number. Refuses if the two disagree there,
 * as different instruments, units or zones do.
 */
export function dropOverlap(older: Part, newer: Part): number {
  const [oldTime, newTime] = [older.rows.time, newer.rows.time];
  const [oldValues, newValues] = [mainValues(older.rows), mainValues(newer.rows)];
  const shared: number[] = [];
  const ratios: number[] = [];
  for (let row = searchTime(oldTime, newTime[0]), other = 0; row < oldTime.length && other < newTime.length;) {
    if (newTime[other] < oldTime[row]) other++;
    else {
      if (newTime[other] === oldTime[row]) {
        shared.push(row);
        // The first row of a download cannot show a payout of its own day.
        if (other === 0 && older.rows.values.adjustment) {
          (newer.rows.values.adjustment ??= new Float64Array(newTime.length).fill(1))[0] =
            older.rows.values.adjustment[row];
        }
        if (ratios.length < 10_000 && oldValues[row] !== 0) ratios.push(newValues[other] / oldValues[row]);
      }
      row++;
    }
  }
  const differing = ratios.filter((ratio) => !(Math.abs(ratio - 1) < 0.02)).length;
  // The last row of a download is often of a day that was not over.
  if (differing > Math.max(1, ratios.length / 2)) {
    const ratio = formatNumber(median(Float64Array.from(ratios)), 3);
    throw new InputError(
      `${quote(newer.name)} disagrees with ${quote(older.name)} on ${formatCount(differing, 'shared time')}: its values are typically ${ratio} times as large.`,
      'They seem to be different instruments, units or adjustments. Import each as a data set of its own, as --each does.',
    );
  }
  for (const row of shared) oldTime[row] = NaN;
  if (shared.length > 0) dropUntimed(older.rows);
  return shared.length;
}

/** Keeps the last of the ascending rows that share a time, and counts the others and those among them that differ. */
export function dropRepeats(rows: Rows): { repeats: number; differing: number } {
  const { time } = rows;
  const values = mainValues(rows);
  let repeats = 0;
  let differing = 0;
  for (let row = 1; row < time.length; row++) {
    if (time[row] !== time[row - 1]) continue;
    repeats++;
    if (values[row] !== values[row - 1]) differing++;
    time[row - 1] = NaN;
  }
  if (repeats > 0) dropUntimed(rows);
  return { repeats, differing };
}
