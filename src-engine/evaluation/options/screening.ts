/** Sorts a day's quotes by expiry, and leaves out those that cannot be used. */
import { groupsOf } from '../../core/groups.ts';
import { isAdjustedRoot, type OptionQuote, type OptionType, type Venue } from '../../market/chain.ts';
import { calendarDaysBetween, type Settlement, settlementOf } from '../../market/option-hours.ts';

/** How many quotes were left out for each reason. */
export type LeftOut = Record<'expired' | 'adjusted' | 'duplicate' | 'empty' | 'crossed' | 'arbitrage' | 'thin', number>;

export function nothingLeftOut(): LeftOut {
  return { expired: 0, adjusted: 0, duplicate: 0, empty: 0, crossed: 0, arbitrage: 0, thin: 0 };
}

export type Quote = Pick<OptionQuote, 'strike' | 'bid' | 'ask'>;

/** The two-sided quotes of one expiry, in order of strike. */
export interface ExpiryQuotes extends Settlement, Record<OptionType, Quote[]> {
  /** The date as the file writes it. */
  expiry: number;
  /** Calendar days from the quotes to settlement, and the same in years of 365 days. */
  days: number;
  years: number;
  /** The strikes that are offered but have no bid. Cboe's sum ends at two of them in a row. */
  unbid: Record<OptionType, number[]>;
}

/** Closer to settlement than this, an option's price says nothing of volatility. */
const LEAST_DAYS = 1 / 48;
/** A quote is checked against this many strikes on each side. */
const NEIGHBOURS = 2;

export const midOf = ({ bid, ask }: Quote): number => (bid + ask) / 2;

export const countQuotes = ({ call, put }: ExpiryQuotes): number => call.length + put.length;

/** Of several quotes for one strike, the narrowest. */
function twoSided(quotes: OptionQuote[], leftOut: LeftOut): Quote[] {
  const present = quotes.filter(({ bid, ask }) => bid > 0 && ask > 0);
  const sound = present.filter(({ bid, ask }) => bid <= ask);
  sound.sort((one, other) => one.strike - other.strike || one.ask - one.bid - (other.ask - other.bid));
  const distinct = sound.filter(({ strike }, i) => strike !== sound[i - 1]?.strike);
  leftOut.empty += quotes.length - present.length;
  leftOut.crossed += present.length - sound.length;
  leftOut.duplicate += sound.length - distinct.length;
  return distinct;
}

function expiryOf(quotes: OptionQuote[], settlement: Settlement, days: number, leftOut: LeftOut): ExpiryQuotes {
  const [calls, puts] = ['call', 'put'].map((type) => quotes.filter((quote) => quote.type === type));
  const unbid = (side: OptionQuote[]) =>
    side.filter(({ bid, ask }) => bid === 0 && ask > 0).map(({ strike }) => strike);
  return {
    ...settlement,
    expiry: quotes[0].expiry,
    days,
    years: days / 365,
    call: twoSided(calls, leftOut),
    put: twoSided(puts, leftOut),
    unbid: { call: unbid(calls), put: unbid(puts) },
  };
}

/**
 * One entry a date, in order. Where contracts settle both at the open and at the close of a date, the standard ones of
 * the open are kept, as in the VIX, unless they have less than half as many quotes.
 */
export function sortByExpiry(quotes: OptionQuote[], time: number, venue: Venue, leftOut: LeftOut): ExpiryQuotes[] {
  const standard = quotes.filter(({ root }) => !isAdjustedRoot(root));
  const usable = standard.length > 0 ? standard : quotes;
  leftOut.adjusted += quotes.length - usable.length;
  const classes = [...groupsOf(usable, ({ expiry }) => expiry).values()].flatMap((ofDate) =>
    [...groupsOf(ofDate, ({ root }) => root)].map(([root, same]) => ({
      same,
      ...settlementOf(same[0].expiry, root, venue),
    })),
  );
  const live = [...groupsOf(classes, ({ instant }) => instant).values()].flatMap((group) => {
    const [{ date, instant, atOpen }] = group;
    const same = group.flatMap((one) => one.same);
    const days = calendarDaysBetween(time, instant, venue);
    if (days >= LEAST_DAYS) return [expiryOf(same, { date, instant, atOpen }, days, leftOut)];
    leftOut.expired += same.length;
    return [];
  });
  const merit = (expiry: ExpiryQuotes) => countQuotes(expiry) * (expiry.atOpen ? 2 : 1);
  const kept = [...groupsOf(live, ({ date }) => date).values()].map((sameDate) => {
    const [best, ...others] = sameDate.sort((one, other) => merit(other) - merit(one));
    for (const other of others) leftOut.duplicate += countQuotes(other);
    return best;
  });
  return kept.sort((one, other) => one.instant - other.instant);
}

/** For each quote, the number of vertical and butterfly spreads with its neighbours that would be a sure profit. */
function countArbitrages(quotes: Quote[], type: OptionType, tolerance: number): Int32Array {
  const counts = new Int32Array(quotes.length);
  for (let middle = 1; middle < quotes.length; middle++) {
    const { strike, bid } = quotes[middle];
    for (let low = Math.max(0, middle - NEIGHBOURS); low < middle; low++) {
      const [dear, cheap] = type === 'call' ? [quotes[low], quotes[middle]] : [quotes[middle], quotes[low]];
      const width = strike - quotes[low].strike;
      // The width gets a margin because a discount factor can exceed 1.
      if (cheap.bid > dear.ask + tolerance || dear.bid - cheap.ask > 1.03 * width + tolerance) {
        counts[low]++;
        counts[middle]++;
      }
      for (let high = middle + 1; high <= middle + NEIGHBOURS && high < quotes.length; high++) {
        const share = width / (quotes[high].strike - quotes[low].strike);
        if (bid <= (1 - share) * quotes[low].ask + share * quotes[high].ask + tolerance) continue;
        for (const index of [low, middle, high]) counts[index]++;
      }
    }
  }
  return counts;
}

/** Drops the quotes that take part in the most arbitrages around them, until none is left. */
function withoutSpreadArbitrage(quotes: Quote[], type: OptionType): Quote[] {
  const tolerance = 1e-6 * (quotes[quotes.length >> 1]?.strike ?? 0);
  for (let kept = quotes; ;) {
    const counts = countArbitrages(kept, type, tolerance);
    if (counts.every((count) => count === 0)) return kept;
    const isWorst = (i: number) =>
      counts.subarray(Math.max(0, i - 2 * NEIGHBOURS), i).every((count) => count < counts[i]) &&
      counts.subarray(i, i + 2 * NEIGHBOURS + 1).every((count) => count <= counts[i]);
    kept = kept.filter((_, i) => counts[i] === 0 || !isWorst(i));
  }
}

function keepQuotes(
  expiry: ExpiryQuotes,
  keep: (quotes: Quote[], type: OptionType) => Quote[],
  leftOut: LeftOut,
): ExpiryQuotes {
  const kept = { ...expiry, call: keep(expiry.call, 'call'), put: keep(expiry.put, 'put') };
  leftOut.arbitrage += countQuotes(expiry) - countQuotes(kept);
  return kept;
}

/** Prices must be monotone and convex in the strike, at the bids and asks at which one could trade. */
export function screenSpreads(expiry: ExpiryQuotes, leftOut: LeftOut): ExpiryQuotes {
  return keepQuotes(expiry, withoutSpreadArbitrage, leftOut);
}

/** No option is offered below its discounted intrinsic value, or bid above the most that it can pay. */
export function screenBounds(expiry: ExpiryQuotes, forward: number, discount: number, leftOut: LeftOut): ExpiryQuotes {
  // The forward is itself an estimate.
  const tolerance = 5e-4 * forward;
  const holds = ({ strike, bid, ask }: Quote, type: OptionType) =>
    ask + tolerance >= discount * (type === 'call' ? forward - strike : strike - forward) &&
    bid < (type === 'call' ? 1.05 * forward : strike);
  return keepQuotes(expiry, (quotes, type) => quotes.filter((quote) => holds(quote, type)), leftOut);
}
