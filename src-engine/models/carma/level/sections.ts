import type { Figure, FigureSeries, Section, Table } from '../../../core/report.ts';
import { formatCount, formatNumber } from '../../../core/wording/numbers.ts';
import { kernelDensity } from '../../../numeric/kde.ts';
import { autocorrelation, evenlySpaced, finite, quantile, sorted } from '../../../numeric/statistics.ts';
import { integratedAutocovariance } from '../../../processes/carma/autocovariance.ts';
import { type Carma, halfLivesOf } from '../../../processes/carma/carma.ts';
import { formsTable, kernelFigure } from '../../../processes/carma/views.ts';
import { subordinatorLabels, SUBORDINATORS } from '../../../processes/levy/subordinators.ts';
import { createStream } from '../../../random/stream.ts';
import type { VarianceSeries } from '../../variance-series.ts';
import { type DrivenCarma, empiricalCdf, simulateVariances } from './drivers.ts';
import { type Estimate, informationCriterion } from './estimate.ts';
import { type CarmaFit, MARGINAL_STEPS } from './fit.ts';
import { nameOf } from './summary.ts';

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

/** Brockwell and Lindner's Figure 4: the distribution under each driver, beside that of the ascending data if given. */
export function distributionFigures(
  driven: DrivenCarma,
  stepsPerDay: number,
  seed: string,
  data?: Float64Array,
): Figure[] {
  const samples = SUBORDINATORS.map((name) =>
    sorted(simulateVariances(driven, name, stepsPerDay, MARGINAL_STEPS, createStream(seed, name))),
  );
  const shown = data ?? samples[0];
  const points = evenlySpaced(0, quantile(shown, 0.97) || shown[shown.length - 1], 200);
  const figure = (
    id: string,
    label: string,
    curve: (sample: Float64Array, at: Float64Array) => Float64Array,
  ): Figure => {
    const series = SUBORDINATORS.map((name, k): FigureSeries => ({
      mark: 'line',
      name: subordinatorLabels[name],
      values: curve(samples[k], points),
    }));
    if (data) series.unshift({ mark: 'dashed', name: 'Data', tone: 'reference', values: curve(data, points) });
    return {
      kind: 'figure',
      id,
      title: label,
      width: 'half',
      x: { scale: 'linear', label: 'Variance (%² a day)', values: points },
      panels: [{ label, series }],
    };
  };
  return [
    figure('carma-cdf', 'Cumulative probability', empiricalCdf),
    figure('carma-density', 'Density', kernelDensity),
  ];
}

function distributionSection(
  { fitted, driver, distances, evidence, stepsPerDay, seed }: CarmaFit,
  { observed }: VarianceSeries,
): Section {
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
        label: 'Distance',
        decimals: 3,
        values: Float64Array.from(distances, ({ levels }) => levels),
      },
      ...(evidence?.fits
        ? [{ key: 'probability', label: 'Probability', decimals: 2, values: Float64Array.from(evidence.probabilities) }]
        : []),
    ],
  };
  return {
    title: 'Distribution',
    blocks: [...distributionFigures(fitted, stepsPerDay, seed, sorted(finite(observed))), table],
  };
}

export function carmaSections(fit: CarmaFit, series: VarianceSeries): Section[] {
  const { model, driverMean, driverVariance } = fit.fitted;
  const kernel = { ...kernelFigure(model), width: 'full' as const };
  return [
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
  ];
}
