/** One asset's part of the backtest of a book. */
import type { WorkContext } from '../../core/work.ts';
import type { MarketHistory } from '../../market/history.ts';
import type { Model } from '../../models/model.ts';
import { checkPrediction, singleSteps } from '../../models/prediction.ts';
import { expectedSquares, simulateReturns } from '../../models/returns/price-paths.ts';
import { estimateReturnLaw } from '../../models/returns/return-law.ts';
import { calendarAfter, type FailedFold, type Origin, walkForward } from '../../models/walk-forward.ts';
import type { OriginRange } from '../backtest/plan.ts';
import { type AssetVariances, condenseDraws, sumMoves, variancesOf } from './outlook.ts';
import { countsUpTo } from './panel.ts';

/** Origins count the book's rows. */
export interface BookWalk {
  dates: Float64Array;
  origins: OriginRange;
  refitEvery: number;
  /** The days that each fit sees. */
  windowDays: number;
  /** How many of the book's days are forecast from each origin. */
  reach: number;
  drawCount: number;
}

export interface AssetWalk {
  /** `reach` values for each origin, NaN where there is no forecast. */
  total: Float32Array;
  shared: Float32Array;
  /** From the first origin of each fit: the law of each day, and its variance, events aside. */
  shapes: ({ laws: Float32Array[]; variances: AssetVariances } | undefined)[];
  failures: FailedFold[];
}

export async function walkAsset(
  model: Model,
  options: unknown,
  history: MarketHistory,
  walk: BookWalk,
  context: WorkContext,
): Promise<AssetWalk> {
  const { dates, origins, refitEvery, windowDays, reach } = walk;
  const counts = countsUpTo(history.days.time, dates);
  const size = (origins.end - origins.first) * reach;
  const [total, shared] = [new Float32Array(size).fill(NaN), new Float32Array(size).fill(NaN)];
  const shapes: AssetWalk['shapes'] = [];
  const folds = [];
  for (let at = origins.first; at < origins.end; at += refitEvery) {
    const first = counts[at - 1];
    folds.push({
      start: Math.max(0, first - windowDays),
      first,
      end: counts[Math.min(origins.end, at + refitEvery) - 2] + 1,
    });
  }

  function forecast({ origin, known, predict, random }: Origin, bookOrigin: number): void {
    const index = bookOrigin - origins.first;
    const ends = counts.slice(bookOrigin, bookOrigin + reach).map((count) => count - origin);
    const stepCount = Math.max(1, ends[ends.length - 1]);
    const future = calendarAfter(history, 'day', origin, stepCount);
    if (future.time.length < stepCount) return;
    const drawCount = index % refitEvery === 0 ? walk.drawCount : 0;
    const prediction = checkPrediction(predict(known, { targets: singleSteps(stepCount), future, drawCount, random }));
    const request = {
      history: known,
      step: 'day' as const,
      prediction: prediction.events?.ordinary ?? prediction,
      future,
      stepCount,
    };
    const ordinary = expectedSquares(request) ?? new Float64Array(0);
    const variances = variancesOf(ordinary, prediction.events?.effects ?? [], ends);
    total.set(variances.total, index * reach);
    shared.set(variances.shared, index * reach);
    const law = drawCount > 0 && estimateReturnLaw(known, 'day');
    if (!law) return;
    const { moves } = simulateReturns(law, { ...request, repeats: 1, random });
    shapes[index / refitEvery] = {
      laws: sumMoves(moves, ends).map((draws) => condenseDraws(draws, drawCount)),
      variances: variancesOf(ordinary, [], ends),
    };
  }

  // On the asset's holiday the book moves on, so one of its origins can serve several of the book's.
  let next = origins.first;
  const request = { step: 'day', options, purpose: 'rolling', folds, stride: 1 } as const;
  const { failures } = await walkForward(model, history, request, context, (at) => {
    for (; next < origins.end && counts[next - 1] <= at.origin; next++)
      if (counts[next - 1] === at.origin) forecast(at, next);
  });
  return { total, shared, shapes, failures };
}
