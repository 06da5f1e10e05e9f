import { messageOf } from '../../core/errors.ts';
import { stageOf } from '../../core/work.ts';
import type { WorkContext } from '../../core/work.ts';
import { measuresAt, sliceHistory, stepsPerDay } from '../../market/history.ts';
import type { MarketHistory } from '../../market/history.ts';
import type { Model } from '../../models/model.ts';
import { createStream } from '../../random/stream.ts';
import { coverageFromOneOrigin } from './one-origin.ts';
import { windowStart } from './plan.ts';
import type { BacktestPlan, OriginRange } from './plan.ts';
import type { ForecastRecord } from './record.ts';
import { Recorder } from './recorder.ts';

/** One model's walk over a range of origins, as plain data. */
export interface Leg {
  options: unknown;
  plan: BacktestPlan;
  refitEvery: number;
  /** From the start of the first window to the last target. */
  history: MarketHistory;
  /** Counted in the rows of that history. */
  origins: OriginRange;
}

/** Streams are named by the origin's time, so they depend neither on the cut into legs nor on the other models. */
export async function walk(model: Model, leg: Leg, context: WorkContext): Promise<ForecastRecord> {
  const { history, plan, options, origins, refitEvery } = leg;
  const { step, window } = plan;
  const { time } = measuresAt(history, step);
  const recorder = new Recorder(history, plan, origins);
  const { record } = recorder;
  const purpose = window.kind === 'train' ? 'final' : 'rolling';
  const shareAt = (origin: number) => (origin - origins.first) / (origins.end - origins.first);
  let previous: unknown;

  for (let first = origins.first; first < origins.end; first += refitEvery) {
    const end = Math.min(origins.end, first + refitEvery);
    const start = windowStart(window, first, stepsPerDay(history, step));
    const fitted = (shareAt(first) + shareAt(end)) / 2;
    let origin = first;
    record.fitCount++;
    try {
      const fitting = stageOf(context, `fit/${time[first - 1]}`, shareAt(first), fitted);
      const fit = await model.fit(
        sliceHistory(history, step, start, first),
        { step, options, purpose, previous },
        fitting,
      );
      const predict = model.predictor(fit);
      for (; origin < end; origin++) {
        recorder.forecast(predict, start, origin, createStream(context.seed, `forecast/${time[origin - 1]}`));
        context.progress((shareAt(origin + 1) + shareAt(end)) / 2, `Backtesting ${model.label}`);
      }
      if (window.kind === 'train' && plan.drawCount > 0)
        record.fromOneOrigin = checkFromOneOrigin(model, fit, leg, context);
      previous = fit;
    } catch (error) {
      record.failures.push({ time: time[origin - 1], origins: end - origin, message: messageOf(error) });
    }
  }
  return record;
}

/** A model may serve well one step ahead and yet not reach thousands of steps. */
function checkFromOneOrigin(
  model: Model,
  fit: unknown,
  leg: Leg,
  context: WorkContext,
): ForecastRecord['fromOneOrigin'] {
  const random = createStream(context.seed, 'one origin');
  try {
    return coverageFromOneOrigin(model.predictor(fit), leg.history, leg.plan, leg.origins.first, random);
  } catch (error) {
    return messageOf(error);
  }
}
