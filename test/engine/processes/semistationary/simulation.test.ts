import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../../src-engine/core/errors.ts';
import { normalInverseGaussianDriver } from '../../../../src-engine/processes/levy/normal-inverse-gaussian.ts';
import { simulatedCovariances } from '../../../../src-engine/processes/semistationary/convolution.ts';
import { circulantSampler } from '../../../../src-engine/processes/semistationary/exact.ts';
import { gammaKernel, powerLawKernel } from '../../../../src-engine/processes/semistationary/kernel.ts';
import {
  semistationaryParameters,
  type SemistationaryParameters,
} from '../../../../src-engine/processes/semistationary/parameters.ts';
import { createPathSampler } from '../../../../src-engine/processes/semistationary/path.ts';
import { processOf } from '../../../../src-engine/processes/semistationary/process.ts';
import { semistationarySimulators } from '../../../../src-engine/processes/semistationary/simulators.ts';
import { createStream, type RandomStream } from '../../../../src-engine/random/stream.ts';
import { meanEstimate } from '../../../../src-engine/studies/monte-carlo.ts';

type Choice = Partial<SemistationaryParameters>;
const [simulator] = semistationarySimulators;

function expectMean(sample: ArrayLike<number>, expected: number) {
  const { value, standardError } = meanEstimate(Float64Array.from(sample));
  expect(Math.abs(value - expected)).toBeLessThan(4 * standardError);
}

function drawPaths(choice: Choice, count = 6000) {
  const parameters = semistationaryParameters.parse(choice);
  const sampler = createPathSampler(parameters, { days: 2, stepsPerDay: 10 });
  const random = createStream(JSON.stringify(choice));
  return { ...processOf(parameters), paths: Array.from({ length: count }, () => sampler.draw(random)) };
}

describe('paths have the mean and covariances of theory', () => {
  test.each<Choice>([
    { scheme: 'cholesky', alpha: -0.3, level: 5, sigma: 2 },
    { scheme: 'circulant', alpha: 0.4, drift: 3, driftDecay: 2 },
    { scheme: 'circulant', kernel: 'power-law', alpha: -0.2 },
    { scheme: 'hybrid', alpha: -0.4 },
    { scheme: 'hybrid', alpha: -0.3, subsampling: 3 },
    { scheme: 'hybrid', kernel: 'power-law', tailExponent: 0.6, truncation: 5 },
    { scheme: 'step', alpha: 0, subsampling: 10, truncation: 3 },
    { volatility: 'exponential-ou', leverage: -0.7, alpha: -0.3 },
    { driver: 'normal-inverse-gaussian', driverAsymmetry: 0.4, driverShape: 5, alpha: -0.2 },
    { driver: 'compound-poisson', driverShape: 3, jumpShare: 0.5, volatility: 'exponential-ou' },
  ])('%j', (choice) => {
    const { paths, mean, variance, kernel } = drawPaths(choice);
    const correlations = kernel.correlations(0.1, 20);
    expectMean(
      paths.map(({ values }) => values[0]),
      mean,
    );
    for (const [from, to] of [
      [0, 0],
      [19, 19],
      [0, 19],
    ]) {
      expectMean(
        paths.map(({ values }) => (values[from] - mean) * (values[to] - mean)),
        variance * correlations[to - from],
      );
    }
    expectMean(
      paths.map(({ values }) => (values[8] - values[7]) ** 2),
      2 * variance * (1 - correlations[1]),
    );
  });
});

test.each([gammaKernel(0.45, 1), gammaKernel(-0.45, 0.01), powerLawKernel(0.3, 1, 0.7)])(
  'circulant embedding is exact (alpha $alpha)',
  (kernel) => {
    // A path is linear in its normals, so its answers to unit vectors give the covariances with no sampling error.
    const sample = circulantSampler(kernel, 0.05, 17);
    const covariances = new Float64Array(17);
    for (let unit = 0, count = 1; unit < count; unit++) {
      const fillNormal = (target: Float64Array) => {
        count = target.length;
        return target.fill(0).fill(1, unit, unit + 1);
      };
      sample?.({ fillNormal } as RandomStream).forEach((value, lag, path) => (covariances[lag] += value * path[0]));
    }
    kernel
      .correlations(0.05, 17)
      .forEach((rho, lag) => expect(covariances[lag] / kernel.variance).toBeCloseTo(rho, 11));
  },
);

test.each([1, 0.1, 0.002])(
  'at alpha = -0.4 and step %d the hybrid scheme is within 2 percent of theory, and the step scheme is not',
  (step) => {
    const kernel = gammaKernel(-0.4, 1);
    const lags = Float64Array.of(0, 1, 2, 3, 5, Math.round(2 / step));
    const grid = { step, subsampling: 1, count: 1001, history: Math.round(4 / step) };
    const theory = kernel.correlations(step, 1001);
    const hybrid = simulatedCovariances(kernel, { ...grid, scheme: 'hybrid' }, lags);
    expect(Math.abs(hybrid[0] / kernel.variance - 1)).toBeLessThan(0.02);
    lags.forEach((lag, k) => expect(Math.abs(hybrid[k] / hybrid[0] / theory[lag] - 1)).toBeLessThan(0.02));
    expect(simulatedCovariances(kernel, { ...grid, scheme: 'step' }, lags)[0] / kernel.variance).toBeLessThan(0.75);
  },
);

test('log sigma is stationary, and leverage ties it to the path', () => {
  const { paths } = drawPaths({
    volatility: 'exponential-ou',
    alpha: 0,
    beta: 2,
    volatilityOfVolatility: 0.05,
    leverage: -0.5,
  });
  const logSigma = paths.map(({ volatility }) => Math.log(volatility?.[0] ?? NaN));
  expectMean(
    logSigma.map((value) => value * value),
    0.05 ** 2 / 4,
  );
  // Two Ornstein-Uhlenbeck processes have covariance rho eta / (lambda + beta).
  expectMean(
    paths.map(({ values }, i) => values[0] * logSigma[i]),
    (-0.5 * 0.05) / 3,
  );
});

test('the drift term follows the variance', () => {
  const choice: Choice = { volatility: 'exponential-ou', sigma: 0.5, beta: 2, driftPerVariance: 40, driftDecay: 4 };
  const { paths } = drawPaths(choice, 2000);
  const mean = (40 * 0.25 * Math.exp(0.5)) / 4;
  expectMean(
    paths.map(({ values }) => values[0]),
    mean,
  );
  const together = paths.map(({ values, volatility }) => (values[5] - mean) * Math.log(2 * (volatility?.[5] ?? NaN)));
  // Cov(sigma^2(s), log sigma(t)) = 2 E sigma^2 Var(log sigma) e^(-beta (t - s)), with s at the start of each step.
  expectMean(together, (mean * 0.5 * (1 - Math.exp(-0.4)) * Math.exp(-0.2)) / (1 - Math.exp(-0.6)));
});

test('normal inverse Gaussian increments have their first four cumulants', () => {
  const draws = normalInverseGaussianDriver(4, 0.5).fillIncrements(createStream(1), new Float64Array(200_000), 0.5);
  const moments = [0, 0.5, (0.5 * 3 * 0.5) / 2, (0.5 * 3 * 2) / 4 + 3 * 0.25];
  moments.forEach((moment, k) =>
    expectMean(
      draws.map((draw) => draw ** (k + 1)),
      moment,
    ),
  );
});

test.each(simulator.presets)('the preset $name repeats from its seed and is described', ({ parameters, ...preset }) => {
  const grid = { days: Math.min(preset.days, 50), stepsPerDay: preset.stepsPerDay };
  const paths = [0, 1, 2, 3, 4, 5, 6, 0].map((seed) => simulator.simulate(parameters, grid, createStream(seed)));
  expect(paths[7]).toEqual(paths[0]);
  for (const { values } of paths[0]) expect(values.filter(Number.isFinite)).toHaveLength(grid.days * grid.stepsPerDay);
  const [{ blocks }] = simulator.describe(parameters, grid, paths);
  expect(JSON.stringify([simulator.preview(parameters), blocks])).not.toMatch(/null|NaN/);
  expect(JSON.stringify(blocks)).toContain('95% band');
});

test('any admissible parameters give a finite path or say what to change', () => {
  const choices = fc.record({
    kernel: fc.constantFrom('gamma', 'power-law'),
    alpha: fc.constantFrom(-0.499, -0.1, 0, 0.5, 2),
    lambda: fc.constantFrom(1e-8, 0.1, 1000),
    tailExponent: fc.constantFrom(0.55, 20),
    scheme: fc.constantFrom('automatic', 'cholesky', 'hybrid', 'step'),
    driver: fc.constantFrom('brownian', 'normal-inverse-gaussian', 'gamma', 'inverse-gaussian'),
    volatility: fc.constantFrom('constant', 'exponential-ou'),
    truncation: fc.constantFrom(0.01, 30),
  });
  const property = fc.property(choices, fc.constantFrom(1, 2, 40), (choice, days) => {
    const parameters = semistationaryParameters.parse(choice);
    const grid = { days, stepsPerDay: 1 };
    try {
      const path = simulator.simulate(parameters, grid, createStream(1));
      expect(path[0].values.filter(Number.isFinite)).toHaveLength(days);
      expect(JSON.stringify(simulator.describe(parameters, grid, [path])[0].blocks[0])).not.toMatch(/"value":"%?"/);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(choice.scheme).toBe('cholesky');
    }
  });
  fc.assert(property, { seed: 1, numRuns: 80 });
});

test.each<[Choice, RegExp]>([
  [{ scheme: 'circulant', volatility: 'exponential-ou' }, /exact schemes need/],
  [{ driver: 'gamma', volatility: 'exponential-ou', leverage: 0.3 }, /jump share/],
  [{ volatility: 'exponential-ou', beta: 0.001 }, /standard deviation of 22/],
  [{ output: 'log-variance', level: 100 }, /Log variance would reach/],
  [{ scheme: 'cholesky' }, /at most 4096 steps/],
  [{ scheme: 'step', subsampling: 1000 }, /GB/],
])('%j is refused with its cause', (choice, message) => {
  const parameters = semistationaryParameters.parse(choice);
  expect(() => simulator.simulate(parameters, { days: 1000, stepsPerDay: 20 }, createStream(1))).toThrow(message);
});
