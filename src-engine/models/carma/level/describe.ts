import { formatCount, formatFixed, formatNumber } from '../../../core/wording/numbers.ts';
import type { Figure, FigureSeries, Section, Table } from '../../../core/report.ts';
import { kernelDensity } from '../../../numeric/kde.ts';
import { autocorrelation, evenlySpaced, finite, quantile, sorted, variance } from '../../../numeric/statistics.ts';
import { integratedAutocovariance } from '../../../processes/carma/autocovariance.ts';
import { autoregressiveRoots, type Carma, halfLivesOf, meanGain } from '../../../processes/carma/carma.ts';
import { formsTable, kernelFigure } from '../../../processes/carma/views.ts';
import { subordinatorLabels, SUBORDINATORS } from '../../../processes/levy/subordinators.ts';
import type { FitDescription } from '../../model.ts';
import type { VarianceSeries } from '../../variance-series.ts';
import { estimatesFromDraws, type Quantity } from '../intervals.ts';
import { type DrivenCarma, empiricalCdf, simulateVariances } from './drivers.ts';
import { type Estimate, informationCriterion } from './estimate.ts';
import { type CarmaFit, centredSample, MARGINAL_STEPS } from './fit.ts';

const POOR_DISTANCE = 0.1;

const days = (count: number): string => `${formatNumber(count, 3)} days`;
const nameOf = ({ design: { order, oscillating } }: Estimate): string =>
  `CARMA(${order},${order - 1})${oscillating ? ', complex roots' : ''}`;

function quantitiesOf(order: number, daysPerYear: number): Record<string, Quantity<DrivenCarma>> {
  const family = (count: number, entry: (k: number) => [string, Quantity<DrivenCarma>]) =>
    Object.fromEntries(Array.from({ length: count }, (_, k) => entry(k)));
  const part = (k: number) =>
    order === 1 ? 'a shock' : `the ${k === 0 ? 'slowest' : k === order - 1 ? 'fastest' : 'next'} part of a shock`;
  return {
    ...family(order, (k) => [
      `halfLife${k + 1}`,
      { of: ({ model }) => halfLivesOf(model)[k], meaning: (value) => `${part(k)} halves in ${days(value)}` },
    ]),
    meanVariance: {
      of: ({ model, driverMean }) => driverMean * meanGain(model),
      meaning: (value) => `%² a day: long-run volatility is ${formatNumber(Math.sqrt(value * daysPerYear), 3)}% a year`,
    },
    ...family(order, (k) => [
      `a${k + 1}`,
      { of: ({ model }) => model.a[k], meaning: () => 'autoregressive coefficient, with time in days' },
    ]),
    ...family(order - 1, (k) => [
      `b${k}`,
      { of: ({ model }) => model.b[k], meaning: () => 'moving-average coefficient; the highest is 1' },
    ]),
    driverMean: { of: ({ driverMean }) => driverMean, meaning: () => "E L(1): the sum of a day's jumps in variance" },
    driverVariance: { of: ({ driverVariance }) => driverVariance, meaning: () => 'Var L(1): how much that sum varies' },
  };
}

function autocorrelationFigure({ chosen, stepsPerDay }: CarmaFit, { observed }: VarianceSeries): Figure {
  const lags = Math.min(stepsPerDay === 1 ? 100 : 260, Math.floor(observed.length / 3));
  const implied = (model: Carma) => {
    const covariances = integratedAutocovariance(model, 1 / stepsPerDay, lags);
    return covariances.subarray(1).map((covariance) => covariance / covariances[0]);
  };
  const series: FigureSeries[] = [
    { mark: 'bars', name: 'Data', tone: 'neutral', values: autocorrelation(observed, lags).slice(1) },
    {
      mark: 'dashed',
      name: 'Matched autocorrelations (Method 1)',
      tone: 'reference',
      values: implied(chosen.preliminary),
    },
    { mark: 'line', name: 'Least squares (Method 2)', tone: 'accent', values: implied(chosen.model) },
  ];
  return {
    kind: 'figure',
    id: 'carma-autocorrelation',
    title: 'Fitted against sample autocorrelation',
    x: {
      scale: 'linear',
      label: stepsPerDay === 1 ? 'Lag (days)' : 'Lag (slots)',
      values: evenlySpaced(1, lags, lags),
    },
    panels: [{ label: 'Autocorrelation of variance', series }],
  };
}

function ordersTable({ candidates, chosen }: CarmaFit): Table {
  const list = (values: number[]) => values.map((value) => formatNumber(value, 3)).join(', ');
  const column = (value: (estimate: Estimate) => number) => Float64Array.from(candidates, value);
  return {
    kind: 'table',
    id: 'carma-orders',
    title: 'Orders tried',
    caption: 'Errors and BIC are against the marked row; lower is better.',
    markedRows: [candidates.findIndex((estimate) => nameOf(estimate) === nameOf(chosen))],
    columns: [
      { key: 'model', label: 'Model', values: candidates.map(nameOf) },
      {
        key: 'method1',
        label: 'Half-lives, Method 1',
        values: candidates.map(({ preliminary }) => list(halfLivesOf(preliminary))),
      },
      {
        key: 'method2',
        label: 'Half-lives, Method 2',
        values: candidates.map(({ model }) => list(halfLivesOf(model))),
      },
      {
        key: 'error',
        label: 'Squared error',
        decimals: 4,
        values: column((own) => own.meanSquaredError / chosen.meanSquaredError),
      },
      {
        key: 'bic',
        label: 'BIC',
        decimals: 1,
        values: column((own) => informationCriterion(own) - informationCriterion(chosen)),
      },
    ],
  };
}

/** Brockwell and Lindner's Figure 4. */
function distributionSection(
  { fitted, driver, distances, stepsPerDay, seed }: CarmaFit,
  { observed }: VarianceSeries,
): Section {
  const data = sorted(finite(observed));
  const points = evenlySpaced(0, quantile(data, 0.97) || data[data.length - 1], 200);
  const samples = SUBORDINATORS.map((name) =>
    sorted(simulateVariances(fitted, name, stepsPerDay, MARGINAL_STEPS, seed)),
  );
  const figure = (
    id: string,
    label: string,
    curve: (sample: Float64Array, at: Float64Array) => Float64Array,
  ): Figure => ({
    kind: 'figure',
    id,
    title: label,
    width: 'half',
    x: { scale: 'linear', label: 'Variance (%² a day)', values: points },
    panels: [
      {
        label,
        series: [
          { mark: 'dashed', name: 'Data', tone: 'reference', values: curve(data, points) },
          ...SUBORDINATORS.map((name, k) => ({
            mark: 'line' as const,
            name: subordinatorLabels[name],
            values: curve(samples[k], points),
          })),
        ],
      },
    ],
  });
  const { driverMean: first, driverVariance: second } = fitted;
  const [activity, size] = [first ** 2 / second, second / first];
  const laws = {
    gamma: `intensity ${formatNumber(activity)} a day, rate ${formatNumber(1 / size)}`,
    'inverse-gaussian': `mean ${formatNumber(first)}, shape ${formatNumber(first * activity)} over a day`,
    'compound-poisson': `${formatNumber(2 * activity)} jumps a day of mean size ${formatNumber(size / 2)}`,
  };
  const table: Table = {
    kind: 'table',
    id: 'carma-drivers',
    title: 'Drivers with the same mean and variance',
    caption: `A distance is the widest gap between the data's distribution and that of ${formatCount(MARGINAL_STEPS, 'simulated step')}.`,
    markedRows: [SUBORDINATORS.indexOf(driver)],
    columns: [
      { key: 'driver', label: 'Driver', values: SUBORDINATORS.map((name) => subordinatorLabels[name]) },
      { key: 'parameters', label: 'Parameters', values: SUBORDINATORS.map((name) => laws[name]) },
      {
        key: 'levels',
        label: 'Distance, levels',
        decimals: 3,
        values: Float64Array.from(distances, ({ levels }) => levels),
      },
      {
        key: 'changes',
        label: 'Distance, changes',
        decimals: 3,
        values: Float64Array.from(distances, ({ changes }) => changes),
      },
    ],
  };
  return {
    title: 'Distribution',
    blocks: [
      figure('carma-cdf', 'Cumulative probability', empiricalCdf),
      figure('carma-density', 'Density', kernelDensity),
      table,
    ],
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

export function describeCarma(fit: CarmaFit, series: VarianceSeries): FitDescription {
  const { chosen, fitted, draws, driver, distances, scatter } = fit;
  const { model, driverMean, driverVariance } = fitted;
  const distance = distances[SUBORDINATORS.indexOf(driver)].levels;
  const volatility = Math.sqrt(driverMean * meanGain(model) * series.history.daysPerYear);
  const kernel = { ...kernelFigure(model), width: 'full' as const };
  return {
    headline:
      `${nameOf(chosen)}, driver ${subordinatorLabels[driver].replace(/^./, (letter) => letter.toLowerCase())}: lasting shocks halve in ` +
      `${days(halfLivesOf(model)[0])}, around a long-run volatility of ${formatNumber(volatility, 3)}% a year.`,
    parameters: estimatesFromDraws(quantitiesOf(model.a.length, series.history.daysPerYear), fitted, draws),
    diagnostics: {
      order: model.a.length,
      driver: subordinatorLabels[driver],
      driverDistance: distance,
      converged: chosen.converged,
      varianceExplained: 1 - chosen.meanSquaredError / variance(finite(centredSample(series).values)),
      replications: draws.length,
      forecastScatter: scatter.spread,
    },
    warnings: warningsOf(fit, distance),
    sections: [
      {
        title: 'Persistence',
        blocks: [
          autocorrelationFigure(fit, series),
          ordersTable(fit),
          kernel,
          formsTable(model, { mean: driverMean, variance: driverVariance }),
        ],
      },
      distributionSection(fit, series),
    ],
    parameterSet: { simulator: 'carma', parameters: { ...model, driver, driverMean, driverVariance } },
  };
}
