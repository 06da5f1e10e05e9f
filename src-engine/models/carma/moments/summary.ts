import { formatFixed, formatNumber } from '../../../core/wording/numbers.ts';
import { B1, FAST_HALF_LIFE } from '../../../processes/carma/mg-carma-simulator.ts';
import { mgCarmaMoments } from '../../../processes/carma/mg-carma.ts';
import type { ParameterSet } from '../../../processes/simulator.ts';
import type { FitSummary } from '../../model.ts';
import type { VarianceSeries } from '../../variance-series.ts';
import { estimatesFromDraws, type Quantity } from '../intervals.ts';
import { START } from './estimate.ts';
import { COORDINATES, type Features, featuresOf, GREATEST, LEAST, mgCarmaWith, pointOf } from './family.ts';
import type { MgCarmaFit } from './fit.ts';

export const LARGE_MISS = 3;

const percent = (share: number): string => `${formatFixed(100 * share, share < 0.1 ? 1 : 0)}%`;

function quantitiesOf({ available }: MgCarmaFit, daysPerYear: number): Record<string, Quantity<Features>> {
  const plain = (name: keyof Features, meaning: (value: number) => string): Quantity<Features> => ({
    of: (features) => features[name],
    meaning,
  });
  return {
    dailyVariance: {
      of: ({ diffusiveVariance, jumpShare }) => diffusiveVariance / (1 - jumpShare),
      meaning: (value) => `%² a day: long-run volatility is ${formatNumber(Math.sqrt(value * daysPerYear), 3)}% a year`,
    },
    halfLife: plain('halfLife', (value) => `shocks halve in ${formatNumber(value, 3)} days`),
    varianceOfVariance: {
      of: (features) => mgCarmaMoments(mgCarmaWith(features)).varianceOfSpotVariance,
      meaning: (value) => `spot variance has a standard deviation of ${formatNumber(Math.sqrt(value), 3)} %² a day`,
    },
    activity: plain(
      'activity',
      (value) => `c of the variance's jumps: a sizeable one every ${formatNumber(1 / value, 2)} days or so`,
    ),
    ...(available.bipower && {
      jumpShare: plain('jumpShare', (value) => `price jumps make ${percent(value)} of the variance`),
    }),
    ...(available.returns && {
      leverage: plain(
        'leverage',
        (value) => `correlation of the jumps: the price tends to ${value < 0 ? 'fall' : 'rise'} as variance leaps`,
      ),
    }),
    noise: plain(
      'noise',
      (value) => `a day's variance strays about ${percent(Math.sqrt(value))} from the model's and leaves no trace`,
    ),
  };
}

function warningsOf({ available, converged, point }: MgCarmaFit, worstMiss: number): string[] {
  const [lower, upper] = [LEAST, GREATEST].map(pointOf);
  const atBounds = COORDINATES.filter(
    (name, k) => point[k] === upper[k] || (point[k] === lower[k] && name !== 'noise'),
  );
  const checks: [boolean, string][] = [
    [
      !available.bipower,
      `The data have no bipower variation, so the jump share is held at ${percent(START.jumpShare)}. Use intraday prices, or a file with a bipower column, to estimate it.`,
    ],
    [
      !available.returns,
      'The data have no returns, so leverage is held at 0. Use a file with prices or returns to estimate it.',
    ],
    [!converged, 'The search had not settled when it stopped. Try another seed, or more simulated returns.'],
    [
      atBounds.length > 0,
      `The estimate is at the limit of its range for ${atBounds.join(', ')}: the model cannot give all that the data ask for.`,
    ],
    [
      worstMiss > LARGE_MISS,
      `The model misses a moment of the data by ${formatFixed(worstMiss, 1)} standard errors. Read the estimates as the ` +
        'nearest this model comes; the intervals leave that misfit out.',
    ],
  ];
  return checks.filter(([fails]) => fails).map(([, text]) => text);
}

function parameterSetOf(features: Features, drift: number): ParameterSet {
  const atoms = mgCarmaWith(features).atoms.filter(({ jump }) => jump.some((size) => size !== 0));
  const rounded = (value: number) => Number(value.toPrecision(5));
  const rates = (k: number) => atoms.map(({ jump }) => (Math.abs(jump[k]) < 1e-12 ? 0 : rounded(1 / jump[k])));
  const parameters = {
    halfLives: [rounded(features.halfLife), FAST_HALF_LIFE],
    b: [1, B1],
    drift: rounded(drift),
    intensities: atoms.map(({ intensity }) => rounded(intensity)),
    varianceRates: rates(0),
    priceRates: rates(1),
  };
  return { simulator: 'mg-carma', parameters };
}

/** How far each simulated moment lies from the observed one, in standard errors. */
export function missesOf({ observed, simulated, errors }: MgCarmaFit): Float64Array {
  return simulated.map((value, k) => (value - observed[k]) / errors[k]);
}

export function summariseMgCarma(fit: MgCarmaFit, series: VarianceSeries): FitSummary {
  const { point, draws, level, available, converged, simulatedDays, returnsPerDay } = fit;
  const features = featuresOf(point, level);
  const misses = missesOf(fit);
  const worstMiss = Math.max(...misses.map(Math.abs));
  const findings = [
    `Shocks to variance halve in ${formatNumber(features.halfLife, 3)} days`,
    ...(available.bipower ? [`price jumps make ${percent(features.jumpShare)} of the variance`] : []),
    ...(available.returns
      ? [`the jumps of price and variance have a correlation of ${formatFixed(features.leverage, 2)}`]
      : []),
  ];
  return {
    headline: `${findings.join('; ')}.`,
    parameters: estimatesFromDraws(
      quantitiesOf(fit, series.history.daysPerYear),
      features,
      draws.map((draw) => featuresOf(draw, level)),
    ),
    diagnostics: {
      moments: misses.length,
      worstMiss,
      converged,
      simulatedDays,
      returnsPerDay,
      forecastScatter: fit.scatter.spread,
    },
    warnings: warningsOf(fit, worstMiss),
    parameterSet: parameterSetOf(features, fit.drift),
  };
}
