/** A series' state as the regression sees it: recent averages over its long-run level. */
import { FadingMean } from '../../numeric/fading-mean.ts';
import { GrowingColumn } from '../../numeric/growing-column.ts';
import type { VarianceTarget } from '../model.ts';
import { totalReturn } from '../returns/return-law.ts';
import type { VarianceSeries } from '../variance-series.ts';

const VARIANCE_HALF_LIVES = [1, 5, 25, 125];
const RETURN_HALF_LIVES = [2, 15];
const MONTH_HALF_LIFE = 25;
const LONG_RUN_HALF_LIFE = 500;
/** Keeps the log of an average finite after days on which the price stood still. */
const FLOOR = 0.02;
/** A squared return counts for at most this many times its recent level in the month's average, and in the long-run one. */
const LARGEST_RECENT = 8;
const LARGEST_LONG_RUN = 100;
const LARGEST_SCALED_RETURN = 5;

export const OWN_SIGNALS = [
  { name: 'lastDay', label: 'the variance of the last day or two' },
  { name: 'lastWeek', label: 'the variance of the last week' },
  { name: 'lastMonth', label: 'the variance of the last month' },
  { name: 'lastHalfYear', label: 'the variance of the last half year' },
  { name: 'squaredReturns', label: "the last month's squared returns" },
  { name: 'leverageFast', label: 'a rise in price over the last days', driver: 'leverage' },
  { name: 'leverageSlow', label: 'a rise in price over the last weeks', driver: 'leverage' },
];

/** The own signals whose means over a list make its common volatility, in the order of that series' signals. */
export const COMMON_SIGNALS = [0, 1, 2, 3, 5];

export interface OwnState {
  /** One column for each of OWN_SIGNALS, as known at the end of each day. */
  signals: Float64Array[];
  /** The long-run level of each target, in percent squared a day. */
  levels: Record<VarianceTarget, Float64Array>;
}

/** Follows a growing series. */
export function followOwnState(): (series: VarianceSeries) => OwnState {
  const columns = OWN_SIGNALS.map(() => new GrowingColumn());
  const [measuredLevel, closeLevel] = [new GrowingColumn(), new GrowingColumn()];
  const averages = VARIANCE_HALF_LIVES.map((halfLife) => new FadingMean(halfLife));
  const trends = RETURN_HALF_LIVES.map((halfLife) => new FadingMean(halfLife));
  const [recent, recentSquares] = [new FadingMean(MONTH_HALF_LIFE), new FadingMean(MONTH_HALF_LIFE)];
  const [longRun, longRunSquares, usualSquares] = [0, 1, 2].map(() => new FadingMean(LONG_RUN_HALF_LIFE));
  return ({ values, observed, rows }) => {
    for (let row = measuredLevel.length; row < values.length; row++) {
      const value = row > 0 && Number.isNaN(observed[row]) ? NaN : values[row];
      const move = Number.isNaN(observed[row]) ? NaN : totalReturn(rows, row);
      const before = recent.value || Infinity;
      const level = longRun.add(value);
      const scale = Math.sqrt(recent.add(value + (rows.gapReturns[row] ** 2 || 0)));
      const square = Math.min(move * move, LARGEST_RECENT * before);
      let column = 0;
      for (const average of averages) columns[column++].push(Math.log(average.add(value) / level + FLOOR));
      // Without returns, the month's measured variance stands in for their squares, so that the weights still add up.
      const ofSquares = recentSquares.add(square) / usualSquares.add(square);
      columns[column++].push(Math.log((Number.isNaN(ofSquares) ? recent.value / level : ofSquares) + FLOOR));
      const scaled = Math.max(-LARGEST_SCALED_RETURN, Math.min(LARGEST_SCALED_RETURN, move / scale));
      for (const trend of trends) columns[column++].push(trend.add(scaled) || 0);
      measuredLevel.push(level);
      closeLevel.push(
        Math.max(0.2 * level, longRunSquares.add(Math.min(move * move, LARGEST_LONG_RUN * before)) || level),
      );
    }
    return {
      signals: columns.map((column) => column.view()),
      levels: { measured: measuredLevel.view(), 'close-to-close': closeLevel.view() },
    };
  };
}
