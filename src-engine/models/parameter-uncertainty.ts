import { formatNumber } from '../core/wording/numbers.ts';
import { cholesky, solveUpper } from '../numeric/cholesky.ts';
import { crossProducts, multiplyVector } from '../numeric/least-squares.ts';
import type { RandomStream } from '../random/stream.ts';
import type { ParameterEstimate } from './model.ts';
import { estimatesOf, type ParameterDraws } from './posterior.ts';

/** Along a direction that the data say nothing about, draws spread by 1.5 and no more. */
const LEAST_PRECISION = 1 / 1.5 ** 2;
export const NORMAL_975 = 1.959964;

function precisionFactor(hessian: Float64Array, size: number): Float64Array {
  for (let ridge = LEAST_PRECISION; ; ridge *= 4) {
    const firm = hessian.map((entry, i) => (Number.isFinite(entry) ? entry : 0) + (i % (size + 1) === 0 ? ridge : 0));
    const factor = cholesky(firm, size);
    if (factor) return factor;
  }
}

/** Laplace's approximation: normal draws in mirrored pairs about an optimum whose coordinates are of order 1. */
export function drawAroundOptimum(
  point: Float64Array,
  hessian: Float64Array,
  pairs: number,
  random: RandomStream,
): Float64Array[] {
  const factor = precisionFactor(hessian, point.length);
  return Array.from({ length: pairs }, () => {
    const move = solveUpper(factor, random.fillNormal(new Float64Array(point.length)));
    return [point.map((x, i) => x + move[i]), point.map((x, i) => x - move[i])];
  }).flat();
}

/** A reported quantity, as a function of a model's parameters. */
export interface Quantity<Parameters> extends Omit<ParameterDraws, 'chains'> {
  of(parameters: Parameters): number;
}

export function drawsOf<Parameters>(quantities: Quantity<Parameters>[], draws: Parameters[]): ParameterDraws[] {
  return quantities.map((quantity) => ({ ...quantity, chains: [Float64Array.from(draws, quantity.of)] }));
}

/** Each quantity at the optimum, with the interval of its draws. */
export function estimatesAround<Parameters>(
  quantities: Quantity<Parameters>[],
  optimum: Parameters,
  draws: Parameters[],
): Record<string, ParameterEstimate> {
  const intervals = estimatesOf(drawsOf(quantities, draws));
  return Object.fromEntries(
    quantities.map(({ name, of, meaning }) => {
      const estimate = of(optimum);
      const { lower, upper } = intervals[name];
      return [
        name,
        { estimate, lower: Math.min(lower, estimate), upper: Math.max(upper, estimate), meaning: meaning(estimate) },
      ];
    }),
  );
}

export function normalEstimate(estimate: number, variance: number, meaning: string): ParameterEstimate {
  const reach = NORMAL_975 * Math.sqrt(Math.max(0, variance));
  return { estimate, lower: estimate - reach, upper: estimate + reach, meaning };
}

/**
 * The covariance of regression coefficients under unequal and overlapping errors (Newey and West 1987), row by row.
 * Bartlett's kernel is the outer product of the scores' moving sums.
 */
export function sandwichCovariance(
  columns: Float64Array[],
  residuals: Float64Array,
  inverseProducts: Float64Array,
  bandwidth: number,
): Float64Array {
  const size = columns.length;
  const movingSums = columns.map((column) => {
    const sums = new Float64Array(residuals.length);
    let total = 0;
    for (let row = 0; row < sums.length; row++) {
      total += column[row] * residuals[row];
      if (row >= bandwidth) total -= column[row - bandwidth] * residuals[row - bandwidth];
      sums[row] = total;
    }
    return sums;
  });
  const filling = crossProducts(movingSums);
  const covariance = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    const row = inverseProducts.subarray(i * size, (i + 1) * size);
    covariance.set(multiplyVector(inverseProducts, multiplyVector(filling, row)), i * size);
  }
  return covariance.map((entry) => entry / bandwidth);
}

/** The variance of one prediction x'b under `sandwichCovariance`, at a fraction of its cost. `direction` is (X'X)^-1 x. */
export function sandwichVariance(
  columns: Float64Array[],
  residuals: Float64Array,
  direction: Float64Array,
  bandwidth: number,
): number {
  const recent = new Float64Array(bandwidth);
  let total = 0;
  let squares = 0;
  for (let row = 0, oldest = 0; row < residuals.length; row++) {
    let score = 0;
    for (let i = 0; i < columns.length; i++) score += direction[i] * columns[i][row];
    score *= residuals[row];
    total += score - recent[oldest];
    squares += total * total;
    recent[oldest] = score;
    if (++oldest === bandwidth) oldest = 0;
  }
  return squares / bandwidth;
}

/** "shocks halve in 18 days". */
export function halvingIn(days: number, subject = 'shocks halve'): string {
  return `${subject} in ${formatNumber(days, days < 100 ? 2 : 3)} days`;
}
