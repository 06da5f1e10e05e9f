import { expect, test } from 'vitest';
import { minimizeResiduals } from '../../../src-engine/numeric/levenberg-marquardt.ts';

const rosenbrock = {
  count: 2,
  residuals: ([x, y]: Float64Array, target: Float64Array) => target.set([10 * (y - x * x), 1 - x]),
  lower: [-5, -5],
  upper: [5, 5],
};
const start = Float64Array.of(-1.2, 1);

test("finds the bottom of Rosenbrock's valley", () => {
  const { point, converged } = minimizeResiduals(rosenbrock, start);
  expect(converged).toBe(true);
  for (const coordinate of point) expect(coordinate).toBeCloseTo(1, 5);
});

test('stops on a bound and settles the other parameter', () => {
  const { point } = minimizeResiduals({ ...rosenbrock, upper: [0.5, 5] }, start);
  expect(point[0]).toBe(0.5);
  expect(point[1]).toBeCloseTo(0.25, 5);
});

test('never moves to a point that is not admitted', () => {
  const { point, value } = minimizeResiduals({ ...rosenbrock, admits: ([x]) => x < 0 }, start);
  expect(point[0]).toBeLessThan(0);
  expect(value).toBeLessThan(1.2);
});
