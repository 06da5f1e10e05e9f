import { expect, test } from 'vitest';
import { hpdInterval } from '../../../src-engine/numeric/hpd.ts';
import { mean, variance } from '../../../src-engine/numeric/statistics.ts';
import { createStream } from '../../../src-engine/random/stream.ts';

test('starts at zero for the exponential law', () => {
  const count = 10_000;
  const sample = Float64Array.from({ length: count }, (_, i) => -Math.log(1 - (i + 1) / (count + 1)));
  const { lower, upper } = hpdInterval(sample, 0.9);
  expect(lower).toBeCloseTo(0, 3);
  expect(upper).toBeCloseTo(Math.log(10), 2);
});

test.each([0.25, 0.5, 0.9])('holds %f of a logistic law to within half a point, from 1,000 draws', (probability) => {
  const random = createStream(1);
  const cdf = (x: number) => 1 / (1 + Math.exp(-x));
  const held = Float64Array.from({ length: 500 }, () => {
    const sample = Float64Array.from({ length: 1000 }, () => Math.log(1 / random.uniform() - 1)).sort();
    const { lower, upper } = hpdInterval(sample, probability);
    return cdf(upper) - cdf(lower);
  });
  expect(Math.abs(mean(held) - probability)).toBeLessThan(0.005 + 4 * Math.sqrt(variance(held) / held.length));
});

test('a single draw is its own interval', () => {
  expect(hpdInterval(Float64Array.of(3), 0.9)).toEqual({ lower: 3, upper: 3 });
});
