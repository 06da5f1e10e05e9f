import { describe, expect, test } from 'vitest';
import { testBreaches, testShortfall } from '../../../src-engine/evaluation/significance/breaches.ts';
import { confidenceSetValues } from '../../../src-engine/evaluation/significance/confidence-set.ts';
import { dieboldMariano } from '../../../src-engine/evaluation/significance/diebold-mariano.ts';
import { normalQuantile } from '../../../src-engine/numeric/special.ts';
import { sum } from '../../../src-engine/numeric/statistics.ts';
import { createStream, type RandomStream } from '../../../src-engine/random/stream.ts';

/** Standard normal values that overlap as the errors of forecasts `horizon` steps ahead do. */
function overlapping(random: RandomStream, count: number, horizon: number) {
  const shocks = random.fillNormal(new Float64Array(count + horizon));
  let total = sum(shocks.subarray(0, horizon));
  return new Float64Array(count).map((_, i) => (total += shocks[i + horizon] - shocks[i]) / Math.sqrt(horizon));
}

function rejectionRate(replications: number, level: number, pValueOf: (random: RandomStream) => number) {
  const random = createStream('size');
  return new Float64Array(replications).filter(() => pValueOf(random) < level).length / replications;
}

/** Three standard errors of a rejection rate. */
const slack = (replications: number, level: number) => 3 * Math.sqrt((level * (1 - level)) / replications);

describe('Diebold-Mariano', () => {
  test('matches NumPy and SciPy', () => {
    // The variance as a quadratic form in Bartlett weights of width 19; t times sqrt(1 - b + b^2/3) for b = 19/200.
    const { statistic, p } = dieboldMariano(
      new Float64Array(200).map((_, i) => Math.sin(i * i) + 0.1),
      1,
    );
    expect(statistic).toBeCloseTo(1.964119627, 8);
    expect(p).toBeCloseTo(0.06737078189, 8);
  });

  test.each([
    [40, 1],
    [500, 1],
    [500, 5],
    [500, 22],
  ])('holds its size with %i origins at horizon %i', (count, horizon) => {
    const rate = rejectionRate(1000, 0.05, (random) => dieboldMariano(overlapping(random, count, horizon), horizon).p);
    expect(Math.abs(rate - 0.05)).toBeLessThan(slack(1000, 0.05));
  });

  test('finds no difference between identical models, and makes no claim from one origin', () => {
    expect(dieboldMariano(new Float64Array(100), 1)).toEqual({ statistic: 0, p: 1 });
    expect(dieboldMariano(Float64Array.of(0.3), 1).p).toBeNaN();
  });
});

describe('the model confidence set', () => {
  test.each([1, 5, 22])('drops any of three equal models one time in ten, at horizon %i', (horizon) => {
    const rate = rejectionRate(400, 0.1, (random) => {
      const losses = [0, 1, 2].map(() => overlapping(random, 600, horizon));
      return Math.min(...confidenceSetValues(losses, horizon, random, 200));
    });
    expect(Math.abs(rate - 0.1)).toBeLessThan(slack(400, 0.1));
  });

  test('drops a worse model and keeps identical ones', () => {
    const random = createStream('set');
    const losses = overlapping(random, 500, 1);
    const worse = overlapping(random, 500, 1).map((loss) => loss + 0.4);
    expect(confidenceSetValues([losses, worse, losses], 1, random)).toEqual([1, 0, 1]);
  });
});

describe('tests of breaches', () => {
  const breachesOf = (random: RandomStream, count: number, rate: number, overlap: number) => {
    const edge = normalQuantile(rate);
    return overlapping(random, count, overlap).map((value) => Number(value < edge));
  };

  test('match SciPy', () => {
    // binom.pmf summed over the counts with as large a ratio; chi2_contingency's G statistic with hypergeom.sf; chi2.sf.
    const breaches = new Float64Array(250).map((_, i) => Number([10, 11, 12, 100, 101, 200, 240].includes(i)));
    const { kupiec, christoffersen, conditionalCoverage } = testBreaches(breaches, 0.01, 1);
    expect(kupiec.statistic).toBeCloseTo(5.496990448, 8);
    expect(kupiec.p).toBeCloseTo(0.01370144786, 8);
    expect(christoffersen.statistic).toBeCloseTo(13.48756352, 8);
    expect(christoffersen.p).toBeCloseTo(0.0004587179683, 8);
    expect(conditionalCoverage.p).toBeCloseTo(7.543214966e-5, 8);
  });

  test.each([
    { count: 600, rate: 0.5, horizon: 1, least: 0.025 },
    { count: 600, rate: 0.1, horizon: 1, least: 0.02 },
    { count: 250, rate: 0.01, horizon: 1, least: 0.002 },
    { count: 600, rate: 0.1, horizon: 10, least: 0.002 },
  ])('hold their size at a rate of $rate and horizon $horizon', ({ count, rate, horizon, least }) => {
    const random = createStream('breaches');
    const results = Array.from({ length: 800 }, () =>
      testBreaches(breachesOf(random, count, rate, horizon), rate, horizon),
    );
    for (const name of ['kupiec', 'christoffersen', 'conditionalCoverage'] as const) {
      const size = results.filter((result) => result[name].p < 0.05).length / results.length;
      expect(size, name).toBeLessThan(0.05 + slack(800, 0.05));
      expect(size, name).toBeGreaterThan(least);
    }
  });

  test('find too many breaches, and clusters of them', () => {
    const random = createStream('power');
    expect(testBreaches(breachesOf(random, 2000, 0.03, 1), 0.01, 1).kupiec.p).toBeLessThan(0.001);
    expect(testBreaches(breachesOf(random, 2000, 0.05, 3), 0.05, 1).christoffersen.p).toBeLessThan(0.001);
  });

  test('answer for one origin, and claim nothing from none or from a few that overlap', () => {
    expect(testBreaches(Float64Array.of(0), 0.1, 1).kupiec.p).toBe(1);
    expect(testBreaches(Float64Array.of(1), 0.1, 1).kupiec.p).toBeCloseTo(0.1, 12);
    expect(testBreaches(new Float64Array(46).fill(1), 0.5, 22).kupiec.p).toBeNaN();
    expect(testBreaches(Float64Array.of(NaN), 0.1, 1).kupiec.p).toBeNaN();
  });
});

describe('the test of expected shortfall', () => {
  test("matches SciPy's one-sided ttest_1samp", () => {
    expect(testShortfall(Float64Array.of(1.3, NaN, 0.9, 1.1, 1.6, NaN, 0.95), 1).p).toBeCloseTo(0.1275228663, 8);
  });

  test('holds its size for normal losses, and finds a shortfall a fifth too small', () => {
    // The normal law's 5% tail starts at 1.6449 and averages 2.0627.
    const pValueWith = (shortfall: number) => (random: RandomStream) =>
      testShortfall(
        overlapping(random, 1000, 1).map((loss) => (loss > 1.6449 ? loss / shortfall : NaN)),
        1,
      ).p;
    expect(rejectionRate(500, 0.05, pValueWith(2.0627))).toBeLessThan(0.05 + slack(500, 0.05));
    expect(rejectionRate(50, 0.05, pValueWith(0.8 * 2.0627))).toBe(1);
  });
});
