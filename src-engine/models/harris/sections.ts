import type { Block, Section } from '../../core/report.ts';
import type { MarketHistory } from '../../market/history.ts';
import { gigLogDensity } from '../../numeric/gig.ts';
import { dot } from '../../numeric/least-squares.ts';
import { sum } from '../../numeric/statistics.ts';
import { logNoiseDensity } from '../../processes/harris/hidden/emissions.ts';
import { parametersAt } from '../../processes/harris/hidden/parameters.ts';
import { StateProjection } from '../../processes/harris/hidden/projection.ts';
import { estimatesOf, type ParameterDraws, posteriorSection, samplerSection } from '../posterior.ts';
import { agreementFigures, levelFigure, type LogLaw } from './fit-figures.ts';
import { type HiddenFit, levelsAtMode } from './hidden-fit.ts';
import { hiddenDraws, logNoiseVariance, slowRate } from './hidden-summary.ts';
import type { PaperFit } from './paper-fit.ts';
import { paperPosterior } from './paper-summary.ts';
import { driftEstimates, headlineFacts } from './quantities.ts';
import { adjustedMeasures } from './recipe.ts';

function logVariance(values: Float64Array, weights: Float64Array): number {
  const logs = values.map(Math.log);
  const centre = dot(logs, weights) / sum(weights);
  return sum(logs.map((log, level) => weights[level] * (log - centre) ** 2)) / sum(weights);
}

function logLawOf({ fastValues, slowValues, filter, parameters }: StateProjection, rowsPerDay: number): LogLaw {
  const { ladder } = filter;
  const fastWeights = filter.state.weights;
  const [fastPart, slowPart] = [logVariance(fastValues, fastWeights), logVariance(slowValues, ladder.weights)];
  const total = fastPart + slowPart + logNoiseVariance(parameters.noise);
  const noiseDensity = logNoiseDensity(parameters.noise, 1);
  const givenSlow = (log: number): number =>
    sum(fastValues.map((value, level) => fastWeights[level] * noiseDensity(log - Math.log(value))));
  return {
    autocorrelation: (days) =>
      (fastPart * Math.exp(-parameters.alpha * days) + slowPart * Math.exp(-slowRate(parameters, rowsPerDay) * days)) /
      total,
    density: (log) => sum(slowValues.map((value, rung) => ladder.weights[rung] * givenSlow(log - Math.log(value)))),
  };
}

function sectionsAround(
  { recipe, price }: HiddenFit | PaperFit,
  history: MarketHistory,
  draws: ParameterDraws[],
  figures: Block[],
): Section[] {
  const parameters = { ...estimatesOf(draws), ...driftEstimates(price) };
  const items = headlineFacts(parameters, price, history, recipe.resolution === 'day' ? 'day' : 'slot');
  return [
    { title: 'Does it fit?', blocks: [{ kind: 'facts', items }, ...figures] },
    posteriorSection(draws),
    samplerSection(draws),
  ];
}

export function hiddenSections(fit: HiddenFit, history: MarketHistory): Section[] {
  const { recipe, design } = fit;
  const measures = adjustedMeasures(recipe, history);
  const atMode = new StateProjection(fit.lattice, parametersAt(fit.laplace.centre, design), design.stepsPerDay);
  return sectionsAround(fit, history, hiddenDraws(fit, history), [
    levelFigure(recipe, history, measures, levelsAtMode(fit, measures)),
    ...agreementFigures(recipe, history, measures.values, logLawOf(atMode, recipe.rowsPerDay)),
  ]);
}

export function paperSections(fit: PaperFit, history: MarketHistory): Section[] {
  const { draws, law } = paperPosterior(fit, history);
  const alpha = estimatesOf(draws).alpha.estimate;
  const logLaw: LogLaw = {
    autocorrelation: (days) => Math.exp(-alpha * days),
    density: (log) => Math.exp(gigLogDensity(law, Math.exp(log)) + log),
  };
  const { values } = adjustedMeasures(fit.recipe, history);
  return sectionsAround(fit, history, draws, agreementFigures(fit.recipe, history, values, logLaw));
}
