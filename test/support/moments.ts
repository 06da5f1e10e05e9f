import { expect } from 'vitest';
import { mean, variance } from '../../src-engine/numeric/statistics.ts';

/** To four standard errors of the mean of independent terms. */
export function expectMean(terms: Float64Array, expected: number): void {
  expect(Math.abs(mean(terms) - expected)).toBeLessThan(4 * Math.sqrt(variance(terms) / terms.length));
}

export function expectMoments(sample: Float64Array, first: number, second: number): void {
  expectMean(sample, first);
  expectMean(
    sample.map((value) => (value - first) ** 2),
    second,
  );
}
