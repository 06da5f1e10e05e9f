import { finite, mean } from '../../../numeric/statistics.ts';
import type { Arma } from '../../../processes/carma/arma.ts';

const STARTING_ROWS = 5;
const NO_DOUBT = 1e-10;

/** The Kalman filter's covariance of the predictions, in units of the innovation variance. It is 0 but after a gap. */
class Doubt {
  /** The weights of the last row's error in the predictions. */
  readonly gain: Float64Array;
  remains = false;
  private readonly arma: Arma;
  /** Row by row, with a last row and column of zeros. */
  private readonly covariance: Float64Array;
  private readonly first: Float64Array;

  constructor(arma: Arma) {
    const size = arma.ar.length + 1;
    this.arma = arma;
    this.gain = new Float64Array(size - 1);
    this.covariance = new Float64Array(size * size);
    this.first = new Float64Array(size);
  }

  /** Moves past one row, and gives the variance of its error. */
  advance(observed: boolean): number {
    const { arma, gain, covariance, first } = this;
    const { ar, ma } = arma;
    const size = first.length;
    for (let k = 0; k < size; k++) first[k] = covariance[k];
    const variance = 1 + first[0];
    for (let k = 0; k < gain.length; k++) gain[k] = ar[k] + (first[k + 1] + ma[k]) / variance;
    let trace = 0;
    for (let i = 0; i < gain.length; i++) {
      for (let j = 0; j < gain.length; j++) {
        const known =
          covariance[(i + 1) * size + j + 1] + ma[i] * ma[j] - variance * (gain[i] - ar[i]) * (gain[j] - ar[j]);
        covariance[i * size + j] = observed ? known : known + variance * gain[i] * gain[j];
      }
      trace += covariance[i * size + i];
    }
    this.remains = trace > NO_DOUBT;
    return variance;
  }
}

/**
 * The one-step errors of an ARMA model for centred values. The rows before the first are taken to be at the level of the
 * first few. A missing row's error is 0, and the wider errors after it are scaled so that their least sum of squares is
 * still the greatest Gaussian likelihood.
 */
export function predictionErrors(arma: Arma, values: Float64Array, errors: Float64Array): Float64Array {
  const { ar, ma } = arma;
  const order = ar.length;
  const level = mean(finite(values.subarray(0, STARTING_ROWS))) || 0;
  // Entry k is what the rows so far add to the prediction k + 1 rows ahead.
  const ahead = new Float64Array(order + 1);
  for (let k = order - 1; k >= 0; k--) ahead[k] = ahead[k + 1] + ar[k] * level;
  const doubt = new Doubt(arma);
  let logVariances = 0;
  let missing = 0;
  for (let i = 0; i < values.length; i++) {
    const predicted = ahead[0];
    const observed = !Number.isNaN(values[i]);
    const error = (errors[i] = observed ? values[i] - predicted : 0);
    if (observed && !doubt.remains) {
      for (let k = 0; k < order; k++) ahead[k] = ahead[k + 1] + ar[k] * values[i] + ma[k] * error;
      continue;
    }
    const variance = doubt.advance(observed);
    for (let k = 0; k < order; k++) ahead[k] = ahead[k + 1] + ar[k] * predicted + doubt.gain[k] * error;
    errors[i] /= Math.sqrt(variance);
    if (observed) logVariances += Math.log(variance);
    else missing++;
  }
  const scale = Math.exp(logVariances / (2 * (values.length - missing)));
  if (missing > 0) for (let i = 0; i < errors.length; i++) errors[i] *= scale;
  return errors;
}
