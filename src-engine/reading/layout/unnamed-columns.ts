import { finite, mean, median } from '../../numeric/statistics.ts';

/** A column of the sample, oldest row first. */
export interface SampleColumn {
  index: number;
  values: Float64Array;
}

type Guess = Partial<Record<'open' | 'high' | 'low' | 'close' | 'volume' | 'bid' | 'ask' | 'returns', number>>;

function shareWhere(a: SampleColumn, b: SampleColumn, test: (a: number, b: number) => boolean): number {
  let passed = 0;
  let count = 0;
  a.values.forEach((value, row) => {
    if (!(value > 0 && b.values[row] > 0)) return;
    count++;
    if (test(value, b.values[row])) passed++;
  });
  return passed / Math.max(1, count);
}

const isAbove = (a: SampleColumn, b: SampleColumn) => shareWhere(a, b, (x, y) => x >= y) >= 0.95;
const isNear = (a: SampleColumn, b: SampleColumn, limit: number) =>
  shareWhere(a, b, (x, y) => Math.abs(x / y - 1) < limit) >= 0.8;

/** Row numbers, a model's time axis, trade numbers and flags. */
function isBookkeeping({ values }: SampleColumn): boolean {
  const present = finite(values);
  if (present.length < 3) return false;
  const steps = present.slice(1).map((value, row) => value - present[row]);
  // A few prices may well take nearly even steps.
  const slack = present.length < 6 ? 1e-6 : 0.05;
  const isEven = steps[0] !== 0 && steps.every((step) => Math.abs(step / steps[0] - 1) < slack);
  if (isEven || !present.every(Number.isInteger)) return isEven;
  return (
    steps.filter((step) => Math.abs(step) === 1).length > 0.9 * steps.length ||
    present.every((value) => value <= 1 && value >= 0)
  );
}

/** The median size of the log change from row to row; NaN unless nearly all values are positive. */
function usualMove(values: Float64Array): number {
  const positive = values.filter((value) => value > 0);
  if (positive.length <= 0.8 * finite(values).length) return NaN;
  return median(positive.slice(1).map((value, row) => Math.abs(Math.log(value / positive[row])))) || 0;
}

/** A day's realized measure usually differs from the last by a fifth or more, which no price does. */
export function looksLikeVariance(values: Float64Array): boolean {
  return finite(values).length >= 20 && usualMove(values) > 0.15;
}

/** A volatility over a rolling window, or an implied one, moves far less than a day's own measure does. */
export function looksSmoothed(values: Float64Array): boolean {
  return finite(values).length >= 10 && usualMove(values) < 0.045;
}

export const isCount = ({ values }: SampleColumn): boolean =>
  finite(values).every(Number.isInteger) && usualMove(values) > 0.15;

export const movesLikePrice = ({ values }: SampleColumn): boolean => usualMove(values) < 0.03;

/** Returns change sign all the time. Prices that go below zero, as power prices and spreads do, stay there. */
export function looksLikeReturns(values: Float64Array): boolean {
  const signed = values.filter((value) => value > 0 || value < 0);
  const changes = signed.filter((value, row) => value * signed[row - 1] < 0).length;
  return changes > 0.25 * signed.length;
}

/** Ratios of prices, such as 1.01 for a rise of 1%. */
export function looksLikeGrossReturns(values: Float64Array): boolean {
  return !values.some((value) => value <= 0) && looksLikeReturns(values.map((value) => value - 1));
}

/** How far each value of `open` lies from the value of `close` a row earlier. */
function gapBetween(close: SampleColumn, open: SampleColumn): number {
  return median(finite(open.values.slice(1).map((value, row) => Math.abs(value - close.values[row]))));
}

export const isWithin = (column: SampleColumn, low: SampleColumn, high: SampleColumn): boolean =>
  isAbove(high, column) && isAbove(column, low);

/** Of columns within the range, the one that lies nearer to the close before than to its own, as an average does not. */
export function guessOpen(columns: SampleColumn[], [high, low, close]: SampleColumn[]): number | undefined {
  const fromOwnClose = ({ values }: SampleColumn) =>
    median(finite(values.map((value, row) => Math.abs(value - close.values[row]))));
  return columns.find((column) => isWithin(column, low, high) && gapBetween(close, column) < fromOwnClose(column))
    ?.index;
}

/**
 * The high and the low bound the others. Of those, the open takes up where the close left off. The usual order, the
 * open first, gives way only to a fit so much better that chance would not give it in so few rows.
 */
function guessBars(columns: SampleColumn[]): Guess | null {
  const four = columns.slice(0, 4);
  const fifth = columns.at(4);
  if (four.length < 4 || !four.every((column) => isNear(column, four[0], 0.4))) return null;
  const usualFirst = [four[1], four[2], four[0], four[3]];
  const high = usualFirst.find((column) => four.every((other) => isAbove(column, other)));
  const low = usualFirst.find((column) => column !== high && four.every((other) => isAbove(other, column)));
  if (!high || !low) return null;
  const [first, second] = four.filter((column) => column !== high && column !== low);
  // Four prices that merely keep their ranks, as those of four shares may, lie far apart for how little they move.
  const range = mean(finite(high.values.map((value, row) => value - low.values[row])));
  const move = mean(finite(second.values.slice(1).map((value, row) => Math.abs(value - second.values[row]))));
  const count = first.values.length;
  if (count >= 10 && range > 10 * move) return null;
  const margin = count >= 10 ? 0.6 : count >= 5 ? 0.3 : count >= 3 ? 0.15 : 0;
  const pairs = [[second, first]];
  if (fifth && isWithin(fifth, low, high)) pairs.push([first, fifth]);
  const [open, close] = pairs.reduce(
    (best, pair) => (gapBetween(pair[1], pair[0]) < margin * gapBetween(best[1], best[0]) ? pair : best),
    [first, second],
  );
  const volume = columns.at(close === fifth ? 5 : 4)?.index;
  return { open: open.index, high: high.index, low: low.index, close: close.index, volume };
}

function guessQuotes([first, second, third]: SampleColumn[]): Guess | null {
  if (!second || !isNear(first, second, 0.01) || (third && isNear(first, third, 0.01))) return null;
  if (isAbove(second, first)) return { bid: first.index, ask: second.index };
  return isAbove(first, second) ? { bid: second.index, ask: first.index } : null;
}

/** What columns hold, from their numbers alone. Columns that have names, though unknown ones, are no pair of quotes. */
export function guessColumns(all: SampleColumn[], named: boolean): Guess {
  const filled = all.filter(({ values }) => values.some((value) => !Number.isNaN(value)));
  const columns = filled.some((column) => !isBookkeeping(column))
    ? filled.filter((column) => !isBookkeeping(column))
    : filled;
  if (columns.length === 0) return {};
  if (looksLikeReturns(columns[0].values)) return { returns: columns[0].index };
  for (let start = 0; start < 3; start++) {
    const bars = guessBars(columns.slice(start));
    if (bars) return { ...bars, volume: named ? undefined : bars.volume };
  }
  const isPrice = ({ values }: SampleColumn) => usualMove(values) < 0.25 && new Set(finite(values)).size > 1;
  const first = Math.max(
    0,
    columns.findIndex((column) => (named ? !isCount(column) : isPrice(column))),
  );
  return (!named && guessQuotes(columns.slice(first))) || { close: columns[first].index };
}
