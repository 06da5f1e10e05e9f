/** A day's covariance matrix, in percent squared, from each asset's own forecast and the correlations. */
import { dot } from '../../numeric/least-squares.ts';
import { type CorrelationState, multiply } from './correlation.ts';

/** Each asset's expected squared return on one day. */
export interface DayVariances {
  total: Float64Array;
  /** Without the asset's own events, whose moves it shares with no other. */
  shared: Float64Array;
}

/** The covariance is `scales × (residual + loadings × loadings') × scales`, plus `own` on the diagonal. */
interface DayCovariance {
  scales: Float64Array;
  loadings: Float64Array;
  own: Float64Array;
}

/**
 * Loadings rise when variances are forecast to be above the usual all over the market, and fall for an asset that is
 * more agitated than the rest. These are the elasticities.
 */
const RESPONSE = { market: 0.25, own: -0.25 };
const LARGEST_LOG_RATIO = 2.5;

function dayCovariance(
  { loadings, residual, usual }: CorrelationState,
  { total, shared }: DayVariances,
): DayCovariance {
  const count = loadings.length;
  const logRatios = new Float64Array(count);
  let [sum, weights] = [0, 0];
  for (let i = 0; i < count; i++) {
    if (!(shared[i] > 0 && usual[i] > 0)) continue;
    logRatios[i] = Math.max(-LARGEST_LOG_RATIO, Math.min(LARGEST_LOG_RATIO, Math.log(shared[i] / usual[i])));
    sum += loadings[i] ** 2 * logRatios[i];
    weights += loadings[i] ** 2;
  }
  const market = sum / weights || 0;
  const day = { loadings: new Float64Array(count), scales: new Float64Array(count), own: new Float64Array(count) };
  for (let i = 0; i < count; i++) {
    day.loadings[i] = loadings[i] * Math.exp(RESPONSE.market * market + RESPONSE.own * (logRatios[i] - market));
    day.scales[i] = Math.sqrt(shared[i] / (residual[i * (count + 1)] + day.loadings[i] ** 2));
    day.own[i] = total[i] - shared[i];
  }
  return day;
}

/** w'Σw, without forming Σ. */
export function bookVariance(state: CorrelationState, variances: DayVariances, weights: Float64Array): number {
  const { scales, loadings, own } = dayCovariance(state, variances);
  let variance = 0;
  for (let i = 0; i < weights.length; i++) {
    variance += weights[i] ** 2 * own[i];
    scales[i] *= weights[i];
  }
  return variance + dot(scales, multiply(state.residual, scales)) + dot(scales, loadings) ** 2;
}

/** The mean of the matrices of some days. */
export function meanCovariance(state: CorrelationState, days: DayVariances[]): Float64Array {
  const count = state.loadings.length;
  const covariance = new Float64Array(count * count);
  for (const variances of days) {
    const { scales, loadings, own } = dayCovariance(state, variances);
    for (let i = 0; i < count; i++) {
      for (let j = 0, at = i * count; j < count; j++, at++) {
        covariance[at] += (scales[i] * scales[j] * (state.residual[at] + loadings[i] * loadings[j])) / days.length;
      }
      covariance[i * (count + 1)] += own[i] / days.length;
    }
  }
  return covariance;
}
