import { minimizeScalar } from '../../numeric/minimize-scalar.ts';
import { evenlySpaced, sum, variance } from '../../numeric/statistics.ts';
import type { RoughnessEstimate } from './change-of-frequency.ts';

/**
 * Independent noise adds twice its variance to the variogram E(X_(i+k) - X_i)^2 at every lag, while the process itself
 * gives b k^(2 alpha + 1) at short lags. Fitting both by least squares frees alpha from the noise (Bennedsen, Lunde and
 * Pakkanen 2022, "Decoupling the short- and long-term behavior of stochastic volatility").
 */
export interface NoiseRobustEstimate extends RoughnessEstimate {
  noiseVariance: number;
  /** At lags 1, 2, ... */
  variogram: Float64Array;
  fitted: Float64Array;
}

interface VariogramFit {
  alpha: number;
  intercept: number;
  slope: number;
  loss: number;
}

const JACKKNIFE_BLOCKS = 20;
const ALPHA_GRID = evenlySpaced(-0.499, 0.999, 31);

/** Errors are relative, and weigh less with the lag as longer differences overlap more. Neither term may be negative. */
function fitAt(variogram: Float64Array, alpha: number): VariogramFit {
  const powers = variogram.map((_, k) => (k + 1) ** (2 * alpha + 1));
  const weights = variogram.map((value, k) => 1 / ((k + 1) * value * value));
  const total = sum(weights);
  const average = (term: (k: number) => number): number => sum(weights.map((weight, k) => weight * term(k))) / total;
  const meanPower = average((k) => powers[k]);
  const meanValue = average((k) => variogram[k]);
  const covariance = average((k) => (powers[k] - meanPower) * variogram[k]);
  const free = Math.max(0, covariance / average((k) => (powers[k] - meanPower) ** 2));
  const intercept = Math.max(0, meanValue - free * meanPower);
  const slope = intercept > 0 ? free : average((k) => powers[k] * variogram[k]) / average((k) => powers[k] ** 2);
  return { alpha, intercept, slope, loss: average((k) => (variogram[k] - intercept - slope * powers[k]) ** 2) };
}

function fitVariogram(variogram: Float64Array): VariogramFit {
  const losses = ALPHA_GRID.map((alpha) => fitAt(variogram, alpha).loss);
  const best = losses.indexOf(Math.min(...losses));
  const lower = ALPHA_GRID[Math.max(0, best - 1)];
  const upper = ALPHA_GRID[Math.min(ALPHA_GRID.length - 1, best + 1)];
  const refined = fitAt(variogram, minimizeScalar((alpha) => fitAt(variogram, alpha).loss, lower, upper, 1e-6).point);
  // A flat variogram fits every alpha alike, and is the roughest case.
  return refined.slope > 0 ? refined : fitAt(variogram, ALPHA_GRID[0]);
}

/** The squared differences at one lag, summed and counted within each block of the sample. */
function blockSums(values: Float64Array, lag: number): { squares: Float64Array; counts: Float64Array } {
  const squares = new Float64Array(JACKKNIFE_BLOCKS);
  const counts = new Float64Array(JACKKNIFE_BLOCKS);
  for (let i = lag; i < values.length; i++) {
    const difference = values[i] - values[i - lag];
    if (Number.isNaN(difference)) continue;
    const block = Math.floor(((i - lag / 2) * JACKKNIFE_BLOCKS) / values.length);
    squares[block] += difference * difference;
    counts[block]++;
  }
  return { squares, counts };
}

/** The cube root of the sample size, from 6 to 30: more lags separate noise better, but feel mean reversion. */
export function defaultLagCount(length: number): number {
  return Math.min(30, Math.max(6, Math.round(Math.cbrt(length))));
}

/** The standard error is a jackknife's that leaves out one block of the sample at a time. */
export function estimateNoiseRobust(values: Float64Array, lagCount: number): NoiseRobustEstimate {
  const lags = Array.from({ length: lagCount }, (_, k) => blockSums(values, k + 1));
  const variogram = Float64Array.from(lags, ({ squares, counts }) => sum(squares) / sum(counts));
  const { alpha, intercept, slope } = fitVariogram(variogram);
  const withoutBlock = Float64Array.from({ length: JACKKNIFE_BLOCKS }, (_, block) => {
    const rest = (column: Float64Array): number => sum(column) - column[block];
    return fitVariogram(Float64Array.from(lags, ({ squares, counts }) => rest(squares) / rest(counts))).alpha;
  });
  return {
    alpha,
    standardError: (JACKKNIFE_BLOCKS - 1) * Math.sqrt(variance(withoutBlock) / JACKKNIFE_BLOCKS),
    noiseVariance: intercept / 2,
    variogram,
    fitted: variogram.map((_, k) => intercept + slope * (k + 1) ** (2 * alpha + 1)),
  };
}
