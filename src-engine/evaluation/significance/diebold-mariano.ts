import { studentCdf } from '../../numeric/special.ts';
import { autocovariance, mean } from '../../numeric/statistics.ts';

/** Both are NaN where the sample is too short to say. */
export interface TestResult {
  statistic: number;
  p: number;
}

export const UNTESTED: TestResult = { statistic: NaN, p: NaN };

/** Overlapping forecasts share their errors, so a comparison needs many times their horizon. */
export function isComparable(count: number, horizon: number): boolean {
  return count >= Math.max(20, 8 * horizon);
}

/**
 * Diebold and Mariano's (1995) two-sided test that loss differences have mean 0. The long-run variance is Newey and
 * West's over 1.3 sqrt(n) lags (Lazarus, Lewis, Stock and Watson 2018), and at least four horizons. That many lags make
 * it noisy and a little low, so it is divided by its fixed-b mean and the statistic is referred to Student's law.
 */
export function dieboldMariano(differences: Float64Array, horizon: number): TestResult {
  const count = differences.length;
  if (!isComparable(count, horizon)) return UNTESTED;
  const bandwidth = Math.ceil(Math.max(1.3 * Math.sqrt(count), 4 * horizon));
  const covariances = autocovariance(differences, bandwidth - 1);
  let longRun = covariances[0];
  for (let lag = 1; lag < bandwidth; lag++) longRun += 2 * (1 - lag / bandwidth) * covariances[lag];
  const centre = mean(differences);
  if (centre === 0) return { statistic: 0, p: 1 };
  const share = bandwidth / count;
  const statistic = centre / Math.sqrt(Math.max(0, longRun) / (1 - share + share ** 2 / 3) / count);
  return { statistic, p: Number.isFinite(statistic) ? 2 * studentCdf(-Math.abs(statistic), 1.5 / share) : 0 };
}
