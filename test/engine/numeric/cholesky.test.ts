import { expect, test } from 'vitest';
import {
  cholesky,
  choleskyInverse,
  multiplyLower,
  solveLower,
  toeplitz,
} from '../../../src-engine/numeric/cholesky.ts';

const close = (values: number[]) => values.map((value) => expect.closeTo(value, 12));

test('the factor of a textbook matrix, and products with it', () => {
  const factor = cholesky(Float64Array.of(4, 12, -16, 12, 37, -43, -16, -43, 98), 3) as Float64Array;
  expect([...factor]).toEqual([2, 0, 0, 6, 1, 0, -8, 5, 3]);
  expect([...multiplyLower(factor, Float64Array.of(1, 2, 3))]).toEqual([2, 8, 11]);
  expect([...solveLower(factor, Float64Array.of(2, 8, 11))]).toEqual([1, 2, 3]);
});

test('the inverse of an AR(1) correlation matrix is tridiagonal', () => {
  const factor = cholesky(toeplitz(Float64Array.of(1, 0.5, 0.25)), 3) as Float64Array;
  expect([...choleskyInverse(factor, 3)]).toEqual(close([4, -2, 0, -2, 5, -2, 0, -2, 4].map((value) => value / 3)));
});

test('a matrix that is not positive definite has no factor', () => {
  expect(cholesky(Float64Array.of(1, 2, 2, 1), 2)).toBeNull();
  expect(cholesky(Float64Array.of(NaN), 1)).toBeNull();
});
