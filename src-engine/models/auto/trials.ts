import { stageOf, type WorkContext } from '../../core/work.ts';
import {
  type FutureSteps,
  type MarketHistory,
  measuresAt,
  sliceHistory,
  type Step,
  stepsPerDay,
} from '../../market/history.ts';
import { mean } from '../../numeric/statistics.ts';
import type { Model, Prediction, VarianceTarget } from '../model.ts';
import { checkPrediction } from '../prediction.ts';
import { closeFactors, hasCloseReturns } from '../returns/close-link.ts';
import { calendarAfter, isTurbulent, observedAverage, outcomesFor, type Walk, walkForward } from '../walk-forward.ts';
import { memberOptions } from './members.ts';

/** A past origin: every member forecast it from a fit to earlier rows, and its longest target has since come true. */
export interface Trial {
  /** The number of rows known. */
  origin: number;
  turbulent: boolean;
  /** The average variance over each horizon. */
  actual: number[];
  /** Each member's forecasts of those. */
  means: Float64Array[];
}

export interface TrialDesign {
  /** In steps. */
  horizons: number[];
  /** The rows at which the members are fitted, then the end of the history. */
  cuts: number[];
  /** Steps between origins. */
  stride: number;
}

const LEAST_FIT_DAYS = 50;
const MOST_TRIALS = 1200;
const FOLD_DAYS = 375;
const MOST_DAYS = { day: 750, '15m': 250 };

export function trialHorizons(history: MarketHistory, step: Step): number[] {
  return step === 'day' ? [1, 5, 22] : [1, 4, Math.max(8, history.slotsPerDay)];
}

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
  return { horizons: trialHorizons(history, step), cuts, stride };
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
): Promise<Record<VarianceTarget, Trial[]>> {
  const rows = measuresAt(history, step);
  const reach = Math.max(...horizons);
  const targets = horizons.map((last) => ({ first: 1, last }));
  const folds = cuts
    .slice(1)
    .map((end, i) => ({ start: 0, first: cuts[i], end: Math.min(end, rows.time.length - reach + 1) }));
  const byOrigin = new Map<number, { future: FutureSteps; predictions: Prediction[] }>();
  for (const [i, model] of models.entries()) {
    const walk: Walk = { step, options: memberOptions(model), purpose: 'rolling', folds, stride };
    const stage = stageOf(context, model.name, i / models.length, (i + 1) / models.length);
    await walkForward(model, history, walk, stage, ({ origin, known, predict, random }) => {
      const { future, predictions } = byOrigin.get(origin) ?? {
        future: calendarAfter(history, step, origin, reach),
        predictions: [],
      };
      predictions.push(checkPrediction(predict(known, { targets, future, drawCount: 0, random })));
      byOrigin.set(origin, { future, predictions });
    });
  }
  const complete = [...byOrigin].filter(([, { predictions }]) => predictions.length === models.length);
  const closeMeans = (origin: number, future: FutureSteps, predictions: Prediction[]) => {
    const factors = closeFactors(sliceHistory(history, step, 0, origin), future, reach);
    return predictions.map(
      (one) => one.closeToClose ?? one.mean.map((value, i) => value * mean(factors.subarray(0, horizons[i]))),
    );
  };
  const trialsOf = (target: VarianceTarget): Trial[] => {
    const outcomes = outcomesFor(target, rows);
    const trials = complete.map(([origin, { future, predictions }]) => ({
      origin,
      turbulent: isTurbulent(rows.variance, origin, stepsPerDay(history, step)),
      actual: horizons.map((horizon) => observedAverage(outcomes, origin, horizon)),
      means: target === 'measured' ? predictions.map((one) => one.mean) : closeMeans(origin, future, predictions),
    }));
    return trials.filter(({ actual }) => actual.every((value) => value >= 0));
  };
  return {
    measured: trialsOf('measured'),
    'close-to-close': step === 'day' && hasCloseReturns(history) ? trialsOf('close-to-close') : [],
  };
}
