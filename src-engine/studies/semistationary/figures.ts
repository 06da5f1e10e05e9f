import { formatCount, formatFixed, formatNumber } from '../../core/wording/numbers.ts';
import type { Axis, Figure, FigureSeries, Panel, Table } from '../../core/report.ts';
import { evenlySpaced } from '../../numeric/statistics.ts';
import { NORMS } from '../../processes/semistationary/brownian-bridge.ts';
import { stepSchemeError } from '../../processes/semistationary/scheme-weights.ts';
import { meanEstimate, rejectionRate, rootMeanSquareEstimate } from '../monte-carlo.ts';
import type { Estimate, Study } from '../study.ts';
import { constantVolatilityPValues, estimationErrors } from './experiments.ts';
import { monteCarloStudy } from './paper.ts';

const ALPHAS = [-0.125, 0.125];
const BAND_CAPTION = 'The band is two Monte Carlo standard errors to each side.';

function sampleSizes(counts: number[]): Axis {
  return { scale: 'log', label: 'Observations N', values: Float64Array.from(counts) };
}

function figure(id: string, title: string, x: Axis, panels: Panel[], caption?: string): Figure {
  return { kind: 'figure', id, title, caption, x, panels };
}

function line(name: string, estimates: Estimate[]): FigureSeries {
  return { mark: 'line', name, values: Float64Array.from(estimates, ({ value }) => value) };
}

function lineWithBand(name: string, estimates: Estimate[]): FigureSeries[] {
  const [lower, upper] = [-2, 2].map((side) =>
    Float64Array.from(estimates, (at) => at.value + side * at.standardError),
  );
  return [
    { mark: 'band', name: 'Monte Carlo error', tone: 'accent', lower, upper },
    { ...line(name, estimates), tone: 'accent' },
  ];
}

/** With lambda = 1, this leaves out less than 1e-8 of the variance. */
const TRUNCATION_DAYS = 10;

const schemeError: Study = {
  ...monteCarloStudy,
  defaultReplications: 0,
  printedReplications: 0,
  name: 'blp-figure-1',
  label: 'Figure 1: Error of the step scheme',
  description:
    'The squared L2 error C1 + C2 + C3 of the step scheme with N steps on [0, 1], for the gamma kernel with λ = 1.',
  run() {
    const counts = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000];
    const curves = [-0.25, -0.125, 0.125, 0.25].map((alpha) => ({
      mark: alpha < 0 ? ('dashed' as const) : ('line' as const),
      name: `α = ${alpha}`,
      values: Float64Array.from(counts, (n) => stepSchemeError(alpha, 1, 1 / n, n * (1 + TRUNCATION_DAYS)).meanSquare),
    }));
    const title = 'Squared L2 error';
    const table: Table = {
      kind: 'table',
      id: 'errors',
      title,
      columns: [
        { key: 'n', label: 'N', format: 'integer', values: Float64Array.from(counts) },
        ...curves.map(({ name, values }) => ({ key: name, label: name, values })),
      ],
    };
    const [roughest, smoothest] = [curves[0], curves[3]].map(({ values }) =>
      formatNumber(values[counts.length - 1], 2),
    );
    return {
      comparisons: [],
      blocks: [figure('error', title, sampleSizes(counts), [{ label: title, scale: 'log', series: curves }]), table],
      finding: `With 10,000 steps the squared error is ${roughest} at α = -0.25, where the kernel is singular, and ${smoothest} at α = 0.25.`,
    };
  },
};

const choiceOfPower: Study = {
  ...monteCarloStudy,
  name: 'blp-figure-4',
  label: 'Figure 4: Choice of the power p',
  description:
    'The root mean squared error of the estimate of α from 500 observations, against the power p and against α.',
  async run({ replications }, context) {
    const count = 500;
    const powers = evenlySpaced(0.5, 4, 15);
    const alphas = evenlySpaced(-0.45, 0.45, 13);
    const designs = [
      ...ALPHAS.map((alpha) => ({ alpha, estimators: Array.from(powers, (power) => ({ power, count })) })),
      ...Array.from(alphas, (alpha) => ({ alpha, estimators: [{ power: 2, count }] })),
    ].map((design) => ({ ...design, count }));
    const errors = (await estimationErrors(designs, replications, context)).map((of) => of.map(rootMeanSquareEstimate));
    const byPower = ALPHAS.map((alpha, k) => ({
      label: `RMSE, α = ${alpha}`,
      series: lineWithBand('RMSE', errors[k]),
    }));
    const byAlpha = [{ label: 'RMSE', series: lineWithBand('RMSE', errors.slice(ALPHAS.length).flat()) }];
    const best = ALPHAS.map((alpha, k) => {
      const values = errors[k].map(({ value }) => value);
      return `p = ${powers[values.indexOf(Math.min(...values))]} for α = ${alpha}`;
    });
    return {
      comparisons: [],
      blocks: [
        figure(
          'by-power',
          'Error against the power',
          { scale: 'linear', label: 'Power p', values: powers },
          byPower,
          BAND_CAPTION,
        ),
        figure(
          'by-alpha',
          'Error against α, at p = 2',
          { scale: 'linear', label: 'True α', values: alphas },
          byAlpha,
          BAND_CAPTION,
        ),
      ],
      finding: `The error is least at ${best.join(' and at ')}; the paper finds p = 2 for both.`,
    };
  },
};

const smallSampleBias: Study = {
  ...monteCarloStudy,
  name: 'blp-figure-5',
  label: 'Figure 5: Bias in small samples',
  description: 'The mean estimate of α from the first N of 4,000 observations on [0, 1].',
  async run({ replications }, context) {
    const counts = [10, 20, 30, 40, 50, 70, 100, 150, 200, 300, 500, 700, 1000, 2000, 4000];
    const estimators = counts.map((count) => ({ power: 2, count }));
    const designs = ALPHAS.map((alpha) => ({ alpha, count: 4000, estimators }));
    const biases = (await estimationErrors(designs, replications, context)).map((of) => of.map(meanEstimate));
    const panels = ALPHAS.map((alpha, k): Panel => {
      const means = biases[k].map((bias) => ({ ...bias, value: alpha + bias.value }));
      const truth = new Float64Array(counts.length).fill(alpha);
      return {
        label: `Estimate, α = ${alpha}`,
        series: [
          ...lineWithBand('Mean estimate', means),
          { mark: 'dashed', name: 'True α', tone: 'reference', values: truth },
        ],
      };
    });
    const biasAt = (count: number): string =>
      `${formatFixed(biases[0][counts.indexOf(count)].value, 3)} with ${formatCount(count, 'observation')}`;
    return {
      comparisons: [],
      blocks: [figure('bias', 'Mean estimate against the sample size', sampleSizes(counts), panels, BAND_CAPTION)],
      finding: `At α = ${ALPHAS[0]} the bias is ${biasAt(20)} and ${biasAt(200)}.`,
    };
  },
};

const testSize: Study = {
  ...monteCarloStudy,
  defaultReplications: 2000,
  name: 'blp-figure-6',
  label: 'Figure 6: Size of the constant-volatility test',
  description: 'How often the test rejects constant volatility when it holds, against the sample size.',
  async run({ replications }, context) {
    const counts = [25, 50, 100, 200, 400, 1000, 2000, 4000];
    const designs = ALPHAS.flatMap((alpha) => counts.map((count) => ({ alpha, count })));
    const samples = await constantVolatilityPValues(designs, replications, context);
    const rates = (alpha: number, norm: number, level: number): Estimate[] =>
      counts.map((_, i) => rejectionRate(samples[alpha * counts.length + i][norm], level / 100));
    const error = formatFixed(Math.sqrt((0.05 * 0.95) / replications), 4);
    const blocks = ALPHAS.map((alpha, k): Figure => {
      const panels = NORMS.map((name, norm) => ({
        label: `Rejection rate, ${name}`,
        series: [10, 5, 1].map((level) => line(`${level}% test`, rates(k, norm, level))),
      }));
      const caption = `The Monte Carlo standard error of a rate of 0.05 is ${error}.`;
      return { ...figure(`size-${k + 1}`, `α = ${alpha}`, sampleSizes(counts), panels, caption), width: 'half' };
    });
    const sizes = NORMS.map(
      (name, norm) => `${formatFixed(100 * rates(0, norm, 5)[counts.indexOf(200)].value, 1)}% (${name})`,
    );
    return {
      comparisons: [],
      blocks,
      finding: `With 200 observations and α = ${ALPHAS[0]}, the 5% tests reject ${sizes.join(', ')}.`,
    };
  },
};

export const figureStudies: Study[] = [schemeError, choiceOfPower, smallSampleBias, testSize];
