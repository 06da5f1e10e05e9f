import { sum } from '../numeric/statistics.ts';
import type { Prediction, Target } from './model.ts';

/** The targets of a path: steps 1 to `count`, each by itself. */
export function singleSteps(count: number): Target[] {
  return Array.from({ length: count }, (_, i) => ({ first: i + 1, last: i + 1 }));
}

/** Stops a model's NaN or infinity here, before it becomes a band or a score. */
export function checkPrediction(prediction: Prediction): Prediction {
  const { mean, draws, returns = [] } = prediction;
  const sound =
    mean.every((value) => value > 0 && value < Infinity) &&
    [...draws, ...returns].every((values) => Number.isFinite(sum(values)));
  if (!sound) throw new Error('The model gave a forecast that is not a positive, finite number.');
  return prediction;
}
