import { messageOf } from '../../core/errors.ts';
import type { WorkContext } from '../../core/work.ts';
import { type MarketHistory, stepsPerDay } from '../../market/history.ts';
import type { Model } from '../../models/model.ts';
import { type Fold, type Walk, walkForward } from '../../models/walk-forward.ts';
import { createStream } from '../../random/stream.ts';
import { coverageFromOneOrigin } from './one-origin.ts';
import { type BacktestPlan, type OriginRange, windowStart } from './plan.ts';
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

export async function walkLeg(model: Model, leg: Leg, context: WorkContext): Promise<ForecastRecord> {
  const { history, plan, options, origins, refitEvery } = leg;
  const { step, window } = plan;
  const folds: Fold[] = [];
  for (let first = origins.first; first < origins.end; first += refitEvery) {
    const start = windowStart(window, first, stepsPerDay(history, step));
    folds.push({ start, first, end: Math.min(origins.end, first + refitEvery) });
  }
  const recorder = new Recorder(history, plan, origins);
  const walk: Walk = { step, options, purpose: window.kind === 'train' ? 'final' : 'rolling', folds, stride: 1 };
  const { failures, lastFit } = await walkForward(model, history, walk, context, (at) => recorder.forecast(at));
  const record = { ...recorder.record, fitCount: folds.length, failures };
  if (window.kind !== 'train' || plan.drawCount === 0 || failures.length > 0) return record;
  return { ...record, fromOneOrigin: checkFromOneOrigin(model, lastFit, leg, context) };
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
