import type { Gig } from '../../../numeric/gig.ts';
import { normalCdf } from '../../../numeric/special.ts';
import { gigAt } from '../gig-coordinates.ts';
import type { SlowLevel } from './slow-level.ts';

/**
 * A measure is spot variance times (G_a / a) ((b - 1) / G_b), with independent gamma variables, so its mean is right. The
 * first factor is sampling error, chi-square for normal returns; the second is variance too brief for the process.
 */
export interface Noise {
  /** a, for a measure of the usual number of returns; it grows in proportion to that number. */
  samplingShape: number;
  /** b, above 2. */
  burstShape: number;
}

/** Spot variance is a GIG-Harris process, times a slow level of median 1 if there is one. */
export interface HiddenParameters {
  /** Jumps a day. */
  alpha: number;
  law: Gig;
  noise: Noise;
  slow: SlowLevel | null;
}

/** What is settled before the parameters are estimated. */
export interface HiddenDesign {
  stepsPerDay: number;
  /** The usual number of returns in a measure. */
  usualCount: number;
  /** The log of a typical variance, from which levels are measured, so that the unit of the data does not matter. */
  logLevel: number;
  hasSlow: boolean;
}

/** Near enough the variance of the log of a gamma variable, and unlike the trigamma function it has a closed inverse. */
const logVarianceOf = (shape: number): number => 1 / shape + 0.6 / shape ** 2;
const shapeOf = (logVariance: number): number => (1 + Math.sqrt(1 + 2.4 * logVariance)) / (2 * logVariance);

/** The coordinates have independent normal priors. These are their means and standard deviations. */
export function hiddenPrior({ stepsPerDay, usualCount, hasSlow }: HiddenDesign): {
  means: Float64Array;
  deviations: Float64Array;
} {
  const priors = [
    [Math.log(0.1), 1.5], // log of the jumps in one step
    [0, 1.5], // mean of log Q, less the typical level
    hasSlow ? [Math.log(0.45), 0.45] : [Math.log(0.6), 0.8], // log spread of log Q, whose grid is short beside a slow level
    [0, 1], // skew of log Q, uniform between the inverse gamma and the gamma law
    [Math.log(logVarianceOf(usualCount / 2) + 0.05), 1], // log of the variance of log noise
    [0, 1], // the bursts' share of the most they can add to it, uniform
    [-1.5 - Math.log(stepsPerDay), 1.2], // logit of the slow level's mobility
    [Math.log(0.6), 0.5], // log spread of the slow level
  ].slice(0, hasSlow ? 8 : 6);
  return {
    means: Float64Array.from(priors, ([mean]) => mean),
    deviations: Float64Array.from(priors, ([, deviation]) => deviation),
  };
}

/** The noise whose log has about this variance, of which bursts make `burstShare` of the most that they can. */
export function noiseWith(logVariance: number, burstShare: number): Noise {
  const burstVariance = burstShare / (1 / logVariance + 1 / logVarianceOf(2));
  return { samplingShape: shapeOf(logVariance - burstVariance), burstShape: shapeOf(burstVariance) };
}

export function parametersAt(point: Float64Array, { stepsPerDay, logLevel, hasSlow }: HiddenDesign): HiddenParameters {
  const alpha = stepsPerDay * Math.exp(point[0]);
  return {
    alpha,
    law: gigAt(logLevel + point[1], point[2], point[3]),
    noise: noiseWith(Math.exp(point[4]), normalCdf(point[5])),
    slow: hasSlow ? { mobility: 1 / (1 + Math.exp(-point[6])), logDeviation: Math.exp(point[7]) } : null,
  };
}
