/** The members' forecasts as one, before its shape is corrected. */
import type { Step } from '../../market/history.ts';
import { mean } from '../../numeric/statistics.ts';
import { RandomStream } from '../../random/stream.ts';
import type { Prediction, Predictor, VarianceTarget } from '../model.ts';
import { closeFactors, hasCloseReturns } from '../returns/close-link.ts';
import { emptyPaths } from '../series-model.ts';
import { atStep } from '../stretch.ts';

/** The members' weights at each horizon, for each target. */
export interface Weighting {
  horizons: number[];
  weights: Record<VarianceTarget, Float64Array[]>;
}

/** Shares `count` draws among the members, each getting its weight's share on average. */
export function shareOut(weights: Float64Array, count: number, random: RandomStream): number[] {
  let reached = random.uniform();
  let given = 0;
  return Array.from(weights, (weight, i) => {
    reached += weight * count;
    const share = (i === weights.length - 1 ? count : Math.min(count, Math.floor(reached))) - given;
    given += share;
    return share;
  });
}

/** A member's weight at each step. A horizon's weight is for the average up to it, and so holds half way there. */
export function weightsByStep(
  { horizons, weights }: Weighting,
  target: VarianceTarget,
  member: number,
  stepCount: number,
): Float64Array {
  const centres = horizons.map((horizon) => (horizon + 1) / 2);
  const values = weights[target].map((ofHorizon) => ofHorizon[member]);
  return new Float64Array(stepCount).map((_, step) => atStep(centres, values, step + 1));
}

/** Predicts single steps. Each member draws its share of the paths, which are moved to the weighted mean of all. */
export function mixturePredictor(predictors: Predictor[], weighting: Weighting, step: Step): Predictor {
  const { measured } = weighting.weights;
  const shares = measured[0].map((_, member) => mean(Float64Array.from(measured, (weights) => weights[member])));
  let byStep: Record<VarianceTarget, Float64Array>[] = [];
  return (history, request) => {
    const { drawCount, random, future } = request;
    const stepCount = request.targets.length;
    if (byStep[0]?.measured.length !== stepCount) {
      byStep = predictors.map((_, member) => ({
        measured: weightsByStep(weighting, 'measured', member, stepCount),
        'close-to-close': weightsByStep(weighting, 'close-to-close', member, stepCount),
      }));
    }
    const parts = shareOut(shares, drawCount, random).map((share, member) =>
      predictors[member](history, { ...request, drawCount: share }),
    );
    const weighted = (target: VarianceTarget, valueOf: (part: Prediction, at: number) => number) =>
      new Float64Array(stepCount).map((_, at) =>
        parts.reduce((total, part, member) => total + byStep[member][target][at] * valueOf(part, at), 0),
      );
    const means = weighted('measured', (part, at) => part.mean[at]);
    const factors = step === 'day' && hasCloseReturns(history) && closeFactors(history, future, stepCount);
    const closeToClose = factors
      ? weighted('close-to-close', (part, at) => part.closeToClose?.[at] ?? factors[at] * part.mean[at])
      : undefined;
    const draws = emptyPaths(stepCount, drawCount);
    draws.forEach((values, at) => {
      let filled = 0;
      for (const part of parts) {
        const [own, scale] = [part.draws[at], means[at] / part.mean[at]];
        for (let i = 0; i < own.length; i++) values[filled++] = scale * own[i];
      }
    });
    return { mean: means, draws, closeToClose };
  };
}
