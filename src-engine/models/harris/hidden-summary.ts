import trigamma from '@stdlib/math-base-special-trigamma';
import { formatCount, formatFixed, formatNumber } from '../../core/wording/numbers.ts';
import type { MarketHistory } from '../../market/history.ts';
import { centralLaw } from '../../processes/harris/gig-coordinates.ts';
import { type HiddenParameters, type Noise, parametersAt } from '../../processes/harris/hidden/parameters.ts';
import { reversionPerStep } from '../../processes/harris/hidden/slow-level.ts';
import type { FitSummary } from '../model.ts';
import type { Quantity } from '../parameter-uncertainty.ts';
import { convergenceOf, estimatesOf, type ParameterDraws } from '../posterior.ts';
import type { HiddenFit } from './hidden-fit.ts';
import { parameterSetOf } from './parameter-set.ts';
import { chainsOf, driftEstimates, formatSpan, harrisQuantities } from './quantities.ts';
import { adjustedMeasures } from './recipe.ts';

/** With fewer changes of level than this in the sample, the law of the levels is largely the prior's. */
const FEW_LEVELS = 15;

export function logNoiseVariance({ samplingShape, burstShape }: Noise): number {
  return trigamma(samplingShape) + trigamma(burstShape);
}

export function slowRate({ slow }: HiddenParameters, rowsPerDay: number): number {
  return slow ? reversionPerStep(slow) * rowsPerDay : 0;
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

function chainsAt({ chains, design }: HiddenFit): HiddenParameters[][] {
  return chains.map((chain) => chain.map((point) => parametersAt(point, design)));
}

export function hiddenDraws(fit: HiddenFit, history: MarketHistory): ParameterDraws[] {
  return chainsOf(quantitiesOf(fit, history), chainsAt(fit));
}

export function summariseHidden(fit: HiddenFit, history: MarketHistory): FitSummary {
  const { recipe, design, price } = fit;
  const draws = hiddenDraws(fit, history);
  const parameters = { ...estimatesOf(draws), ...driftEstimates(price) };
  const { alpha, typicalVolatility, slowHalfLife } = parameters;
  const convergence = convergenceOf(draws);
  const measures = adjustedMeasures(recipe, history);

  const central = centralLaw(
    chainsAt(fit)
      .flat()
      .map(({ law }) => law),
  );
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
    warnings: [...convergence.warnings, ...warningsFor(fit, history, alpha.estimate, measures.values.length)],
    ...(!design.hasSlow && { parameterSet: parameterSetOf(fit, alpha.estimate, central) }),
  };
}
