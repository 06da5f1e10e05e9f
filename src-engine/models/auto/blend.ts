import type { WorkContext } from '../../core/work.ts';
import { type MarketHistory, measuresAt, type Step } from '../../market/history.ts';
import { dot } from '../../numeric/least-squares.ts';
import { createStream } from '../../random/stream.ts';
import { rankOf, widthFactor } from './calibration.ts';
import type { Member } from './members.ts';
import { designTrials, runTrials, type Trial, type TrialDesign } from './trials.ts';
import { type LearnedWeights, learnWeights, overlapOf, weightsAt } from './weights.ts';

/** One horizon's out-of-sample forecasts, one value a trial. */
export interface HorizonRecord {
  actual: Float64Array;
  members: Float64Array[];
  /** With the weights that had been learned before the trial's fold. */
  combined: Float64Array;
  /** Where the outcome fell in that combination's predictive law. */
  ranks: Float64Array;
}

/** How the members are combined, and the evidence for it. */
export interface Blend extends LearnedWeights {
  priors: Float64Array;
  /** The time of the last row that it was learned from. */
  time: number;
  /** In steps; empty where the data were too short for trials. The two lists below have one entry a horizon. */
  horizons: number[];
  widths: number[];
  records: HorizonRecord[];
  /** The number of rows known at each trial. */
  origins: Float64Array;
}

/** Each trial's weights, learned from the trials whose outcomes were all in when its fold began. */
function weightsInTurn(trials: Trial[], design: TrialDesign, priors: Float64Array): Float64Array[] {
  const reach = Math.max(...design.horizons);
  return design.cuts.slice(0, -1).flatMap((cut, fold) => {
    const weights = weightsAt(
      learnWeights(
        trials.filter(({ origin }) => origin + reach <= cut),
        design,
        priors,
      ).point,
    );
    return trials.filter(({ origin }) => origin >= cut && origin < design.cuts[fold + 1]).map(() => weights);
  });
}

/** Learns the weights and the bands' widths from out-of-sample errors within the history. */
export async function learnBlend(
  members: Member[],
  history: MarketHistory,
  step: Step,
  context: WorkContext,
): Promise<Blend> {
  const models = members.map(({ model }) => model);
  const priors = Float64Array.from(members, ({ prior }) => prior);
  const design = designTrials(history, step, models);
  const trials = design ? await runTrials(models, history, step, design, context) : [];
  const { time } = measuresAt(history, step);
  const learned = learnWeights(trials, design, priors);
  const blend = {
    ...learned,
    priors,
    time: time[time.length - 1],
    origins: Float64Array.from(trials, ({ origin }) => origin),
  };
  if (!design || trials.length === 0) return { ...blend, horizons: [], widths: [], records: [] };

  const weights = weightsInTurn(trials, design, priors);
  const random = createStream(context.seed, 'ranks');
  const column = (valueOf: (trial: Trial, row: number) => number): Float64Array => Float64Array.from(trials, valueOf);
  const records = design.horizons.map((_, index) => ({
    actual: column(({ actual }) => actual[index]),
    members: members.map((_, member) => column(({ predictions }) => predictions[member].mean[index])),
    combined: column(({ predictions }, row) =>
      dot(
        weights[row],
        Float64Array.from(predictions, ({ mean }) => mean[index]),
      ),
    ),
    ranks: column((trial, row) => rankOf(trial, index, weights[row], random)),
  }));
  const widths = design.horizons.map((horizon, index) => widthFactor(records[index].ranks, overlapOf(horizon, design)));
  return { ...blend, horizons: design.horizons, widths, records };
}
