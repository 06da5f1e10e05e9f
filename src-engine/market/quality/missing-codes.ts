import { formatCount } from '../../core/wording/numbers.ts';
import { median } from '../../numeric/statistics.ts';
import type { MarketSeries } from '../series.ts';
import { valuesOf, withoutRows } from './editing.ts';
import { type Finding, whenOf } from './finding.ts';
import type { Review } from './review.ts';

/** Rows of nines, as French's library and many databases write them, and the codes of CRSP and of surveys. */
const CODE = /^(-?9{2,}(\.9+)?|-?9\.99+|-(44|55|66|77|88)|-?(7{3,}|8{3,})|-?1e\+\d+)$/;
/** A code is this many typical values in size, or for a level this many typical changes from its neighbours. */
const LEAST_DISTANCE = 15;
/** Any other value that far out is a code if it recurs exactly. */
const LEAST_REPEATS = 3;
const LEAST_OTHERS = 3;

export function looksLikeCode(value: number): boolean {
  return Math.abs(value) > 9.9 && CODE.test(String(Number(value.toPrecision(10))));
}

/** The median of up to 2,000 evenly spread sizes that are above zero. */
function typicalSize(count: number, sizeAt: (index: number) => number): number {
  const stride = Math.ceil(count / 2000);
  const sizes = Float64Array.from({ length: Math.floor(count / stride) }, (_, i) => sizeAt(i * stride));
  const positive = sizes.filter((size) => size > 0);
  return positive.length < LEAST_OTHERS ? NaN : median(positive);
}

/** The rows of returns or realized measures, as written, that hold a code for a missing value. */
export function codesAmongMoves(values: Float64Array, isVariance = false): number[] {
  const typical = typicalSize(values.length, (row) => (looksLikeCode(values[row]) ? 0 : Math.abs(values[row])));
  const limit = typical * (isVariance ? LEAST_DISTANCE ** 2 : LEAST_DISTANCE);
  const far: number[] = [];
  const counts = new Map<number, number>();
  for (let row = 0; row < values.length; row++) {
    if (!(Math.abs(values[row]) > limit)) continue;
    far.push(row);
    counts.set(values[row], (counts.get(values[row]) ?? 0) + 1);
  }
  const recurs = (value: number): boolean => (counts.get(value) ?? 0) >= LEAST_REPEATS && Math.abs(value) > 3 * limit;
  return far.filter((row) => looksLikeCode(values[row]) || recurs(values[row]));
}

/** The rows of prices or levels that hold a code. A price of 99.99 between others near 100 is none. */
export function codesAmongLevels(values: Float64Array): number[] {
  const rows: number[] = [];
  let usual: number | undefined;
  for (let row = 0, end = 1; row < values.length; row = end++) {
    const value = values[row];
    while (values[end] === value) end++;
    const [before, after] = [values[row - 1], values[end]];
    // Both neighbours lie far off, which spares nearly every row the look at its digits.
    const distance = Math.min(Math.abs(value - (before ?? after)), Math.abs(value - (after ?? before)));
    if (!(distance > 0.5 * Math.min(Math.abs(value), Math.abs(before ?? after))) || !looksLikeCode(value)) continue;
    usual ??= typicalSize(values.length - 1, (at) =>
      looksLikeCode(values[at]) ? 0 : Math.abs(values[at + 1] - values[at]),
    );
    if (distance > LEAST_DISTANCE * usual && (value < 0 || value >= 999 || value > 5 * Math.abs(before ?? after))) {
      for (let at = row; at < end; at++) rows.push(at);
    }
  }
  return rows;
}

export function missingCodeFinding(codes: number[], dates: string[]): Finding {
  const distinct = [...new Set(codes.map((code) => Number(code.toPrecision(10))))].slice(0, 5).join(' or ');
  return {
    kind: 'missing-code',
    warns: true,
    dates,
    found: `The value ${distinct} ${whenOf(dates)} is taken for a code that marks missing data.`,
    done: `${formatCount(codes.length, 'row')} ${codes.length > 1 ? 'are' : 'is'} left out.`,
  };
}

/** The reader drops codes itself. This finds those in daily rows that were stored without that check. */
export function dropMissingCodes(series: MarketSeries, review: Review): MarketSeries {
  if (series.frequency !== 'daily' || series.findings || series.simulated) return series;
  const written = valuesOf(series).map((value) => value / series.unitFactor);
  const { kind, time } = series;
  const found =
    kind === 'returns' || kind === 'realized'
      ? codesAmongMoves(written, kind === 'realized')
      : codesAmongLevels(written);
  const rows = found.filter((row) => !review.isRestored(time[row]));
  if (rows.length === 0) return series;
  const dates = rows.map((row) => time[row]);
  const finding = missingCodeFinding(
    rows.map((row) => written[row]),
    review.namesOf(dates),
  );
  review.add({ ...finding, otherwise: review.restoring(dates) });
  return withoutRows(series, rows);
}
