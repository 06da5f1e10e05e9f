import { InputError } from '../../core/errors.ts';
import { listOf, quote } from '../notes.ts';
import type { ReadingOptions } from '../../market/reading-options.ts';
import { looksLikeMarkedPrices, persists, type Signs } from '../signs.ts';
import { best, companionsOf, isLogarithm } from './companions.ts';
import { type Column, sameName } from './header.ts';
import {
  guessColumns,
  isCount,
  looksLikeGrossReturns,
  looksLikeReturns,
  looksLikeVariance,
  looksSmoothed,
  type SampleColumn,
} from './unnamed-columns.ts';
import { withoutTickerRoles } from './tickers.ts';
import type { Role } from './vocabulary.ts';

export type ValueName =
  | 'open'
  | 'high'
  | 'low'
  | 'close'
  | 'volume'
  | 'bid'
  | 'ask'
  | 'returns'
  | 'realizedVariance'
  | 'bipowerVariation'
  | 'downsideSemivariance'
  | 'quarticity'
  /** The close that the open, high and low belong to, where an adjusted close was chosen. */
  | 'plainClose'
  /** The adjusted close beside a plain one, until it is turned into the steps of `adjustment`. */
  | 'adjustedClose'
  | 'adjustment';

export interface ValueColumns {
  /** The one that makes a row valid. */
  main: ValueName;
  columns: Partial<Record<ValueName, Column>>;
  /** The symbols of a file that has them side by side, and the one taken. */
  symbols: string[];
  symbol?: string;
  /** Only the sample's numbers say what the main column holds. */
  isGuess?: boolean;
  /** What zero and negative prices mean, once the user or a scan has settled it. */
  signs?: Signs;
  /** The user asked for changes in percent, so the values are no level that crosses zero. */
  isPositive?: boolean;
}

export interface ValueSearch {
  file: string;
  /** The columns that may hold values. */
  candidates: Column[];
  chosen: Column | undefined;
  /** The symbol to find among the columns' names. */
  symbol: string | undefined;
  kind: ReadingOptions['kind'];
  changes: ReadingOptions['changes'];
  intraday: boolean;
  sample(column: Column): SampleColumn;
}

const MAIN_ROLES: Role[] = ['variance', 'close', 'price', 'bid', 'bareVariance', 'returns'];
const MAIN_ROLES_OF_KIND: Partial<Record<NonNullable<ReadingOptions['kind']>, Role[]>> = {
  realized: ['variance', 'bareVariance'],
  returns: ['returns'],
  quotes: ['bid'],
};
const NO_VALUES: Role[] = ['other', 'volume', 'date', 'time', 'year', 'month', 'day'];
const PARTS: Role[] = [...NO_VALUES, 'open', 'high', 'low'];
const PRICE_ROLES: Role[] = ['close', 'price', 'bid'];

function nameOfMain(main: Column, search: ValueSearch): ValueName {
  const { kind, candidates, chosen } = search;
  if (kind === 'realized') return 'realizedVariance';
  if (kind === 'returns') return 'returns';
  if (main.role === 'bid' && candidates.some(({ role }) => role === 'ask')) {
    return kind === 'quotes' || (!kind && !chosen) ? 'bid' : 'close';
  }
  if (kind || search.changes === 'points') return 'close';
  if (/ariance$|bipower|downside/.test(main.role ?? '')) return 'realizedVariance';
  const { values } = search.sample(main);
  if (main.role === 'returns') {
    const isIndex = values.length > 20 && !values.some((value) => value <= 0) && !looksLikeGrossReturns(values);
    return isIndex ? 'close' : 'returns';
  }
  const isSigned = main.role !== 'close' && !isLogarithm(main) && looksLikeReturns(values);
  if (isSigned)
    return persists(values) || (values.length > 5 && looksLikeMarkedPrices(values)) || main.words.includes('prc')
      ? 'close'
      : 'returns';
  if (main.role !== null && main.role !== 'volume') return 'close';
  return !search.intraday && looksLikeVariance(values) ? 'realizedVariance' : 'close';
}

function unknownSymbol({ file, symbol = '' }: ValueSearch, symbols: string[]): InputError {
  const remedy =
    symbols.length > 0 ? `Choose one of ${listOf(symbols, 20)}.` : 'It names no symbols: leave the symbol out.';
  return new InputError(`${quote(file)} has no symbol ${quote(symbol)}.`, remedy);
}

/** One of several series that have a column each. */
function sideBySide(search: ValueSearch, series: Column[]): ValueColumns {
  const { symbol, chosen, kind } = search;
  const symbols = series.map(({ name }) => name);
  const isWanted = ({ name, subject }: Column) => !symbol || sameName(name, symbol) || sameName(subject, symbol);
  const main = chosen ?? series.find(isWanted);
  if (!main) throw unknownSymbol(search, symbols);
  const name = nameOfMain(main, search);
  return { main: name, columns: { [name]: main }, symbols, symbol: main.name, isGuess: !kind && !main.role };
}

function byNames(search: ValueSearch): ValueColumns | null {
  const { candidates, chosen, symbol, kind } = search;
  const roles = kind ? (MAIN_ROLES_OF_KIND[kind] ?? PRICE_ROLES) : MAIN_ROLES;
  const present = roles.filter((one) => candidates.some((column) => column.role === one));
  // Beside prices, a rolling or intraday volatility is an indicator, and no day's measure.
  const isUsable = (column: Column) => {
    const { values } = search.sample(column);
    const isIndicator =
      column.role === 'variance' && !isLogarithm(column) && (search.intraday || looksSmoothed(values));
    return values.some(Number.isFinite) && !isIndicator;
  };
  const hasValues = (one: Role) => candidates.some((column) => column.role === one && isUsable(column));
  const role = chosen ? chosen.role : (present.find(hasValues) ?? present.at(0));
  if (!role) return null;
  const peers = candidates.filter((column) => column.role === role);
  const subjects = [...new Set(peers.map(({ subject }) => subject))];
  const symbols = subjects.includes('') ? [] : subjects;
  // Where each price column names its own series, as "Gold Price" does, columns of unknown names are series too.
  const isLoose = (column: Column) =>
    column.named &&
    (column.role === null ||
      (column.role !== role &&
        PRICE_ROLES.includes(column.role) &&
        !!column.subject &&
        !subjects.includes(column.subject)));
  const hasBars = candidates.some((column) => column.role === 'high');
  const loose =
    symbols.length > 0 && PRICE_ROLES.includes(role) && !hasBars
      ? candidates.filter((column) => isLoose(column) && !isCount(search.sample(column)))
      : [];
  if (loose.length > 0)
    return sideBySide(
      search,
      candidates.filter((column) => loose.includes(column) || peers.includes(column)),
    );
  const subject = symbol && !chosen ? symbols.find((one) => sameName(one, symbol)) : (symbols[0] ?? '');
  const main = chosen ?? best(peers.filter((column) => column.subject === subject));
  if (!main && symbols.length > 1) throw unknownSymbol(search, symbols);
  if (!main) return null;
  const name = nameOfMain(main, search);
  const isWide = symbols.length > 1;
  const columns = { ...companionsOf(main, name, search, isWide), [name]: main };
  return isWide ? { main: name, columns, symbols, symbol: main.subject } : { main: name, columns, symbols: [] };
}

function byContent(search: ValueSearch): ValueColumns {
  const { candidates, symbol, kind, file } = search;
  const plausible = candidates.filter(({ role }) => !role || !NO_VALUES.includes(role));
  const named = plausible.filter((column) => column.named);
  const pool = named.length > 0 ? named : plausible.length > 0 ? plausible : candidates;
  // A known word within a longer name, as in "High Yield" or "Dividend ETF", does not make the column any less a series.
  const isSeries = ({ role, subject }: Column) =>
    !role || (subject !== '' && role !== 'volume') || !PARTS.includes(role);
  const series = candidates.filter((column) => column.named && isSeries(column));
  const symbols = series.length > 1 ? series.map(({ name }) => name) : [];
  const chosen = search.chosen ?? [...named, ...series].find(({ name }) => symbol && sameName(name, symbol));
  if (symbol && !chosen) throw unknownSymbol(search, symbols);
  const guess = guessColumns(pool.slice(0, 50).map(search.sample), named.length > 0);
  const at = (index: number | undefined) => candidates.find((column) => column.index === index);
  const guessed = at(guess.close ?? guess.bid ?? guess.returns);
  const main = chosen ?? guessed ?? named.at(0);
  if (!main) throw new InputError(`${quote(file)} has no column of prices or returns.`, 'Choose a file that has one.');
  const isGuessed = main.index === guessed?.index;
  if (isGuessed && guess.high !== undefined && (!kind || kind === 'bars')) {
    const [open, high, low, volume] = [guess.open, guess.high, guess.low, guess.volume].map(at);
    return { main: 'close', columns: { open, high, low, close: main, volume }, symbols: [] };
  }
  if (isGuessed && guess.ask !== undefined && (kind === 'quotes' || (!kind && !chosen))) {
    return { main: 'bid', columns: { bid: main, ask: at(guess.ask) }, symbols: [] };
  }
  const name = nameOfMain(main, search);
  return {
    main: name,
    columns: { [name]: main },
    symbols,
    symbol: symbols.length > 0 ? main.name : undefined,
    isGuess: !kind,
  };
}

/** By the columns' names where they are known, and else by their numbers. */
export function findValueColumns(given: ValueSearch): ValueColumns {
  const candidates = withoutTickerRoles(given.candidates, given.sample);
  const chosen = candidates.find(({ index }) => index === given.chosen?.index) ?? given.chosen;
  const search = { ...given, candidates, chosen };
  const found = byNames(search) ?? byContent(search);
  const needs = given.kind === 'bars' ? 'high' : given.kind === 'quotes' ? 'ask' : null;
  if (needs && !found.columns[needs]) {
    const what = needs === 'high' ? 'high and low' : 'bid and ask';
    throw new InputError(
      `${quote(given.file)} has no ${what} to go with its value column.`,
      'Choose another kind of data.',
    );
  }
  const isPrice = found.main === 'close' || found.main === 'bid';
  if (!isPrice || !given.changes) return found;
  return given.changes === 'points' ? { ...found, signs: 'levels' } : { ...found, isPositive: true };
}
