import fc from 'fast-check';
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { clusterOrder } from '../../../../src-engine/evaluation/portfolio/clustering.ts';
import { CorrelationFilter, correlationsOf } from '../../../../src-engine/evaluation/portfolio/correlation.ts';
import { bookVariance, meanCovariance } from '../../../../src-engine/evaluation/portfolio/covariance.ts';
import { alignAssets, type AssetDays } from '../../../../src-engine/evaluation/portfolio/panel.ts';
import { DAY } from '../../../../src-engine/market/zone.ts';
import { createStream } from '../../../../src-engine/random/stream.ts';
import { assetOf, evenDay, factorReturns, panelOf } from '../../../support/book.ts';
import reference from './reference.json' with { type: 'json' };

function covarianceOf(panel: ReturnType<typeof panelOf>): Float64Array {
  const origin = panel.dates.length;
  return meanCovariance(new CorrelationFilter(panel, origin).stateAt(origin), [evenDay(panel.shocks[0].length)]);
}

test('the covariance matrix is that of NumPy, and the quick quadratic form agrees with it', () => {
  const shock = (i: number, t: number) =>
    (0.9 + 0.1 * i) * Math.sin(1.7 * t) + Math.sin((2.1 + 0.37 * i) * t) + Number(i > 2) * Math.sin(0.61 * t);
  const panel = panelOf([0, 1, 2, 3, 4].map((i) => new Float64Array(200).map((_, t) => shock(i, t))));
  const state = new CorrelationFilter(panel, 200).stateAt(200);
  const day = { shared: Float64Array.of(1, 2, 3, 4, 5), total: Float64Array.of(1, 2, 12, 4, 5) };
  expect([...meanCovariance(state, [day])]).toEqual(reference.flat().map((value) => expect.closeTo(value, 4)));
  const weights = Matrix.rowVector([0.5, -1, 0.2, 0, 0.7]);
  const expected = weights.mmul(new Matrix(reference)).mmul(weights.transpose()).get(0, 0);
  expect(bookVariance(state, day, Float64Array.from(weights.getRow(0)))).toBeCloseTo(expected, 4);
});

test('it is positive definite with more assets than days, with holes, and with an asset twice', () => {
  const sizes = [
    fc.integer({ min: 2, max: 60 }),
    fc.integer({ min: 3, max: 40 }),
    fc.double({ min: 0, max: 0.5, noNaN: true }),
    fc.nat(),
  ] as const;
  fc.assert(
    fc.property(...sizes, (count, days, missing, seed) => {
      const random = createStream(seed);
      const returns = factorReturns(count, days, 0.5, seed).map((values) =>
        values.map((value) => (random.uniform() < missing ? NaN : value)),
      );
      const matrix = Matrix.from1DArray(count + 1, count + 1, covarianceOf(panelOf([...returns, returns[0]])));
      expect(new CholeskyDecomposition(matrix.add(matrix.transpose()).div(2)).isPositiveDefinite()).toBe(true);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('a young fund keeps its tie to an older one on the same index, and unrelated assets get none', () => {
  const stocks = factorReturns(6, 800, 0.5, 'stocks');
  const [gold, noise] = factorReturns(2, 800, 0, 'gold');
  const young = gold.map((value, day) => (day < 740 ? NaN : value + 0.05 * noise[day]));
  const correlations = correlationsOf(covarianceOf(panelOf([gold, young, ...stocks])), 8);
  expect(correlations[1]).toBeGreaterThan(0.99);
  expect(Math.abs(correlations[2])).toBeLessThan(0.15);
  expect(correlations[2 * 8 + 3]).toBeCloseTo(0.5, 0.7);
});

test("a holiday has no return, and a coin's weekend counts towards the next day of the book", () => {
  const dated = (days: number[]): AssetDays => ({
    ...assetOf(Float64Array.from(days, () => 1)),
    time: Float64Array.from(days, (day) => day * DAY),
  });
  const book = dated([0, 1, 4, 5]);
  const { returns, shocks } = alignAssets(
    [book, dated([0, 4, 5]), dated([0, 1, 2, 3, 4, 5]), dated([5])],
    book.time,
    false,
  );
  expect(returns.map((row) => [...row])).toEqual([
    [1, 1, 1, NaN],
    [1, 0, 1, NaN],
    [1, 1, 3, NaN],
    [1, 1, 1, 1],
  ]);
  expect([shocks[1][1], shocks[2][2]]).toEqual([NaN, expect.closeTo(Math.sqrt(3))]);
});

test('aligned intraday bars show a new correlation sooner than days do', () => {
  const [perDay, days] = [26, 300];
  const [before, after] = [factorReturns(2, perDay * days, 0, 'old'), factorReturns(2, perDay * days, 0.9, 'new')];
  const assets = [0, 1].map((i): AssetDays => {
    const returns = before[i].map(
      (value, slot) => (slot < perDay * (days - 15) ? value : after[i][slot]) / Math.sqrt(perDay),
    );
    const daily = new Float64Array(days).map((_, day) =>
      returns.subarray(day * perDay, (day + 1) * perDay).reduce((a, b) => a + b),
    );
    return { ...assetOf(daily), slots: { perDay, returns, time: returns.map((_, slot) => slot) } };
  });
  const [realized, daily] = [assets, assets.map((asset) => ({ ...asset, slots: null }))].map(
    (each) => covarianceOf(alignAssets(each, each[0].time, true))[1],
  );
  // The shares of the three memories that the last 15 days fill add up to 0.37, and the loadings' response adds to that.
  expect(realized).toBeGreaterThan(0.9 * 0.37);
  expect(realized).toBeLessThan(0.9);
  expect(realized).toBeGreaterThan(daily);
});

test("noise in the assets' recent levels does not loosen a hedge", () => {
  const random = createStream('levels');
  const assets = factorReturns(2, 1000, 0.99, 'hedge').map((returns) => ({
    ...assetOf(returns),
    level: returns.map(() => Math.exp(random.normal())),
  }));
  expect(covarianceOf(alignAssets(assets, assets[0].time, true))[1]).toBeGreaterThan(0.98);
});

test('clustering puts like next to like', () => {
  const groups = [0, 1, 0, 1, 0];
  const correlations = Float64Array.from(groups.flatMap((one) => groups.map((other) => (one === other ? 0.8 : 0.1))));
  expect(clusterOrder(correlations, 5)).toEqual([0, 2, 4, 1, 3]);
});
