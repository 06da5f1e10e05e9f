import { crossProducts, dot, invertSymmetric, multiplyVector } from './least-squares.ts';

export interface ResidualProblem {
  count: number;
  /** Writes the `count` residuals at a point. */
  residuals(point: Float64Array, target: Float64Array): void;
  lower: ArrayLike<number>;
  upper: ArrayLike<number>;
  /** A further constraint on the points moved to. */
  admits?(point: Float64Array): boolean;
}

export interface DescentOptions {
  /** Of the one-sided differences. */
  step?: number;
  /** Stops once a move gains less than this share of the sum of squares. */
  tolerance?: number;
  /** Stops once the sum of squares is this small. */
  goal?: number;
  maximumIterations?: number;
}

export interface ResidualMinimum {
  point: Float64Array;
  /** The sum of squares. */
  value: number;
  converged: boolean;
}

/** Parameters are taken to be of order 1, such as logs: no move is longer than this in any of them. */
const LONGEST_MOVE = 2;

export function intoBounds(
  point: Float64Array,
  { lower, upper }: Pick<ResidualProblem, 'lower' | 'upper'>,
): Float64Array {
  return point.map((value, k) => Math.min(upper[k], Math.max(lower[k], value)));
}

/** The residuals' slope in each parameter, given their values at the point. It never leaves the bounds. */
export function residualSlopes(
  problem: ResidualProblem,
  point: Float64Array,
  residuals: Float64Array,
  step: number,
): Float64Array[] {
  return Array.from(point, (value, k) => {
    const change = value + step > problem.upper[k] ? -step : step;
    const moved = point.slice();
    moved[k] += change;
    const slopes = new Float64Array(problem.count);
    if (problem.lower[k] === problem.upper[k]) return slopes;
    problem.residuals(moved, slopes);
    for (let i = 0; i < slopes.length; i++) slopes[i] = (slopes[i] - residuals[i]) / change;
    return slopes;
  });
}

/** The Gauss-Newton move as a function of the damping. A parameter that presses on its bound stays there. */
function dampedMoves(problem: ResidualProblem, point: Float64Array, residuals: Float64Array, step: number) {
  const size = point.length;
  const slopes = residualSlopes(problem, point, residuals, step);
  const descent = Float64Array.from(slopes, (column, k) => {
    const pull = -dot(column, residuals);
    if (pull < 0 ? point[k] > problem.lower[k] : point[k] < problem.upper[k]) return pull;
    column.fill(0);
    return 0;
  });
  const curvature = crossProducts(slopes);
  const largest = Math.max(...descent.map((_, k) => curvature[k * size + k]));
  return (damping: number): Float64Array => {
    const damped = curvature.slice();
    for (let k = 0; k < size; k++) damped[k * size + k] += damping * largest;
    const move = multiplyVector(invertSymmetric(damped), descent);
    const shrink = Math.min(1, LONGEST_MOVE / Math.max(...move.map(Math.abs)));
    return intoBounds(
      point.map((value, k) => value + shrink * move[k]),
      problem,
    );
  };
}

/** A local minimum of a sum of squares within bounds (Levenberg 1944, Marquardt 1963). */
export function minimizeResiduals(
  problem: ResidualProblem,
  start: Float64Array,
  options: DescentOptions = {},
): ResidualMinimum {
  const { step = 1e-6, tolerance = 1e-9, goal = 0, maximumIterations = 100 } = options;
  let point = intoBounds(start, problem);
  const residuals = new Float64Array(problem.count);
  const valueAt = (trial: Float64Array): number => {
    if (problem.admits && !problem.admits(trial)) return Infinity;
    problem.residuals(trial, residuals);
    const value = dot(residuals, residuals);
    return Number.isNaN(value) ? Infinity : value;
  };
  let value = valueAt(point);
  let damping = 1e-3;
  for (let iteration = 0; iteration < maximumIterations && value < Infinity; iteration++) {
    if (value <= goal) return { point, value, converged: true };
    const moveWith = dampedMoves(problem, point, residuals, step);
    let trial: Float64Array;
    let trialValue: number;
    for (; ; damping *= 10) {
      trial = moveWith(damping);
      // A move far shorter than the differences' step is beyond what the slopes can vouch for.
      if (!trial.some((moved, k) => Math.abs(moved - point[k]) > step / 10)) return { point, value, converged: true };
      trialValue = valueAt(trial);
      if (trialValue < value) break;
    }
    if (value - trialValue < tolerance * value) return { point: trial, value: trialValue, converged: true };
    [point, value, damping] = [trial, trialValue, Math.max(1e-12, damping / 8)];
  }
  return { point, value, converged: false };
}
