import { InputError } from '../../core/errors.ts';
import type { MarketHistory } from '../history.ts';
import { alignPredictor, type NamedSeries } from './predictors.ts';
import { findReactions, type NamedEvents, scheduleOf } from './schedule.ts';

export interface OutsideInputs {
  implied?: NamedSeries[];
  predictor?: NamedSeries[];
  events?: NamedEvents[];
  /** The kinds of event that count; all if absent. */
  eventKinds?: string[];
}

/** The history with its predictors and events, and what the user should know of how they were lined up. */
export function attachOutside(
  history: MarketHistory,
  asset: NamedSeries,
  inputs: OutsideInputs,
): { history: MarketHistory; notes: string[] } {
  const { implied = [], predictor = [], events = [], eventKinds } = inputs;
  if (implied.length + predictor.length + events.length === 0 && !eventKinds) return { history, notes: [] };
  if (!history.dated) {
    throw new InputError(
      `"${asset.name}" has no dates, so predictors and events cannot be lined up with it.`,
      'Give it a column of dates, or leave them out.',
    );
  }
  const predictors = [
    ...implied.map((one) => alignPredictor(history, asset.series, one, 'implied')),
    ...predictor.map((one) => alignPredictor(history, asset.series, one, 'predictor')),
  ];
  // A fit knows its predictors by name, so two files of one name must not share it.
  const series = predictors.map(({ aligned }, i) => {
    const before = predictors.slice(0, i).filter((other) => other.aligned.name === aligned.name).length;
    return before === 0 ? aligned : { ...aligned, name: `${aligned.name} (${before + 1})` };
  });
  const { schedule, notes } = scheduleOf(history, asset, events, eventKinds);
  const outside = { series, schedule, ...findReactions(history.days, schedule) };
  return { history: { ...history, outside }, notes: [...predictors.flatMap((one) => one.notes), ...notes] };
}

/** The history as a model that takes no predictors or events sees it. */
export function withoutOutside(history: MarketHistory): MarketHistory {
  return history.outside ? { ...history, outside: undefined } : history;
}
