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
 * The elasticities of the loadings. They rise when variances are forecast to grow all over the market and when the assets
 * have lately moved as one, and they fall for an asset that is further above its usual variance than the rest.
 */
const RESPONSE = { growth: 0.25, marketRatio: 0.15, own: -0.3 };
const LARGEST_LOG_RATIO = 2.5;

/** 0 where the ratio is unknown, as on a holiday. */
function limitedLog(ratio: number): number {
  return ratio > 0 && ratio < Infinity ? Math.max(-LARGEST_LOG_RATIO, Math.min(LARGEST_LOG_RATIO, Math.log(ratio))) : 0;
}

function dayCovariance(
  { loadings, residual, regime }: CorrelationState,
  { total, shared }: DayVariances,
): DayCovariance {
  const count = loadings.length;
  const levels = new Float64Array(count);
  let [growth, level, weights] = [0, 0, 0];
  for (let i = 0; i < count; i++) {
    const weight = shared[i] > 0 ? loadings[i] ** 2 : 0;
    levels[i] = limitedLog(shared[i] / regime.usual[i]);
    level += weight * levels[i];
    growth += weight * limitedLog(shared[i] / regime.recent[i]);
    weights += weight;
  }
  const common =
    ((RESPONSE.growth * growth - RESPONSE.own * level) / weights || 0) +
    RESPONSE.marketRatio * limitedLog(regime.marketRatio);
  const day = { loadings: new Float64Array(count), scales: new Float64Array(count), own: new Float64Array(count) };
  for (let i = 0; i < count; i++) {
    day.loadings[i] = loadings[i] * Math.exp(common + RESPONSE.own * levels[i]);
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
