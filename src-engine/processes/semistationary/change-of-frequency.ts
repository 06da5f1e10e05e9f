import { normalCdf } from '../../numeric/special.ts';
import { absoluteMoment, admissibleAlpha, variationCovariances } from './limit-constants.ts';

export interface RoughnessEstimate {
  alpha: number;
  standardError: number;
}

/** |x|^power, with the usual powers spared the call to pow. */
export function absolutePower(x: number, power: number): number {
  const square = x * x;
  return power === 2 ? square : power === 4 ? square * square : Math.abs(x) ** power;
}

/** V^p at `lag`: the sum of the absolute second differences' powers. Those that touch a NaN count at the others' mean. */
function secondOrderVariation(values: Float64Array, lag: number, power: number): number {
  let total = 0;
  let count = 0;
  for (let i = 2 * lag; i < values.length; i++) {
    const difference = values[i] - 2 * values[i - lag] + values[i - 2 * lag];
    if (Number.isNaN(difference)) continue;
    total += absolutePower(difference, power);
    count++;
  }
  return (total * (values.length - 2 * lag)) / count;
}

/**
 * The change-of-frequency estimator of alpha from evenly spaced values (Bennedsen, Lunde and Pakkanen, equation 6).
 * The ratio is lag 2 over lag 1; the paper prints it upside down.
 */
export function changeOfFrequency(values: Float64Array, power: number): number {
  return Math.log2(secondOrderVariation(values, 2, power) / secondOrderVariation(values, 1, power)) / power - 0.5;
}

/** The share of the second differences at lag 2 that touch no NaN. */
export function completeShare(values: Float64Array): number {
  let count = 0;
  for (let i = 4; i < values.length; i++) if (!Number.isNaN(values[i] + values[i - 2] + values[i - 4])) count++;
  return count / (values.length - 4);
}

/**
 * The estimator's standard error at `alpha` (equation 7), which allows for stochastic volatility and holds for alpha
 * below 1/4. The variations at either `lag` measure the volatility's effect; lag 2 gives the better test in small samples.
 */
export function standardErrorAt(values: Float64Array, power: number, alpha: number, lag: 1 | 2): number {
  const { first, cross, second } = variationCovariances(admissibleAlpha(alpha), power);
  const quarticity = secondOrderVariation(values, lag, 2 * power) / absoluteMoment(2 * power);
  const spread = Math.sqrt((quarticity * (first + second - 2 * cross)) / completeShare(values));
  return spread / (secondOrderVariation(values, lag, power) * Math.LN2 * power);
}

export function estimateRoughness(values: Float64Array, power: number): RoughnessEstimate {
  const alpha = changeOfFrequency(values, power);
  return { alpha, standardError: standardErrorAt(values, power, alpha, 2) };
}

/** The two-sided test of alpha = `hypothesis`. */
export function testRoughness(estimate: RoughnessEstimate, hypothesis: number): { statistic: number; pValue: number } {
  const statistic = (estimate.alpha - hypothesis) / estimate.standardError;
  return { statistic, pValue: 2 * normalCdf(-Math.abs(statistic)) };
}
