import { futureSteps } from '../../market/calendar.ts';
import { type FutureSteps, type MarketHistory, measuresAt, type Step, stepsPerDay } from '../../market/history.ts';
import type { EventEffect } from '../../models/events/effects.ts';
import type { Predictor } from '../../models/model.ts';
import { checkPrediction, singleSteps } from '../../models/prediction.ts';
import { hasCloseReturns } from '../../models/returns/close-link.ts';
import { accumulate, expectedSquares, simulateReturns } from '../../models/returns/price-paths.ts';
import { estimateReturnLaw } from '../../models/returns/return-law.ts';
import { cumulativeSums } from '../../numeric/running-sums.ts';
import type { RandomStream } from '../../random/stream.ts';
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
  /** What `terms` measure: close-to-close returns, or where the data have no prices, the variance of the open hours. */
  basis: 'close-to-close' | 'open-hours';
  /** The variance that will be realized from the origin to each step. */
  terms: VarianceDraws[];
  /** Each step's own expected part of the terms, as it would be without events. */
  ordinary: Float64Array;
  effects: EventEffect[];
  future: FutureSteps;
  /** Each step's own log return in percent; null where the data have neither prices nor returns. */
  moves: Float64Array[] | null;
  /** Log returns in percent from the origin to each step; null where the data have neither prices nor returns. */
  returns: Float64Array[] | null;
  /** Null where the data have no prices. */
  prices: { last: number; paths: Float64Array[] } | null;
}

export interface PathPlan {
  step: Step;
  horizon: number;
  drawCount: number;
}

/** Running sums of variance as averages a day. `perDay` is 1 where the steps' values are already rates a day. */
export function termsOf(sums: Float64Array[], expected: Float64Array, perDay: number): VarianceDraws[] {
  const totals = cumulativeSums(expected);
  return sums.map((draws, step) => {
    const scale = perDay / (step + 1);
    for (let path = 0; path < draws.length; path++) draws[path] *= scale;
    return { mean: totals[step] * scale, draws };
  });
}

export function simulateForecast(
  predict: Predictor,
  history: MarketHistory,
  { step, horizon, drawCount }: PathPlan,
  random: RandomStream,
): ForecastPaths {
  const { variance, close } = measuresAt(history, step);
  const future = futureSteps(history, step, horizon);
  const prediction = checkPrediction(predict(history, { targets: singleSteps(horizon), future, drawCount, random }));
  const measured = termsOf(accumulate(prediction.draws, 'value'), prediction.mean, 1);

  const law = estimateReturnLaw(history, step);
  const request = { history, step, prediction, future, stepCount: horizon, repeats: 1, random };
  const simulated = law && simulateReturns(law, request);
  const closes = hasCloseReturns(history) ? simulated : null;
  const returns = simulated && accumulate(simulated.moves, 'value');
  const last = close.findLast(Number.isFinite) ?? NaN;
  const pricesOf = (moves: Float64Array) => {
    const prices = new Float64Array(moves.length);
    for (let i = 0; i < moves.length; i++)
      prices[i] = history.inPoints ? last + moves[i] : last * Math.exp(moves[i] / 100);
    return prices;
  };
  return {
    history,
    step,
    future,
    moves: simulated && simulated.moves,
    returns,
    timeline: new Timeline(history, step, future),
    origin: variance.length,
    steps: prediction.draws.map((draws, i) => ({ mean: prediction.mean[i], draws })),
    average: measured[horizon - 1],
    basis: closes ? 'close-to-close' : 'open-hours',
    terms: closes ? termsOf(accumulate(closes.moves, 'square'), closes.expected, stepsPerDay(history, step)) : measured,
    ordinary: (closes && expectedSquares(request)) ?? (prediction.events?.ordinary ?? prediction).mean,
    effects: prediction.events?.effects ?? [],
    prices: returns && Number.isFinite(last) ? { last, paths: returns.map(pricesOf) } : null,
  };
}
