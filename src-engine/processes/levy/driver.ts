import { type Buffers, freshBuffers } from '../../numeric/buffers.ts';
import type { RandomStream } from '../../random/stream.ts';

/** A Lévy process L on the line. Time is in days. */
export interface LevyDriver {
  /** E L(1) and Var L(1). */
  mean: number;
  variance: number;
  /** Fills `target` with independent increments over `duration` days, from their exact law. */
  fillIncrements(random: RandomStream, target: Float64Array, duration: number): Float64Array;
}

/**
 * A shot-noise series cut at Gamma <= tau (Todorov and Tauchen 8). Given their number, the kept Gammas are uniform on
 * (0, tau), so the cut series is compound Poisson with rate tau and its shots can be drawn in order of time.
 * The lists have one entry for each coordinate of the process.
 */
export interface ShotNoise {
  /** Shots a day: the truncation level tau. */
  rate: number;
  /** The level that was asked for, where it lies so deep that the last shots are too small to be worth drawing. */
  nominalRate?: number;
  /** A steady change a day beside the shots. */
  drift: number[];
  /** The shots' mean sum a day. */
  shotMean: number[];
  /** The shares of the mean and of the variance that the cut loses. */
  meanShortfall: number;
  varianceShortfall: number;
  /** Writes one shot into `jump`. */
  draw(random: RandomStream, jump: Float64Array): void;
}

/** A driver that never falls. */
export interface Subordinator extends LevyDriver {
  /** Its jumps, cut so that neither shortfall exceeds `tolerance`, or at `truncation` shots a day if that is positive. */
  shots(tolerance: number, truncation?: number): ShotNoise;
}

/**
 * At most `rate` shots a day, with the same mean and covariance: fewer and larger shots, and a drift for the rest of the
 * mean. For sums of so many shots that little else of their law matters.
 */
export function limitRate(noise: ShotNoise, rate: number): ShotNoise {
  if (noise.rate <= rate) return noise;
  const kept = Math.sqrt(rate / noise.rate);
  return {
    ...noise,
    rate,
    drift: noise.drift.map((drift, k) => drift + (1 - kept) * noise.shotMean[k]),
    shotMean: noise.shotMean.map((mean) => kept * mean),
    draw(random, jump) {
      noise.draw(random, jump);
      for (let k = 0; k < jump.length; k++) jump[k] /= kept;
    },
  };
}

/** Each coordinate's increments over `count` steps of `duration` days, before any shot. */
export function driftIncrements(
  { drift }: ShotNoise,
  count: number,
  duration: number,
  buffers: Buffers = freshBuffers,
): Float64Array[] {
  return drift.map((rise) => (rise === 0 ? buffers.take(count) : buffers.take(count).fill(rise * duration)));
}

/** Each coordinate's increments over `count` steps of `duration` days, summed from the shots. */
export function seriesIncrements(
  noise: ShotNoise,
  random: RandomStream,
  count: number,
  duration: number,
): Float64Array[] {
  const increments = driftIncrements(noise, count, duration);
  const jump = new Float64Array(increments.length);
  const stepsPerShot = 1 / (noise.rate * duration);
  for (let at = random.exponential() * stepsPerShot; at < count; at += random.exponential() * stepsPerShot) {
    noise.draw(random, jump);
    for (let k = 0; k < jump.length; k++) increments[k][Math.floor(at)] += jump[k];
  }
  return increments;
}
