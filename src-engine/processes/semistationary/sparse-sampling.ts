import { autocorrelation } from '../../numeric/statistics.ts';
import { admissibleAlpha } from './limit-constants.ts';
import { maternCorrelation } from './matern.ts';
import { bisect } from '../../numeric/bisect.ts';

/**
 * What the change-of-frequency estimator tends to in a long sample, less alpha, when a gamma-kernel process is seen at
 * steps of `decayPerStep` = lambda times delta (Bennedsen, Lunde and Pakkanen, Table 5).
 */
export function sparseSamplingBias(alpha: number, decayPerStep: number): number {
  const [one, two, four] = [1, 2, 4].map((lag) => maternCorrelation(alpha, decayPerStep * lag));
  return Math.log2((3 - 4 * two + four) / (3 - 4 * one + two)) / 2 - 0.5 - alpha;
}

/** From this lambda times delta on, the bias in Table 5 passes 0.01 for every alpha. */
export const SPARSE_DECAY = 0.2;
const DECAY_RANGE = [1e-4, 5];

/**
 * Lambda times delta and the bias of the gamma-kernel process that would give this estimate and this sample's first
 * autocorrelation. Both are approximate: they tell whether to worry, and are no correction.
 */
export function assessSampling(values: Float64Array, estimate: number): { decayPerStep: number; bias: number } {
  const correlation = autocorrelation(values, 1)[1];
  const [least, most] = DECAY_RANGE.map(Math.log);
  let decayPerStep = 0;
  let bias = 0;
  for (let iteration = 0; iteration < 30; iteration++) {
    const alpha = admissibleAlpha(estimate - bias);
    decayPerStep = Math.exp(bisect((x) => correlation - maternCorrelation(alpha, Math.exp(x)), least, most));
    bias = sparseSamplingBias(alpha, decayPerStep);
  }
  return { decayPerStep, bias };
}
