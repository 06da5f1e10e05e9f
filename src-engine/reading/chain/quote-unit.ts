/** Settles what a table's quotes are: bids and asks, single prices, prices in coin, or implied volatilities. */
import { InputError } from '../../core/errors.ts';
import type { OptionChain } from '../../market/chain.ts';
import { median } from '../../numeric/statistics.ts';
import { type Notes, quote } from '../notes.ts';
import type { ChainRow, ChainTable } from './rows.ts';

/** With fewer two-sided quotes than this share, as Yahoo shows while the market is closed, other prices stand in. */
const LEAST_QUOTED_SHARE = 0.1;
/** A typical implied volatility above this is in percent. */
const LARGEST_DECIMAL_VOLATILITY = 4;

const medianOf = (values: number[]) => median(Float64Array.from(values.filter((value) => value > 0)));

function withSinglePrices({ name, rows, timesAreTrades }: ChainTable, notes: Notes): ChainRow[] {
  const lastDate = rows.reduce((latest, { moment }) => Math.max(latest, moment?.date ?? 0), 0);
  notes.warnings.add(
    `${quote(name)} has no bids and asks to speak of, so ${timesAreTrades ? "the last day's trades are" : 'its one price for each option is'} used. Prices that were not made at the same moment give rough implied volatilities.`,
  );
  return rows.map((row) => {
    const price = timesAreTrades && row.moment?.date !== lastDate ? NaN : row.price;
    return { ...row, bid: price, ask: price };
  });
}

function asDecimals(rows: ChainRow[]): ChainRow[] {
  const divisor = medianOf(rows.map(({ ask }) => ask)) > LARGEST_DECIMAL_VOLATILITY ? 100 : 1;
  return rows.map((row) => ({ ...row, bid: row.bid / divisor, ask: row.ask / divisor }));
}

/** Prices fall to nothing on one side of the forward, while volatilities stay of one size. */
function looksLikeVolatilities(rows: ChainRow[]): boolean {
  const bids = rows.map(({ bid }) => bid).filter((bid) => bid > 0);
  const usual = medianOf(bids);
  const near = bids.filter((bid) => bid > usual / 4 && bid < usual * 4);
  return rows.some(({ forward }) => forward > 0) && near.length > 0.9 * bids.length;
}

/** A call is never worth more than one coin. */
function looksLikeCoin(rows: ChainRow[]): boolean {
  return (
    rows.every(({ type, bid }) => type === 'put' || !(bid > 1.05)) && medianOf(rows.map(({ strike }) => strike)) > 20
  );
}

/** The rows with `bid` and `ask` filled from the best that the table has, and the unit of those. */
export function settleQuotes(table: ChainTable, notes: Notes): { rows: ChainRow[]; unit: OptionChain['unit'] } {
  const { name, venue, isUntyped } = table;
  const count = (has: (row: ChainRow) => boolean) => table.rows.filter(has).length;
  const isQuoted = count(({ bid, ask }) => bid > 0 && ask > 0) >= LEAST_QUOTED_SHARE * table.rows.length;
  const isPriced = !isUntyped && count(({ price }) => price > 0) > 0;
  if (!isQuoted && !isPriced && count(({ volatility }) => volatility > 0) > 0) {
    notes.assumptions.add(`${quote(name)} has no prices, so its own implied volatilities are used.`);
    const rows = table.rows.map((row) => ({ ...row, bid: row.volatility, ask: row.volatility }));
    return { rows: asDecimals(rows), unit: 'volatility' };
  }
  if (isUntyped) {
    if (!looksLikeVolatilities(table.rows)) {
      throw new InputError(
        `${quote(name)} does not say which options are calls and which are puts.`,
        'Add a column named "type", or put "calls" or "puts" in the name of the file.',
      );
    }
    notes.assumptions.add(
      `The bids and asks in ${quote(name)} are taken as implied volatilities, as it names no calls or puts.`,
    );
    return { rows: asDecimals(table.rows), unit: 'volatility' };
  }
  const rows = !isQuoted && isPriced ? withSinglePrices(table, notes) : table.rows;
  if (venue !== 'crypto' || !looksLikeCoin(rows)) return { rows, unit: 'money' };
  notes.assumptions.add('The prices are in coin, and are converted at the forward of each expiry.');
  return { rows, unit: 'coin' };
}
