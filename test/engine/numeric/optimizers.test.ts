import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { minimizeBfgs, minimizeWithGradient } from '../../../src-engine/numeric/bfgs.ts';
import { hessianFromGradient, numericalHessian } from '../../../src-engine/numeric/derivatives.ts';
import { minimizeScalar } from '../../../src-engine/numeric/minimize-scalar.ts';
import { minimizeNelderMead } from '../../../src-engine/numeric/nelder-mead.ts';

const rosenbrock = ([x, y]: Float64Array) => 100 * (y - x * x) ** 2 + (1 - x) ** 2;
const start = Float64Array.of(-1.2, 1);

describe.each([
  ['BFGS', minimizeBfgs],
  ['Nelder-Mead', minimizeNelderMead],
])('%s', (_, minimize) => {
  test("finds the floor of Rosenbrock's valley", () => {
    const { point, converged } = minimize(rosenbrock, start);
    expect(converged).toBe(true);
    for (const coordinate of point) expect(coordinate).toBeCloseTo(1, 3);
  });

  test('backs away from points that are not allowed', () => {
    expect(minimize(([x]) => 10 * x - Math.log(x), Float64Array.of(1)).point[0]).toBeCloseTo(0.1, 3);
  });

  test('does not claim success when nothing is allowed', () => {
    expect(minimize(() => NaN, start).converged).toBe(false);
  });
});

test('a warm start saves evaluations', () => {
  let calls = 0;
  const bowl = (centre: number) => (point: Float64Array, gradient: Float64Array) => {
    calls++;
    point.forEach((x, i) => (gradient[i] = 2 * 10 ** i * (x - centre)));
    return point.reduce((total, x, i) => total + 10 ** i * (x - centre) ** 2, 0);
  };
  const cold = minimizeWithGradient(bowl(1), new Float64Array(4));
  const coldCalls = calls;
  const warm = minimizeWithGradient(bowl(1.01), cold.point, { inverseHessian: cold.inverseHessian });
  expect(warm.point[0]).toBeCloseTo(1.01, 4);
  expect(calls - coldCalls).toBeLessThan(coldCalls / 2);
});

test('the scalar minimiser finds an inner minimum or the nearer end', () => {
  const property = fc.property(fc.double({ min: -5, max: 5, noNaN: true }), (centre) => {
    const { point } = minimizeScalar((x) => Math.cosh(x - centre), -3, 3);
    expect(point).toBeCloseTo(Math.max(-3, Math.min(3, centre)), 6);
  });
  fc.assert(property, { seed: 1 });
});

test('the Hessian from a gradient matches the closed form', () => {
  const objective = (point: Float64Array, gradient: Float64Array) => {
    const [x, y] = point;
    gradient.set([2 * (x - 1) - 400 * x * (y - x * x), 200 * (y - x * x)]);
    return rosenbrock(point);
  };
  const hessian = hessianFromGradient(objective, Float64Array.of(1, 1));
  [802, -400, -400, 200].forEach((entry, i) => expect(hessian[i]).toBeCloseTo(entry, 2));
});

test('the numerical Hessian matches the closed form', () => {
  const hessian = numericalHessian(rosenbrock, Float64Array.of(1, 1));
  [802, -400, -400, 200].forEach((entry, i) => expect(hessian[i]).toBeCloseTo(entry, 2));
});
