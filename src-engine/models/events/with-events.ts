import type { MarketHistory, Step } from '../../market/history.ts';
import type { Model, Prediction } from '../model.ts';
import { singleSteps } from '../prediction.ts';
import { fromSteps, horizonOf } from '../series-model.ts';
import { comingEffects, type EventEffect, isOnPath, meanFactor } from './effects.ts';
import { type EventKind, learnEventKinds } from './law.ts';
import { followOrdinaryHistory } from './ordinary-history.ts';

/** A fit made without events has no `eventKinds`. */
type FitWithEvents = object & { eventKinds?: { step: Step; kinds: EventKind[] } };

function ordinaryHistory({ eventKinds }: FitWithEvents, history: MarketHistory): MarketHistory {
  return eventKinds ? followOrdinaryHistory(eventKinds.kinds, eventKinds.step)(history) : history;
}

function withEffects(ordinary: Prediction, effects: EventEffect[]): Prediction {
  const [mean, draws] = [ordinary.mean.slice(), [...ordinary.draws]];
  for (const effect of effects) {
    mean[effect.step] *= meanFactor(effect, effect.factor);
    const values = (draws[effect.step] = draws[effect.step].slice());
    for (let path = 0; path < values.length; path++) if (isOnPath(effect, path)) values[path] *= effect.factor;
  }
  return { mean, draws, events: { ordinary, effects } };
}

/** Lets a model take events: it is fitted to the history without them, and they are put back into its forecasts. */
export function withEvents(model: Model): Model {
  const wrapped: Model<unknown, FitWithEvents> = {
    ...(model as Model<unknown, FitWithEvents>),
    takesOutside: true,
    async fit(history, request, context) {
      const kinds = learnEventKinds(history, request.step);
      const events = kinds.length > 0 ? { eventKinds: { step: request.step, kinds } } : {};
      return { ...((await model.fit(ordinaryHistory(events, history), request, context)) as object), ...events };
    },
    predictor(fit) {
      const predict = model.predictor(fit);
      if (!fit.eventKinds) return predict;
      const { step, kinds } = fit.eventKinds;
      const follow = followOrdinaryHistory(kinds, step);
      return (history, request) => {
        const horizon = horizonOf(request.targets);
        const ordinary = predict(follow(history), { ...request, targets: singleSteps(horizon) });
        return fromSteps(
          withEffects(ordinary, comingEffects(history, step, kinds, request.future, horizon)),
          request.targets,
        );
      };
    },
    drivers: (fit, history, future) => model.drivers?.(fit, ordinaryHistory(fit, history), future) ?? [],
    summarise: (fit, history) => ({
      ...model.summarise(fit, ordinaryHistory(fit, history)),
      events: fit.eventKinds?.kinds,
    }),
    sections: (fit, history) => model.sections(fit, ordinaryHistory(fit, history)),
  };
  return wrapped;
}
