import fc from 'fast-check';
import { expect, test } from 'vitest';
import { polynomialRoots, polynomialWithRoots, shiftPolynomial } from '../../../src-engine/numeric/polynomial.ts';

test('roots give their polynomial back, repeated ones included', () => {
  const coefficients = fc.array(fc.integer({ min: -5, max: 5 }), { minLength: 1, maxLength: 6 });
  const roundTrip = fc.property(coefficients, (lower) => {
    const rebuilt = polynomialWithRoots(polynomialRoots([...lower, 1]));
    [...lower, 1].forEach((coefficient, k) => expect(rebuilt[k]).toBeCloseTo(coefficient, 9));
  });
  fc.assert(roundTrip, { seed: 1, numRuns: 300 });
});

test('a tiny root keeps its digits beside a large one', () => {
  expect(polynomialRoots([1e-9, 1e3 + 1e-12, 1])[0].re / -1e-12).toBeCloseTo(1, 14);
});

test('shifting z³ gives the binomial terms', () => {
  expect(shiftPolynomial([0, 0, 0, 1], 2)).toEqual([8, 12, 6, 1]);
});
