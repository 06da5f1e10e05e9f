import { InputError } from '../core/errors.ts';
import { formatFixed } from '../core/wording/numbers.ts';
import { type MarketHistory, measuresAt, type Step, type StepMeasures, stepsPerDay } from '../market/history.ts';
import { estimatePeriodicity, periodicFactor, type Periodicity } from '../market/periodicity.ts';
import { GrowingColumn } from '../numeric/growing-column.ts';
import { finite, mean } from '../numeric/statistics.ts';

/** A history's variance at one step, in percent squared per day, with the intraday pattern divided out. */
export interface VarianceSeries {
  step: Step;
  /** A step lasts 1 / stepsPerDay days. */
  stepsPerDay: number;
  /** Positive and without gaps, so safe in logs and filters. */
  values: Float64Array;
  /** As measured: NaN where missing, and possibly 0. Errors are measured against these. */
  observed: Float64Array;
  /** The pattern that was divided out; 1 for days. */
  factors: Float64Array;
  /** The history's own rows, untouched. */
  rows: StepMeasures;
  /** The largest of `values`. */
  peak: number;
  history: MarketHistory;
  /** See `isNoisy`. */
  noisy: boolean;
}

/** What a fit learns about turning a history into a series. */
export interface SeriesRecipe {
  step: Step;
  periodicity: Periodicity | null;
  /** The mean of the first observations, which starts the running level. */
  startLevel: number;
  noisy: boolean;
}

const FEW_RETURNS = 4;
const STILL_DAYS = 4;
const LEVEL_WEIGHT = 0.1;
const FLOOR_SHARE = 0.05;

/** No row counts for more than this many times its forecast, so that an unadjusted split does not lift every forecast. */
export const LARGEST_RATIO = 30;

/** The mean of observed over forecast, which may be NaN where missing. */
export function meanRatio(ratios: Float64Array): number {
  let total = 0;
  let count = 0;
  for (let row = 0; row < ratios.length; row++) {
    total += Math.min(LARGEST_RATIO, ratios[row]) || 0;
    count += Number(ratios[row] >= 0);
  }
  return total / count;
}

/** Refuses variances of which fewer than `least` are positive. */
export function requireMoves(variances: Float64Array, step: Step, least: number): void {
  let count = 0;
  for (let row = 0; row < variances.length && count < least; row++) count += Number(variances[row] > 0);
  if (count >= least) return;
  const unit = step === 'day' ? 'day' : 'slot';
  throw new InputError(
    `There are too few ${unit}s with a move in price: the data hold ${formatFixed(count)}, and the model needs ${least}.`,
    'Use a longer history, or check that the right column was read.',
  );
}

/** Whether a typical row sums so few returns that it is often near 0. */
export function isNoisy({ variance, returnCount }: StepMeasures): boolean {
  let balance = 0;
  for (let row = 0; row < variance.length; row++)
    if (variance[row] > 0) balance += returnCount[row] < FEW_RETURNS ? 1 : -1;
  return balance > 0;
}

export function seriesRecipe(history: MarketHistory, step: Step): SeriesRecipe {
  const rows = measuresAt(history, step);
  requireMoves(rows.variance, step, 2);
  const start = rows.variance.findIndex((value) => value > 0);
  const firstMonth = rows.variance.subarray(start, start + 22 * stepsPerDay(history, step));
  return {
    step,
    periodicity: step === 'day' ? null : estimatePeriodicity(history),
    startLevel: mean(finite(firstMonth)),
    noisy: isNoisy(rows),
  };
}

/**
 * Follows a growing history, at a cost proportional to its new rows. A gap takes the running level of the rows before
 * it. A zero, and the near-zero of a noisy proxy, is raised to a small share of that level. A market counts as closed once
 * it has not moved for a whole day of many returns, or for several days of few.
 */
export function followSeries(recipe: SeriesRecipe): (history: MarketHistory) => VarianceSeries {
  const { step, periodicity, startLevel, noisy } = recipe;
  const values = new GrowingColumn();
  const observed = new GrowingColumn();
  const factors = new GrowingColumn();
  // Numbers that a closure keeps are boxed on every change, so the loop works on copies.
  let state = { level: startLevel, stillSteps: 0, peak: 0 };
  return (history) => {
    const rows = measuresAt(history, step);
    const perDay = stepsPerDay(history, step);
    let { level, stillSteps, peak } = state;
    for (let row = values.length; row < rows.variance.length; row++) {
      const factor = periodicity ? periodicFactor(periodicity, rows.weekday[row], row % perDay) : 1;
      stillSteps = rows.variance[row] > 0 ? 0 : stillSteps + 1;
      const closed = rows.variance[row] === 0 && stillSteps >= perDay * (noisy ? STILL_DAYS : 1);
      const measured = closed ? NaN : rows.variance[row] / factor;
      const floor = noisy || measured === 0 ? FLOOR_SHARE * level : 0;
      const value = Number.isNaN(measured) ? level : Math.max(measured, floor);
      level = Math.max(level + LEVEL_WEIGHT * (value - level), 1e-6 * startLevel);
      if (value > peak) peak = value;
      values.push(value);
      observed.push(measured);
      factors.push(factor);
    }
    state = { level, stillSteps, peak };
    const columns = { values: values.view(), observed: observed.view(), factors: factors.view() };
    return { step, stepsPerDay: perDay, ...columns, rows, peak, history, noisy };
  };
}
