/** From a list of positions to amounts of money in the series that are forecast. */
import { InputError } from '../../core/errors.ts';
import { groupsOf } from '../../core/groups.ts';
import { formatCount } from '../../core/wording/numbers.ts';
import { plainSymbol } from '../../market/events.ts';
import type { NamedSeries } from '../../market/outside/predictors.ts';
import type { Position, PositionList } from '../../market/positions.ts';
import { mostCommon } from '../../reading/layout/sample.ts';
import { listOf, quote } from '../../reading/notes.ts';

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

export const USUAL_CAPITAL = 100_000;
/** Where the net value is a smaller share of the gross than this, percentages of it would mean little. */
const LEAST_NET_SHARE = 0.1;
const LARGEST_PRICE_GAP = 0.2;
const LARGEST_USUAL_LEVERAGE = 10;

function lastPrice({ series }: NamedSeries): number {
  return series.columns.close?.findLast(Number.isFinite) ?? NaN;
}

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

/** EURUSD is the price of a euro in dollars, so a dollar book gains when it rises and a euro book loses. */
function findRate(datasets: NamedSeries[], foreign: string, home: string) {
  for (const sign of [1, -1]) {
    const pair = sign > 0 ? foreign + home : home + foreign;
    const dataset = datasets.find((one) => plainSymbol(one.name).startsWith(pair) && lastPrice(one) > 0);
    if (dataset) return { name: dataset.name, sign, price: lastPrice(dataset) ** sign };
  }
  return undefined;
}

function homeCurrency({ currency, positions }: PositionList): string | null {
  const named = positions.flatMap((position) => position.currency ?? []);
  if (currency !== null || named.length === 0) return currency;
  return named.length === positions.length ? (mostCommon(named) ?? null) : 'USD';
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

function reasonAgainst({ type }: Position, dataset: NamedSeries | undefined, value: number): string | undefined {
  if (type === 'cash') return undefined;
  if (type === 'option') return 'options are not modelled';
  if (!dataset) return 'there is no price history';
  return Number.isNaN(value) ? 'there is no size or no price to value it by' : undefined;
}

/** `symbols` are the price histories, and `rates` further series that may serve as exchange rates. */
export function valueBook(
  list: PositionList,
  symbols: NamedSeries[],
  rates: NamedSeries[],
  settings: BookSettings,
): Book {
  const currency = settings.currency?.toUpperCase() ?? homeCurrency(list);
  const byWeight = isByWeight(list.positions, settings);
  const notional = settings.value ?? USUAL_CAPITAL;
  const find = symbolFinder(symbols);
  const exposures = new Map<string, Exposure>();
  const expose = (symbol: string, kind: Exposure['kind'], value: number) => {
    const held = exposures.get(symbol);
    exposures.set(symbol, { symbol, kind: held?.kind === 'asset' ? 'asset' : kind, value: (held?.value ?? 0) + value });
  };
  const leftOut: { symbol: string; value: number; weight?: number; reason: string }[] = [];
  const repriced: string[] = [];
  let [net, gross, cash] = [0, 0, 0];
  for (const position of list.positions) {
    const { symbol, type, weight, quantity = NaN } = position;
    // A ticker can look like cash or a currency, so one that has a history is an asset.
    const dataset = type === 'option' || (type === 'cash' && /^cash$|^usd$/i.test(symbol)) ? undefined : find(symbol);
    const isForeign = currency !== null && (position.currency ?? currency) !== currency;
    const rate = isForeign ? findRate([...rates, ...symbols], position.currency ?? '', currency) : undefined;
    const marked = quantity * (dataset ? lastPrice(dataset) : NaN);
    const isWeighted = byWeight && weight !== undefined;
    const value = isWeighted ? weight * notional : (position.value ?? marked) * (rate?.price ?? 1);
    if (Math.abs(marked / (position.value ?? NaN) - 1) > LARGEST_PRICE_GAP) repriced.push(symbol);
    if (isForeign && !rate) {
      const lacking = `there is no ${position.currency}${currency} exchange rate`;
      const reason = isWeighted
        ? `${lacking} (the currency risk alone)`
        : `${lacking} (shares count one ${position.currency} as one ${currency})`;
      leftOut.push({ symbol, value, weight, reason });
      if (!isWeighted) continue;
    }
    const reason = reasonAgainst(position, dataset, value);
    if (reason) leftOut.push({ symbol, value, weight, reason });
    else if (dataset) expose(dataset.name, 'asset', value);
    else cash += value;
    if (rate && !reason) expose(rate.name, 'currency', rate.sign * value);
    net += value || 0;
    gross += type === 'cash' && !dataset ? 0 : Math.abs(value) || 0;
  }

  const isNeutral = !byWeight && settings.value === undefined && net < LEAST_NET_SHARE * gross;
  const capital = byWeight || settings.value !== undefined ? notional : isNeutral ? gross : net;
  const warnings = [
    isNeutral && 'The net value is small or negative, so weights and percentages are of the gross value.',
    byWeight &&
      gross > LARGEST_USUAL_LEVERAGE * notional &&
      `The weights add up to ${Math.round(gross / notional)} times the capital, and are used as written. If they are in percent, write them as 25%.`,
    repriced.length > 0 &&
      `For ${formatCount(repriced.length, 'position')} the value in the file, which is used, is far from the quantity times the last close: ${listOf(repriced)}. Check that the histories are up to date and of the same listing.`,
  ].filter((warning) => warning !== false);
  const uncovered = leftOut.map(({ symbol, value, weight = NaN, reason }) => ({
    symbol,
    share: 100 * (Number.isNaN(value) ? weight : value / capital),
    reason,
  }));
  const value = byWeight ? notional : net;
  return {
    currency,
    value,
    capital,
    cash: byWeight ? cash + notional - net : cash,
    exposures: [...exposures.values()],
    uncovered,
    warnings,
  };
}

/** The book without the exposures that have a reason to be left out. */
export function leaveOut(book: Book, reasons: Map<string, string>): Book {
  const dropped = book.exposures.flatMap(({ symbol, value }) => {
    const reason = reasons.get(symbol);
    return reason === undefined ? [] : { symbol, share: (100 * value) / book.capital, reason };
  });
  const exposures = book.exposures.filter(({ symbol }) => !reasons.has(symbol));
  return { ...book, exposures, uncovered: [...book.uncovered, ...dropped] };
}

export function weightsOf({ exposures, capital }: Book): Float64Array {
  return Float64Array.from(exposures, ({ value }) => value / capital);
}
