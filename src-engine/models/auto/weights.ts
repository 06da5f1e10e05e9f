import { minimizeWithGradient } from '../../numeric/bfgs.ts';
import { hessianFromGradient, type SmoothObjective } from '../../numeric/derivatives.ts';
import { dot } from '../../numeric/least-squares.ts';
import { sum } from '../../numeric/statistics.ts';
import type { Trial, TrialDesign } from './trials.ts';

export interface LearnedWeights {
  /** The logs of the weights, up to a constant, and the curvature of their posterior there. */
  point: Float64Array;
  hessian: Float64Array;
}

/** The prior standard deviation of the log of a weight. */
const PRIOR_DEVIATION = 0.6;
/** An outcome counts as at most this many times the prior's forecast, so that one crash does not settle the weights. */
const LARGEST_SURPRISE = 15;

export function weightsAt(point: Float64Array): Float64Array {
  const raw = point.map(Math.exp);
  const total = sum(raw);
  return raw.map((weight) => weight / total);
}

/** How many successive trials tell as much of a horizon as one independent trial. */
export function overlapOf(horizon: number, { stride }: Pick<TrialDesign, 'stride'>): number {
  return Math.max(1, horizon / stride);
}

/** One horizon's outcomes and the members' means, row by row, with the weight that makes QLIKE a log likelihood. */
function evidenceAt(trials: Trial[], index: number, design: TrialDesign, priors: Float64Array) {
  const means = Float64Array.from(trials.flatMap((trial) => trial.means.map((mean) => mean[index])));
  const usual = Float64Array.from(trials, (_, row) => dot(priors, means, row * priors.length));
  const actual = usual.map((forecast, row) => Math.min(trials[row].actual[index], LARGEST_SURPRISE * forecast));
  const dispersion = Math.max(1e-4, sum(actual.map((value, row) => (value / usual[row] - 1) ** 2)) / trials.length);
  return { means, actual, weight: 1 / (dispersion * overlapOf(design.horizons[index], design)) };
}

/** The weights of least QLIKE at one horizon, pulled towards their priors as far as the trials are few or noisy. */
export function learnWeights(
  trials: Trial[],
  index: number,
  design: TrialDesign,
  priors: Float64Array,
): LearnedWeights {
  const size = priors.length;
  const start = priors.map(Math.log);
  const { means, actual, weight } = evidenceAt(trials, index, design, priors);
  const objective: SmoothObjective = (point, gradient) => {
    const weights = weightsAt(point);
    point.forEach((value, i) => (gradient[i] = (value - start[i]) / PRIOR_DEVIATION ** 2));
    let loss = (dot(gradient, gradient) * PRIOR_DEVIATION ** 2) / 2;
    for (let row = 0; row < actual.length; row++) {
      const forecast = dot(weights, means, row * size);
      const ratio = actual[row] / forecast;
      loss += weight * (ratio + Math.log(forecast / means[row * size]));
      for (let i = 0; i < size; i++)
        gradient[i] += weight * (1 - ratio) * weights[i] * (means[row * size + i] / forecast - 1);
    }
    return loss;
  };
  const { point } = minimizeWithGradient(objective, start, { tolerance: 1e-9, maximumStep: 1 });
  return { point, hessian: hessianFromGradient(objective, point) };
}
