/** One symbol's part of a refresh. */
import { formatInstant } from '../../core/wording/instants.ts';
import { createContext, defineParallelStep, type WorkContext } from '../../core/work.ts';
import { calendarWarnings } from '../../evaluation/forecast/coming-events.ts';
import { pastVariances } from '../../evaluation/forecast/past-volatility.ts';
import { simulateForecast } from '../../evaluation/forecast/paths.ts';
import { smoothSpreads } from '../../evaluation/forecast/spread.ts';
import { scaleOf } from '../../evaluation/scale.ts';
import {
  brokenLimit,
  liveForecastOf,
  moveLimitsOf,
  moveOn,
  scoreForecasts,
} from '../../evaluation/watchlist/live-record.ts';
import { againstOwnPast, nextEventOf, type WatchlistRow, watchlistRowShape } from '../../evaluation/watchlist/row.ts';
import { sliceHistory } from '../../market/history.ts';
import { isPooled } from '../../market/outside/outside.ts';
import { DAY } from '../../market/zone.ts';
import { createStream } from '../../random/stream.ts';
import { orFailure } from './batches.ts';
import { fitForList, stillServes } from './list-fit.ts';
import { type MemberRequest, preparePooled } from './pooling.ts';
import type { SymbolMemory, SymbolResult } from './watchlist-store.ts';

export interface SymbolRequest extends MemberRequest, SymbolMemory {
  horizon: number;
  levels: number[];
  drawCount: number;
  /** The run's own, so that a row does not depend on its place in the list. */
  seed: string;
  /** The time of the last row of most symbols. */
  listEnd: number;
}

/** Markets differ in their holidays by up to this long. */
const LONGEST_LAG = 5 * DAY;

async function refreshSymbol(request: SymbolRequest, context: WorkContext): Promise<SymbolResult> {
  const { member, settings, horizon, levels, drawCount, open, listEnd } = request;
  const prepared = preparePooled(request);
  const { model, history } = prepared;
  const { time } = history.days;
  const today = time.length - 1;
  const kept = request.fit && stillServes(request.fit, prepared, settings) ? request.fit : null;
  const fit = kept ?? (await fitForList(prepared, settings, context));
  const predict = model.predictor(fit.fit);
  const simulate = (rowCount: number, horizon: number) =>
    simulateForecast(
      predict,
      sliceHistory(history, 'day', 0, rowCount),
      { step: 'day', horizon, drawCount },
      createStream(context.seed, 'forecast'),
    );

  // Where the list was not refreshed the day before, the limits of the last move are those that it would have given.
  const limits =
    open.find(({ origin }) => origin === time[today - 1]) ??
    (today > model.minimumDays && moveLimitsOf(simulate(today, 1)));
  const paths = simulate(time.length, horizon);
  const scale = scaleOf('volatility', history);
  const live = liveForecastOf(paths, scale);
  const [{ median, bands }] = smoothSpreads([paths.terms[horizon - 1].draws], levels, scale.show);
  const before = open.findLast(({ origin, days }) => origin < live.origin && days === horizon);
  const lastMove = moveOn(history, today);
  const lags = history.dated && !history.period && time[today] < listEnd - LONGEST_LAG;
  const row: WatchlistRow = {
    symbol: member.dataset.name,
    origin: paths.timeline.value(today),
    target: paths.timeline.value(today + horizon),
    days: horizon,
    basis: paths.basis,
    inPoints: history.inPoints ?? false,
    forecast: live.forecast,
    median,
    bands,
    change: before ? live.forecast - before.forecast : null,
    valueAtRisk: live.valueAtRisk,
    lastMove,
    broke: limits && !lags ? brokenLimit(lastMove, limits) : null,
    nextEvent: nextEventOf(paths),
    pooled: isPooled(history.outside),
    fittedTo: paths.timeline.value(fit.rowCount - 1),
    refitted: !kept,
    warnings: [
      ...(lags ? [`Its data end on ${formatInstant(time[today], 'date')}, before those of the list.`] : []),
      ...prepared.dataWarnings,
      ...calendarWarnings(paths),
      ...fit.warnings,
    ],
    ...againstOwnPast(paths, scale),
  };
  const forecasts = history.dated ? [...scoreForecasts(open, history, pastVariances(paths), scale), live] : [];
  // A number that is not finite fails this symbol here, and not the whole list when it is stored.
  return { row: watchlistRowShape.parse(row), fit: kept ? undefined : fit, forecasts };
}

export const watchlistStep = defineParallelStep('watchlist-symbol', (request: SymbolRequest, { progress }) =>
  orFailure(request.member.dataset.name, () =>
    refreshSymbol(
      request,
      createContext(request.seed, (fraction) => progress(fraction, 'Forecasting the symbols')),
    ),
  ),
);
