import type { Figure } from '../../core/report.ts';
import { formatFixed, formatNumber } from '../../core/wording/numbers.ts';
import { ReusedBuffers } from '../../numeric/buffers.ts';
import { evenlySpaced, mean } from '../../numeric/statistics.ts';
import { simulatedCovariances } from '../../processes/semistationary/convolution.ts';
import { covariancesAbout, simulatedSeries } from '../../processes/semistationary/description.ts';
import { gammaKernel } from '../../processes/semistationary/kernel.ts';
import { semistationaryParameters } from '../../processes/semistationary/parameters.ts';
import { createPathSampler, type PathSampler } from '../../processes/semistationary/path.ts';
import { createStream } from '../../random/stream.ts';
import { defineExperiment } from '../monte-carlo.ts';
import type { Study } from '../study.ts';
import { monteCarloStudy } from './paper.ts';

const GRID = { days: 1, stepsPerDay: 500 };

const sharedNoise: Study = {
  ...monteCarloStudy,
  defaultReplications: 0,
  printedReplications: 0,
  name: 'blp-figure-2',
  label: 'Figure 2: Roughness on shared noise',
  description:
    'Four paths of 500 steps on [0, 1] with λ = 1. They are driven by the same Brownian motion, so only α sets them apart.',
  run(_, { seed }) {
    const paths = [-0.25, -0.125, 0.125, 0.25].map((alpha) => {
      // With one truncation for all, each step reads the same random numbers in every path.
      const parameters = semistationaryParameters.parse({ alpha, scheme: 'hybrid', truncation: 10 });
      return { alpha, values: createPathSampler(parameters, GRID).draw(createStream(seed)).values };
    });
    const figure: Figure = {
      kind: 'figure',
      id: 'paths',
      title: 'The same shocks under four kernels',
      x: { scale: 'linear', label: 'Time', values: evenlySpaced(1 / GRID.stepsPerDay, 1, GRID.stepsPerDay) },
      panels: paths.map(({ alpha, values }) => ({
        label: `α = ${alpha}`,
        series: [{ mark: 'line', name: 'Path', tone: 'accent', values }],
      })),
    };
    const [roughest, , , smoothest] = paths.map(({ values }) =>
      formatNumber(mean(values.subarray(1).map((value, i) => Math.abs(value - values[i]))), 2),
    );
    return {
      comparisons: [],
      blocks: [figure],
      finding: `The paths rise and fall together, but a step averages ${roughest} at α = -0.25 and ${smoothest} at α = 0.25.`,
    };
  },
};

interface SchemeDesign {
  alpha: number;
  scheme: 'step' | 'hybrid';
  subsampling: number;
}

const SCHEMES = [
  { name: 'no subsampling', scheme: 'step', subsampling: 1 },
  { name: '100-fold subsampling', scheme: 'step', subsampling: 100 },
  { name: 'hybrid scheme', scheme: 'hybrid', subsampling: 1 },
] as const;
const LAGS = Float64Array.of(0, 1, 2, 3, 4, 6, 8, 10, 13, 16, 20, 25, 30, 35, 40, 45, 50);
/** The paper gives N = 500 but not the span. On [0, 1] the sampling error would hide the step scheme's. */
const COARSE_GRID = { days: 20, stepsPerDay: 25 };

function samplerOf(design: SchemeDesign): PathSampler {
  return createPathSampler(
    semistationaryParameters.parse({ ...design, volatility: 'exponential-ou', beta: 5, truncation: 10 }),
    COARSE_GRID,
  );
}

const covariances = defineExperiment<SchemeDesign>(
  'scheme-covariances',
  (design, random) => {
    const sampler = samplerOf(design);
    const buffers = new ReusedBuffers();
    return () => {
      buffers.recycle();
      return covariancesAbout(0, sampler.draw(random, buffers).values, LAGS);
    };
  },
  50,
);

const secondOrderStructure: Study = {
  ...monteCarloStudy,
  defaultReplications: 200,
  printedReplications: 0,
  name: 'blp-figure-3',
  label: 'Figure 3: Autocorrelation of the schemes',
  description:
    'Simulated against theoretical autocorrelation at α = 0.2 and -0.2, for the step scheme without and with subsampling, and for the hybrid scheme (500 steps on [0, 20], λ = 1, β = 5).',
  async run({ replications }, context) {
    const cases = SCHEMES.flatMap(({ name, ...scheme }) =>
      [0.2, -0.2].map((alpha) => ({ name, design: { ...scheme, alpha } })),
    );
    const samples = await covariances(
      cases.map(({ design }) => design),
      replications,
      context,
    );
    const results = cases.map(({ name, design }, index) => {
      const kernel = gammaKernel(design.alpha, 1);
      const correlations = kernel.correlations(1 / COARSE_GRID.stepsPerDay, LAGS[LAGS.length - 1] + 1);
      const theory = LAGS.map((lag) => correlations[lag]);
      const { discretisation } = samplerOf(design);
      const exact = discretisation ? simulatedCovariances(kernel, discretisation, LAGS) : theory;
      const limit = exact.map((covariance) => covariance / exact[0]);
      const byPath = Array.from({ length: replications }, (_, path) =>
        Float64Array.from(samples[index], (atLag) => atLag[path]),
      );
      const figure: Figure = {
        kind: 'figure',
        id: `autocorrelation-${index + 1}`,
        title: `α = ${design.alpha}, ${name}`,
        width: 'half',
        x: { scale: 'linear', label: 'Lag (steps)', values: LAGS },
        panels: [
          {
            label: 'Autocorrelation',
            series: [
              ...simulatedSeries(byPath),
              { mark: 'dashed', name: 'Theory', tone: 'reference', values: theory },
              { mark: 'points', name: 'Limit of the scheme', tone: 'neutral', values: limit },
            ],
          },
        ],
      };
      return { figure, error: formatFixed(Math.max(...limit.map((value, k) => Math.abs(value - theory[k]))), 3) };
    });
    const [plain, subsampled, hybrid] = results
      .filter((_, index) => cases[index].design.alpha < 0)
      .map(({ error }) => error);
    return {
      comparisons: [],
      blocks: results.map(({ figure }) => figure),
      finding: `At α = -0.2 the step scheme's autocorrelation is off by up to ${plain}, and by ${subsampled} with subsampling. The hybrid scheme's is off by ${hybrid}.`,
    };
  },
};

export const pathStudies: Study[] = [sharedNoise, secondOrderStructure];
