import { formatFixed, formatNumber } from '../../core/wording/numbers.ts';
import type { MarketHistory } from '../../market/history.ts';
import type { Gig } from '../../numeric/gig.ts';
import { autocorrelation } from '../../numeric/statistics.ts';
import { centralLaw } from '../../processes/harris/gig-coordinates.ts';
import { gigFrom } from '../../processes/harris/observed/gig-marginal.ts';
import type { FitSummary } from '../model.ts';
import { convergenceOf, estimatesOf, type ParameterDraws } from '../posterior.ts';
import type { PaperFit } from './paper-fit.ts';
import { parameterSetOf } from './parameter-set.ts';
import { chainsOf, driftEstimates, formatSpan, harrisQuantities } from './quantities.ts';
import { adjustedMeasures } from './recipe.ts';

/** A sample correlation this far above the model's is memory that it misses. */
const MISSED_CORRELATION = 0.1;

function blindnessWarnings({ recipe, repeatShare }: PaperFit, values: Float64Array, alpha: number): string[] {
  const logs = values.map((value) => (value > 0 ? Math.log(value) : NaN));
  const sample = autocorrelation(logs, 1)[1];
  const fitted = Math.exp(-alpha / recipe.rowsPerDay);
  if (repeatShare > 0.5 && sample - fitted < MISSED_CORRELATION) return [];
  return [
    `This method takes measured variance for exact, and ${formatFixed(100 * (1 - repeatShare), 1)}% of neighbouring ` +
      `measures differ, so it sees a jump at nearly every step. It gives neighbours a correlation of ` +
      `${formatFixed(fitted, 2)} where the data have ${formatFixed(sample, 2)}, and its forecasts hardly depend on the ` +
      'present. The harris model allows for measurement noise.',
  ];
}

/** The draws of each parameter, and the law of the levels that is central among them. */
export function paperPosterior(fit: PaperFit, history: MarketHistory): { draws: ParameterDraws[]; law: Gig } {
  const chains = fit.chains.map((chain) => chain.map(({ alpha, law }) => ({ alpha, law: gigFrom(law) })));
  return { draws: chainsOf(harrisQuantities(history), chains), law: centralLaw(chains.flat().map((draw) => draw.law)) };
}

export function summarisePaper(fit: PaperFit, history: MarketHistory): FitSummary {
  const { recipe, price } = fit;
  const { draws, law } = paperPosterior(fit, history);
  const parameters = { ...estimatesOf(draws), ...driftEstimates(price) };
  const alpha = parameters.alpha.estimate;
  const convergence = convergenceOf(draws);
  const { values } = adjustedMeasures(recipe, history);
  const rowName = recipe.resolution === 'day' ? 'day' : 'slot';
  return {
    headline:
      `Measured volatility is typically ${formatNumber(parameters.typicalVolatility.estimate, 3)}% a year. ` +
      `Taken as exact, it moves to a new level every ${formatSpan(1 / alpha, history)}.`,
    parameters,
    diagnostics: { ...convergence.diagnostics, repeatShare: fit.repeatShare, fittedTo: `${rowName}s` },
    warnings: [...blindnessWarnings(fit, values, alpha), ...convergence.warnings],
    parameterSet: parameterSetOf(fit, alpha, law),
  };
}
