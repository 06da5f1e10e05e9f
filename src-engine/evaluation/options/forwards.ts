/** Gives each expiry a forward and a rate, and turns its quotes into European prices in money. */
import type { OptionType } from '../../market/chain.ts';
import { leastSquares } from '../../numeric/least-squares.ts';
import { median } from '../../numeric/statistics.ts';
import { earlyExercisePremium } from './american.ts';
import { blackPrice, impliedDeviation, outOfTheMoneyType } from './black.ts';
import { commonRate, pairsOf, parityForward, parityMisfit, parityRate, shrinkRates } from './parity.ts';
import { type ExpiryQuotes, midOf, type Quote } from './screening.ts';

export interface PricedExpiry extends ExpiryQuotes {
  /** NaN where nothing tells it. */
  forward: number;
  forwardFrom: 'parity' | 'file' | 'spot';
  /** Continuously compounded, as a decimal. */
  rate: number;
}

/** What is known apart from the quotes. */
export interface Givens {
  spot: number | undefined;
  rate: number | undefined;
  /** By the expiry as it is written. */
  forwards: Map<number, number>;
}

const AMERICAN_PASSES = 3;
const LARGEST_DIVIDEND_YIELD = 0.1;
/** Over less time than this, in years, the growth of the forward is mostly noise in the spot. */
const LEAST_CARRY_SPAN = 0.05;

export const discountOf = ({ rate, years }: { rate: number; years: number }): number => Math.exp(-rate * years);

function mapQuotes(expiry: ExpiryQuotes, convert: (value: number, strike: number, type: OptionType) => number) {
  const side = (type: OptionType): Quote[] =>
    expiry[type].map(({ strike, bid, ask }) => ({
      strike,
      bid: convert(bid, strike, type),
      ask: convert(ask, strike, type),
    }));
  return { call: side('call'), put: side('put') };
}

function withForward(expiry: ExpiryQuotes, fromParity: number, rate: number, givens: Givens): PricedExpiry {
  if (fromParity > 0) return { ...expiry, rate, forward: fromParity, forwardFrom: 'parity' };
  const stated = givens.forwards.get(expiry.expiry);
  const forward = stated ?? (givens.spot ?? NaN) * Math.exp(rate * expiry.years);
  return { ...expiry, rate, forward, forwardFrom: stated ? 'file' : 'spot' };
}

export function priceEuropean(expiries: ExpiryQuotes[], givens: Givens): PricedExpiry[] {
  const pairs = expiries.map(pairsOf);
  const rates = shrinkRates(expiries.map(({ years }, i) => parityRate(pairs[i], years)));
  return expiries.map((expiry, i) => {
    const rate = givens.rate ?? rates[i];
    return withForward(expiry, parityForward(pairs[i], Math.exp(-rate * expiry.years)), rate, givens);
  });
}

/**
 * Each strike's premium is worked out at the implied volatility of its out-of-the-money option, or of its neighbour's.
 * That volatility still holds a little of the premium, which changes the result only in the second order.
 */
function withoutEarlyExercise(quoted: ExpiryQuotes, last: PricedExpiry, dividendYield: number): ExpiryQuotes {
  const { forward, rate, years } = last;
  const market = { spot: forward * Math.exp((dividendYield - rate) * years), rate, dividendYield, years };
  const known = (['put', 'call'] as const).flatMap((type) =>
    quoted[type].flatMap((quote) => {
      const { strike } = quote;
      const isOut = type === outOfTheMoneyType(forward, strike);
      const deviation = isOut ? impliedDeviation(type, forward, strike, midOf(quote) / discountOf(last)) : NaN;
      return deviation > 0 ? [{ strike, deviation }] : [];
    }),
  );
  if (known.length === 0) return quoted;
  const side = (type: OptionType): Quote[] => {
    let next = 0;
    return quoted[type].map(({ strike, bid, ask }) => {
      while (next < known.length - 1 && known[next].strike < strike) next++;
      const premium = Math.min(bid / 2, earlyExercisePremium(type, market, strike, known[next].deviation));
      return { strike, bid: bid - premium, ask: ask - premium };
    });
  };
  return { ...quoted, call: side('call'), put: side('put') };
}

function aroundTheMoney(expiry: ExpiryQuotes): ExpiryQuotes {
  const strikes = new Set(pairsOf(expiry).map(({ strike }) => strike));
  const near = (quotes: Quote[]) => quotes.filter(({ strike }) => strikes.has(strike));
  return { ...expiry, call: near(expiry.call), put: near(expiry.put) };
}

/** The growth of the forward with time, which is the rate less the dividend yield. NaN where the chain is too short. */
function carryOf(expiries: PricedExpiry[], spot: number | undefined): number {
  const points = expiries
    .filter(({ forwardFrom }) => forwardFrom === 'parity')
    .map(({ years, forward }) => ({ years, forward }));
  if (points.length === 1 && spot && points[0].years > 5 * LEAST_CARRY_SPAN)
    points.unshift({ years: 0, forward: spot });
  if (points.length < 2 || points[points.length - 1].years - points[0].years < LEAST_CARRY_SPAN) return NaN;
  const column = (valueOf: (point: (typeof points)[0]) => number) => Float64Array.from(points, valueOf);
  return leastSquares(
    [column(() => 1), column(({ years }) => years)],
    column(({ forward }) => Math.log(forward)),
  ).coefficients[1];
}

/**
 * Parity holds only once the premium for early exercise is taken off, and that premium depends on what parity gives, so
 * the two are found in turn. Puts in the money hold most of the premium, and are kept out of the slope. The chain gets
 * one rate, which is at least the carry because dividends are not negative.
 */
export function priceAmerican(quoted: ExpiryQuotes[], givens: Givens): PricedExpiry[] {
  let european = quoted;
  let priced = priceEuropean(quoted, givens);
  for (let pass = 0; ; pass++) {
    const pairs = european.map(pairsOf);
    const estimates = pairs.map((all, i) =>
      parityRate(
        all.filter(({ difference }) => difference > 0),
        quoted[i].years,
      ),
    );
    const carry = carryOf(priced, givens.spot);
    const rate = givens.rate ?? Math.max(0, commonRate(estimates), carry || 0);
    priced = european.map((expiry, i) =>
      withForward(expiry, parityForward(pairs[i], Math.exp(-rate * expiry.years)), rate, givens),
    );
    if (pass === AMERICAN_PASSES || rate < 0) return priced;
    const dividendYield = Math.min(LARGEST_DIVIDEND_YIELD, Math.max(0, rate - carry || 0));
    // Only the last pass needs the strikes that parity does not use.
    const wanted = pass === AMERICAN_PASSES - 1 ? quoted : quoted.map(aroundTheMoney);
    european = wanted.map((expiry, i) => withoutEarlyExercise(expiry, priced[i], dividendYield));
  }
}

/** How badly the prices keep to parity. It tells American quotes from European ones. */
export function misfitOf(expiries: PricedExpiry[]): number {
  return expiries.reduce(
    (total, expiry) => total + parityMisfit(pairsOf(expiry), expiry.forward, discountOf(expiry)),
    0,
  );
}

/**
 * In coin, parity reads call - put = 1 - strike / forward. A price times the forward is the undiscounted price in
 * money, and the coin itself earns nothing, so the rate is the growth from the spot to the forward.
 */
export function priceFromCoin(expiry: ExpiryQuotes, givens: Givens): PricedExpiry {
  const stated = givens.forwards.get(expiry.expiry);
  const puts = new Map(expiry.put.map((quote) => [quote.strike, midOf(quote)]));
  const nearest = expiry.call
    .map((quote) => ({ strike: quote.strike, difference: midOf(quote) - (puts.get(quote.strike) ?? NaN) }))
    .filter(({ difference }) => difference < 1)
    .sort((one, other) => Math.abs(one.difference) - Math.abs(other.difference));
  const fromParity = median(
    Float64Array.from(nearest.slice(0, 5), ({ strike, difference }) => strike / (1 - difference)),
  );
  const { forward, forwardFrom } = withForward(expiry, stated ? NaN : fromParity, givens.rate ?? 0, givens);
  const rate = givens.rate ?? Math.log(forward / (givens.spot ?? forward)) / expiry.years;
  const worth = forward * Math.exp(-rate * expiry.years);
  return { ...expiry, ...mapQuotes(expiry, (price) => price * worth), forward, forwardFrom, rate };
}

/** Implied volatilities say nothing of the rate, and no result but the discount factor depends on it. */
export function priceFromVolatilities(expiry: ExpiryQuotes, givens: Givens): PricedExpiry {
  const priced = withForward(expiry, NaN, givens.rate ?? 0, givens);
  const priceOf = (volatility: number, strike: number, type: OptionType) =>
    discountOf(priced) * blackPrice(type, priced.forward, strike, volatility * Math.sqrt(expiry.years));
  return { ...priced, ...mapQuotes(expiry, priceOf) };
}
