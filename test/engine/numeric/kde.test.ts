import { expect, test } from 'vitest';
import { kernelDensity } from '../../../src-engine/numeric/kde.ts';
import { createStream } from '../../../src-engine/random/stream.ts';

const sample = createStream(1).fillNormal(new Float64Array(20_000));

test('estimates the normal density, widened by the bandwidth', () => {
  const points = Float64Array.of(-2, 0, 0.5, 1);
  const bandwidth = 0.9 * sample.length ** -0.2;
  const spread = 1 + bandwidth ** 2;
  kernelDensity(sample, points).forEach((value, i) => {
    const expected = Math.exp(-(points[i] ** 2) / (2 * spread)) / Math.sqrt(2 * Math.PI * spread);
    const standardError = Math.sqrt(expected / (2 * Math.sqrt(Math.PI) * sample.length * bandwidth));
    expect(Math.abs(value - expected)).toBeLessThan(4 * standardError);
  });
});

test('a constant sample has a finite density', () => {
  const [atValue, beside] = kernelDensity(Float64Array.of(3, 3, 3), Float64Array.of(3, 4));
  expect([atValue > 0 && atValue < Infinity, beside]).toEqual([true, 0]);
});
