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

/** The width of Bartlett's weights: 1.3 sqrt(n) (Lazarus, Lewis, Stock and Watson 2018), and four horizons at least. */
export function bandwidthFor(count: number, horizon: number): number {
  return Math.ceil(Math.max(1.3 * Math.sqrt(count), 4 * horizon));
}

/**
 * The two-sided test of a mean, given its variance under Bartlett weights that span `share` of the sample. So wide a
 * window makes that variance low and noisy, so it is divided by its fixed-b mean and the statistic meets Student's law.
 */
export function testMean(centre: number, variance: number, share: number): TestResult {
  if (centre === 0) return { statistic: 0, p: 1 };
  const statistic = centre / Math.sqrt(Math.max(0, variance) / (1 - share + share ** 2 / 3));
  return { statistic, p: Number.isFinite(statistic) ? 2 * studentCdf(-Math.abs(statistic), 1.5 / share) : 0 };
}

/** Diebold and Mariano's (1995) test that loss differences have mean 0, with Newey and West's long-run variance. */
export function dieboldMariano(differences: Float64Array, horizon: number): TestResult {
  const count = differences.length;
  if (!isComparable(count, horizon)) return UNTESTED;
  const bandwidth = bandwidthFor(count, horizon);
  const covariances = autocovariance(differences, bandwidth - 1);
  let longRun = covariances[0];
  for (let lag = 1; lag < bandwidth; lag++) longRun += 2 * (1 - lag / bandwidth) * covariances[lag];
  return testMean(mean(differences), longRun / count, bandwidth / count);
}
