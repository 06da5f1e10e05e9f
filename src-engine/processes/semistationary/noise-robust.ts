import { bisect } from '../../numeric/bisect.ts';
import { leastSquares } from '../../numeric/least-squares.ts';
import { minimizeScalar } from '../../numeric/minimize-scalar.ts';
import { evenlySpaced, finite, sum, variance } from '../../numeric/statistics.ts';
import type { RoughnessEstimate } from './change-of-frequency.ts';
import { maternCorrelation } from './matern.ts';

/**
 * Independent noise adds twice its variance to the variogram E(X_(i+k) - X_i)^2 at every lag, while the process itself
 * gives b k^(2 alpha + 1) at short lags. Fitting both frees alpha from the noise. The power is taken in its Matérn form,
 * which levels off at the sample's variance, because mean reversion would otherwise pass for roughness.
 */
export interface NoiseRobustEstimate extends RoughnessEstimate {
  noiseVariance: number;
  /** At lags 1, 2, ... */
  variogram: Float64Array;
  fitted: Float64Array;
}

/** The variogram is floor + sill (1 - rho(k)), for the Matérn correlation rho with this alpha and decay a step. */
interface VariogramFit {
  alpha: number;
  decay: number;
  floor: number;
  sill: number;
  loss: number;
}

const JACKKNIFE_BLOCKS = 20;
const ALPHA_GRID = evenlySpaced(-0.499, 0.75, 26);
const DECAY_RANGE = [1e-4, 1];
const DECAY_ROUNDS = 6;
const NUDGE = 1e-3;
/** With a larger standard error, an interval would hold twice the whole range of alpha. */
const LARGEST_ERROR = 0.5;

function shapeOf(variogram: Float64Array, alpha: number, decay: number): Float64Array {
  return variogram.map((_, k) => 1 - maternCorrelation(alpha, decay * (k + 1)));
}

/** Errors are relative, and weigh less with the lag as longer differences overlap more. */
function weightsOf(variogram: Float64Array): Float64Array {
  return variogram.map((value, k) => 1 / ((k + 1) * value * value));
}

/** Least squares in which neither term may be negative. */
function fitAt(variogram: Float64Array, alpha: number, decay: number): VariogramFit {
  const shape = shapeOf(variogram, alpha, decay);
  const weights = weightsOf(variogram);
  const average = (term: (k: number) => number): number =>
    sum(weights.map((weight, k) => weight * term(k))) / sum(weights);
  const meanShape = average((k) => shape[k]);
  const covariance = average((k) => (shape[k] - meanShape) * variogram[k]);
  const free = Math.max(0, covariance / average((k) => (shape[k] - meanShape) ** 2));
  const floor = Math.max(0, average((k) => variogram[k]) - free * meanShape);
  const sill = floor > 0 ? free : average((k) => shape[k] * variogram[k]) / average((k) => shape[k] ** 2);
  return { alpha, decay, floor, sill, loss: average((k) => (variogram[k] - floor - sill * shape[k]) ** 2) };
}

function fitAlpha(variogram: Float64Array, decay: number): VariogramFit {
  const lossAt = (alpha: number): number => fitAt(variogram, alpha, decay).loss;
  const losses = ALPHA_GRID.map(lossAt);
  const best = losses.indexOf(Math.min(...losses));
  const lower = ALPHA_GRID[Math.max(0, best - 1)];
  const upper = ALPHA_GRID[Math.min(ALPHA_GRID.length - 1, best + 1)];
  const refined = fitAt(variogram, minimizeScalar(lossAt, lower, upper, 1e-8).point, decay);
  // A flat variogram fits every alpha alike, and is the roughest case.
  return refined.sill > 0 ? refined : fitAt(variogram, ALPHA_GRID[0], decay);
}

/** Alternates between alpha and the decay at which the fit would level off at `ceiling`, twice the sample's variance. */
function fitVariogram(variogram: Float64Array, ceiling: number): VariogramFit {
  const [least, most] = DECAY_RANGE.map(Math.log);
  let fit = fitAlpha(variogram, DECAY_RANGE[0]);
  for (let round = 0; round < DECAY_ROUNDS; round++) {
    const { alpha, decay, floor, sill } = fit;
    const firstRise = sill * (1 - maternCorrelation(alpha, decay));
    const excess = (x: number): number => (ceiling - floor) * (1 - maternCorrelation(alpha, Math.exp(x))) - firstRise;
    fit = fitAlpha(variogram, Math.exp(bisect(excess, least, most)));
  }
  return fit;
}

/**
 * How alpha responds to a variogram, by the fit made linear. The floor is left free here: held at zero it would make the
 * error look small just when noise and roughness are hardest to tell apart.
 */
function linearResponse(
  variogram: Float64Array,
  { alpha, decay, sill }: VariogramFit,
): (other: Float64Array) => number {
  const shape = shapeOf(variogram, alpha, decay);
  const slope = (moved: Float64Array): Float64Array => moved.map((value, k) => (value - shape[k]) / NUDGE);
  // The derivatives in the floor, the log of the decay and alpha, under a fixed ceiling.
  const columns = [
    shape.map((value) => 1 - value),
    slope(shapeOf(variogram, alpha, decay * (1 + NUDGE))),
    slope(shapeOf(variogram, alpha + NUDGE, decay)),
  ];
  return (other) => leastSquares(columns, other, weightsOf(variogram)).coefficients[2] / sill;
}

/** The squared differences at one lag, summed and counted within each block of the sample. */
function squaresByBlock(values: Float64Array, lag: number): { squares: Float64Array; counts: Float64Array } {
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

/**
 * The standard error is a jackknife's that leaves out one block of the sample at a time. Both it and alpha are NaN where
 * the variogram is too flat or too uncertain to tell roughness from noise.
 */
export function estimateNoiseRobust(values: Float64Array, lagCount: number): NoiseRobustEstimate {
  const lags = Array.from({ length: lagCount }, (_, k) => squaresByBlock(values, k + 1));
  const variogram = Float64Array.from(lags, ({ squares, counts }) => sum(squares) / sum(counts));
  const fit = fitVariogram(variogram, 2 * variance(finite(values)));
  const response = linearResponse(variogram, fit);
  const withoutBlock = Float64Array.from({ length: JACKKNIFE_BLOCKS }, (_, block) => {
    const rest = (column: Float64Array): number => sum(column) - column[block];
    return response(Float64Array.from(lags, ({ squares, counts }) => rest(squares) / rest(counts)));
  });
  const error = (JACKKNIFE_BLOCKS - 1) * Math.sqrt(variance(withoutBlock) / JACKKNIFE_BLOCKS);
  const identified = error > 0 && error < LARGEST_ERROR;
  return {
    alpha: identified ? fit.alpha : NaN,
    standardError: identified ? error : NaN,
    noiseVariance: fit.floor / 2,
    variogram,
    fitted: shapeOf(variogram, fit.alpha, fit.decay).map((value) => fit.floor + fit.sill * value),
  };
}
