import { type MarketHistory, measuresAt } from '../../market/history.ts';
import { finite, mean } from '../../numeric/statistics.ts';
import { type DriftPosterior, driftPosterior } from '../../processes/harris/price-equation.ts';
import type { AdjustedMeasures, Recipe } from './recipe.ts';

/** The jumps that were taken out, to be drawn again. Sizes are relative to the variance that was expected of their row. */
export interface PastJumps {
  /** The share of the rows with any movement that had one. */
  share: number;
  variances: Float64Array;
  returns: Float64Array;
}

/** What lies between the spot variance and the observed rows. */
export interface PriceModel {
  jumps: PastJumps;
  /** The share of rows in which the price did not move. */
  zeroShare: number;
  /** Null where the data have no returns. */
  drift: DriftPosterior | null;
  /** The posterior that forecasts draw from. */
  forecastDrift: DriftPosterior | null;
  /** The variance of a row's return over its measured variance, which bid-ask bounce or averaged prices move from 1. */
  returnScale: number;
}

/**
 * Prior standard deviations of a day's drift, from mu and from beta, as shares of a day's volatility. The wide one lets
 * the sample speak. But a sample's drift is mostly luck, which the narrow one keeps out of forecasts.
 */
const WIDE_PRIOR = 1;
const NARROW_PRIOR = 0.03;
/** The belief that `returnScale` is 1 weighs as much as this many rows. */
const SCALE_PRIOR_ROWS = 30;

function pastJumps(recipe: Recipe, history: MarketHistory, expected: Float64Array, rowCount: number): PastJumps {
  const { variance, continuous, jumpReturns } = measuresAt(history, recipe.resolution);
  const { firstRow, rowsPerDay } = recipe;
  const rows = [...expected.keys()].filter((i) => variance[firstRow + i] > continuous[firstRow + i]);
  return {
    share: rows.length / rowCount,
    variances: Float64Array.from(rows, (i) => (variance[firstRow + i] - continuous[firstRow + i]) / expected[i]),
    returns: Float64Array.from(rows, (i) => (jumpReturns[firstRow + i] || 0) / Math.sqrt(expected[i] / rowsPerDay)),
  };
}

/**
 * `levels.expected` is each row's adjusted variance as foreseen from the rows before it, and `levels.spot` the one that
 * stands for it in the price equation.
 */
export function fitPriceModel(
  recipe: Recipe,
  history: MarketHistory,
  { values, factors }: AdjustedMeasures,
  levels: { expected: Float64Array; spot: Float64Array },
  shrinksDrift: boolean,
): PriceModel {
  const { firstRow, rowsPerDay } = recipe;
  const rows = measuresAt(history, recipe.resolution);
  const measured = finite(values);
  const expected = levels.expected.map((level, i) => level * factors[i]);
  const returns = values.map((_, i) => rows.returns[firstRow + i] - (rows.jumpReturns[firstRow + i] || 0));
  let [squares, measures, count] = [SCALE_PRIOR_ROWS, SCALE_PRIOR_ROWS, 0];
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(returns[i] + values[i])) continue;
    squares += (returns[i] ** 2 * rowsPerDay) / expected[i];
    measures += values[i] / levels.expected[i];
    count++;
  }
  const returnScale = squares / measures;
  const typical = mean(measured) * returnScale;
  const steps = {
    returns,
    lengths: returns.map(() => 1 / rowsPerDay),
    variances: levels.spot.map((level, i) => (level * factors[i] * returnScale) / rowsPerDay),
  };
  const driftUnder = (share: number): DriftPosterior | null =>
    count > measured.length / 2
      ? driftPosterior(steps, { meanMu: 0, varMu: share ** 2 * typical, meanBeta: 0, varBeta: share ** 2 / typical })
      : null;
  const zeros = rows.variance.subarray(firstRow, firstRow + values.length).filter((value) => value === 0).length;
  return {
    jumps: pastJumps(recipe, history, expected, measured.length - zeros),
    zeroShare: zeros / measured.length,
    drift: driftUnder(WIDE_PRIOR),
    forecastDrift: driftUnder(shrinksDrift ? NARROW_PRIOR : WIDE_PRIOR),
    returnScale,
  };
}
