import { futureSteps } from '../../market/calendar.ts';
import { type MarketHistory, measuresAt, type Step } from '../../market/history.ts';
import type { Predictor } from '../../models/model.ts';
import { checkPrediction, singleSteps } from '../../models/prediction.ts';
import type { RandomStream } from '../../random/stream.ts';
import { simulateReturns } from '../risk/price-paths.ts';
import { estimateReturnLaw } from '../risk/return-law.ts';
import { Timeline } from '../timeline.ts';

/** One quantity's predictive mean and draws, in percent squared a day. */
export interface VarianceDraws {
  mean: number;
  draws: Float64Array;
}

/** The simulated futures of a history. Draw i of everything belongs to the same future. */
export interface ForecastPaths {
  history: MarketHistory;
  step: Step;
  timeline: Timeline;
  /** The number of rows known, so the row of the first step. */
  origin: number;
  steps: VarianceDraws[];
  /** Of all the steps. */
  average: VarianceDraws;
  /** Log returns in percent from the origin to each step; null where the data have neither prices nor returns. */
  returns: Float64Array[] | null;
  /** Null where the data have no prices. */
  prices: { last: number; paths: Float64Array[] } | null;
}

export function simulateForecast(
  predict: Predictor,
  history: MarketHistory,
  { step, horizon, drawCount }: { step: Step; horizon: number; drawCount: number },
  random: RandomStream,
): ForecastPaths {
  const { variance, close } = measuresAt(history, step);
  const future = futureSteps(history, step, horizon);
  const targets = [...singleSteps(horizon), ...(horizon > 1 ? [{ first: 1, last: horizon }] : [])];
  const prediction = checkPrediction(predict(history, { targets, future, drawCount, random }));
  const quantities = prediction.draws.map((draws, i) => ({ mean: prediction.mean[i], draws }));

  const law = estimateReturnLaw(history, step);
  const returns = law && simulateReturns(law, { prediction, slots: future.slot, repeats: 1, random });
  const last = close.reduce((latest, price) => (Number.isNaN(price) ? latest : price), NaN);
  const pricesOf = (path: Float64Array) => path.map((logReturn) => last * Math.exp(logReturn / 100));
  return {
    history,
    step,
    returns,
    timeline: new Timeline(history, step, future),
    origin: variance.length,
    steps: quantities.slice(0, horizon),
    average: quantities[quantities.length - 1],
    prices: returns && last > 0 ? { last, paths: returns.map(pricesOf) } : null,
  };
}
