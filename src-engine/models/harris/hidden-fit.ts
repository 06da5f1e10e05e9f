import type { WorkContext } from '../../core/work.ts';
import type { MarketHistory, Step } from '../../market/history.ts';
import { median } from '../../numeric/statistics.ts';
import { observationsOf } from '../../processes/harris/hidden/emissions.ts';
import { type Lattice, widened } from '../../processes/harris/hidden/lattice.ts';
import { followLevels } from '../../processes/harris/hidden/projection.ts';
import { type HiddenDesign, parametersAt } from '../../processes/harris/hidden/parameters.ts';
import {
  type HiddenPosterior,
  hiddenProblem,
  sampleHiddenPosterior,
  sketchHiddenPosterior,
} from '../../processes/harris/hidden/posterior.ts';
import type { FitRequest } from '../model.ts';
import type { HiddenOptions } from './options.ts';
import { fitPriceModel, type PriceModel } from './price-model.ts';
import { type AdjustedMeasures, adjustedMeasures, type Recipe, recipeFor } from './recipe.ts';

export interface HiddenFit extends HiddenPosterior {
  recipe: Recipe;
  price: PriceModel;
  design: HiddenDesign;
  /** Wider than the one that the likelihood used. */
  lattice: Lattice;
  /** Each slot's usual number of returns over the overall one. */
  relativeCounts: Float64Array;
}

/** From this many days on, days are forecast from daily variance: a process fitted to slots forgets within days. */
const DAYS_FOR_DAILY = 60;
const WARM_UP = 250;
const SKETCH_LENGTH = 64;

export function resolutionFor(history: MarketHistory, step: Step, choice: HiddenOptions['resolution']): Step {
  if (step === '15m') return step;
  if (choice !== 'auto') return choice;
  return history.slots && history.days.time.length < DAYS_FOR_DAILY ? '15m' : 'day';
}

export function relativeCountsOf(
  { firstRow, rowsPerDay }: Recipe,
  measures: AdjustedMeasures,
  usual: number,
): Float64Array {
  const bySlot = Array.from({ length: rowsPerDay }, (): number[] => []);
  measures.values.forEach((value, i) => {
    if (value > 0 && measures.counts[i] > 0) bySlot[(firstRow + i) % rowsPerDay].push(measures.counts[i]);
  });
  return Float64Array.from(bySlot, (counts) => (counts.length > 0 ? median(Float64Array.from(counts)) / usual : 1));
}

/** The filter's view of every row in use, at the posterior mode. */
export function levelsAtMode(
  { design, lattice, laplace }: Pick<HiddenFit, 'design' | 'lattice' | 'laplace'>,
  measures: AdjustedMeasures,
): Float64Array {
  const observations = observationsOf(measures, lattice, design.usualCount);
  return followLevels(lattice, parametersAt(laplace.centre, design), design.stepsPerDay, observations);
}

export async function fitHidden(
  history: MarketHistory,
  { step, options, purpose, previous }: FitRequest<HiddenOptions, HiddenFit>,
  context: WorkContext,
  hasSlow: boolean,
): Promise<HiddenFit> {
  const recipe = recipeFor(history, {
    step,
    resolution: resolutionFor(history, step, options.resolution),
    periodicity: options.periodicity ? 'shrunk' : 'none',
    rowLimit: options.latestSteps,
  });
  const measures = adjustedMeasures(recipe, history);
  const problem = hiddenProblem(measures, recipe.rowsPerDay, options.gridLevels, hasSlow);
  const { design } = problem;
  const posterior =
    purpose === 'rolling'
      ? sketchHiddenPosterior(problem, SKETCH_LENGTH, context, previous?.laplace)
      : await sampleHiddenPosterior(
          problem,
          { chains: options.chains, warmUp: WARM_UP, draws: options.iterations },
          context,
        );
  const fit = { ...posterior, recipe, design, lattice: widened(problem.lattice) };
  // A return is regressed on the variance foreseen for it. Its own measure would carry the leverage effect into beta.
  const expected = levelsAtMode(fit, measures);
  return {
    ...fit,
    price: fitPriceModel(recipe, history, measures, { expected, spot: expected }, true),
    relativeCounts: relativeCountsOf(recipe, measures, design.usualCount),
  };
}
