/** Which of the series given from outside a model is to use. */
import type { MarketHistory } from '../../market/history.ts';
import type { OutsideSeries } from '../../market/outside/outside.ts';
import { fadingMeans } from '../../numeric/fading-mean.ts';
import { leastSquares } from '../../numeric/least-squares.ts';
import { sum } from '../../numeric/statistics.ts';
import type { VarianceSeries } from '../variance-series.ts';

/** The chi-squared value, on two degrees of freedom, that chance passes once in a thousand times. */
const LEAST_EVIDENCE = 13.8;
const LEAST_DAYS = 60;
const OWN_HALF_LIVES = [1, 5, 25];

/** Whether a predictor's signals lower the error of a regression of tomorrow's log variance on its own past. */
function foretells({ signals }: OutsideSeries, own: Float64Array[], response: Float64Array): boolean {
  const weights = response.map((value, row) => Number(Number.isFinite(value + signals[0][row])));
  const count = sum(weights);
  if (count < LEAST_DAYS) return false;
  const known = (column: Float64Array) => column.subarray(0, response.length).map((value) => value || 0);
  const errorWith = (columns: Float64Array[]) =>
    leastSquares(columns.map(known), known(response), weights).residualVariance;
  return count * Math.log(errorWith(own) / errorWith([...own, ...signals])) > LEAST_EVIDENCE;
}

/**
 * An implied volatility, or a list's common one, is known to help. Any other predictor has to show that it does within
 * the window, since each that is only noise would cost accuracy. Predictors are daily, so slots use none.
 */
export function usefulSeries({ history, step, values, observed }: VarianceSeries): OutsideSeries[] {
  const given = step === 'day' ? (history.outside?.series ?? []) : [];
  if (!given.some(({ role }) => role === 'predictor')) return given;
  const own = [values.map(() => 1), ...OWN_HALF_LIVES.map((halfLife) => fadingMeans(values, halfLife).map(Math.log))];
  const response = values.subarray(1).map((value, row) => (Number.isNaN(observed[row + 1]) ? NaN : Math.log(value)));
  return given.filter((series) => series.role !== 'predictor' || foretells(series, own, response));
}

/** A fit's record of a series that it uses. */
export interface OutsideName {
  name: string;
  role: OutsideSeries['role'];
}

export const SIGNAL_COUNTS = { implied: 3, predictor: 2, common: 5 };

/** A series' signals; all NaN if the history lacks it, as when a stored fit forecasts without it. */
export function signalsOf({ days, outside }: MarketHistory, { name, role }: OutsideName): Float64Array[] {
  const found = outside?.series.find((series) => series.name === name && series.role === role);
  return (
    found?.signals ?? new Array<Float64Array>(SIGNAL_COUNTS[role]).fill(new Float64Array(days.time.length).fill(NaN))
  );
}

/** A warning for each predictor that the history offers and the fit passed over. */
export function unusedWarnings({ history, step }: VarianceSeries, used: OutsideName[]): string[] {
  return (history.outside?.series ?? [])
    .filter(({ name }) => !used.some((other) => other.name === name))
    .map(({ name }) =>
      step === 'day'
        ? `"${name}" has told nothing of the next day's variance beyond chance, so it is left out.`
        : `"${name}" is left out: predictors serve forecasts by the day, not by the slot.`,
    );
}
