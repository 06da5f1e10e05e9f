import type { WorkContext } from '../../core/work.ts';
import { type MarketHistory, measuresAt, sliceHistory, type Step } from '../../market/history.ts';
import { firstAtLeast, isPooled } from '../../market/outside/outside.ts';
import { sum } from '../../numeric/statistics.ts';
import { createStream, RandomStream } from '../../random/stream.ts';
import type { Predictor, VarianceTarget } from '../model.ts';
import { singleSteps } from '../prediction.ts';
import { accumulate, simulateReturns } from '../returns/price-paths.ts';
import { estimateReturnLaw } from '../returns/return-law.ts';
import { calendarAfter } from '../walk-forward.ts';
import { learnStretch, priorStretches, type Regime, type RegimeStretches, widenedForYouth } from './calibration.ts';
import { type Member, priorWeights } from './members.ts';
import { mixturePredictor, type Weighting } from './mixture.ts';
import { designTrials, runTrials, type Trial, type TrialDesign, trialHorizons } from './trials.ts';
import { type LearnedWeights, learnWeights, overlapOf, weightsAt } from './weights.ts';

/** One horizon's out-of-sample forecasts, one value a trial. */
export interface HorizonRecord {
  actual: Float64Array;
  members: Float64Array[];
  /** With the weights that had been learned before the trial's fold. */
  combined: Float64Array;
  /** Where the outcome fell in the law of the mixture's draws, from 0 to 1. */
  ranks: Float64Array;
}

/** What was learned for one target. Each list has one entry a horizon. */
export interface TargetBlend {
  priors: Float64Array[];
  weights: LearnedWeights[];
  stretches: RegimeStretches;
  /** Empty where the data were too short for trials. */
  records: HorizonRecord[];
  /** The number of rows known at each trial. */
  origins: Float64Array;
}

/** How the members are combined, and the evidence for it. */
export interface Blend {
  /** The time of the last row that it was learned from. */
  time: number;
  /** In steps. */
  horizons: number[];
  targets: Record<VarianceTarget, TargetBlend>;
}

/** The law of the draws over their mean moves little, so it is sampled at a few of the trials' origins. */
const SAMPLED_ORIGINS = 12;
const SAMPLED_DRAWS = 96;

function byTarget<Value>(valueOf: (target: VarianceTarget) => Value): Record<VarianceTarget, Value> {
  return { measured: valueOf('measured'), 'close-to-close': valueOf('close-to-close') };
}

export function weightingOf({ horizons, targets }: Blend): Weighting {
  return { horizons, weights: byTarget((target) => targets[target].weights.map(({ point }) => weightsAt(point))) };
}

/** Each trial's forecast with the weights learned from the trials whose outcomes were all in when its fold began. */
function combinedInTurn(trials: Trial[], index: number, design: TrialDesign, priors: Float64Array): Float64Array {
  const reach = Math.max(...design.horizons);
  const weights = design.cuts.slice(0, -1).map((cut) =>
    weightsAt(
      learnWeights(
        trials.filter(({ origin }) => origin + reach <= cut),
        index,
        design,
        priors,
      ).point,
    ),
  );
  return Float64Array.from(trials, ({ origin, means }) =>
    means.reduce(
      (total, mean, member) => total + weights[design.cuts.findLastIndex((cut) => cut <= origin)][member] * mean[index],
      0,
    ),
  );
}

/** For each target and horizon, ascending draws of the average variance over its forecast. */
function sampleRatios(
  predict: Predictor,
  history: MarketHistory,
  step: Step,
  { horizons, cuts }: TrialDesign,
  random: RandomStream,
): Record<VarianceTarget, Float64Array[]> {
  const stepCount = Math.max(...horizons);
  const law = step === 'day' ? estimateReturnLaw(history, step) : null;
  const ratios = byTarget(() => horizons.map(() => new Float64Array(SAMPLED_ORIGINS * SAMPLED_DRAWS)));
  for (let i = 0; i < SAMPLED_ORIGINS; i++) {
    const origin = Math.floor(cuts[0] + ((cuts[cuts.length - 1] - stepCount - cuts[0]) * (i + 0.5)) / SAMPLED_ORIGINS);
    const [known, future] = [sliceHistory(history, step, 0, origin), calendarAfter(history, step, origin, stepCount)];
    const prediction = predict(known, { targets: singleSteps(stepCount), future, drawCount: SAMPLED_DRAWS, random });
    const keep = (target: VarianceTarget, sums: Float64Array[], means: Float64Array) =>
      horizons.forEach((horizon, index) => {
        const expected = sum(means.subarray(0, horizon));
        ratios[target][index].set(
          sums[horizon - 1].map((total) => total / expected),
          i * SAMPLED_DRAWS,
        );
      });
    keep('measured', accumulate(prediction.draws, 'value'), prediction.mean);
    const returns =
      law && simulateReturns(law, { history: known, step, prediction, future, stepCount, repeats: 1, random });
    if (returns) keep('close-to-close', accumulate(returns.moves, 'square'), returns.expected);
  }
  return byTarget((target) => ratios[target].map((values) => values.sort()));
}

function withEvidence(blend: TargetBlend, trials: Trial[], design: TrialDesign, drawn: Float64Array[]): TargetBlend {
  if (trials.length === 0) return blend;
  const records = design.horizons.map((_, index): HorizonRecord => {
    const actual = Float64Array.from(trials, (trial) => trial.actual[index]);
    const combined = combinedInTurn(trials, index, design, blend.priors[index]);
    const { length } = drawn[index];
    const ranks = actual.map(
      (value, row) => firstAtLeast(length, (at) => drawn[index][at], value / combined[row]) / length,
    );
    return {
      actual,
      combined,
      ranks,
      members: trials[0].means.map((_, member) => Float64Array.from(trials, ({ means }) => means[member][index])),
    };
  });
  const stretchesIn = (regime: Regime) =>
    records.map(({ actual, combined }, index) => {
      const ratios = actual
        .map((value, row) => value / combined[row])
        .filter((_, row) => trials[row].turbulent === (regime === 'turbulent'));
      return learnStretch(
        ratios,
        drawn[index],
        overlapOf(design.horizons[index], design),
        blend.stretches[regime][index],
      );
    });
  const stretches = { calm: stretchesIn('calm'), turbulent: stretchesIn('turbulent') };
  return { ...blend, records, stretches, origins: Float64Array.from(trials, ({ origin }) => origin) };
}

/** Learns the weights and the shape of the bands from out-of-sample errors within the history, for each target apart. */
export async function learnBlend(
  members: (Member & { fit: unknown })[],
  history: MarketHistory,
  step: Step,
  context: WorkContext,
): Promise<Blend> {
  const models = members.map(({ model }) => model);
  const horizons = trialHorizons(history, step);
  // A member of a list keeps the weights and shapes that many markets share. They do as well there, at a third of the cost.
  const design = isPooled(history.outside) ? null : designTrials(history, step, models);
  const trials = design ? await runTrials(models, history, step, design, context) : byTarget((): Trial[] => []);
  const { time } = measuresAt(history, step);
  const targets = byTarget((target): TargetBlend => {
    const priors = horizons.map((_, index) => priorWeights(members, target, index));
    const weights = priors.map((prior, index) =>
      learnWeights(trials[target], index, design ?? { horizons, cuts: [], stride: 1 }, prior),
    );
    const usual = priorStretches(target, step, isPooled(history.outside));
    const stretches = step === 'day' ? widenedForYouth(usual, history.days.time.length) : usual;
    return { priors, weights, stretches, records: [], origins: new Float64Array(0) };
  });
  const blend = { time: time[time.length - 1], horizons, targets };
  if (!design || trials.measured.length === 0) return blend;
  const predict = mixturePredictor(
    members.map(({ model, fit }) => model.predictor(fit)),
    weightingOf(blend),
    step,
  );
  const drawn = sampleRatios(predict, history, step, design, createStream(context.seed, 'calibration'));
  return {
    ...blend,
    targets: byTarget((target) => withEvidence(targets[target], trials[target], design, drawn[target])),
  };
}
