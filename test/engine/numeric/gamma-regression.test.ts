import { expect, test } from 'vitest';
import { gammaRegression } from '../../../src-engine/numeric/gamma-regression.ts';
import { createStream } from '../../../src-engine/random/stream.ts';

const random = createStream('gamma regression');
const group = Float64Array.from({ length: 2000 }, (_, row) => row % 2);
const response = group.map((member, row) => (row % 7 === 0 ? NaN : (1 + member) * random.exponential()));
const problem = { columns: [group.map(() => 1), group], response, cap: Infinity };
const loose = { mean: 0, deviation: 1e3 };

test('under a flat prior, two groups get their own means, with the textbook standard error', () => {
  const [first, second] = [0, 1].map((member) => response.filter((value, row) => group[row] === member && value >= 0));
  const [low, high] = [first, second].map((values) => values.reduce((a, b) => a + b) / values.length);
  const { coefficients, covariance } = gammaRegression({ ...problem, priors: [loose, loose] });
  expect(coefficients[0]).toBeCloseTo(Math.log(low), 2);
  expect(coefficients[1]).toBeCloseTo(Math.log(high / low), 2);
  // The sample variance of 1,700 exponentials is good to 7%.
  expect(Math.abs(covariance[3] / (1 / first.length + 1 / second.length) - 1)).toBeLessThan(0.21);
});

test('a tight prior holds its coefficient', () => {
  const { coefficients } = gammaRegression({ ...problem, priors: [loose, { mean: 0.1, deviation: 1e-4 }] });
  expect(coefficients[1]).toBeCloseTo(0.1, 4);
});
