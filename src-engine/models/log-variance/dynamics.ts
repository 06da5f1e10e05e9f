import { leastSquares } from '../../numeric/least-squares.ts';
import type { ProcessFamily, ProcessParameters } from './process.ts';

/** The best linear predictor in innovation form: an error e moves the forecast j steps on by e sum_k gain_k decay_k^j. */
export interface Dynamics {
  decays: Float64Array;
  gains: Float64Array;
}

const MOST_LAGS = 50_000;
/** Of the process' variance. It covers the small error of the exponentials. */
const LEAST_NOISE = 1e-4;

/** The weights of the exponentials that match the correlations at lags spread evenly in the logarithm. */
function exponentialWeights(correlations: Float64Array, decays: Float64Array): Float64Array {
  const lags: number[] = [];
  for (let lag = 1; lag < correlations.length; lag = Math.ceil(1.1 * lag)) lags.push(lag);
  const columns = Array.from(decays, (decay) => Float64Array.from(lags, (lag) => decay ** lag));
  return leastSquares(
    columns,
    Float64Array.from(lags, (lag) => correlations[lag]),
  ).coefficients;
}

/**
 * Schur's algorithm, one more past lag a round, until further lags add nothing. The covariances of future values with
 * the forward and backward errors stay sums of the same exponentials, so a round costs only their number.
 * Null if they are not a covariance.
 */
function innovationGains(decays: Float64Array, weights: Float64Array, totalVariance: number): Float64Array | null {
  const forward = weights.slice();
  const backward = weights.slice();
  let errorVariance = totalVariance;
  for (let lag = 1, size = 1; lag <= MOST_LAGS && size > 1e-7 * errorVariance; lag++) {
    let covariance = 0;
    for (let k = 0; k < decays.length; k++) covariance += backward[k] *= decays[k];
    const reflection = covariance / errorVariance;
    if (!(Math.abs(reflection) < 1)) return null;
    size = 0;
    for (let k = 0; k < decays.length; k++) {
      const before = forward[k];
      forward[k] -= reflection * backward[k];
      backward[k] -= reflection * before;
      size += Math.abs(backward[k]);
    }
    errorVariance *= 1 - reflection ** 2;
  }
  return forward.map((covariance) => covariance / errorVariance);
}

/** The predictor from the whole past, as a recursion whose cost does not grow with the process' memory. */
export function dynamicsOf(family: ProcessFamily, parameters: ProcessParameters, duration: number): Dynamics {
  const { shape, variance, noiseVariance } = parameters;
  const rates = family.rates(shape, duration);
  const decays = Float64Array.from(rates, (rate) => Math.exp(-rate));
  const count = Math.min(MOST_LAGS, 30 + Math.ceil(5 / Math.min(...rates)));
  const weights = exponentialWeights(family.correlations(shape, duration, count), decays);
  for (let noise = Math.max(LEAST_NOISE, noiseVariance / variance); noise < 1e6; noise *= 2) {
    const gains = innovationGains(decays, weights, 1 + noise);
    if (gains) return { decays, gains };
  }
  return { decays, gains: new Float64Array(decays.length) };
}

/** Moves the state on by one step after `shock`, and gives the next step's forecast. */
export function advance({ decays, gains }: Dynamics, state: Float64Array, shock: number): number {
  let forecast = 0;
  for (let k = 0; k < decays.length; k++) forecast += state[k] = decays[k] * (state[k] + gains[k] * shock);
  return forecast;
}

/** A column's one-step errors under the predictor. Rows where `values` is missing teach it nothing. */
export function whiten(dynamics: Dynamics, column: Float64Array, values: Float64Array): Float64Array {
  const state = new Float64Array(dynamics.decays.length);
  const errors = new Float64Array(column.length);
  let forecast = 0;
  for (let row = 0; row < column.length; row++) {
    errors[row] = Number.isNaN(values[row]) ? 0 : column[row] - forecast;
    forecast = advance(dynamics, state, errors[row]);
  }
  return errors;
}
