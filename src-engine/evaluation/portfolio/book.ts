/** From a list of positions to amounts of money in the series that are forecast. */
import { InputError } from '../../core/errors.ts';
import { groupsOf } from '../../core/groups.ts';
import { formatCount } from '../../core/wording/numbers.ts';
import { isCurrency, unitOf } from '../../market/currencies.ts';
import { plainSymbol } from '../../market/events.ts';
import type { NamedSeries } from '../../market/outside/predictors.ts';
import type { Position, PositionList } from '../../market/positions.ts';
import { mostCommon } from '../../reading/layout/sample.ts';
import { listOf, quote } from '../../reading/notes.ts';
import { conversionOf, lastPrice } from './exchange-rates.ts';

/** All that the book holds in one data set, in the book's currency. */
export interface Exposure {
  symbol: string;
  /** An exchange rate carries the currency risk of the foreign positions, and is no holding of its own. */
  kind: 'asset' | 'currency';
  value: number;
}

/** A position, or the currency risk of one, that the figures leave out. */
export interface Uncovered {
  symbol: string;
  part: 'position' | 'currency';
  /** Of the capital, in percent. NaN where the position cannot be valued. */
  share: number;
  /** Completes "Left out, as ...". */
  reason: string;
}

export interface Book {
  currency: string | null;
  /** Long less short, with cash. */
  value: number;
  /** What weights and percentages are shares of. */
  capital: number;
  cash: number;
  exposures: Exposure[];
  uncovered: Uncovered[];
  warnings: string[];
}

export interface BookSettings {
  value?: number;
  currency?: string;
}

const USUAL_CAPITAL = 100_000;
/** Where the net value is a smaller share of the gross than this, percentages of it would mean little. */
const LEAST_NET_SHARE = 0.1;
const LARGEST_PRICE_GAP = 0.2;
const LARGEST_USUAL_LEVERAGE = 10;

/** Finds a data set by its name or symbol, or else by the first word of its name, as in ibm_daily or ibm.us. */
export function symbolFinder(datasets: NamedSeries[]): (symbol: string) => NamedSeries | undefined {
  const indexes = [
    ({ name }: NamedSeries) => name,
    ({ series }: NamedSeries) => series.reading?.symbol ?? '',
    ({ name }: NamedSeries) => name.split(/[\s_]|\.us$/i)[0],
  ].map((keyOf) => groupsOf(datasets, (dataset) => plainSymbol(keyOf(dataset))));
  return (symbol) => {
    const matches = indexes.map((index) => index.get(plainSymbol(symbol)));
    const exact = matches[0]?.find(({ name }) => name === symbol);
    return plainSymbol(symbol) === '' ? undefined : (exact ?? matches.find((found) => found?.length === 1)?.[0]);
  };
}

/** A position with its price history, if it has one. */
interface Line extends Position {
  dataset?: NamedSeries;
}

/** A ticker can look like cash or a currency, as Nokia's NOK does, so one that has a history is an asset. */
function lineOf(position: Position, find: (symbol: string) => NamedSeries | undefined): Line {
  const { symbol, type, currency, quantity, value } = position;
  if (type === 'option') return position;
  if (type !== 'cash') return { ...position, dataset: find(symbol) };
  const dataset = /^(cash|usd)$/i.test(symbol) || currency === symbol ? undefined : find(symbol);
  if (dataset) return { ...position, type: 'asset', dataset };
  const line = { ...position, value: value ?? quantity };
  return isCurrency(symbol) ? { ...line, currency: symbol, valueCurrency: position.valueCurrency ?? currency } : line;
}

/** The commonest currency, unless only some positions name one: those are then the foreign ones of a dollar book. */
function homeCurrency(lines: Line[]): string | null {
  const codes = lines.flatMap(({ currency }) => (currency ? unitOf(currency).currency : []));
  if (codes.length === 0) return null;
  if (lines.some(({ type, currency }) => type !== 'cash' && !currency)) return 'USD';
  const commonest = mostCommon(codes) ?? 'USD';
  const countOf = (code: string) => codes.filter((one) => one === code).length;
  return countOf('USD') === countOf(commonest) ? 'USD' : commonest;
}

function isByWeight(positions: Position[], { value }: BookSettings): boolean {
  const hasAmount = (position: Position) => (position.value ?? position.quantity) !== undefined;
  const weighted = positions.find((position) => position.weight !== undefined && !hasAmount(position));
  const counted = positions.find((position) => position.weight === undefined && hasAmount(position));
  if (!weighted || !counted || value !== undefined) return weighted !== undefined;
  throw new InputError(
    `${quote(weighted.symbol)} is given by its weight and ${quote(counted.symbol)} by its amount.`,
    "Give all positions in the same way, or give the book's value.",
  );
}

function reasonAgainst({ type, dataset }: Line, value: number): string | undefined {
  if (type === 'cash') return undefined;
  if (type === 'option') return 'options are not modelled';
  if (!dataset) return 'there is no price history';
  return Number.isNaN(value) ? 'there is no size or no price to value it by' : undefined;
}

const markedValue = ({ quantity = NaN, dataset }: Line): number => quantity * (dataset ? lastPrice(dataset) : NaN);

/** Doubts about the prices that turn quantities into money. */
function priceWarnings(lines: Line[]): string[] {
  const symbolsWhere = (test: (line: Line) => boolean) => lines.filter(test).map(({ symbol }) => symbol);
  const repriced = symbolsWhere(
    (line) => !line.valueCurrency && Math.abs(markedValue(line) / (line.value ?? NaN) - 1) > LARGEST_PRICE_GAP,
  );
  const inPounds = symbolsWhere(
    (line) => line.currency === 'GBP' && line.value === undefined && !Number.isNaN(markedValue(line)),
  );
  return [
    repriced.length > 0 &&
      `For ${formatCount(repriced.length, 'position')} the value in the file, which is used, is far from the quantity times the last close: ${listOf(repriced)}. Check that the histories are up to date and of the same listing.`,
    inPounds.length > 0 &&
      `The prices of ${listOf(inPounds)} are taken as pounds. If they are pence, as is usual in London, write the currency as GBX.`,
  ].filter((warning) => warning !== false);
}

/** `symbols` are the price histories, and `rates` further series that may serve as exchange rates. */
export function valueBook(
  list: PositionList,
  symbols: NamedSeries[],
  rates: NamedSeries[],
  settings: BookSettings,
): Book {
  const find = symbolFinder(symbols);
  const lines = list.positions.map((position) => lineOf(position, find));
  const currency = settings.currency?.toUpperCase() ?? list.currency ?? homeCurrency(lines);
  const convert = (code: string | undefined) => conversionOf(code, currency, [...rates, ...symbols]);
  const byWeight = isByWeight(lines, settings);
  const notional = settings.value ?? USUAL_CAPITAL;
  const exposures = new Map<string, Exposure>();
  const expose = (symbol: string, kind: Exposure['kind'], value: number) => {
    const held = exposures.get(symbol);
    exposures.set(symbol, { symbol, kind: held?.kind === 'asset' ? 'asset' : kind, value: (held?.value ?? 0) + value });
  };
  const leftOut: (Omit<Uncovered, 'share'> & { value: number; weight?: number; isRough?: boolean })[] = [];
  let [net, gross, futures, cash, unconverted] = [0, 0, 0, 0, 0];
  for (const line of lines) {
    const { symbol, type, weight, dataset } = line;
    const isWeighted = byWeight && weight !== undefined;
    const own = convert(line.currency);
    const ofAmount = line.value !== undefined && line.valueCurrency ? convert(line.valueCurrency) : own;
    const value = isWeighted ? weight * notional : (line.value ?? markedValue(line)) * ofAmount.price;
    const leave = (part: Uncovered['part'], reason: string, isRough = false) =>
      leftOut.push({ symbol, part, reason, value, weight, isRough });
    if (ofAmount.lacking && !isWeighted) {
      leave('position', `there is no ${ofAmount.lacking} exchange rate (so the percentages are rough)`, true);
      unconverted += Math.abs(value) || 0;
      continue;
    }
    const reason = reasonAgainst(line, value);
    if (reason) leave('position', reason);
    else if (dataset) expose(dataset.name, 'asset', value);
    else cash += value || 0;
    gross += type === 'cash' ? 0 : Math.abs(value) || 0;
    if (type === 'future') {
      futures += Math.abs(value) || 0;
      continue;
    }
    net += value || 0;
    if (own.rate && !reason) expose(own.rate.name, 'currency', own.rate.sign * value);
    if (own.lacking && !reason) leave('currency', `there is no ${own.lacking} exchange rate`);
  }

  const isNeutral =
    !byWeight && settings.value === undefined && gross > 0 && net <= LEAST_NET_SHARE * (gross - futures);
  const capital = byWeight || settings.value !== undefined ? notional : isNeutral ? gross : net;
  const unused = rates.map(({ name }) => name).filter((name) => !exposures.has(name));
  const warnings = [
    isNeutral && 'The net value is small or negative, so weights and percentages are of the gross value.',
    byWeight &&
      gross > LARGEST_USUAL_LEVERAGE * notional &&
      `The weights add up to ${Math.round(gross / notional)} times the capital, and are used as written. If they are in percent, write them as 25%.`,
    unused.length > 0 &&
      `No position uses the exchange rate ${listOf(unused)}. Its name must hold the position's currency and the book's, as EURUSD does.`,
    ...priceWarnings(lines),
  ].filter((warning) => warning !== false);
  // What could not be converted is no part of the net value, so its share is of the two together.
  const whole = capital + (byWeight || settings.value !== undefined ? 0 : unconverted);
  const uncovered = leftOut.map(({ symbol, part, value, weight = NaN, reason, isRough }) => ({
    symbol,
    part,
    share: 100 * (Number.isNaN(value) ? weight : value / (isRough ? whole : capital)),
    reason,
  }));
  return {
    currency,
    value: byWeight ? notional : net,
    capital,
    cash: byWeight ? cash + notional - net : cash,
    exposures: [...exposures.values()],
    uncovered,
    warnings,
  };
}

/** The book without the exposures that have a reason to be left out. */
export function leaveOut(book: Book, reasons: Map<string, string>): Book {
  const dropped = book.exposures.flatMap(({ symbol, kind, value }): Uncovered[] => {
    const reason = reasons.get(symbol);
    const part = kind === 'asset' ? 'position' : kind;
    return reason === undefined ? [] : [{ symbol, part, share: (100 * value) / book.capital, reason }];
  });
  const exposures = book.exposures.filter(({ symbol }) => !reasons.has(symbol));
  return { ...book, exposures, uncovered: [...book.uncovered, ...dropped] };
}

export function weightsOf({ exposures, capital }: Book): Float64Array {
  return Float64Array.from(exposures, ({ value }) => value / capital);
}
