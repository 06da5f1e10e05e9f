import { finite, median } from '../../../numeric/statistics.ts';

/** A column of the sample, oldest row first. */
export interface SampleColumn {
  index: number;
  values: Float64Array;
}

export type Guess = Partial<Record<'open' | 'high' | 'low' | 'close' | 'volume' | 'bid' | 'ask' | 'returns', number>>;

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

/** Row numbers, trade numbers, flags and constants. */
function isBookkeeping({ values }: SampleColumn): boolean {
  const present = finite(values);
  if (present.length < 3 || !present.every(Number.isInteger)) return false;
  const steps = present.slice(1).map((value, row) => Math.abs(value - present[row]));
  return (
    steps.filter((step) => step === 1).length > 0.9 * steps.length || present.every((value) => value <= 1 && value >= 0)
  );
}

function isPriceLike({ values }: SampleColumn): boolean {
  const prices = values.filter((value) => value > 0);
  const moves = prices.slice(1).map((price, row) => Math.abs(Math.log(price / prices[row])));
  return prices.length > 0.8 * finite(values).length && !(median(moves) > 0.25);
}

/** Returns change sign all the time. Prices that go below zero, as power prices and spreads do, stay there. */
export function looksLikeReturns(values: Float64Array): boolean {
  const signed = values.filter((value) => value > 0 || value < 0);
  const changes = signed.filter((value, row) => value * signed[row - 1] < 0).length;
  return changes > 0.25 * signed.length;
}

/** How far each value of `open` lies from the value of `close` a row earlier. */
function gapBetween(close: SampleColumn, open: SampleColumn): number {
  return median(finite(open.values.slice(1).map((value, row) => Math.abs(value - close.values[row]))));
}

/** The high and the low bound the others. Of those two, the open is the one that takes up where the other left off. */
function guessBars(four: SampleColumn[]): Guess | null {
  if (four.length < 4 || !four.every((column) => isNear(column, four[0], 0.4))) return null;
  const usualFirst = [four[1], four[2], four[0], four[3]];
  const high = usualFirst.find((column) => four.every((other) => isAbove(column, other)));
  const low = usualFirst.find((column) => column !== high && four.every((other) => isAbove(other, column)));
  if (!high || !low) return null;
  const [first, second] = four.filter((column) => column !== high && column !== low);
  const swapped = first.values.length >= 10 && gapBetween(first, second) < 0.6 * gapBetween(second, first);
  const [open, close] = swapped ? [second, first] : [first, second];
  return { open: open.index, high: high.index, low: low.index, close: close.index };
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
    const bars = guessBars(columns.slice(start, start + 4));
    if (bars) return { ...bars, volume: named ? undefined : columns[start + 4]?.index };
  }
  const moves = ({ values }: SampleColumn) => new Set(finite(values)).size > 1;
  const first = named
    ? 0
    : Math.max(
        0,
        columns.findIndex((column) => isPriceLike(column) && moves(column)),
      );
  return (!named && guessQuotes(columns.slice(first))) || { close: columns[first].index };
}
