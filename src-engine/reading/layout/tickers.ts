/** In a table with a column for each ticker, C, LOW and OPEN are companies. */
import { finite } from '../../numeric/statistics.ts';
import type { Column } from './header.ts';
import { isCount, isWithin, movesLikePrice, type SampleColumn } from './unnamed-columns.ts';

/** Names this short, or in capitals this short, may be tickers whatever else they mean. */
const MAY_BE_TICKER = /^(\p{L}|[A-Z]{2,4})([.\-_ ][A-Z]{1,2})?$/u;
const NEVER_TICKERS = /^(prc|last|rv|rk|bv|bpv|rq|ret|rvol|rvar|tsrv|ltp|kurs|prix|cena|slot|vwap)$/;

type Sample = (column: Column) => SampleColumn;

/** Whether columns named as a high and a low, or as a bid and an ask, are so by their numbers. */
function holdsBounds(columns: Column[], sample: Sample): boolean {
  const withRole = (role: string): Column | undefined => columns.find((column) => column.role === role);
  const [high, low] = [withRole('high') ?? withRole('ask'), withRole('low') ?? withRole('bid')];
  if (!high || !low) return false;
  const [highs, lows] = [sample(high), sample(low)];
  const spreads = finite(highs.values.map((value, row) => Math.abs(value / lows.values[row] - 1)));
  const close = withRole('close');
  const isTight = spreads.filter((spread) => spread < 0.15).length >= 0.6 * spreads.length;
  return isTight || (close !== undefined && isWithin(sample(close), lows, highs));
}

/** A fund may be named "Low Volatility" or "Total Return", and its values then move as prices do. */
function isNamedFund(column: Column, sample: Sample): boolean {
  return column.subject !== '' && /^(bareVariance|returns)$/.test(column.role ?? '') && movesLikePrice(sample(column));
}

/** Takes their roles from the columns whose names are those of tickers or funds. */
export function withoutTickerRoles(columns: Column[], sample: Sample): Column[] {
  const known = columns.filter(({ role }) => role !== null);
  const isAmongUnknown = columns.length - known.length >= 2;
  const mayBeTicker = ({ name, words }: Column): boolean =>
    MAY_BE_TICKER.test(isAmongUnknown ? name.toUpperCase() : name) && !NEVER_TICKERS.test(words.join(''));
  const doubtful = known.filter((column) => mayBeTicker(column) || isNamedFund(column, sample));
  if (doubtful.length === 0 || columns.length < 2 || holdsBounds(columns, sample)) return columns;
  const hasPlainName = known.some((column) => !doubtful.includes(column) && !column.subject && column.role !== 'other');
  // A count under the name of a volume is one, and then the price beside it is what its name says as well.
  const hasVolume = known.some((column) => column.role === 'volume' && isCount(sample(column)));
  const isOfOneSeries = hasPlainName || hasVolume || columns.every(({ role }) => role === 'other' || role === 'price');
  const isLetter = ({ words }: Column): boolean => words.join('').length === 1;
  const areLettersLone = columns.length > 2 && known.filter(isLetter).length < 0.4 * columns.length;
  const isTicker = (column: Column): boolean =>
    doubtful.includes(column) && (!isOfOneSeries || (areLettersLone && isLetter(column)));
  return columns.map((column) => (isTicker(column) ? { ...column, role: null, subject: '' } : column));
}
