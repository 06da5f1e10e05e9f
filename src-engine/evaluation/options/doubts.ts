/** What a reader should know before trusting a chain's figures. */
import { formatInstant } from '../../core/wording/instants.ts';
import { formatCount, formatFixed, formatNumber } from '../../core/wording/numbers.ts';
import type { ChainAnalysis, ExpiryAnalysis } from './chain-analysis.ts';
import { discountOf } from './forwards.ts';

/** This share of the variance is about one part in forty of the volatility. */
const MOST_MISSING_SHARE = 0.05;
const MOST_FAULTY_SHARE = 0.1;

/** Its strikes stop too soon for the model-free variance, which is then too low. */
export function lacksWings({ missingShare }: ExpiryAnalysis): boolean {
  return missingShare > MOST_MISSING_SHARE;
}

export function thirtyDayDoubt({ thirtyDay: { terms } }: ChainAnalysis): string | undefined {
  if (terms.length === 0)
    return 'There is no 30-day value, for want of expiries around 30 days with quotes on both sides of the forward.';
  if (terms.some(lacksWings)) {
    const missing = Math.max(...terms.map(({ missingShare }) => missingShare));
    return `The strikes stop too near the money: ${formatFixed(100 * missing)}% or more of the variance lies beyond them, so the model-free and 30-day values are too low. Save the chain with all its strikes.`;
  }
  if (terms.length === 1)
    return `No expiries lie on both sides of 30 days, so the 30-day value is that of ${formatInstant(terms[0].date, 'date')}.`;
  return undefined;
}

function spotDoubt({ spot, spotFrom, expiries: [nearest], underlying }: ChainAnalysis): string | undefined {
  const implied = nearest.forward * discountOf(nearest);
  // Dividends of up to a tenth a year can lie between the two. The VIX cannot be held, so its forwards go their own way.
  if (spotFrom === 'parity' || underlying === 'VIX' || Math.abs(Math.log(implied / spot)) < 0.02 + 0.1 * nearest.years)
    return undefined;
  return `The spot price is ${formatNumber(spot, 6)}, but the nearest options are priced for ${formatNumber(implied, 6)}. The two may be of different times. The forwards are taken from the options.`;
}

export function doubtsOf(analysis: ChainAnalysis): string[] {
  const { expiries, leftOut, quotes } = analysis;
  const guessed = expiries.filter(({ forwardFrom }) => forwardFrom === 'spot').length;
  const faulty = leftOut.crossed + leftOut.arbitrage;
  return [
    spotDoubt(analysis),
    guessed > 0 &&
      `For ${formatCount(guessed, 'expiry', 'expiries')} no strike has both a call and a put, so the forward is the spot grown at the rate, without dividends.`,
    faulty > MOST_FAULTY_SHARE * quotes &&
      `${formatCount(faulty, 'quote')} of ${formatFixed(quotes)} are crossed or open to arbitrage, so the rest may be stale too.`,
  ].filter((doubt) => typeof doubt === 'string');
}
