import { stageOf, type WorkContext } from '../../core/work.ts';
import { type MarketHistory, measuresAt, type Step, stepsPerDay } from '../../market/history.ts';
import type { Model, Prediction } from '../model.ts';
import { checkPrediction } from '../prediction.ts';
import { calendarAfter, observedAverage, type Walk, walkForward } from '../walk-forward.ts';
import { memberOptions } from './members.ts';

/** A past origin: every member forecast it from a fit to earlier rows, and its longest target has since come true. */
export interface Trial {
  /** The number of rows known. */
  origin: number;
  /** The average variance over each horizon. */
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

/** Walks each member forward through the design. An origin that one of them could not forecast is left out. */
export async function runTrials(
  models: Model[],
  history: MarketHistory,
  step: Step,
  { horizons, cuts, stride }: TrialDesign,
  context: WorkContext,
): Promise<Trial[]> {
  const { variance } = measuresAt(history, step);
  const reach = Math.max(...horizons);
  const targets = horizons.map((last) => ({ first: 1, last }));
  const folds = cuts
    .slice(1)
    .map((end, i) => ({ start: 0, first: cuts[i], end: Math.min(end, variance.length - reach + 1) }));
  const byOrigin = new Map<number, Prediction[]>();
  for (const [i, model] of models.entries()) {
    const walk: Walk = { step, options: memberOptions(model), purpose: 'rolling', folds, stride };
    const stage = stageOf(context, model.name, i / models.length, (i + 1) / models.length);
    await walkForward(model, history, walk, stage, ({ origin, known, predict, random }) => {
      const future = calendarAfter(history, step, origin, reach);
      const prediction = checkPrediction(predict(known, { targets, future, drawCount: TRIAL_DRAWS, random }));
      byOrigin.set(origin, [...(byOrigin.get(origin) ?? []), prediction]);
    });
  }
  return [...byOrigin]
    .map(([origin, predictions]) => ({
      origin,
      predictions,
      actual: horizons.map((horizon) => observedAverage(variance, origin, horizon)),
    }))
    .filter(({ actual, predictions }) => predictions.length === models.length && actual.every((value) => value >= 0));
}
