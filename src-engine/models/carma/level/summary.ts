import { formatFixed, formatNumber } from '../../../core/wording/numbers.ts';
import { finite, variance } from '../../../numeric/statistics.ts';
import { autoregressiveRoots, halfLivesOf, meanGain } from '../../../processes/carma/carma.ts';
import { subordinatorLabels, SUBORDINATORS } from '../../../processes/levy/subordinators.ts';
import type { FitSummary } from '../../model.ts';
import type { VarianceSeries } from '../../variance-series.ts';
import { estimatesFromDraws, type Quantity } from '../intervals.ts';
import { CONVINCING_PROBABILITY } from './driver-evidence.ts';
import type { DrivenCarma } from './drivers.ts';
import type { Estimate } from './estimate.ts';
import { type CarmaFit, centredSample } from './fit.ts';

const POOR_DISTANCE = 0.1;

export const inDays = (count: number): string => `${formatNumber(count, 3)} days`;

export const nameOf = ({ design: { order, oscillating } }: Estimate): string =>
  `CARMA(${order},${order - 1})${oscillating ? ', complex roots' : ''}`;

function quantitiesOf(order: number, daysPerYear: number): Record<string, Quantity<DrivenCarma>> {
  const family = (count: number, entry: (k: number) => [string, Quantity<DrivenCarma>]) =>
    Object.fromEntries(Array.from({ length: count }, (_, k) => entry(k)));
  const part = (k: number) =>
    order === 1 ? 'a shock' : `the ${k === 0 ? 'slowest' : k === order - 1 ? 'fastest' : 'next'} part of a shock`;
  return {
    ...family(order, (k) => [
      `halfLife${k + 1}`,
      { of: ({ model }) => halfLivesOf(model)[k], meaning: (value) => `${part(k)} halves in ${inDays(value)}` },
    ]),
    meanVariance: {
      of: ({ model, driverMean }) => driverMean * meanGain(model),
      meaning: (value) => `%² a day: long-run volatility is ${formatNumber(Math.sqrt(value * daysPerYear), 3)}% a year`,
    },
    ...family(order, (k) => [
      `a${k + 1}`,
      {
        of: ({ model }) => model.a[k],
        meaning: () => 'a coefficient of a(z), which sets how fast jumps fade; the half-lives say the same in days',
      },
    ]),
    ...family(order - 1, (k) => [
      `b${k}`,
      {
        of: ({ model }) => model.b[k],
        meaning: () => 'a coefficient of b(z), which shares each jump between the half-lives',
      },
    ]),
    driverMean: {
      of: ({ driverMean }) => driverMean,
      meaning: () => "the sum of a day's jumps in variance, on average",
    },
    driverVariance: {
      of: ({ driverVariance }) => driverVariance,
      meaning: () => "the variance of the sum of a day's jumps",
    },
  };
}

function warningsOf({ chosen, stepsPerDay }: CarmaFit, distance: number): string[] {
  const { model, design, converged } = chosen;
  const rates = autoregressiveRoots(model).map(({ re }) => -re / stepsPerDay);
  const checks: [boolean, string][] = [
    [!converged, 'The search for the least squares had not settled when it stopped. Try a lower order.'],
    [
      rates[0] * design.count < 10,
      'The slowest half-life is long for this sample, so it and the long-run level are poorly known.',
    ],
    [
      rates[rates.length - 1] > 15,
      'The fastest part of the variance dies out within a step, so the data cannot tell it from noise or time it. ' +
        "The coefficients and the driver's moments are then loosely known; forecasts are not affected.",
    ],
    [
      distance > POOR_DISTANCE,
      `The fitted distribution misses the data's by up to ${formatFixed(100 * distance)} percentage points, as a few extreme ` +
        'days weigh heavily on a fit to the level. The carma-log model usually suits such data better.',
    ],
  ];
  return checks.filter(([fails]) => fails).map(([, text]) => text);
}

function driverWarnings({ evidence, driver }: CarmaFit): string[] {
  if (!evidence) return [];
  if (!evidence.fits) {
    return [
      `The data are unlike the samples of all three drivers, so they cannot tell which is right. ${subordinatorLabels[driver]} was taken because its distribution is the nearest.`,
    ];
  }
  if (Math.max(...evidence.probabilities) >= CONVINCING_PROBABILITY) return [];
  const odds = SUBORDINATORS.map(
    (name, k) => `${subordinatorLabels[name]} ${formatFixed(100 * evidence.probabilities[k])}%`,
  );
  return [`The data cannot tell the drivers apart, and the likeliest was taken: ${odds.join(', ')}.`];
}

export function summariseCarma(fit: CarmaFit, series: VarianceSeries): FitSummary {
  const { chosen, fitted, draws, driver, distances, evidence, scatter } = fit;
  const { model, driverMean, driverVariance } = fitted;
  const distance = distances[SUBORDINATORS.indexOf(driver)].levels;
  const volatility = Math.sqrt(driverMean * meanGain(model) * series.history.daysPerYear);
  return {
    headline:
      `${nameOf(chosen)}, driver ${subordinatorLabels[driver].replace(/^./, (letter) => letter.toLowerCase())}: lasting shocks halve in ` +
      `${inDays(halfLivesOf(model)[0])}, around a long-run volatility of ${formatNumber(volatility, 3)}% a year.`,
    parameters: estimatesFromDraws(quantitiesOf(model.a.length, series.history.daysPerYear), fitted, draws),
    diagnostics: {
      order: model.a.length,
      driver: subordinatorLabels[driver],
      driverDistance: distance,
      ...(evidence?.fits && { driverProbability: evidence.probabilities[SUBORDINATORS.indexOf(driver)] }),
      converged: chosen.converged,
      varianceExplained: 1 - chosen.meanSquaredError / variance(finite(centredSample(series).values)),
      replications: draws.length,
      forecastScatter: scatter.spread,
    },
    warnings: [...warningsOf(fit, distance), ...driverWarnings(fit)],
    parameterSet: { simulator: 'carma', parameters: { ...model, driver, driverMean, driverVariance } },
  };
}
