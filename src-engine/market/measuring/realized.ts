import { normalCdf } from '../../numeric/special.ts';
import { sampledReturns, type Stretch } from './stretch.ts';

// Each takes one day's returns in percent, and gives percent squared, or percent to the fourth for a quarticity.

export function realizedVariance(returns: Float64Array): number {
  let total = 0;
  for (let i = 0; i < returns.length; i++) total += returns[i] * returns[i];
  return total;
}

/** The part from falling prices (Barndorff-Nielsen, Kinnebrock and Shephard 2010). */
export function downsideSemivariance(returns: Float64Array): number {
  let total = 0;
  for (let i = 0; i < returns.length; i++) if (returns[i] < 0) total += returns[i] * returns[i];
  return total;
}

/** Barndorff-Nielsen and Shephard (2004), with no correction for the missing product. NaN for one return. */
export function bipowerVariation(returns: Float64Array): number {
  let total = 0;
  for (let i = 1; i < returns.length; i++) total += Math.abs(returns[i] * returns[i - 1]);
  return returns.length < 2 ? NaN : (Math.PI / 2) * total;
}

export function realizedQuarticity(returns: Float64Array): number {
  let total = 0;
  for (let i = 0; i < returns.length; i++) total += (returns[i] * returns[i]) ** 2;
  return (returns.length / 3) * total;
}

/** MedRV (Andersen, Dobrev and Schaumburg 2012). NaN for fewer than three returns. */
export function medianRealizedVariance(returns: Float64Array): number {
  const count = returns.length;
  let total = 0;
  for (let i = 2; i < count; i++) {
    const a = Math.abs(returns[i - 2]);
    const b = Math.abs(returns[i - 1]);
    total += Math.max(Math.min(a, b), Math.min(Math.max(a, b), Math.abs(returns[i]))) ** 2;
  }
  return count < 3 ? NaN : (Math.PI / (6 - 4 * Math.sqrt(3) + Math.PI)) * (count / (count - 2)) * total;
}

const MEAN_ABSOLUTE_FOUR_THIRDS = 0.8308609250295591; // E|Z|^(4/3) = 2^(2/3) Gamma(7/6) / Gamma(1/2)

function tripowerQuarticity(returns: Float64Array): number {
  const count = returns.length;
  let total = 0;
  for (let i = 2; i < count; i++) total += Math.abs(returns[i] * returns[i - 1] * returns[i - 2]) ** (4 / 3);
  return (count * (count / (count - 2)) * total) / MEAN_ABSOLUTE_FOUR_THIRDS ** 3;
}

/** The test of Barndorff-Nielsen and Shephard (2006) in Huang and Tauchen's (2005) ratio form; one-sided. */
export function jumpTest(returns: Float64Array): { statistic: number; pValue: number } {
  const count = returns.length;
  const bipower = (bipowerVariation(returns) * count) / (count - 1);
  if (count < 5 || !(bipower > 0)) return { statistic: NaN, pValue: NaN };
  const spread = ((Math.PI ** 2 / 4 + Math.PI - 5) * Math.max(1, tripowerQuarticity(returns) / bipower ** 2)) / count;
  const statistic = (1 - bipower / realizedVariance(returns)) / Math.sqrt(spread);
  return { statistic, pValue: normalCdf(-statistic) };
}

function parzen(x: number): number {
  return x <= 0.5 ? 1 - 6 * x ** 2 + 6 * x ** 3 : 2 * (1 - x) ** 3;
}

/**
 * The non-negative Parzen kernel with the bandwidth 3.5134 (noise variance / variance)^(2/5) n^(3/5) (Barndorff-Nielsen,
 * Hansen, Lunde and Shephard 2009). `roughVariance` comes from returns long enough to be free of noise.
 */
export function realizedKernel(returns: Float64Array, roughVariance: number): number {
  const count = returns.length;
  let total = realizedVariance(returns);
  if (total === 0) return 0;
  const noiseRatio = total / (2 * count) / (roughVariance || total);
  const bandwidth = Math.min(count - 1, Math.ceil(3.5134 * noiseRatio ** 0.4 * count ** 0.6));
  for (let lag = 1; lag <= bandwidth; lag++) {
    let covariance = 0;
    for (let i = lag; i < count; i++) covariance += returns[i] * returns[i - lag];
    total += 2 * parzen(lag / (bandwidth + 1)) * covariance;
  }
  return Math.max(0, total);
}

const MOST_GRIDS = 10;

/**
 * The returns on each of several grids of spacing `interval`, shifted by multiples of the data's own `step` (Zhang,
 * Mykland and Ait-Sahalia 2005). Each grid keeps its short first and last returns, so that it covers the whole day.
 */
export function shiftedGrids(stretches: Stretch[], interval: number, step: number): Float64Array[] {
  const count = Math.max(1, Math.min(MOST_GRIDS, Math.round(interval / step)));
  return Array.from({ length: count }, (_, i) => sampledReturns(stretches, interval, (i * interval) / count));
}

/** A measure averaged over shifted grids. */
export function subsampled(measure: (returns: Float64Array) => number, grids: Float64Array[]): number {
  return grids.reduce((total, returns) => total + measure(returns), 0) / grids.length;
}

/** How many returns on one grid would be as noisy as realized variance averaged over these grids. */
export function equivalentCount(grids: Float64Array[]): number {
  return (grids[0].length * 3 * grids.length ** 2) / (2 * grids.length ** 2 + 1);
}
