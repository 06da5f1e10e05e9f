import { previousTradingDay } from '../../market/calendar.ts';
import type { FutureSteps } from '../../market/history.ts';
import type { Market } from '../../market/series.ts';
import { DAY } from '../../market/zone.ts';
import { FadingMean } from '../../numeric/fading-mean.ts';
import type { CoefficientPrior } from '../../numeric/gamma-regression.ts';
import { GrowingColumn } from '../../numeric/growing-column.ts';
import { finite, mean, variance } from '../../numeric/statistics.ts';
import type { VarianceSeries } from '../variance-series.ts';
import { calendarTerm, calendarTermsFor, type DayClassifier, dayClassifier } from './calendar-terms.ts';
import { MARKET_TERMS, type MarketRow, marketTerms, outsideTerms } from './market-terms.ts';
import { type OutsideName, signalsOf, usefulSeries } from './outside-series.ts';

/**
 * The covariates that a window offers. Their coefficients come in this order: one for each calendar term,
 * then a fast and a slow one for each market term.
 */
export interface CovariatePlan {
  /** The names of the calendar terms; none for slots, weeks, months and undated rows. */
  calendar: string[];
  /** The market terms by name, with each one's mean and standard deviation in the window. */
  market: { name: string; centre: number; deviation: number }[];
  /** The series from outside that some of those terms are made from. */
  outside?: OutsideName[];
  /** What is left of a fast and of a slow effect after one step. */
  decays: [fast: number, slow: number];
}

export interface Covariates {
  /** Of each row, the bits of its `DayClassifier`. */
  kinds: Float64Array;
  /** Of each market term in the plan, its standardised value in each row; 0 where unknown. */
  news: Float64Array[];
}

/** The half-lives of the fast and the slow effect, in steps. */
export const HALF_LIVES = { day: [1, 15], '15m': [3, 80] };

const MONTH_HALF_LIFE = 25;
const LEAST_OUTSIDE_ROWS = 30;

/** Calls `visit` on each row that it has not yet seen. */
function followRows(names: OutsideName[], visit: (row: MarketRow) => void): (series: VarianceSeries) => void {
  let row = 0;
  let level = 0;
  const month = new FadingMean(MONTH_HALF_LIFE);
  return ({ rows, values, factors, stepsPerDay, noisy, history }) => {
    const weight = noisy ? 0.06 : 0.2;
    const outside = names.map((name) => signalsOf(history, name));
    for (; row < values.length; row++) {
      level += Math.max(weight, 1 / (row + 1)) * (values[row] - level);
      const height = names.length > 0 ? Math.log(level / month.add(values[row])) : NaN;
      visit({ rows, row, outside, height, returnScale: Math.sqrt(stepsPerDay / (factors[row] * level)) });
    }
  };
}

/** The series' own covariates are a choice. Those from outside were chosen by attaching them. */
export function planCovariates(series: VarianceSeries, wanted: boolean): CovariatePlan {
  const [fast, slow] = HALF_LIVES[series.step].map((steps) => 0.5 ** (1 / steps));
  const outside = usefulSeries(series).map(({ name, role }) => ({ name, role }));
  const own = wanted ? MARKET_TERMS : [];
  const terms = [...own, ...outsideTerms(outside)];
  const columns = terms.map(() => new Float64Array(series.values.length));
  followRows(outside, (row) => terms.forEach((term, i) => (columns[i][row.row] = term.of(row))))(series);
  const market = columns.flatMap((column, i) => {
    const known = finite(column);
    const deviation = Math.sqrt(variance(known));
    const isKnownEnough = known.length > (i < own.length ? column.length / 4 : LEAST_OUTSIDE_ROWS);
    return isKnownEnough && deviation > 1e-3 ? { name: terms[i].name, centre: mean(known), deviation } : [];
  });
  const calendar =
    wanted && series.step === 'day' && series.history.dated && !series.history.period
      ? calendarTermsFor(series.history.market)
      : [];
  return { calendar, market, outside, decays: [fast, slow] };
}

export function priorsOf(plan: CovariatePlan): CoefficientPrior[] {
  return [
    ...plan.calendar.map(calendarTerm),
    ...marketTerms(plan).flatMap(({ deviations, means }) =>
      deviations.map((deviation, i) => ({ mean: means?.[i] ?? 0, deviation })),
    ),
  ];
}

/** Follows a growing series. */
export function followCovariates(plan: CovariatePlan): (series: VarianceSeries) => Covariates {
  const kinds = new GrowingColumn();
  const news = plan.market.map(() => new GrowingColumn());
  let classify: DayClassifier;
  const terms = marketTerms(plan);
  const follow = followRows(plan.outside ?? [], (row) => {
    const { time } = row.rows;
    kinds.push(plan.calendar.length > 0 ? classify(time[row.row], row.row > 0 ? time[row.row - 1] : time[0] - DAY) : 0);
    plan.market.forEach(({ centre, deviation }, i) => {
      const value = (terms[i].of(row) - centre) / deviation;
      news[i].push(Number.isFinite(value) ? Math.max(-6, Math.min(6, value)) : 0);
    });
  });
  return (series) => {
    classify ??= dayClassifier(plan.calendar, series.history.market);
    follow(series);
    return { kinds: kinds.view(), news: news.map((column) => column.view()) };
  };
}

/** The kinds of the `horizon` steps after a series. */
export function futureKinds(plan: CovariatePlan, market: Market, { time }: FutureSteps, horizon: number): Float64Array {
  const kinds = new Float64Array(horizon);
  const classify = dayClassifier(plan.calendar, market);
  for (let step = 0; plan.calendar.length > 0 && step < horizon; step++) {
    // By the calendar, not by the gaps between a backtest's later rows: a live forecast could not know those closures.
    kinds[step] = classify(time[step], previousTradingDay(time[step], market));
  }
  return kinds;
}

/** One regressor a coefficient. A market term's is the fading sum of its news in earlier rows. */
export function regressorsOf(plan: CovariatePlan, { kinds, news }: Covariates): Float64Array[] {
  const calendar = plan.calendar.map((_, term) => {
    const column = new Float64Array(kinds.length);
    for (let row = 0; row < column.length; row++) column[row] = (kinds[row] >> term) & 1;
    return column;
  });
  const market = news.flatMap((values) =>
    plan.decays.map((decay) => {
      const column = new Float64Array(values.length);
      for (let row = 1; row < column.length; row++) column[row] = decay * column[row - 1] + values[row - 1];
      return column;
    }),
  );
  return [...calendar, ...market];
}
