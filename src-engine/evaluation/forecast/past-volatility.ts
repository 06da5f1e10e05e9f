/** What the quantity of a forecast's terms has been in the past. */
import { measuresAt, stepsPerDay } from '../../market/history.ts';
import { targetAverages } from '../../models/direct-forecast.ts';
import { squaredReturns } from '../../models/returns/close-link.ts';
import { finite, quantile } from '../../numeric/statistics.ts';
import type { ForecastPaths } from './paths.ts';

/** Ten years say enough of what is usual. */
const MOST_DAYS = 2520;
/** A cone needs this many separate stretches as long as its horizon. */
const LEAST_STRETCHES = 4;
export const CONE_PERCENTILES = [10, 90];

/** Each row's variance on the basis of the terms, in percent squared a day. */
export function pastVariances({ history, step, basis }: ForecastPaths): Float64Array {
  const rows = measuresAt(history, step);
  return basis === 'open-hours'
    ? rows.variance
    : squaredReturns(rows).map((square) => square * stepsPerDay(history, step));
}

/** The average over the `width` rows that end at each row; NaN before there are that many. */
export function trailingAverages(variances: Float64Array, width: number): Float64Array {
  const averages = new Float64Array(variances.length).fill(NaN);
  if (variances.length >= width) averages.set(targetAverages(variances, { first: 1, last: width }, 0), width - 1);
  return averages;
}

/** The volatility cone of Burghardt and Lane (1990): for each of CONE_PERCENTILES, a variance for each horizon. */
export function pastCone(variances: Float64Array, horizon: number, perDay: number): Float64Array[] {
  const recent = variances.subarray(-Math.min(MOST_DAYS * perDay, 4 * MOST_DAYS));
  const cone = CONE_PERCENTILES.map(() => new Float64Array(horizon).fill(NaN));
  for (let last = 1; last <= Math.min(horizon, recent.length / LEAST_STRETCHES); last++) {
    const averages = finite(targetAverages(recent, { first: 1, last }, 0)).sort();
    CONE_PERCENTILES.forEach((percent, i) => (cone[i][last - 1] = quantile(averages, percent / 100)));
  }
  return cone;
}
