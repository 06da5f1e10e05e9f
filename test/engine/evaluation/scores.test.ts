import fc from 'fast-check';
import { expect, test } from 'vitest';
import { crps, probabilityTransform, qlike } from '../../../src-engine/evaluation/scores.ts';
import { drawSorter } from '../../../src-engine/numeric/sort-draws.ts';
import { mean, sorted } from '../../../src-engine/numeric/statistics.ts';
import { createStream } from '../../../src-engine/random/stream.ts';

test('QLIKE is 0 for a perfect forecast, punishes too low more than too high, and skips an outcome of 0', () => {
  expect(qlike(2, 2)).toBe(0);
  expect(qlike(2, 1)).toBeCloseTo(1 - Math.LN2, 14);
  expect(qlike(2, 4)).toBeCloseTo(Math.LN2 - 0.5, 14);
  expect(qlike(0, 1)).toBeNaN();
});

test('CRPS equals its double sum', () => {
  const numbers = fc.double({ min: 0, max: 100, noNaN: true });
  fc.assert(
    fc.property(fc.array(numbers, { minLength: 2 }), numbers, (draws, actual) => {
      const distanceTo = (point: number) => mean(Float64Array.from(draws, (draw) => Math.abs(draw - point)));
      const spread = (mean(Float64Array.from(draws, distanceTo)) * draws.length) / (draws.length - 1);
      expect(crps(sorted(Float64Array.from(draws)), actual)).toBeCloseTo(distanceTo(actual) - spread / 2, 9);
    }),
    { seed: 1 },
  );
});

test('CRPS from five draws is unbiased for the normal law', () => {
  const random = createStream('crps');
  const scores = new Float64Array(40_000).map(() => crps(random.fillNormal(new Float64Array(5)).sort(), 0));
  // The closed form at the mean is (sqrt(2) - 1) / sqrt(pi). A score's standard deviation is below 0.2.
  expect(Math.abs(mean(scores) - (Math.SQRT2 - 1) / Math.sqrt(Math.PI))).toBeLessThan((4 * 0.2) / 200);
});

test('the PIT is uniform for a law with an atom at 0, however few the draws', () => {
  const random = createStream('pit');
  const draw = () => Math.max(0, random.normal());
  const transforms = new Float64Array(10_000).map(() =>
    probabilityTransform(new Float64Array(4).map(draw).sort(), draw(), random.uniform()),
  );
  const distance = Math.max(...transforms.sort().map((value, i) => Math.abs(value - (i + 0.5) / 10_000)));
  expect(distance).toBeLessThan(1.95 / 100); // Kolmogorov's 0.1% point
});

test('draws are sorted as by the built-in sort, with ties, zeros and extremes', () => {
  const draw = fc.oneof(fc.double({ min: 0, noNaN: true }), fc.integer({ min: 0, max: 3 }));
  fc.assert(
    fc.property(fc.array(draw, { maxLength: 400, size: 'max' }), (values) => {
      const draws = Float64Array.from(values);
      const sort = drawSorter(draws.length);
      sort(draws.map((value) => 1 / value));
      expect(sort(draws)).toEqual(sorted(draws));
    }),
    { seed: 1 },
  );
});
