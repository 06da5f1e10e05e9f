import { defineParallelStep, type WorkContext } from '../../core/work.ts';
import type { MarketHistory } from '../../market/history.ts';
import { mean } from '../../numeric/statistics.ts';
import { gibbsChain, type GibbsSettings } from '../../processes/harris/observed/gibbs.ts';
import { gigMarginal } from '../../processes/harris/observed/gig-marginal.ts';
import { type PathEstimate, problemOf } from '../../processes/harris/observed/likelihood.ts';
import { mergeNearValues, type PathTally, tallyPath } from '../../processes/harris/observed/path.ts';
import { createStream } from '../../random/stream.ts';
import type { FitRequest } from '../model.ts';
import type { PaperOptions } from './options.ts';
import { fitPriceModel, type PriceModel } from './price-model.ts';
import { adjustedMeasures, type Recipe, recipeFor } from './recipe.ts';

export interface PaperFit {
  recipe: Recipe;
  price: PriceModel;
  /** Each law is (lambda, kappa, eta). */
  chains: PathEstimate[][];
  /** The share of neighbours that were taken for one value. */
  repeatShare: number;
}

const ROLLING_DRAWS = 64;
/** Variance that sums fewer returns than this is so often near 0 that it cannot weigh a return. */
const FEW_RETURNS = 5;

const chainChunk = defineParallelStep(
  'harris-paper-chain',
  (input: { tally: PathTally; settings: GibbsSettings }, context) => {
    const { tally, settings } = input;
    return gibbsChain(problemOf(tally, gigMarginal(tally)), settings, createStream(context.seed), context.progress);
  },
);

/** Anzarut and Mena, sections 4.2 and 5.1: the measured variance is taken for the process itself. */
export async function fitPaper(
  history: MarketHistory,
  { step, options, purpose }: FitRequest<PaperOptions, PaperFit>,
  context: WorkContext,
): Promise<PaperFit> {
  const recipe = recipeFor(history, {
    step,
    resolution: history.slots ? '15m' : step,
    periodicity: options.periodicity ? 'paper' : 'none',
  });
  const measures = adjustedMeasures(recipe, history);
  const seen = (_: number, row: number): boolean => measures.values[row] > 0;
  const times = measures.values.map((_, row) => row / recipe.rowsPerDay).filter(seen);
  const positive = measures.values.filter(seen);
  const level = mean(positive);
  const values = mergeNearValues(positive, options.tolerance * level);
  const tally = tallyPath({ times, values }, false);
  const settings: GibbsSettings = {
    variant: options.jumpRate === 'printed' ? 'b-printed' : 'b',
    draws: purpose === 'rolling' ? ROLLING_DRAWS : options.iterations,
  };
  const inputs = Array.from({ length: purpose === 'rolling' ? 1 : options.chains }, () => ({ tally, settings }));
  const expected = measures.values.map(() => level);
  const spot = measures.values.map((value, row) => (measures.counts[row] < FEW_RETURNS ? level : value));
  return {
    recipe,
    price: fitPriceModel(recipe, history, measures, { expected, spot }, false),
    chains: await context.map(chainChunk, inputs),
    repeatShare: (values.length - tally.fresh.length) / (values.length - 1),
  };
}
