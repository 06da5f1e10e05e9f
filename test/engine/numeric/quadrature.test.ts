import { expect, test } from 'vitest';
import { bisect } from '../../../src-engine/numeric/bisect.ts';
import { gaussLegendre, integrate } from '../../../src-engine/numeric/quadrature.ts';
import { smoothSequence } from '../../../src-engine/numeric/smooth-sequence.ts';

test('Gauss-Legendre is exact to degree 2n - 1', () => {
  const { nodes, weights } = gaussLegendre(5, 1, 3);
  expect(nodes.reduce((total, x, i) => total + weights[i] * x ** 9, 0)).toBeCloseTo((3 ** 10 - 1) / 10, 9);
});

test('tanh-sinh takes a singular end and a heavy tail', () => {
  expect(integrate((x) => x ** -0.9, 0, 1)).toBeCloseTo(10, 9);
  expect(integrate((x) => 1 / (Math.sqrt(x) * (1 + x)), 0, Infinity)).toBeCloseTo(Math.PI, 9);
});

test('a smooth sequence is interpolated to rounding error from few evaluations', () => {
  const f = (x: number) => (1 + x) ** -0.3 * Math.exp(-x / 5000);
  let calls = 0;
  const values = smoothSequence((x) => (calls++, f(x)), 50_000);
  expect(values.reduce((gap, value, i) => Math.max(gap, Math.abs(value - f(i))), 0)).toBeLessThan(1e-14);
  expect(calls).toBeLessThan(500);
});

test('bisection finds a root, or the nearer end', () => {
  expect(bisect((x) => x * x - 2, 0, 2)).toBeCloseTo(Math.SQRT2, 13);
  expect(bisect((x) => x - 5, 0, 2)).toBeCloseTo(2, 13);
});
