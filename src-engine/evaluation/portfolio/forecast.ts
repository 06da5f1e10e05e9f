/** The forecast of a book, from those of its assets. */
import { futureSteps } from '../../market/calendar.ts';
import { accumulate } from '../../models/returns/price-paths.ts';
import type { RandomStream } from '../../random/stream.ts';
import { type ForecastPaths, termsOf } from '../forecast/paths.ts';
import { tailRisks } from '../risk/tail.ts';
import type { RiskRow } from '../forecast/summary.ts';
import { Timeline } from '../timeline.ts';
import { type Book, weightsOf } from './book.ts';
import type { BookCalendar } from './calendar.ts';
import { shortfallParts, volatilityParts } from './contributions.ts';
import { CorrelationFilter, weeklyCorrelations } from './correlation.ts';
import { bookVariance, meanCovariance } from './covariance.ts';
import { bookMoves, bookProfits, matchVariances, simulateJointly } from './joint-paths.ts';
import { type AssetVariances, variancesByDay } from './outlook.ts';
import { bookHistory, type ReturnPanel } from './panel.ts';

export interface AssetOutlook extends AssetVariances {
  /** The condensed draws of each of the book's days. */
  laws: Float32Array[];
  /** Its whole paths, where it is the book's only asset and so needs no pairing. */
  moves?: Float64Array[];
}

export interface BookRequest {
  book: Book;
  calendar: BookCalendar;
  panel: ReturnPanel;
  outlooks: AssetOutlook[];
  riskLevels: number[];
  drawCount: number;
  random: RandomStream;
}

export interface BookForecast {
  /** Of the book's return at constant weights. */
  paths: ForecastPaths;
  /** In money: for each day ahead, one a path. */
  profits: Float64Array[];
  /** In money. */
  risk: RiskRow[];
  /** The mean over the horizon, in percent squared a day. */
  covariance: Float64Array;
  /** Present where the markets close at different hours. */
  weeklyCorrelations: Float64Array | null;
  isRealized: boolean;
  /** In percent a day. */
  volatilityParts: Float64Array;
  /** Of the last row of `risk`. */
  shortfallParts: Float64Array;
}

export function forecastBook({
  book,
  calendar,
  panel,
  outlooks,
  riskLevels,
  drawCount,
  random,
}: BookRequest): BookForecast {
  const [weights, values] = [weightsOf(book), Float64Array.from(book.exposures, ({ value }) => value)];
  const origin = panel.dates.length;
  const days = variancesByDay(outlooks);
  const filter = new CorrelationFilter(panel, origin);
  const [state, { standIns }] = [filter.stateAt(origin), filter];
  const expected = Float64Array.from(days, (day) => bookVariance(state, day, weights));
  const [{ moves: own }] = outlooks;
  const laws = outlooks.map((outlook) => outlook.laws);
  const moves = own ? [own] : simulateJointly({ panel, origin, standIns, days, laws, drawCount, random });
  if (!own) matchVariances(moves, weights, expected);

  const history = bookHistory(panel, weights, calendar);
  const future = futureSteps(history, 'day', days.length);
  const timeline = new Timeline(history, 'day', future);
  const daily = bookMoves(moves, weights);
  const terms = termsOf(accumulate(daily, 'square'), expected, 1);
  const profits = bookProfits(moves, values, days.length);
  const risk = profits.flatMap((draws, day) =>
    tailRisks(draws, riskLevels, 1, true).map((tail, i) => ({
      target: timeline.value(origin + day),
      horizon: day + 1,
      level: riskLevels[i],
      ...tail,
    })),
  );
  const covariance = meanCovariance(state, days);
  return {
    paths: {
      history,
      step: 'day',
      timeline,
      origin,
      future,
      steps: daily.map((draws, day) => ({ mean: expected[day], draws: draws.map((move) => move * move) })),
      average: terms[terms.length - 1],
      basis: 'close-to-close',
      terms,
      ordinary: expected,
      effects: [],
      moves: daily,
      returns: null,
      prices: null,
    },
    profits,
    risk,
    covariance,
    weeklyCorrelations: panel.isSynchronous ? null : weeklyCorrelations(panel, standIns),
    isRealized: filter.isRealized && weights.length > 1,
    volatilityParts: volatilityParts(covariance, weights),
    shortfallParts: shortfallParts(moves, values, profits[days.length - 1], risk[risk.length - 1]),
  };
}
