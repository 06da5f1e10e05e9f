import { expect, test } from 'vitest';
import { mean, variance } from '../../../src-engine/numeric/statistics.ts';
import { createStream, RandomStream } from '../../../src-engine/random/stream.ts';

test('gives the published xoshiro128++ sequence for the state 1, 2, 3, 4', () => {
  const stream = new RandomStream(Int32Array.of(1, 2, 3, 4));
  expect([0, 1, 2, 3].map(() => stream.bits() >>> 0)).toEqual([641, 1573767, 3222811527, 3517856514]);
});

test('a stream depends on its seed and name alone', () => {
  expect(createStream(1, 'a').bits()).toBe(createStream('1', 'a').bits());
  expect(createStream(1, 'a').bits()).not.toBe(createStream(1, 'b').bits());
  expect(createStream(1, 'a').bits()).not.toBe(createStream(2, 'a').bits());
});

test('normal draws have the right moments and tails', () => {
  const count = 2_000_000;
  const draws = createStream(1).fillNormal(new Float64Array(count));
  expect(Math.abs(mean(draws))).toBeLessThan(4 / Math.sqrt(count));
  expect(Math.abs(variance(draws) - 1)).toBeLessThan(4 * Math.sqrt(2 / count));
  for (const [point, tail] of [
    [0.5, 0.617075],
    [2, 0.0455003],
    [3.6, 0.000318217],
  ]) {
    const share = draws.filter((draw) => Math.abs(draw) > point).length / count;
    expect(Math.abs(share - tail)).toBeLessThan(4 * Math.sqrt((tail * (1 - tail)) / count));
  }
});
