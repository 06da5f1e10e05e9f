import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mean, variance } from '../../../../src-engine/numeric/statistics.ts';
import {
  changeOfFrequency,
  estimateRoughness,
} from '../../../../src-engine/processes/semistationary/change-of-frequency.ts';
import { estimateNoiseRobust } from '../../../../src-engine/processes/semistationary/noise-robust.ts';
import { semistationaryParameters } from '../../../../src-engine/processes/semistationary/parameters.ts';
import { createPathSampler } from '../../../../src-engine/processes/semistationary/path.ts';
import {
  relativeVolatility,
  testConstantVolatility,
} from '../../../../src-engine/processes/semistationary/relative-volatility.ts';
import { assessSampling } from '../../../../src-engine/processes/semistationary/sparse-sampling.ts';
import { createStream } from '../../../../src-engine/random/stream.ts';

function drawPaths(count: number, days: number, choice: object) {
  const sampler = createPathSampler(semistationaryParameters.parse({ lambda: 0.002, ...choice }), {
    days,
    stepsPerDay: 1,
  });
  const random = createStream(JSON.stringify(choice));
  return Array.from({ length: count }, () => sampler.draw(random).values);
}

function expectRate(hits: boolean[], rate: number) {
  const share = hits.filter(Boolean).length / hits.length;
  expect(Math.abs(share - rate)).toBeLessThan(3.5 * Math.sqrt((rate * (1 - rate)) / hits.length));
}

test('the estimator on a series worked by hand', () => {
  // Second differences: 1, -5, 6, -4 at lag 1, and -3, 3 at lag 2.
  expect(changeOfFrequency(Float64Array.of(0, 1, 3, 0, 3, 2), 2)).toBeCloseTo(Math.log2(18 / 78) / 2 - 0.5, 14);
});

test.each([
  { power: 1, gaps: false },
  { power: 2, gaps: true },
  { power: 3, gaps: false },
])('the standard error is the spread of the estimate: %j', ({ power, gaps }) => {
  const paths = drawPaths(500, 1000, { alpha: -0.2 });
  if (gaps) for (const path of paths) path.fill(NaN, 300, 700);
  const estimates = paths.map((path) => estimateRoughness(path, power));
  const alphas = Float64Array.from(estimates, ({ alpha }) => alpha);
  const spread = Math.sqrt(variance(alphas));
  expect(Math.abs(mean(alphas) + 0.2)).toBeLessThan((4 * spread) / Math.sqrt(500));
  const error = mean(Float64Array.from(estimates, ({ standardError }) => standardError));
  expect(Math.abs(error / spread - 1)).toBeLessThan(3.5 / Math.sqrt(1000));
});

test.each([1, 2])('at power %d the constant-volatility test has its size, also across a gap', (power) => {
  const paths = drawPaths(600, 800, { alpha: -0.3 }).map((path) => path.fill(NaN, 100, 300));
  expectRate(
    paths.map((path) => testConstantVolatility(path, power)[1].pValue < 0.1),
    0.1,
  );
});

test('the band covers the true relative volatility', () => {
  const covered = drawPaths(600, 1001, { alpha: -0.2 }).map((path) => {
    // The volatility doubles half way, so the first half holds a fifth of the variation.
    const stretched = path.map((value, i) => (i <= 500 ? value : 2 * value - path[500]));
    const { lower, upper } = relativeVolatility(stretched, changeOfFrequency(stretched, 2), 2, 0.8);
    return lower[500] <= 0.2 && 0.2 <= upper[500];
  });
  expectRate(covered, 0.8);
});

test('noise drags the plain estimate down and not the robust one', () => {
  const random = createStream('noise');
  const paths = drawPaths(16, 5000, { alpha: -0.2, lambda: 0.02 }).map((path) =>
    path.map((value) => value + random.normal()),
  );
  const robust = paths.map((path) => estimateNoiseRobust(path, 17));
  const average = (pick: (estimate: (typeof robust)[number]) => number) => mean(Float64Array.from(robust, pick));
  expect(changeOfFrequency(paths[0], 2)).toBeLessThan(-0.29);
  expect(average(({ standardError }) => standardError)).toBeLessThan(0.06);
  expect(Math.abs(average(({ alpha }) => alpha) + 0.2)).toBeLessThan(
    (3 * average(({ standardError }) => standardError)) / 4,
  );
  expect(average(({ noiseVariance }) => noiseVariance)).toBeCloseTo(1, 0.7);
});

test('sparse sampling is recognised, with the bias of Table 5', () => {
  const [path] = drawPaths(1, 50_000, { alpha: 0, lambda: 0.5 });
  const { decayPerStep, bias } = assessSampling(path, changeOfFrequency(path, 2));
  expect(decayPerStep).toBeCloseTo(0.5, 1);
  expect(bias).toBeCloseTo(-0.091, 1.5);
});

test('no result depends on the unit or level of the series', () => {
  const [path] = drawPaths(1, 300, { alpha: -0.1 });
  const results = (values: Float64Array) => [
    ...Object.values(estimateRoughness(values, 1.5)),
    estimateNoiseRobust(values, 6).alpha,
    ...testConstantVolatility(values, 2).map(({ statistic }) => statistic),
  ];
  const expected = results(path).map((value) => expect.closeTo(value, 4));
  const property = fc.property(
    fc.integer({ min: -9, max: 9 }),
    fc.integer({ min: -1000, max: 1000 }),
    (digits, level) => {
      expect(results(path.map((value) => (value + level) * 10 ** digits))).toEqual(expected);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 10 });
});
