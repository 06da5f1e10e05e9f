import type { Figure, Table } from '../../core/report.ts';
import { formatFixed, formatNumber } from '../../core/wording/numbers.ts';
import { distributionFigures } from '../../models/carma/level/sections.ts';
import { shotsOf } from '../../models/carma/level/drivers.ts';
import { estimateCarma } from '../../models/carma/level/estimate.ts';
import { evenlySpaced, mean, quantile, sorted } from '../../numeric/statistics.ts';
import { impliedArma } from '../../processes/carma/arma.ts';
import { integratedAutocovariance } from '../../processes/carma/autocovariance.ts';
import { type Carma, meanGain } from '../../processes/carma/carma.ts';
import { simulateCarma } from '../../processes/carma/path.ts';
import { subordinatorLabels, type SubordinatorName, SUBORDINATORS } from '../../processes/levy/subordinators.ts';
import { defineExperiment } from '../monte-carlo.ts';
import type { Study } from '../study.ts';
import { brockwellLindner, productAbout, theoryCell } from './paper.ts';

/** The least-squares fit to the DM/US$ rate, and the lags of the preliminary one (Example 4.2). */
export const MODEL_41 = {
  model: { a: [3.07141, 0.11793], b: [0.23938, 1] },
  driverMean: 0.3291,
  driverVariance: 0.3954,
};
export const MATCHED_LAGS = [1, 2, 10, 20, 40];
export const COEFFICIENTS = ['a1', 'a2', 'b0'];

export function coefficientsOf({ a, b }: Carma): number[] {
  return [a[0], a[1], b[0]];
}

const movingAverageAt = (root: number): number => impliedArma({ a: [-root], b: [1] }, 1).ma[0];

/** Equation 3.9, which loses its digits as the root nears 0. */
function closedForm(root: number): number {
  const ratio = (1 + root - Math.exp(2 * root) * (1 - root)) / (1 + 2 * root * Math.exp(root) - Math.exp(2 * root));
  return -ratio - Math.sqrt(ratio * ratio - 1);
}

export const parameterCurveStudy: Study = {
  ...brockwellLindner,
  name: 'bl-figure-1',
  label: 'Figure 1: ARMA coefficients of an integrated CAR(1)',
  description:
    'The daily integrals of an Ornstein-Uhlenbeck process with root λ are an ARMA(1,1), whose coefficients φ and θ lie on one curve.',
  defaultReplications: 0,
  run() {
    const autoregressive = evenlySpaced(0, 1, 101).map((share) => Math.min(1 - 1e-9, Math.max(1e-300, share * share)));
    const values = autoregressive.map((phi) => movingAverageAt(Math.log(phi)));
    const cells = [-10, -3, -1, -0.3, -0.1].map((root) => ({
      row: String(root),
      column: 'θ',
      value: movingAverageAt(root),
      standardError: 0,
      printed: NaN,
      theory: closedForm(root),
    }));
    const figure: Figure = {
      kind: 'figure',
      id: 'coefficients',
      title: 'The moving-average coefficient against the autoregressive one',
      x: { scale: 'linear', label: 'φ = exp(λ)', values: autoregressive },
      panels: [{ label: 'θ', series: [{ mark: 'line', name: 'θ', tone: 'accent', values }] }],
    };
    return {
      comparisons: [{ title: 'The general factorisation against equation 3.9', rowLabel: 'λ', decimals: 6, cells }],
      blocks: [figure],
      finding: `As λ rises to 0, θ rises from 0 to ${formatFixed(values[values.length - 1], 6)}; the paper's limit 2 - √3 is ${formatFixed(2 - Math.sqrt(3), 6)}.`,
    };
  },
};

/** About the length of the paper's sample. */
const DAYS = 3000;
const LAGS = [0, 1, 10];
const LEVEL = MODEL_41.driverMean * meanGain(MODEL_41.model);

/** A sample's mean, its autocovariances, and the coefficients by Method 1 and by Method 2. */
const sampleStatistics = defineExperiment<SubordinatorName>(
  'model-4.1-samples',
  (driver, random) => () => {
    const { integrated } = simulateCarma(
      MODEL_41.model,
      shotsOf(MODEL_41, driver),
      { days: DAYS, stepsPerDay: 1 },
      random,
    );
    const level = mean(integrated);
    const { preliminary, model } = estimateCarma(
      { values: integrated.map((value) => value / level - 1), step: 1 },
      2,
      MATCHED_LAGS,
    );
    return [
      level,
      ...LAGS.map((lag) => productAbout(integrated, LEVEL, integrated.subarray(lag))),
      ...[preliminary, model].flatMap(coefficientsOf),
    ];
  },
  25,
);

function recoveryTable(samples: Float64Array[][]): Table {
  const rows = ['Method 1', 'Method 2'].flatMap((method) => COEFFICIENTS.map((name) => `${name}, ${method}`));
  const range = (estimates: Float64Array): string => {
    const [lower, middle, upper] = [0.05, 0.5, 0.95].map((share) =>
      formatNumber(quantile(sorted(estimates), share), 3),
    );
    return `${middle} (${lower} to ${upper})`;
  };
  const truth = coefficientsOf(MODEL_41.model);
  return {
    kind: 'table',
    id: 'recovery',
    title: 'The two estimators on the simulated samples',
    caption: 'The median estimate, and the range that holds 90% of them.',
    columns: [
      { key: 'coefficient', label: 'Coefficient', values: rows },
      { key: 'truth', label: 'Truth', values: Float64Array.of(...truth, ...truth) },
      ...SUBORDINATORS.map((name, k) => ({
        key: name,
        label: subordinatorLabels[name],
        values: samples[k].slice(-rows.length).map(range),
      })),
    ],
  };
}

export const simulatedExampleStudy: Study = {
  ...brockwellLindner,
  name: 'bl-figure-4',
  label: 'Figure 4: Model (4.1) under three drivers',
  description:
    'The distribution of daily variance over 40,000 simulated days under each driver. Samples of 3,000 days give its moments and test both estimators.',
  defaultReplications: 100,
  async run({ replications }, context) {
    const samples = await sampleStatistics([...SUBORDINATORS], replications, context);
    const covariances = integratedAutocovariance(MODEL_41.model, 1, Math.max(...LAGS));
    const theory = [LEVEL, ...LAGS.map((lag) => MODEL_41.driverVariance * covariances[lag])];
    const rows = ['Mean', ...LAGS.map((lag) => (lag === 0 ? 'Variance' : `Autocovariance at lag ${lag}`))];
    const cells = rows.flatMap((row, k) =>
      SUBORDINATORS.map((name, index) => theoryCell(row, subordinatorLabels[name], samples[index][k], theory[k])),
    );
    const { rate } = shotsOf(MODEL_41, 'compound-poisson');
    return {
      comparisons: [{ title: 'Moments of the daily variance', rowLabel: 'Quantity', decimals: 4, cells }],
      blocks: [...distributionFigures(MODEL_41, 1, context.seed), recoveryTable(samples)],
      finding: `The compound Poisson driver jumps ${formatFixed(rate, 4)} times a day by ${formatFixed(MODEL_41.driverMean / rate, 4)} on average, where 0.5478 and 0.6008 are printed.`,
    };
  },
};
