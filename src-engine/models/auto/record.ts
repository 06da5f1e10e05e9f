import { stageOf, type WorkContext } from '../../core/work.ts';
import { type MarketHistory, measuresAt, sliceHistory, type Step, stepsPerDay } from '../../market/history.ts';
import { finite, mean } from '../../numeric/statistics.ts';
import { createStream } from '../../random/stream.ts';
import type { Model, Prediction } from '../model.ts';
import { fitMember } from './members.ts';

/** A past origin: every member forecast it from a fit to earlier rows, and its longest target has since come true. */
export interface Trial {
  /** The number of rows known. */
  origin: number;
  /** The average variance over each horizon; NaN if it was not observed. */
  actual: number[];
  /** One a member. */
  predictions: Prediction[];
}

export interface TrialDesign {
  /** In steps. */
  horizons: number[];
  /** The rows at which the members are fitted, then the end of the history. */
  cuts: number[];
  /** Steps between origins. */
  stride: number;
}

export const TRIAL_DRAWS = 32;
const LEAST_FIT_DAYS = 50;
const MOST_TRIALS = 1200;
const FOLD_DAYS = 250;
const MOST_DAYS = { day: 1000, '15m': 250 };

/** The later half of the history, or its last days, cut into at least two folds. Null where that is too little. */
export function designTrials(history: MarketHistory, step: Step, models: Model[]): TrialDesign | null {
  const days = history.days.time.length;
  const perDay = stepsPerDay(history, step);
  const firstDay = Math.max(
    Math.ceil(days / 2),
    days - MOST_DAYS[step],
    LEAST_FIT_DAYS,
    ...models.map((model) => model.minimumDays),
  );
  if (days - firstDay < LEAST_FIT_DAYS) return null;
  const folds = Math.max(2, Math.round((days - firstDay) / FOLD_DAYS));
  const cuts = Array.from(
    { length: folds + 1 },
    (_, i) => perDay * Math.round(firstDay + ((days - firstDay) * i) / folds),
  );
  // A stride that shares no factor with the day's length visits every time of day.
  let stride = Math.ceil(((days - firstDay) * perDay) / MOST_TRIALS);
  while (greatestDivisor(stride, perDay) > 1) stride++;
  return { horizons: step === 'day' ? [1, 5, 22] : [1, 4, Math.max(8, perDay)], cuts, stride };
}

function greatestDivisor(one: number, other: number): number {
  return other === 0 ? one : greatestDivisor(other, one % other);
}

/** Walks the members forward through the design. A fold that one of them cannot be fitted to is left out. */
export async function runTrials(
  models: Model[],
  history: MarketHistory,
  step: Step,
  { horizons, cuts, stride }: TrialDesign,
  context: WorkContext,
): Promise<Trial[]> {
  const { time, weekday, variance } = measuresAt(history, step);
  const perDay = stepsPerDay(history, step);
  const reach = Math.max(...horizons);
  const targets = horizons.map((last) => ({ first: 1, last }));
  const random = createStream(context.seed, 'trials');
  const folds = cuts.length - 1;
  const trials: Trial[] = [];
  const fits: unknown[] = [];
  for (let fold = 0; fold < folds; fold++) {
    const window = sliceHistory(history, step, 0, cuts[fold]);
    const predictors = [];
    for (const [i, model] of models.entries()) {
      const done = (fold + i / models.length) / folds;
      const stage = stageOf(context, `fold ${fold}`, done, done + 1 / (folds * models.length));
      stage.progress(0, 'Testing the models on the past');
      const outcome = await fitMember(model, window, { step, purpose: 'rolling', previous: fits[i] }, stage);
      if ('fit' in outcome) predictors.push(model.predictor((fits[i] = outcome.fit)));
    }
    if (predictors.length < models.length) continue;
    for (let origin = cuts[fold]; origin < cuts[fold + 1] && origin + reach <= time.length; origin += stride) {
      const known = sliceHistory(history, step, 0, origin);
      const times = time.subarray(origin, origin + reach);
      const future = {
        time: times,
        weekday: weekday.subarray(origin, origin + reach),
        slot: times.map((_, i) => (origin + i) % perDay),
      };
      trials.push({
        origin,
        actual: horizons.map((horizon) => mean(finite(variance.subarray(origin, origin + horizon)))),
        predictions: predictors.map((predict) => predict(known, { targets, future, drawCount: TRIAL_DRAWS, random })),
      });
    }
  }
  return trials.filter(
    ({ actual, predictions }) =>
      actual[0] >= 0 && predictions.every(({ mean }) => mean.every((x) => x > 0 && x < Infinity)),
  );
}
