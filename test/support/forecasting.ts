import { createContext } from '../../src-engine/core/work.ts';
import { futureSteps } from '../../src-engine/market/calendar.ts';
import type { MarketHistory, Step } from '../../src-engine/market/history.ts';
import { prepareHistory } from '../../src-engine/market/prepare-history.ts';
import type { MarketSeries } from '../../src-engine/market/series.ts';
import type { Model, Target } from '../../src-engine/models/model.ts';
import { horizonOf } from '../../src-engine/models/series-model.ts';
import { createStream } from '../../src-engine/random/stream.ts';
import { dailySeries } from './daily-data.ts';

/** The history of made-up daily columns: undated returns, or a realized variance on weekdays with what goes with it. */
export function historyOf(columns: MarketSeries['columns']): MarketHistory {
  const { realizedVariance, returns } = columns;
  const days = (realizedVariance ?? returns)?.length ?? 0;
  return prepareHistory({ ...dailySeries({ days, kind: realizedVariance ? 'realized' : 'returns' }), columns }).history;
}

interface Settings {
  options?: object;
  step?: Step;
  purpose?: 'final' | 'rolling';
}

/** Fits a model to a whole history, to summarise it or to predict from its end. */
export async function fitTo(model: Model, history: MarketHistory, settings: Settings = {}) {
  const { options = {}, step = 'day', purpose = 'final' } = settings;
  const fit = await model.fit(history, { step, purpose, options: model.options.parse(options) }, createContext('fit'));
  const predict = (targets: Target[], drawCount = 0) => {
    const future = futureSteps(history, step, horizonOf(targets));
    return model.predictor(fit)(history, { targets, future, drawCount, random: createStream('draws') });
  };
  return { fit, predict, summarise: () => model.summarise(fit, history) };
}
