/** The rules by which a model is tested on the past. A backtest and the trials of `auto` both keep to them. */
import { messageOf } from '../core/errors.ts';
import { stageOf, type WorkContext } from '../core/work.ts';
import {
  type FutureSteps,
  type MarketHistory,
  measuresAt,
  sliceHistory,
  type Step,
  type StepMeasures,
  stepsPerDay,
} from '../market/history.ts';
import { createStream, RandomStream } from '../random/stream.ts';
import type { FitRequest, Model, Predictor, VarianceTarget } from './model.ts';
import { squaredReturns } from './returns/close-link.ts';

const LEAST_OBSERVED_SHARE = 0.8;
const RECENT_DAYS = 5;
const USUAL_DAYS = 250;

/** One fit and the forecasts made with it. An origin is the number of rows known. */
export interface Fold {
  /** The first row that the fit sees. */
  start: number;
  /** The fit is made at origin `first`, and serves up to `end`, which is excluded. */
  first: number;
  end: number;
}

export interface Walk extends Omit<FitRequest<unknown, unknown>, 'previous'> {
  folds: Fold[];
  /** Steps from one origin to the next. */
  stride: number;
}

/** What a forecast at one origin may use. */
export interface Origin {
  origin: number;
  known: MarketHistory;
  predict: Predictor;
  random: RandomStream;
}

/** A fold whose fit, or one of whose forecasts, failed. */
export interface FailedFold {
  /** The time of the last row known at the first origin without a forecast. */
  time: number;
  origins: number;
  message: string;
}

/** The mean of the observed values among `count` rows from `first`; NaN if they are too few or run off the end. */
export function observedAverage(values: Float64Array, first: number, count: number): number {
  if (first + count > values.length) return NaN;
  let total = 0;
  let observed = 0;
  for (let row = first; row < first + count; row++) {
    if (Number.isNaN(values[row])) continue;
    total += values[row];
    observed++;
  }
  return observed >= LEAST_OBSERVED_SHARE * count ? total / observed : NaN;
}

/** The calendar of up to `count` rows from `origin`, copied so that a model cannot reach past them. */
export function calendarAfter(history: MarketHistory, step: Step, origin: number, count: number): FutureSteps {
  const { time, weekday } = measuresAt(history, step);
  const perDay = stepsPerDay(history, step);
  const times = time.slice(origin, origin + count);
  return {
    time: times,
    weekday: weekday.slice(origin, origin + count),
    slot: times.map((_, i) => (origin + i) % perDay),
  };
}

/**
 * Fits the model for each fold, from the fit before, and calls `forecast` at each origin. A failure costs the rest of its
 * fold alone. Streams are named by the origin's time, so they depend neither on the folds nor on other models.
 */
export async function walkForward(
  model: Model,
  history: MarketHistory,
  { folds, stride, ...request }: Walk,
  context: WorkContext,
  forecast: (at: Origin) => void,
): Promise<{ failures: FailedFold[]; lastFit: unknown }> {
  const { step } = request;
  const { time } = measuresAt(history, step);
  const shareAt = (origin: number) => (origin - folds[0].first) / (folds[folds.length - 1].end - folds[0].first);
  const failures = [];
  let previous: unknown;
  for (const { start, first, end } of folds) {
    let origin = first;
    try {
      const fitting = stageOf(context, `fit/${time[first - 1]}`, shareAt(first), (shareAt(first) + shareAt(end)) / 2);
      const fit = await model.fit(sliceHistory(history, step, start, first), { ...request, previous }, fitting);
      const predict = model.predictor(fit);
      for (; origin < end; origin += stride) {
        const random = createStream(context.seed, `forecast/${time[origin - 1]}`);
        forecast({ origin, known: sliceHistory(history, step, start, origin), predict, random });
        context.progress((shareAt(origin + 1) + shareAt(end)) / 2, `Testing ${model.label} on the past`);
      }
      previous = fit;
    } catch (error) {
      failures.push({ time: time[origin - 1], origins: end - origin, message: messageOf(error) });
    }
  }
  return { failures, lastFit: previous };
}

/** Whether the variance of the week before `origin` was above that of the year before it. */
export function isTurbulent(variances: Float64Array, origin: number, perDay: number): boolean {
  const meanOfLast = (days: number) => {
    let [total, count] = [0, 0];
    for (let row = Math.max(0, origin - days * perDay); row < origin; row++) {
      total += variances[row] || 0;
      count += Number(variances[row] >= 0);
    }
    return total / count;
  };
  return meanOfLast(RECENT_DAYS) > meanOfLast(USUAL_DAYS);
}

/** The quantity whose averages a target is made of, one value a row. */
export function outcomesFor(target: VarianceTarget, rows: StepMeasures): Float64Array {
  return target === 'measured' ? rows.variance : squaredReturns(rows);
}
