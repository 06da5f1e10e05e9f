import { minimizeBfgs } from '../numeric/bfgs.ts';
import { cholesky, choleskyInverse, multiplyLower, solveLower } from '../numeric/cholesky.ts';
import { numericalHessian } from '../numeric/derivatives.ts';
import { dot } from '../numeric/least-squares.ts';
import { drawGamma } from './gamma.ts';
import type { RandomStream } from './stream.ts';

/** Up to a constant, on coordinates of order 1 without constraints. */
export type LogDensity = (point: Float64Array) => number;

/** A normal approximation of a posterior; the covariance is given row by row. */
export interface Approximation {
  centre: Float64Array;
  covariance: Float64Array;
}

const PROPOSAL_DEGREES = 6;
const RANDOM_WALK_PERIOD = 4;
/** The search for the mode stops at this gain in log density, a tenth of a standard deviation or so away. */
const LEAST_GAIN = 0.01;
const MOST_ROUNDS = 4;

/** The mode and the curvature there. A covariance from a similar problem shortens the search. */
export function laplaceApproximation(logDensity: LogDensity, start: Float64Array, guess?: Float64Array): Approximation {
  const objective = (point: Float64Array): number => -logDensity(point);
  let [centre, covariance] = [start, guess];
  // A search that has not learnt the flat directions stops early, so it goes on from the true curvature until it stays.
  for (let round = 0; ; round++) {
    const depth = objective(centre);
    const tolerance = LEAST_GAIN / (1 + Math.abs(depth));
    const found = minimizeBfgs(objective, centre, { tolerance, maximumStep: 1, inverseHessian: covariance });
    if (covariance && round > 0 && (round === MOST_ROUNDS || depth - found.value < 5 * LEAST_GAIN)) {
      return { centre: found.point, covariance };
    }
    centre = found.point;
    const factor = cholesky(numericalHessian(objective, centre, 0.01), centre.length);
    covariance = factor ? choleskyInverse(factor, centre.length) : found.inverseHessian;
  }
}

/** The moments of `draws`, in which `earlier` weighs as much as a fifth, so that the covariance keeps its full rank. */
export function adaptApproximation(earlier: Approximation, draws: Float64Array[]): Approximation {
  const size = earlier.centre.length;
  const average = (term: (draw: Float64Array) => number): number =>
    draws.reduce((total, draw) => total + term(draw), 0) / draws.length;
  const centre = earlier.centre.map((_, i) => average((draw) => draw[i]));
  const covariance = earlier.covariance.map((entry, index) => {
    const [i, j] = [Math.floor(index / size), index % size];
    return 0.2 * entry + 0.8 * average((draw) => (draw[i] - centre[i]) * (draw[j] - centre[j]));
  });
  return { centre, covariance };
}

/** The lower triangular root of an approximation's covariance. */
export function rootOf({ centre, covariance }: Approximation): Float64Array {
  const root = cholesky(covariance, centre.length);
  if (!root) throw new Error('The covariance of the proposal is not positive definite.');
  return root;
}

/**
 * Metropolis-Hastings with independent Student t proposals from `approximation` (Tierney 1994). Every fourth step is a
 * random walk, which frees the chain where the approximation is too thin. Without `start` it begins at a proposal.
 */
export function metropolisChain(
  logDensity: LogDensity,
  approximation: Approximation,
  length: number,
  random: RandomStream,
  start?: Float64Array,
): Float64Array[] {
  const { centre } = approximation;
  const size = centre.length;
  const root = rootOf(approximation);
  const around = (point: Float64Array, scale: number): Float64Array =>
    multiplyLower(root, random.fillNormal(new Float64Array(size))).map((move, i) => point[i] + scale * move);
  const propose = (): Float64Array =>
    around(centre, Math.sqrt(PROPOSAL_DEGREES / 2 / drawGamma(random, PROPOSAL_DEGREES / 2)));
  const logProposal = (point: Float64Array): number => {
    const offset = point.map((coordinate, i) => coordinate - centre[i]);
    const whitened = solveLower(root, offset);
    return (-(PROPOSAL_DEGREES + size) / 2) * Math.log1p(dot(whitened, whitened) / PROPOSAL_DEGREES);
  };
  let current = start ?? around(centre, 1);
  let height = logDensity(current);
  return Array.from({ length }, (_, step) => {
    const walks = step % RANDOM_WALK_PERIOD === RANDOM_WALK_PERIOD - 1;
    const candidate = walks ? around(current, 2 / Math.sqrt(size)) : propose();
    const candidateHeight = logDensity(candidate);
    const correction = walks ? 0 : logProposal(current) - logProposal(candidate);
    if (!Number.isFinite(height) || candidateHeight - height + correction > -random.exponential()) {
      [current, height] = [candidate, candidateHeight];
    }
    return current;
  });
}
