import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { integrate } from '../../../../../src-engine/numeric/quadrature.ts';
import { mean, sum, variance } from '../../../../../src-engine/numeric/statistics.ts';
import * as holdings from '../../../../../src-engine/processes/harris/simulation/holding-times.ts';
import { marginalFields, marginalLaw } from '../../../../../src-engine/processes/harris/simulation/marginal-law.ts';
import {
  harrisPath,
  type HarrisPath,
  integralsOver,
  uniformisedPath,
  valuesAt,
} from '../../../../../src-engine/processes/harris/simulation/path.ts';
import { harrisPrices } from '../../../../../src-engine/processes/harris/simulation/prices.ts';
import { createStream } from '../../../../../src-engine/random/stream.ts';
import { reference } from '../../../../support/reference.ts';

const PATHS = 6000;
const lawOf = (parameters: object) => marginalLaw(marginalFields.parse(parameters));
const normal = lawOf({ marginal: 'normal', mean: 0, deviation: 1 });

function expectMean(sample: Float64Array, expected: number) {
  expect(Math.abs(mean(sample) - expected)).toBeLessThanOrEqual(4 * Math.sqrt(variance(sample) / sample.length));
}

/** With a continuous Q the autocorrelation is the chance that the level has not changed. It must not depend on the start. */
function expectCorrelations(draw: (days: number) => HarrisPath, correlation: (lag: number) => number) {
  const paths = Array.from({ length: PATHS }, () => draw(20));
  for (const [start, lag] of [
    [0, 0.5],
    [0, 3],
    [10, 0.5],
    [10, 3],
    [10, 10],
  ]) {
    const pairs = paths.map((path) => valuesAt(path, Float64Array.of(start, start + lag)));
    const expected = correlation(lag);
    const unchanged = pairs.filter(([first, second]) => first === second).length / PATHS;
    expect(Math.abs(unchanged - expected)).toBeLessThan(4 * Math.sqrt((expected * (1 - expected) + 1 / PATHS) / PATHS));
    expectMean(
      Float64Array.from(pairs, ([first, second]) => first * second),
      expected,
    );
  }
}

describe('the marginal law', () => {
  const moments = { mean: 2, deviation: 0.8 };

  test.each([
    ...['gamma', 'inverse-gamma', 'inverse-gaussian', 'log-normal', 'normal'].map((marginal) => ({
      marginal,
      ...moments,
    })),
    { marginal: 'discrete', values: [1.2, 2.8, 9], probabilities: [3, 3, 0], ...moments },
  ])('$marginal has its mean, deviation and distribution function late in a path', (parameters) => {
    const law = lawOf(parameters);
    const random = createStream('marginal', parameters.marginal);
    const holding = holdings.exponentialHolding(1);
    const sample = new Float64Array(PATHS).map(
      () => valuesAt(harrisPath(law, holding, 2, random), Float64Array.of(2))[0],
    );
    expect([law.mean, law.variance]).toEqual([expect.closeTo(2, 10), expect.closeTo(0.64, 10)]);
    expectMean(sample, 2);
    expectMean(
      sample.map((value) => (value - 2) ** 2 + (value - 2)),
      0.64,
    );
    for (const point of [1.3, 2, 2.7])
      expectMean(
        sample.map((value) => Number(value <= point)),
        law.cdf(point),
      );
  });

  test('GIG paths have the reference quantiles', () => {
    const random = createStream('gig');
    for (const { lambda, kappa, eta, quantiles } of reference.gig.rows) {
      const { values } = harrisPath(lawOf({ lambda, kappa, eta }), holdings.exponentialHolding(10), 2000, random);
      for (const { p, x } of quantiles.slice(1, -1))
        expectMean(
          values.map((value) => Number(value <= x)),
          p,
        );
    }
  });
});

describe('the autocorrelation', () => {
  const random = createStream('autocorrelation');

  test('is exponential by jump times and by uniformisation', () => {
    const theory = (lag: number) => Math.exp(-0.4 * lag);
    expectCorrelations((days) => harrisPath(normal, holdings.exponentialHolding(0.4), days, random), theory);
    for (const epsilon of [0, 0.7])
      expectCorrelations((days) => uniformisedPath(normal, { alpha: 0.4, epsilon }, days, random), theory);
  });

  // Each tail 1 - G is written out for a mean of 2; the stationary autocorrelation is its integral beyond the lag.
  const logNormalDensity = (t: number) => Math.exp(-((Math.log(t / 2) + 0.5) ** 2) / 2) / (t * Math.sqrt(2 * Math.PI));
  test.each([
    ['gamma', 2, (t: number) => (1 + t) * Math.exp(-t)],
    ['weibull', 0.5, (t: number) => Math.exp(-Math.sqrt(t))],
    ['pareto', 2.5, (t: number) => (1 + t / 3) ** -2.5],
    ['log-normal', 1, (t: number) => integrate(logNormalDensity, t, Infinity)],
  ] as const)('of %s holding times is that of a stationary renewal process', (name, shape, tail) => {
    const holding = holdings.semiMarkovHoldings[name](2, shape);
    for (const lag of [0.5, 3]) expect(holding.correlation(lag)).toBeCloseTo(integrate(tail, lag, Infinity) / 2, 6);
    expect(holding.correlation(0)).toBe(1);
    expectCorrelations((days) => harrisPath(normal, holding, days, random), holding.correlation);
  });

  test('of discrete rates is a sum of exponentials', () => {
    const holding = holdings.discreteRateHolding(Float64Array.of(2, 0.1), Float64Array.of(0.7, 0.3));
    const theory = (lag: number) => 0.7 * Math.exp(-2 * lag) + 0.3 * Math.exp(-0.1 * lag);
    expect(holding.correlation(3)).toBeCloseTo(theory(3), 12);
    expectCorrelations((days) => harrisPath(normal, holding, days, random), theory);
  });

  test('of gamma rates is (1 + t)^(-2 (1 - H))', () => {
    for (const { H, t, acf, meanHolding } of reference.harrisLongMemory.rows) {
      const { correlation, mean: holdingMean } = holdings.gammaRateHolding(H, 1);
      expect([correlation(t), holdingMean]).toEqual([expect.closeTo(acf, 12), expect.closeTo(meanHolding, 12)]);
    }
    for (const hurst of [0.6, 0.75, 0.9]) {
      const holding = holdings.gammaRateHolding(hurst, 1);
      expectCorrelations(
        (days) => harrisPath(normal, holding, days, random),
        (lag) => (1 + lag) ** (-2 * (1 - hurst)),
      );
    }
  });
});

describe('the integral', () => {
  test("is Theorem 2.2's sum, on any grid", () => {
    const grids = fc.array(fc.double({ min: 0, max: 10, noNaN: true }), { minLength: 1 });
    const property = fc.property(fc.nat(), grids, (seed, points) => {
      const path = harrisPath(normal, holdings.exponentialHolding(2), 10, createStream(seed));
      const ends = Float64Array.from(points).sort();
      const end = ends[ends.length - 1];
      const jumps = path.times.filter((time) => time <= end).length - 1;
      let expected = path.values[jumps] * end;
      for (let n = 0; n < jumps; n++)
        expected += (path.values[n] - path.values[jumps]) * (path.times[n + 1] - path.times[n]);
      expect(sum(integralsOver(path, ends))).toBeCloseTo(expected, 10);
    });
    fc.assert(property, { seed: 6 });
  });

  test('has the variance 2 (exp(-alpha) - 1 + alpha) / alpha^2 over a day', () => {
    const random = createStream('integral');
    const draw = () =>
      integralsOver(harrisPath(normal, holdings.exponentialHolding(3), 1, random), Float64Array.of(1))[0];
    expectMean(
      new Float64Array(PATHS).map(() => draw() ** 2),
      (2 * (Math.exp(-3) + 2)) / 9,
    );
  });
});

describe('prices', () => {
  const model = { mu: 0.5, beta: -1.5, jumpsPerDay: 2, jumpDeviation: 0.7, pattern: [3, 1, 2], cycleDays: 1 };

  test('integrate pattern times path exactly, on a grid that fits neither', () => {
    const path = { times: Float64Array.of(0, 0.25, 1.5), values: Float64Array.of(2, 4, 1) };
    const { integrated, spot } = harrisPrices(path, model, { days: 2, stepsPerDay: 2 }, createStream(1));
    const byHand = [
      1.5 * (2 / 4 + 4 / 12) + (0.5 * 4) / 6,
      4 * (0.5 / 6 + 1 / 3),
      4 * (1.5 / 3 + 0.5 / 6),
      0.5 / 6 + 1 / 3,
    ];
    expect([...integrated]).toEqual(byHand.map((value) => expect.closeTo(value, 12)));
    expect([...spot]).toEqual([2, 4, 0.5, 1]);
  });

  test('are normal given the variance, with compound Poisson jumps', () => {
    const random = createStream('prices');
    const path = harrisPath(lawOf({}), holdings.exponentialHolding(3), 5000, random);
    const { returns, jumps, integrated } = harrisPrices(path, model, { days: 5000, stepsPerDay: 4 }, random);
    const shocks = returns.map(
      (value, i) => (value - jumps[i] - 0.5 / 4 + 1.5 * integrated[i]) / Math.sqrt(integrated[i]),
    );
    for (const [power, moment] of [
      [1, 0],
      [2, 1],
      [4, 3],
    ])
      expectMean(
        shocks.map((shock) => shock ** power),
        moment,
      );
    expectMean(
      jumps.map((jump) => jump ** 2),
      0.5 * 0.49,
    );
    expectMean(
      jumps.map((jump) => Number(jump === 0)),
      Math.exp(-0.5),
    );
  });
});
