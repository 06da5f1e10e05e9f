import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/wording/numbers.ts';
import { type MarketHistory, measuresAt, type Step, stepsPerDay } from '../../market/history.ts';
import {
  estimatePeriodicity,
  periodicFactor,
  type Periodicity,
  type PeriodicityMethod,
} from '../../market/periodicity.ts';
import { finite, mean } from '../../numeric/statistics.ts';
import type { Measures } from '../../processes/harris/hidden/lattice.ts';

/** How a history becomes the series that a Harris process is fitted to. */
export interface Recipe {
  /** The step of predictions. */
  step: Step;
  /** The rows that the process is seen through. A day predicted from slots is the average of its slots. */
  resolution: Step;
  rowsPerDay: number;
  periodicity: Periodicity | null;
  /** A day's variance over the average of its slots', which sum returns of another length. 1 unless days come from slots. */
  dayScale: number;
  /** The first row in use. */
  firstRow: number;
}

const LEAST_MEASURES = 20;

export interface RecipeChoices {
  step: Step;
  resolution: Step;
  periodicity: PeriodicityMethod | 'none';
  /** Only this many of the latest rows are used. */
  rowLimit?: number;
}

export function recipeFor(history: MarketHistory, choices: RecipeChoices): Recipe {
  const { step, resolution, periodicity, rowLimit = Infinity } = choices;
  if (resolution === '15m' && !history.slots) {
    throw new InputError('These data are too coarse for 15-minute slots.', 'Work by day, or import intraday bars.');
  }
  const { continuous, variance } = measuresAt(history, resolution);
  const firstRow = Math.max(0, continuous.length - rowLimit);
  const moving = continuous.subarray(firstRow).filter((value) => value > 0).length;
  if (moving < LEAST_MEASURES) {
    throw new InputError(
      `The price moves in only ${formatCount(moving, resolution === 'day' ? 'day' : 'slot')}, and a Harris model needs ${LEAST_MEASURES}.`,
      'Use a longer history, or check that the right column was read.',
    );
  }
  return {
    step,
    resolution,
    firstRow,
    rowsPerDay: stepsPerDay(history, resolution),
    periodicity: resolution === 'day' || periodicity === 'none' ? null : estimatePeriodicity(history, periodicity),
    dayScale: step === resolution ? 1 : mean(finite(history.days.variance)) / mean(finite(variance)) || 1,
  };
}

/** The rows up to the origin: a forecast by day starts from the last finished day. */
export function rowCount({ step, rowsPerDay }: Recipe, history: MarketHistory): number {
  return step === 'day' ? history.days.time.length * rowsPerDay : measuresAt(history, step).time.length;
}

export interface AdjustedMeasures extends Measures {
  /** The periodic factors that were divided out. */
  factors: Float64Array;
}

/** The jump-free, periodically adjusted variance from row `start` to the origin (Anzarut and Mena, section 5.1). */
export function adjustedMeasures(recipe: Recipe, history: MarketHistory, start = recipe.firstRow): AdjustedMeasures {
  const { periodicity, rowsPerDay } = recipe;
  const { continuous, weekday, returnCount } = measuresAt(history, recipe.resolution);
  const end = rowCount(recipe, history);
  const factors = weekday
    .subarray(start, end)
    .map((day, i) => (periodicity ? periodicFactor(periodicity, day, (start + i) % rowsPerDay) : 1));
  return {
    values: factors.map((factor, i) => continuous[start + i] / factor),
    counts: returnCount.subarray(start, end),
    factors,
  };
}
