/** What the zero and negative values in a column of prices mean. */
import { looksLikeCode } from '../market/quality/missing-codes.ts';
import { autocorrelation, finite, quantile, sorted } from '../numeric/statistics.ts';

/** The first rows that a scan set aside for their sign, each with the number of rows kept before it. */
export interface Unsigned {
  values: number[];
  rows: number[];
  count: number;
}

/** `marks` are minus signs before good prices, with which CRSP marks the middle of bid and ask. */
export type Signs = 'faults' | 'marks' | 'levels';

const NEIGHBOURS = 30;
/** A level gets to zero by a step no larger than this many of its larger usual steps. */
const LONGEST_STEP = 4;

function largeStep(values: Float64Array): number {
  return quantile(sorted(values.subarray(1).map((value, row) => Math.abs(value - values[row]))), 0.9);
}

/** A level stays near its last value, where a return does not. */
export function persists(values: Float64Array): boolean {
  const present = finite(values).filter((value) => !(value < 0 && looksLikeCode(value)));
  return present.length >= 20 && autocorrelation(present, 1)[1] > 0.6;
}

/** Whether the sizes move as little as prices do, whatever the signs. */
export function looksLikeMarkedPrices(values: Float64Array): boolean {
  const sizes = finite(values).map(Math.abs);
  const near = sizes.filter((size, row) => Math.abs(size / sizes[row - 1] - 1) < 0.15);
  return sizes.length >= 3 && near.length >= 0.8 * (sizes.length - 1);
}

/** Judges by the steps between the values set aside and the kept ones next to them. */
export function judgeSigns(kept: Float64Array, { values, rows, count }: Unsigned, mayBeMarked: boolean): Signs {
  const others = values.filter((value) => !looksLikeCode(value));
  const distinct = new Set(others).size;
  if (kept.length < 3) return distinct >= 2 ? (mayBeMarked ? 'marks' : 'levels') : 'faults';
  let [edges, mirrored, smooth] = [0, 0, 0];
  values.forEach((value, index) => {
    const row = rows[index];
    if (looksLikeCode(value) || edges >= 400) return;
    const endsRun = index + 1 < values.length ? rows[index + 1] !== row : count === values.length;
    const neighbours = [rows[index - 1] !== row && kept[row - 1], endsRun && kept[row]];
    for (const neighbour of neighbours) {
      if (!neighbour) continue;
      const step = largeStep(kept.subarray(Math.max(0, row - NEIGHBOURS), row + NEIGHBOURS));
      edges++;
      if (neighbour - value <= LONGEST_STEP * step) smooth++;
      else if (Math.abs(neighbour + value) <= Math.max(LONGEST_STEP * step, 0.1 * neighbour)) mirrored++;
    }
  });
  if (mirrored > 0.6 * edges && (mayBeMarked || mirrored >= 4)) return 'marks';
  const isCommon = distinct >= 5 && others.length > 0.01 * Math.min(kept.length, 100_000);
  return smooth > 0.4 * edges || isCommon ? 'levels' : 'faults';
}

/** The kept values and those set aside, as far as the latter go, in the order of the file. */
export function inFileOrder(kept: Float64Array, { values, rows, count }: Unsigned): Float64Array {
  const parts = values.flatMap((value, index) => [...kept.subarray(rows[index - 1] ?? 0, rows[index]), value]);
  return Float64Array.from(count > values.length ? parts : [...parts, ...kept.subarray(rows[rows.length - 1])]);
}
