import { describe, expect, test } from 'vitest';
import { blockSums } from '../../../../src-engine/numeric/running-sums.ts';
import { mean, sum, variance } from '../../../../src-engine/numeric/statistics.ts';
import { spotAutocovariance } from '../../../../src-engine/processes/carma/autocovariance.ts';
import { carmaFromHalfLives, carmaFromRoots, meanGain } from '../../../../src-engine/processes/carma/carma.ts';
import { generalSimulator } from '../../../../src-engine/processes/carma/general-simulator.ts';
import { mgCarmaFromParameters, mgCarmaSimulator } from '../../../../src-engine/processes/carma/mg-carma-simulator.ts';
import { mgCarmaMoments } from '../../../../src-engine/processes/carma/mg-carma.ts';
import { CarmaRecursion, simulateCarma } from '../../../../src-engine/processes/carma/path.ts';
import { createSubordinator } from '../../../../src-engine/processes/levy/subordinators.ts';
import { columnOf } from '../../../../src-engine/processes/path-summaries.ts';
import { createStream } from '../../../../src-engine/random/stream.ts';
import { reference } from '../../../support/reference.ts';

/** The mean of the terms is within four standard errors of `expected`, judged from 50 batches. */
function expectMean(terms: Float64Array, expected: number) {
  const length = terms.length / 50;
  const batches = blockSums(terms, length).map((total) => total / length);
  expect(Math.abs(mean(batches) - expected)).toBeLessThan(4 * Math.sqrt(variance(batches) / 50));
}

describe('the recursion', () => {
  const { halfLife1, halfLife2, b1, a: step, rows } = reference.integratedKernel;
  const model = carmaFromHalfLives([halfLife1, halfLife2], [b1]);
  const roots = [-Math.LN2 / halfLife1, -Math.LN2 / halfLife2];
  const overRoots = (term: (root: number) => number) =>
    roots.reduce((total, root, k) => total + (term(root) * (1 + b1 * root)) / (root - roots[1 - k]), 0);
  const equation34 = (lag: number) => overRoots((root) => Math.exp(root * lag));
  const equation42 = (lag: number) =>
    overRoots((root) => (Math.exp(root * lag) - Math.exp(root * Math.max(0, lag - step))) / root);

  test('gives the reference integrated kernel', () => {
    for (const { tMinusU, gStar } of rows) {
      const recursion = new CarmaRecursion(model, step);
      recursion.addJump(tMinusU % step, 1);
      for (let left = Math.floor(tMinusU / step); left > 0; left--) recursion.advance();
      expect(recursion.integral() / gStar).toBeCloseTo(1, 11);
    }
  });

  test('agrees with the direct sums of equations 34 and 42 over the same shots', () => {
    // Every gap is one mean gap long and the sizes are noted, so the shots are known: first those
    // at ages 1, 2, ... gaps before the start, then those of the path.
    const gap = Math.PI / 20;
    const random = createStream('sizes');
    const sizes: number[] = [];
    const noise = {
      ...createSubordinator('compound-poisson', 1, 1).shots(1e-6),
      rate: 1 / gap,
      draw: (_: unknown, jump: Float64Array) => void sizes.push((jump[0] = random.exponential())),
    };
    const evenGaps = Object.assign(createStream('unused'), { exponential: () => 1 });
    const { spot, integrated } = simulateCarma(model, noise, { days: 5, stepsPerDay: 16 }, evenGaps);
    const pastCount = sizes.length - Math.floor(5 / gap);
    const times = sizes.map((_, k) => gap * (k < pastCount ? -(k + 1) : k - pastCount + 1));
    const directSum = (kernel: (lag: number) => number, time: number) =>
      sizes.reduce((total, size, k) => total + (times[k] < time ? size * kernel(time - times[k]) : 0), 0);
    for (let i = 0; i < spot.length; i++) {
      expect(spot[i] / directSum(equation34, (i + 1) * step)).toBeCloseTo(1, 10);
      expect(integrated[i] / directSum(equation42, (i + 1) * step)).toBeCloseTo(1, 10);
    }
  });
});

test.each([
  ['complex roots', { a: [2.2, 3.65, 0.65], b: [2, 2.5, 1] }, 'inverse-gaussian', 1500],
  ['a half-life of 50 days', carmaFromHalfLives([50, 0.03], [0.01]), 'gamma', 500],
  ['a root too slow to sum every shot', carmaFromRoots([-1e-7], []), 'compound-poisson', 50],
] as const)('paths start in the stationary law with %s', (_, { a, b }, name, count) => {
  const model = { a: [...a], b: [...b] };
  const noise = createSubordinator(name, 0.1, 0.2).shots(1e-6);
  const random = createStream(name);
  const starts = new Float64Array(count).map(
    () => simulateCarma(model, noise, { days: 1, stepsPerDay: 4 }, random).spot[0],
  );
  const level = 0.1 * meanGain(model);
  expectMean(starts, level);
  expectMean(
    starts.map((value) => (value - level) ** 2),
    0.2 * spotAutocovariance(model, 1, 0)[0],
  );
});

test.each(reference.carma.models.slice(2, 7))(
  'simulated daily integrals of $name have the reference autocovariances',
  (row) => {
    const { a, b, meanPerUnitEL, integrated } = row as (typeof reference.carma.models)[number];
    const parameters = generalSimulator.parameters.parse({
      a,
      b,
      driver: 'compound-poisson',
      driverMean: 1,
      driverVariance: 1,
    });
    const path = generalSimulator.simulate(parameters, { days: 50_003, stepsPerDay: 2 }, createStream('daily'));
    const daily = blockSums(columnOf(path, 'integrated_variance'), 2).map((value) => value - meanPerUnitEL);
    for (const { lag, v } of integrated[0].acvf.slice(0, 4)) {
      expectMean(
        daily.slice(0, 50_000).map((value, day) => value * daily[day + lag]),
        v,
      );
    }
  },
);

describe.each(
  mgCarmaSimulator.presets.map((preset, index) => ({ ...preset, row: reference.mgCarmaPresets.rows[index] })),
)('$name', ({ parameters, row }) => {
  test('has the reference moments', () => {
    const { driver, priceJumps, jumpCovariance, ...moments } = mgCarmaMoments(mgCarmaFromParameters(parameters));
    const ours = {
      meanLsigma: driver.mean,
      varLsigma: driver.variance,
      meanLp: priceJumps.mean,
      varLp: priceJumps.variance,
      covLpLsigma: jumpCovariance,
      meanSpotVariance: moments.meanSpotVariance,
      varSpotVariance: moments.varianceOfSpotVariance,
      dailyVariance: moments.dailyVariance,
      jumpShare: moments.jumpShare,
    };
    for (const [key, value] of Object.entries(ours)) expect(value).toBeCloseTo(row[key], 10);
  });

  test('shows them in a long simulation', () => {
    const path = mgCarmaSimulator.simulate(parameters, { days: 200_000, stepsPerDay: 1 }, createStream('long'));
    const [returns, jumps, driver] = ['return', 'price_jump', 'driver_increment'].map((key) => columnOf(path, key));
    expectMean(
      returns.map((value) => value * value),
      row.dailyVariance,
    );
    expectMean(
      jumps.map((value) => value * value),
      row.varLp,
    );
    expectMean(
      jumps.map((value, day) => value * driver[day]),
      row.covLpLsigma,
    );
  });
});

test('drift, risk premium and the compensator shift returns by what they should', () => {
  const path = (changes: object) => {
    const parameters = mgCarmaSimulator.parameters.parse({ priceRates: [0.5, 0, 0, 0], ...changes });
    return mgCarmaSimulator.simulate(parameters, { days: 100, stepsPerDay: 16 }, createStream('drift'));
  };
  const [plain, shifted] = [path({ compensate: false }), path({ drift: 0.03, riskPremium: -0.5 })];
  const expected = 100 * (0.03 - 0.006 / 0.5) - 0.5 * sum(columnOf(plain, 'integrated_variance'));
  expect(sum(columnOf(shifted, 'return')) - sum(columnOf(plain, 'return'))).toBeCloseTo(expected, 5);
});

test.each([
  [{ b: [1, 100] }, /Non-negativity.*between 0 and 72.13/],
  [{ b: [1, -0.01] }, /Non-negativity.*Invertibility/],
  [{ a: [-1, 1] }, /Causality/],
  [{ halfLives: [10] }, /q < p/],
  [{ halfLives: [] }, /no autoregressive part/],
  [{ varianceRates: [0, -1, 1, 1] }, /Non-negativity.*jump down/],
  [{ varianceRates: [0, 0, 0, 0] }, /No atom moves the variance/],
  [{ priceRates: [1] }, /4 atoms, but the price rates have 1 value/],
  [{ intensities: [1e6, 1, 1, 1] }, /jumps a day/],
])('the preview names what is wrong with %j', (changes, message) => {
  expect(() => mgCarmaSimulator.preview(mgCarmaSimulator.parameters.parse(changes))).toThrow(message);
});
