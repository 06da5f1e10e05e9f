import { type MarketHistory, measuresAt, type Step, stepsPerDay } from '../../market/history.ts';
import type { Model, VarianceTarget } from '../../models/model.ts';

/** What each fit sees: the last `days`, everything so far (from `days` on), or the first `share` of the days, once. */
export type Window = { kind: 'rolling' | 'expanding'; days: number } | { kind: 'train'; share: number };

export interface BacktestPlan {
  step: Step;
  /** `measured` if absent. */
  target?: VarianceTarget;
  window: Window;
  /** Steps between fits; each model's `refitDays` if absent. */
  refitEvery?: number;
  /** Scores only this many days at the end. */
  testDays?: number;
  /** For horizon h the quantity is the average variance over the next h steps. */
  horizons: number[];
  /** Of the bands, in percent. */
  levels: number[];
  /** 0 scores the means alone, which is much faster. */
  drawCount: number;
  /** Value at risk over `horizon` steps, at confidence levels in percent. */
  risk?: { horizon: number; levels: number[] };
}

export interface Contestant {
  model: Model;
  /** As the user gave them; the model's defaults if absent. */
  options?: unknown;
  /** It is run without the predictors and events, to show what they add. */
  uninformed?: boolean;
  /** It runs only for others to be set against, so a few draws will do. */
  yardstick?: boolean;
}

/** An origin is the number of rows known, so it is also the row of the first step forecast. `end` is excluded. */
export interface OriginRange {
  first: number;
  end: number;
}

/** Enough to keep a few workers busy to the end, and few enough that nearly every fit starts warm. */
const MOST_CHUNKS = 8;

export function originsOf(history: MarketHistory, { step, window, testDays, horizons }: BacktestPlan): OriginRange {
  const dayCount = history.days.time.length;
  const firstDay =
    window.kind === 'train'
      ? Math.round(window.share * dayCount)
      : Math.max(window.days, dayCount - (testDays ?? dayCount));
  const rowCount = measuresAt(history, step).time.length;
  return { first: firstDay * stepsPerDay(history, step), end: rowCount - Math.min(...horizons) + 1 };
}

/** The first row of the window of a fit at `origin`, which is the start of a day. */
export function windowStart(window: Window, origin: number, perDay: number): number {
  return window.kind === 'rolling' ? (Math.floor(origin / perDay) - window.days) * perDay : 0;
}

/** Cuts the origins between fits. */
export function cutOrigins({ first, end }: OriginRange, refitEvery: number): OriginRange[] {
  const length = Math.ceil(Math.ceil((end - first) / refitEvery) / MOST_CHUNKS) * refitEvery;
  const ranges = [];
  for (let start = first; start < end; start += length)
    ranges.push({ first: start, end: Math.min(end, start + length) });
  return ranges;
}
