/** What one expiry's prices imply. Variances are those of the log price at expiry, σ²T, as decimals. */
import type { OptionType } from '../../market/chain.ts';
import { blackPrice, impliedDeviation, intrinsicValue, outOfTheMoneyType } from './black.ts';
import { discountOf, type PricedExpiry } from './forwards.ts';
import { midOf } from './screening.ts';

/** One strike's implied deviations σ√T. That of the bid or the ask is NaN where it lies outside the arbitrage bounds. */
export interface SmilePoint {
  strike: number;
  type: OptionType;
  bid: number;
  mid: number;
  ask: number;
}

/** An option in the money stands in for a missing one only where its spread is below this share of its time value. */
const WIDEST_STAND_IN = 0.25;
/** In standard deviations: the farthest strikes between which the money is interpolated, and the farthest lone one. */
const [WIDEST_GAP, FARTHEST_LONE] = [2.5, 0.5];

/** In order of strike, from the options out of the money. */
export function smileOf(expiry: PricedExpiry): SmilePoint[] {
  const { forward } = expiry;
  const discount = discountOf(expiry);
  const points = new Map<number, SmilePoint>();
  for (const wantsOut of [true, false]) {
    for (const type of ['call', 'put'] as const) {
      for (const quote of expiry[type]) {
        const { strike } = quote;
        if (points.has(strike) || (type === outOfTheMoneyType(forward, strike)) !== wantsOut) continue;
        const timeValue = midOf(quote) - discount * intrinsicValue(type, forward, strike);
        const isFirm = quote.ask - quote.bid < WIDEST_STAND_IN * timeValue && timeValue > 0.05 * midOf(quote);
        if (!wantsOut && !isFirm) continue;
        const [bid, mid, ask] = [quote.bid, midOf(quote), quote.ask].map((price) =>
          impliedDeviation(type, forward, strike, price / discount),
        );
        if (mid > 0) points.set(strike, { strike, type, bid, mid, ask });
      }
    }
  }
  return [...points.values()].sort((one, other) => one.strike - other.strike);
}

/** The variance at a strike equal to the forward, linear in the log strike. NaN where no strike is near enough. */
export function atTheMoneyVariance(smile: SmilePoint[], forward: number): number {
  const distance = ({ strike, mid }: SmilePoint) => Math.abs(Math.log(strike / forward)) / mid;
  const below = smile.findLast(({ strike }) => strike < forward);
  const above = smile.find(({ strike }) => strike >= forward);
  if (below && above && Math.max(distance(below), distance(above)) < WIDEST_GAP) {
    const share = Math.log(forward / below.strike) / Math.log(above.strike / below.strike);
    return (1 - share) * below.mid ** 2 + share * above.mid ** 2;
  }
  return ([below, above].find((point) => point && distance(point) < FARTHEST_LONE)?.mid ?? NaN) ** 2;
}

/** The points of one wing, from the money outwards, up to two strikes in a row that have no bid. */
function wingOf(outwards: SmilePoint[], unbid: number[], from: number): SmilePoint[] {
  const end = outwards.findIndex(({ strike }, i) => {
    const inner = outwards[i - 1]?.strike ?? from;
    return unbid.filter((other) => (other - inner) * (strike - other) > 0).length >= 2;
  });
  return end < 0 ? outwards : outwards.slice(0, end);
}

/** What the strikes beyond the last of a wing would add if its volatility went on unchanged. */
function varianceBeyond({ strike, mid }: SmilePoint, gap: number, forward: number): number {
  const [steps, reach] = [20, 5 * mid];
  const type = gap < 0 ? 'put' : 'call';
  const start = Math.max(strike + gap / 2, strike / 2);
  let total = 0;
  for (let step = 0.5; step < steps; step++) {
    const far = start * Math.exp((Math.sign(gap) * reach * step) / steps);
    total += (2 * blackPrice(type, forward, far, mid) * reach) / (steps * far);
  }
  return total;
}

export interface ModelFreeVariance {
  variance: number;
  /** Roughly the share of the whole variance that lies beyond the quoted strikes, and so is missing from `variance`. */
  missingShare: number;
}

/**
 * The variance that a strip of options replicates, by the formula of Cboe's VIX methodology:
 * σ²T = 2 Σ ΔK e^(rT) Q(K) / K² - (F / K₀ - 1)², where K₀ is the last strike not above the forward and Q(K₀) is the
 * mean of its call and put. NaN unless each wing has two strikes.
 */
export function modelFreeVariance(smile: SmilePoint[], { forward, unbid }: PricedExpiry): ModelFreeVariance {
  const centre = smile.findLastIndex(({ strike }) => strike <= forward);
  const pivot = smile[centre]?.strike;
  const puts = wingOf(smile.slice(0, Math.max(0, centre)).reverse(), unbid.put, pivot).reverse();
  const calls = wingOf(smile.slice(centre + 1), unbid.call, pivot);
  if (puts.length < 1 || calls.length < 2) return { variance: NaN, missingShare: NaN };
  const strip = [...puts, smile[centre], ...calls];
  const last = strip.length - 1;
  const gapAt = (i: number) =>
    (strip[Math.min(last, i + 1)].strike - strip[Math.max(0, i - 1)].strike) / (i === 0 || i === last ? 1 : 2);
  let variance = -((forward / pivot - 1) ** 2);
  strip.forEach(({ strike, mid }, i) => {
    const price = blackPrice(outOfTheMoneyType(forward, strike), forward, strike, mid);
    // By parity, the call at K₀ costs F - K₀ more than the put.
    variance += (2 * gapAt(i) * (price + (strike === pivot ? (forward - pivot) / 2 : 0))) / strike ** 2;
  });
  const missing = varianceBeyond(strip[0], -gapAt(0), forward) + varianceBeyond(strip[last], gapAt(last), forward);
  return { variance: variance > 0 ? variance : NaN, missingShare: missing / (variance + missing) };
}
