/** From a day's quotes to the term structure of implied volatility. */
import { InputError } from '../../core/errors.ts';
import { formatInstant } from '../../core/wording/instants.ts';
import { isEuropeanIndex, type Venue } from '../../market/chain.ts';
import { dateAtVenue, type Settlement } from '../../market/option-hours.ts';
import {
  discountOf,
  type Givens,
  misfitOf,
  priceAmerican,
  type PricedExpiry,
  priceEuropean,
  priceFromCoin,
  priceFromVolatilities,
} from './forwards.ts';
import { atTheMoneyVariance, modelFreeVariance, smileOf, type SmilePoint } from './market-smile.ts';
import {
  countQuotes,
  type ExpiryQuotes,
  type LeftOut,
  nothingLeftOut,
  screenBounds,
  screenSpreads,
  sortByExpiry,
} from './screening.ts';
import type { DatedChain } from './snapshot.ts';
import { thirtyDayTerms, thirtyDayVolatility } from './thirty-day.ts';

export const EXERCISE_STYLES = ['european', 'american'] as const;
export type Exercise = (typeof EXERCISE_STYLES)[number];

export interface ExpiryAnalysis
  extends Settlement, Pick<PricedExpiry, 'days' | 'years' | 'forward' | 'forwardFrom' | 'rate'> {
  quotes: number;
  smile: SmilePoint[];
  /** Variances of the log price at expiry, σ²T, as decimals. The model-free one is NaN without both wings. */
  atTheMoney: number;
  modelFree: number;
  /** Roughly the share of the model-free variance that is missing for want of strikes. */
  missingShare: number;
}

export interface ChainAnalysis {
  underlying: string;
  venue: Venue;
  /** The instant of the quotes, and its date at the venue. */
  time: number;
  date: number;
  spot: number;
  spotFrom: 'given' | 'file' | 'parity';
  exercise: Exercise;
  expiries: ExpiryAnalysis[];
  /** Annualised, in percent; NaN where no expiry is near enough. `terms` are those of the model-free value. */
  thirtyDay: { modelFree: number; atTheMoney: number; terms: ExpiryAnalysis[] };
  quotes: number;
  leftOut: LeftOut;
}

/** What the user may state. The rate is a continuously compounded decimal. */
export interface ChainOverrides {
  spot?: number;
  rate?: number;
  exercise?: Exercise;
}

/** A chain's style is taken to be other than its venue suggests only if parity then fits this many times better. */
const DECISIVE_MISFIT = 2;

function priceQuotes(
  chain: DatedChain,
  quoted: ExpiryQuotes[],
  givens: Givens,
  style: Exercise | undefined,
  leftOut: LeftOut,
): [PricedExpiry[], Exercise] {
  if (chain.unit !== 'money') {
    const convert = chain.unit === 'coin' ? priceFromCoin : priceFromVolatilities;
    const priced = quoted.map((expiry) => convert(expiry, givens));
    return [priced.map((expiry) => ({ ...expiry, ...screenSpreads(expiry, leftOut) })), 'european'];
  }
  const screened = quoted.map((expiry) => screenSpreads(expiry, leftOut));
  if (style === 'american') return [priceAmerican(screened, givens), style];
  const european = priceEuropean(screened, givens);
  if (style || chain.venue === 'crypto' || isEuropeanIndex(chain.underlying)) return [european, 'european'];
  const american = priceAmerican(screened, givens);
  const isAmerican =
    chain.venue === 'us'
      ? !(DECISIVE_MISFIT * misfitOf(european) < misfitOf(american))
      : DECISIVE_MISFIT * misfitOf(american) < misfitOf(european);
  return isAmerican ? [american, 'american'] : [european, 'european'];
}

function analyseExpiry(priced: PricedExpiry, exercise: Exercise, leftOut: LeftOut): ExpiryAnalysis[] {
  const { date, instant, atOpen, days, years, forward, forwardFrom, rate } = priced;
  // Deep in the money, the premium that was taken off for early exercise is only good to about a hundredth.
  const floor = discountOf(priced) * (exercise === 'american' ? 0.99 : 1);
  const expiry = forward > 0 ? { ...priced, ...screenBounds(priced, forward, floor, leftOut) } : priced;
  const smile = forward > 0 ? smileOf(expiry) : [];
  const atTheMoney = atTheMoneyVariance(smile, forward);
  const quotes = countQuotes(expiry);
  if (Number.isNaN(atTheMoney)) {
    leftOut.thin += quotes;
    return [];
  }
  const { variance: modelFree, missingShare } = modelFreeVariance(smile, expiry);
  return [
    {
      date,
      instant,
      atOpen,
      days,
      years,
      forward,
      forwardFrom,
      rate,
      quotes,
      smile,
      atTheMoney,
      modelFree,
      missingShare,
    },
  ];
}

function explainNothingLeft(chain: DatedChain, priced: PricedExpiry[], leftOut: LeftOut): InputError {
  if (priced.length === 0) {
    const day = formatInstant(dateAtVenue(chain.time, chain.venue), 'date');
    return new InputError(`Every option of the chain had expired by ${day}.`, 'Check the quote date.');
  }
  if (priced.some((expiry) => countQuotes(expiry) > 0) && priced.every(({ forward }) => Number.isNaN(forward))) {
    return new InputError(
      'The chain gives no price of the underlying, and has no call and put of one strike from which to work it out.',
      'Give the calls and the puts together, or give the spot price.',
    );
  }
  return new InputError(
    `No expiry has usable quotes near the money: ${leftOut.empty} quotes are empty, ${leftOut.crossed} crossed and ${leftOut.arbitrage} open to arbitrage.`,
    'Check the spot price and the columns of bids and asks, or save the chain again while the market is open.',
  );
}

export function analyseChain(chain: DatedChain, overrides: ChainOverrides = {}): ChainAnalysis {
  const { underlying, venue, time } = chain;
  const leftOut = nothingLeftOut();
  const forwards = new Map(chain.forwards.map(({ expiry, forward }) => [expiry, forward]));
  const givens = { spot: overrides.spot ?? chain.spot ?? undefined, rate: overrides.rate, forwards };
  const quoted = sortByExpiry(chain.quotes, time, venue, leftOut);
  const [priced, exercise] = priceQuotes(chain, quoted, givens, overrides.exercise, leftOut);
  const expiries = priced.flatMap((expiry) => analyseExpiry(expiry, exercise, leftOut));
  if (expiries.length === 0) throw explainNothingLeft(chain, priced, leftOut);
  const terms = thirtyDayTerms(expiries.filter(({ modelFree }) => modelFree > 0));
  return {
    underlying,
    venue,
    time,
    date: dateAtVenue(time, venue),
    spot: givens.spot ?? expiries[0].forward * discountOf(expiries[0]),
    spotFrom: overrides.spot ? 'given' : chain.spot ? 'file' : 'parity',
    exercise,
    expiries,
    thirtyDay: {
      modelFree: thirtyDayVolatility(terms, ({ modelFree }) => modelFree),
      atTheMoney: thirtyDayVolatility(thirtyDayTerms(expiries), ({ atTheMoney }) => atTheMoney),
      terms,
    },
    quotes: chain.quotes.length,
    leftOut,
  };
}
