import fc from 'fast-check';
import { expect, test } from 'vitest';
import { accumulate } from '../../../src-engine/models/returns/price-paths.ts';
import { atStep, stretchDraws, stretchPaths } from '../../../src-engine/models/stretch.ts';
import { mean, sorted } from '../../../src-engine/numeric/statistics.ts';
import { createStream } from '../../../src-engine/random/stream.ts';

const lognormal = (count: number, seed = 'draws') =>
  createStream(seed).fillNormal(new Float64Array(count)).map(Math.exp);

test('values are interpolated between horizons and held beyond them', () => {
  expect([1, 2, 4, 99].map((step) => atStep([1, 4], [1, 1.5], step))).toEqual([1, 1.25, 1.5, 1.5]);
});

test('each side of the median is stretched by its own factor, and the mean stays', () => {
  const draws = lognormal(1001);
  const [before, after] = [draws, stretchDraws(draws, { lower: 0.5, upper: 1.2 })].map((values) =>
    sorted(values).map(Math.log),
  );
  expect(after[500] - after[100]).toBeCloseTo(0.5 * (before[500] - before[100]), 9);
  expect(after[900] - after[500]).toBeCloseTo(1.2 * (before[900] - before[500]), 9);
  expect(mean(after.map(Math.exp))).toBeCloseTo(mean(draws), 9);
});

test('a stretch of the sum over many days leaves the first day as it was, and returns keep their signs', () => {
  const side = fc.double({ min: 0.85, max: 1.2, noNaN: true });
  const property = fc.property(side, side, (lower, upper) => {
    const original = Array.from({ length: 22 }, (_, step) => lognormal(400, `step ${step}`).map(Math.log));
    const paths = original.map((values) => values.slice());
    stretchPaths(
      paths,
      {
        horizons: [1, 22],
        stretches: [
          { lower: 1, upper: 1 },
          { lower, upper },
        ],
      },
      true,
    );
    const wanted = stretchDraws(accumulate(original, 'square')[21], { lower, upper });
    paths[0].forEach((value, i) => expect(value).toBeCloseTo(original[0][i], 9));
    accumulate(paths, 'square')[21].forEach((total, i) => expect(total).toBeCloseTo(wanted[i], 6));
    expect(paths[9].map(Math.sign)).toEqual(original[9].map(Math.sign));
  });
  fc.assert(property, { seed: 1, numRuns: 5 });
});
