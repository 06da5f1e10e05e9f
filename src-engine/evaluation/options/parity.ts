/** The forward and the discount factor from put-call parity: call - put = discount × (forward - strike). */
import { leastSquares } from '../../numeric/least-squares.ts';
import { median } from '../../numeric/statistics.ts';
import { type ExpiryQuotes, midOf } from './screening.ts';

/** A strike at which both the call and the put are quoted. */
export interface Pair {
  strike: number;
  /** The call's mid less the put's, and their sum. */
  difference: number;
  straddle: number;
  /** Half the spread of that difference. */
  noise: number;
}

/** A continuously compounded rate, as a decimal. */
export interface RateEstimate {
  rate: number;
  standardError: number;
}

const NEAREST_PAIRS = 7;
/** An at-the-money straddle costs 0.8 standard deviations, so this is two of them. */
const REACH_IN_STRADDLES = 2.5;
/** How far the rate to one expiry may lie from the chain's, and how far the chain's from zero. */
const TERM_SPREAD = 0.01;
const RATE_SPREAD = 0.1;

const medianOf = (values: number[]) => median(Float64Array.from(values));

/** The pairs around the money, in order of strike. Far from it, one option of a pair is seldom quoted with care. */
export function pairsOf({ call, put }: ExpiryQuotes): Pair[] {
  const puts = new Map(put.map((quote) => [quote.strike, quote]));
  const pairs = call.flatMap((quote): Pair[] => {
    const { strike } = quote;
    const other = puts.get(strike);
    if (!other) return [];
    const noise = Math.hypot((quote.ask - quote.bid) / 2, (other.ask - other.bid) / 2, 2e-5 * strike);
    return [{ strike, difference: midOf(quote) - midOf(other), straddle: midOf(quote) + midOf(other), noise }];
  });
  const nearest = nearestPairs(pairs);
  const centre = medianOf(nearest.map(({ strike, difference }) => strike + difference));
  const reach = REACH_IN_STRADDLES * medianOf(nearest.map(({ straddle }) => straddle));
  return pairs.filter((pair) => Math.abs(pair.strike - centre) <= reach || nearest.includes(pair));
}

function nearestPairs(pairs: Pair[]): Pair[] {
  return pairs.toSorted((one, other) => Math.abs(one.difference) - Math.abs(other.difference)).slice(0, NEAREST_PAIRS);
}

/** The pairs that lie near the line with this slope through the middle of them all. Stale quotes do not. */
function inliers(pairs: Pair[], discount: number): Pair[] {
  const levels = pairs.map(({ strike, difference }) => difference + discount * strike);
  const usual = medianOf(levels);
  const scatter = medianOf(levels.map((level) => Math.abs(level - usual)));
  return pairs.filter(({ noise }, i) => Math.abs(levels[i] - usual) <= noise + 4 * scatter);
}

/** The rate in the slope of parity, by weighted least squares after a resistant first fit. Null with too few pairs. */
export function parityRate(pairs: Pair[], years: number): RateEstimate | null {
  if (pairs.length < 3) return null;
  const half = pairs.length >> 1;
  const slopes = pairs
    .slice(half)
    .map((far, i) => (pairs[i].difference - far.difference) / (far.strike - pairs[i].strike));
  const kept = inliers(pairs, medianOf(slopes));
  if (kept.length < 3) return null;
  const column = (valueOf: (pair: Pair) => number) => Float64Array.from(kept, valueOf);
  const { coefficients, residualVariance, inverseProducts } = leastSquares(
    [column(() => 1), column(({ strike }) => pairs[half].strike - strike)],
    column(({ difference }) => difference),
    column(({ noise }) => noise ** -2),
  );
  const discount = coefficients[1];
  // A few pairs can fall on a line by chance, so one more residual of the size of a spread is counted.
  const variance = (residualVariance + 1 / kept.length) * inverseProducts[3];
  return discount > 0
    ? { rate: -Math.log(discount) / years, standardError: Math.sqrt(variance) / (discount * years) }
    : null;
}

function precisionMean(estimates: RateEstimate[]): number {
  const weights = estimates.map(({ standardError }) => standardError ** -2);
  return (
    estimates.reduce((total, { rate }, i) => total + weights[i] * rate, 0) /
    weights.reduce((total, weight) => total + weight)
  );
}

/** One rate for the chain. It is 0 where no expiry tells. */
export function commonRate(estimates: (RateEstimate | null)[]): number {
  const widened = estimates.flatMap((one) =>
    one ? { ...one, standardError: Math.hypot(one.standardError, TERM_SPREAD / 4) } : [],
  );
  return precisionMean([...widened, { rate: 0, standardError: RATE_SPREAD }]);
}

/** Parity says little of the rate to a near expiry, so each rate is drawn to the chain's as far as it is uncertain. */
export function shrinkRates(estimates: (RateEstimate | null)[]): number[] {
  const common = { rate: commonRate(estimates), standardError: TERM_SPREAD };
  return estimates.map((estimate) => precisionMean(estimate ? [estimate, common] : [common]));
}

/** The mean of the forwards that the pairs nearest the money give, weighted by their spreads. NaN without a pair. */
export function parityForward(pairs: Pair[], discount: number): number {
  let [total, weight] = [0, 0];
  for (const { strike, difference, noise } of inliers(nearestPairs(pairs), discount)) {
    total += (strike + difference / discount) / noise ** 2;
    weight += noise ** -2;
  }
  return total / weight;
}

/** The sum of squared departures from parity in units of the spread. No pair counts for more than three spreads. */
export function parityMisfit(pairs: Pair[], forward: number, discount: number): number {
  return pairs.reduce(
    (total, { strike, difference, noise }) =>
      total + Math.min(9, ((difference - discount * (forward - strike)) / noise) ** 2),
    0,
  );
}
