import trigamma from '@stdlib/math-base-special-trigamma';
import { formatCount, formatFixed, formatNumber } from '../../core/wording/numbers.ts';
import type { MarketHistory } from '../../market/history.ts';
import { dot } from '../../numeric/least-squares.ts';
import { sum } from '../../numeric/statistics.ts';
import { centralLaw } from '../../processes/harris/gig-coordinates.ts';
import { logNoiseDensity } from '../../processes/harris/hidden/emissions.ts';
import { StateProjection } from '../../processes/harris/hidden/projection.ts';
import { type HiddenParameters, type Noise, parametersAt } from '../../processes/harris/hidden/parameters.ts';
import { reversionPerStep } from '../../processes/harris/hidden/slow-level.ts';
import type { FitDescription } from '../model.ts';
import type { Quantity } from '../parameter-uncertainty.ts';
import { convergenceOf, estimatesOf, posteriorSection } from '../posterior.ts';
import { agreementFigures, levelFigure, type LogLaw } from './fit-figures.ts';
import { type HiddenFit, levelsAtMode } from './hidden-fit.ts';
import { parameterSetOf } from './parameter-set.ts';
import { chainsOf, driftEstimates, formatSpan, harrisQuantities, headlineFacts } from './quantities.ts';
import { adjustedMeasures } from './recipe.ts';

/** With fewer changes of level than this in the sample, the law of the levels is largely the prior's. */
const FEW_LEVELS = 15;

function logNoiseVariance({ samplingShape, burstShape }: Noise): number {
  return trigamma(samplingShape) + trigamma(burstShape);
}

function logVariance(values: Float64Array, weights: Float64Array): number {
  const logs = values.map(Math.log);
  const centre = dot(logs, weights) / sum(weights);
  return sum(logs.map((log, level) => weights[level] * (log - centre) ** 2)) / sum(weights);
}

function slowRate({ slow }: HiddenParameters, rowsPerDay: number): number {
  return slow ? reversionPerStep(slow) * rowsPerDay : 0;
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

function quantitiesOf({ design }: HiddenFit, history: MarketHistory): Quantity<HiddenParameters>[] {
  const spread = (logDeviation: number): string => `${formatFixed(100 * Math.expm1(logDeviation / 2))}%`;
  const noise: Quantity<HiddenParameters> = {
    name: 'noise',
    label: 'Standard deviation of the log error',
    of: (parameters) => Math.sqrt(logNoiseVariance(parameters.noise)),
    meaning: (deviation) => `one measure of volatility misses the level by about ${spread(deviation)}`,
  };
  const slow: Quantity<HiddenParameters>[] = [
    {
      name: 'slowHalfLife',
      label: 'Half-life of the slow level (days)',
      of: (parameters) => Math.LN2 / slowRate(parameters, design.stepsPerDay),
      meaning: (days) => `the slow level goes half the way back to normal in ${formatSpan(days, history)}`,
    },
    {
      name: 'slowDeviation',
      label: 'Standard deviation of the log slow level',
      of: (parameters) => parameters.slow?.logDeviation ?? NaN,
      meaning: (deviation) => `the slow level moves volatility by about ${spread(deviation)}`,
    },
  ];
  return [...harrisQuantities(history), ...(design.hasSlow ? slow : []), noise];
}

function warningsFor({ recipe, design }: HiddenFit, history: MarketHistory, alpha: number, rowCount: number): string[] {
  const levelCount = (alpha * rowCount) / recipe.rowsPerDay;
  const rowName = recipe.resolution === 'day' ? 'day' : 'slot';
  const checks: [boolean, string][] = [
    [
      levelCount < FEW_LEVELS,
      `The sample holds only about ${formatCount(Math.ceil(levelCount), 'level')} of volatility, so little is known of how high or low others may be.`,
    ],
    [
      !design.hasSlow && alpha > recipe.rowsPerDay,
      `Volatility shows little memory from one ${rowName} to the next, so forecasts hardly depend on the present.`,
    ],
    [
      recipe.firstRow > 0,
      `Only the latest ${formatCount(rowCount, rowName)} were fitted, of ${formatCount(history.days.time.length, 'day')} in all. Raise "Latest steps" to use more.`,
    ],
  ];
  return checks.filter(([applies]) => applies).map(([, warning]) => warning);
}

export function describeHidden(fit: HiddenFit, history: MarketHistory): FitDescription {
  const { recipe, design, price } = fit;
  const chains = fit.chains.map((chain) => chain.map((point) => parametersAt(point, design)));
  const draws = chainsOf(quantitiesOf(fit, history), chains);
  const parameters = { ...estimatesOf(draws), ...driftEstimates(price) };
  const { alpha, typicalVolatility, slowHalfLife } = parameters;
  const convergence = convergenceOf(draws);
  const measures = adjustedMeasures(recipe, history);
  const levels = levelsAtMode(fit, measures);
  const atMode = new StateProjection(fit.lattice, parametersAt(fit.laplace.centre, design), design.stepsPerDay);
  const central = centralLaw(chains.flat().map(({ law }) => law));
  const rowName = recipe.resolution === 'day' ? 'day' : 'slot';
  const slowClause = slowHalfLife
    ? `, on top of a slow level whose shocks halve in ${formatSpan(slowHalfLife.estimate, history)}`
    : '';
  const slotsHint =
    recipe.resolution === 'day' && history.slots
      ? ' This fit is to daily variance; a step of 15 minutes pins the intraday process down far better.'
      : '';
  return {
    headline:
      `Volatility is typically ${formatNumber(typicalVolatility.estimate, 3)}% a year and moves to a new level every ` +
      `${formatSpan(1 / alpha.estimate, history)} on average${slowClause}.${slotsHint}`,
    parameters,
    diagnostics: {
      ...convergence.diagnostics,
      observations: measures.values.filter((x) => x > 0).length,
      fittedTo: `${rowName}s`,
    },
    warnings: [...convergence.warnings, ...warningsFor(fit, history, alpha.estimate, levels.length)],
    ...(!design.hasSlow && { parameterSet: parameterSetOf(fit, alpha.estimate, central) }),
    sections: [
      {
        title: 'Does it fit?',
        blocks: [
          { kind: 'facts', items: headlineFacts(parameters, price, history, rowName) },
          levelFigure(recipe, history, measures, levels),
          ...agreementFigures(recipe, history, measures.values, logLawOf(atMode, recipe.rowsPerDay)),
        ],
      },
      posteriorSection(draws),
      convergence.section,
    ],
  };
}
