import { expect } from 'vitest';

export function expectNear(actual: Float64Array | undefined, expected: ArrayLike<number>) {
  expect(actual).toHaveLength(expected.length);
  expect(Math.max(...(actual ?? []).map((value, row) => Math.abs(value - expected[row])))).toBeLessThan(1e-9);
}
