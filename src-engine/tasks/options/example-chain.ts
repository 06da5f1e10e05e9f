/** Made-up American options on the example's stock, quoted at its last close. */
import { earlyExercisePremium } from '../../evaluation/options/american.ts';
import { blackPrice, forwardOf } from '../../evaluation/options/black.ts';
import { nextTradingDay } from '../../market/calendar.ts';
import { OPTION_TYPES, type OptionChain, type OptionQuote } from '../../market/chain.ts';
import type { EventList } from '../../market/events.ts';
import { closeAtVenue, dateAtVenue, endsWeek } from '../../market/option-hours.ts';
import type { MarketSeries } from '../../market/series.ts';
import { DAY } from '../../market/zone.ts';

/** Volatilities, moves and the rate are in percent. */
export interface ChainRecipe {
  symbol: string;
  /** Which of the coming weeks end with an expiry, from 1. */
  weeks: number[];
  strikeStep: number;
  rate: number;
  /** At the money and without reports, volatility moves from the near value to the far with this half-life in days. */
  volatility: { near: number; far: number; halfLife: number };
  reportMove: number;
  /** The ρ and η of Gatheral and Jacquier's (2014) SSVI surface, which is free of arbitrage. */
  skew: number;
  curvature: number;
}

interface Term {
  expiry: number;
  years: number;
  /** Of the log price at expiry, at the money. */
  variance: number;
}

const REACH_IN_DEVIATIONS = 4.5;

function termsAfter(today: number, recipe: ChainRecipe, { events }: EventList): Term[] {
  const { near, far, halfLife } = recipe.volatility;
  const terms: Term[] = [];
  for (let date = today, day = 0, week = 0, variance = 0; terms.length < recipe.weeks.length; day++) {
    if (events.some((event) => event.date === date)) variance += (recipe.reportMove / 100) ** 2;
    date = nextTradingDay(date, 'nyse');
    variance += ((far + (near - far) * 0.5 ** (day / halfLife)) / 100) ** 2 / 252;
    if (endsWeek(date) && recipe.weeks.includes(++week)) {
      terms.push({ expiry: date, years: (date - today) / DAY / 365, variance });
    }
  }
  return terms;
}

function quotesOf({ expiry, years, variance }: Term, spot: number, recipe: ChainRecipe): OptionQuote[] {
  const { symbol: root, strikeStep, skew, curvature } = recipe;
  const market = { spot, rate: recipe.rate / 100, dividendYield: 0, years };
  const forward = forwardOf(market);
  const reach = Math.exp(REACH_IN_DEVIATIONS * Math.sqrt(variance));
  const first = Math.floor(spot / reach / strikeStep);
  const strikes = Array.from({ length: (spot * reach) / strikeStep - first + 2 }, (_, i) => (first + i) * strikeStep);
  return strikes.flatMap((strike) => {
    const tilt = (curvature * Math.log(strike / forward)) / Math.sqrt(variance);
    const deviation = Math.sqrt((variance / 2) * (1 + skew * tilt + Math.sqrt((tilt + skew) ** 2 + 1 - skew ** 2)));
    return OPTION_TYPES.map((type) => {
      const european = Math.exp(-market.rate * years) * blackPrice(type, forward, strike, deviation);
      const cents = 100 * (european + earlyExercisePremium(type, market, strike, deviation));
      const halfSpread = 0.5 + 0.012 * cents;
      const [bid, ask] = [Math.max(0, Math.floor(cents - halfSpread)) / 100, Math.ceil(cents + halfSpread) / 100];
      return { expiry, strike, type, bid, ask, root };
    });
  });
}

export function simulateChain({ time, columns }: MarketSeries, reports: EventList, recipe: ChainRecipe): OptionChain {
  const today = dateAtVenue(time[time.length - 1], 'us');
  const spot = columns.close?.at(-1) ?? NaN;
  const quotes = termsAfter(today, recipe, reports).flatMap((term) => quotesOf(term, spot, recipe));
  const snapshot = { time: closeAtVenue(today, 'us'), spot, forwards: [], quotes };
  return {
    kind: 'chain',
    underlying: recipe.symbol,
    venue: 'us',
    unit: 'money',
    snapshots: [snapshot],
    assumptions: [],
    warnings: [],
  };
}
