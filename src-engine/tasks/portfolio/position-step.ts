/** One position's part of a book's forecast. */
import { createContext, defineParallelStep, type WorkContext } from '../../core/work.ts';
import { calendarWarnings, type ComingEvent, comingEvents } from '../../evaluation/forecast/coming-events.ts';
import { simulateForecast } from '../../evaluation/forecast/paths.ts';
import { REALIZED_DAYS } from '../../evaluation/portfolio/correlation.ts';
import type { AssetOutlook } from '../../evaluation/portfolio/forecast.ts';
import { condenseDraws, sumMoves, variancesOf } from '../../evaluation/portfolio/outlook.ts';
import { type AssetDays, assetDaysOf, countsUpTo } from '../../evaluation/portfolio/panel.ts';
import { InputError } from '../../core/errors.ts';
import { futureSteps, nextTradingDay } from '../../market/calendar.ts';
import type { MarketHistory } from '../../market/history.ts';
import type { Market } from '../../market/series.ts';
import { DAY } from '../../market/zone.ts';
import { createStream } from '../../random/stream.ts';
import { orFailure, type SymbolFailure } from '../many/batches.ts';
import { fitForList, type ListFit, stillServes } from '../many/list-fit.ts';
import { type MemberRequest, preparePooled } from '../many/pooling.ts';
import { requireDailyReturns } from './holdings.ts';

export interface PositionRequest extends MemberRequest {
  fit: ListFit | null;
  /** Of the gross value. */
  share: number;
  /** The book's market, and the date of its last row. */
  market: Market;
  bookEnd: number;
  horizon: number;
  drawCount: number;
  isAlone: boolean;
  /** The run's own, so that an asset has the paths of its row in the watchlist. */
  seed: string;
}

export interface PositionForecast {
  symbol: string;
  days: AssetDays;
  outlook: AssetOutlook;
  events: ComingEvent[];
  warnings: string[];
}

/** Markets differ in their holidays by up to this long. */
export const LONGEST_LAG = 5 * DAY;

/** The noise in the laws of many small positions averages out, so each is drawn that many times less often. */
const SMALL_SHARE = 0.02;
const SMALL_THINNING = 4;

/** How many of its own steps an asset has taken by each of the book's days. Stale data are matched day for day. */
function stepEnds(history: MarketHistory, { market, bookEnd, horizon }: PositionRequest): Int32Array {
  const { time } = history.days;
  const dayForDay = new Int32Array(horizon).map((_, day) => day + 1);
  if (history.market.calendar === market.calendar || Math.abs(time[time.length - 1] - bookEnd) > LONGEST_LAG)
    return dayForDay;
  const dates = new Float64Array(horizon);
  for (let day = 0; day < horizon; day++) dates[day] = nextTradingDay(dates[day - 1] ?? bookEnd, market);
  return countsUpTo(
    futureSteps(history, 'day', Math.ceil((dates[horizon - 1] - bookEnd + LONGEST_LAG) / DAY)).time,
    dates,
  );
}

async function forecastPosition(request: PositionRequest, context: WorkContext): Promise<PositionForecast> {
  const { member, settings, drawCount } = request;
  const prepared = preparePooled(request);
  const { model, history } = prepared;
  requireDailyReturns(history);
  const fit =
    request.fit && stillServes(request.fit, prepared, settings)
      ? request.fit
      : await fitForList(prepared, settings, context);
  const ends = stepEnds(history, request);
  const ownDraws = request.share < SMALL_SHARE ? Math.ceil(drawCount / SMALL_THINNING) : drawCount;
  const plan = { step: 'day', horizon: Math.max(1, ends[ends.length - 1]), drawCount: ownDraws } as const;
  const paths = simulateForecast(model.predictor(fit.fit), history, plan, createStream(context.seed, 'forecast'));
  if (!paths.moves) throw new InputError('It has too few returns.', 'Import a longer history.');
  const moves = sumMoves(paths.moves, ends);
  return {
    symbol: member.dataset.name,
    days: assetDaysOf(history, REALIZED_DAYS),
    outlook: {
      ...variancesOf(paths.ordinary, paths.effects, ends),
      laws: moves.map((draws) => condenseDraws(draws, drawCount)),
      moves: request.isAlone ? moves : undefined,
    },
    events: comingEvents(paths),
    warnings: [...prepared.dataWarnings, ...calendarWarnings(paths), ...fit.warnings],
  };
}

type OwnPart = Pick<PositionRequest, 'member' | 'fit' | 'share'>;

/** Several positions go together, since the list's pool is larger than a position's own data and is copied with each chunk. */
export interface PositionGroup extends Omit<PositionRequest, keyof OwnPart> {
  positions: OwnPart[];
}

export const positionStep = defineParallelStep(
  'portfolio-positions',
  async ({ positions, ...shared }: PositionGroup, { progress }) => {
    const outcomes: (PositionForecast | SymbolFailure)[] = [];
    for (const [i, own] of positions.entries()) {
      const context = createContext(shared.seed, (fraction) =>
        progress((i + fraction) / positions.length, 'Forecasting the positions'),
      );
      outcomes.push(await orFailure(own.member.dataset.name, () => forecastPosition({ ...shared, ...own }, context)));
    }
    return outcomes;
  },
);
