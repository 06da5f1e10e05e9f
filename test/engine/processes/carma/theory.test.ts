import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { impliedArma } from '../../../../src-engine/processes/carma/arma.ts';
import { integratedAutocovariance, spotAutocovariance } from '../../../../src-engine/processes/carma/autocovariance.ts';
import {
  autoregressiveRoots,
  type Carma,
  carmaFromHalfLives,
  carmaFromRoots,
  meanGain,
} from '../../../../src-engine/processes/carma/carma.ts';
import { brokenConditions, checkCarma } from '../../../../src-engine/processes/carma/conditions.ts';
import { carmaKernel } from '../../../../src-engine/processes/carma/kernel.ts';
import { reference } from '../../../support/reference.ts';

interface ReferenceModel extends Carma {
  name: string;
  meanPerUnitEL: number;
  kernel: { t: number; g: number }[];
  spotAcvf: { h: number; v: number }[];
  integrated: {
    delta: number;
    acvf: { lag: number; v: number }[];
    ar: number[];
    ma: number[];
    innovationVariance: number;
  }[];
}

const models: ReferenceModel[] = reference.carma.models;

function expectNear(actual: number, expected: number, relative = 1e-11, absolute = 1e-14) {
  expect(Math.abs(actual - expected)).toBeLessThan(relative * Math.abs(expected) + absolute);
}

const namesBroken = (model: Carma) => brokenConditions(model).map(({ name }) => name);

describe.each(models)('$name', (model) => {
  test('has the reference kernel, mean and spot autocovariances', () => {
    const kernel = carmaKernel(
      model,
      Float64Array.from(model.kernel, ({ t }) => t),
    );
    model.kernel.forEach(({ g }, index) => expectNear(kernel[index], g));
    expectNear(meanGain(model), model.meanPerUnitEL);
    for (const { h, v } of model.spotAcvf) expectNear(spotAutocovariance(model, h || 1, 1)[h === 0 ? 0 : 1], v);
  });

  test('has the reference integrated autocovariances and ARMA form', () => {
    for (const { delta, acvf, ar, ma, innovationVariance } of model.integrated) {
      const covariances = integratedAutocovariance(model, delta, 40);
      for (const { lag, v } of acvf) expectNear(covariances[lag], v);
      const arma = impliedArma(model, delta);
      ar.forEach((value, k) => expectNear(arma.ar[k], value));
      ma.forEach((value, k) => expectNear(arma.ma[k], value, 1e-10));
      expectNear(arma.innovationVariance, innovationVariance, 1e-10);
    }
  });
});

test('the Ornstein-Uhlenbeck moving average keeps its digits as the root nears 0', () => {
  for (const { lambda, phi, theta } of reference.car1Theta.rows) {
    const { ar, ma } = impliedArma(carmaFromRoots([lambda], []), 1);
    expectNear(ar[0], phi, 1e-14);
    expectNear(ma[0], theta, 1e-13);
  }
});

test.each([1e-6, 1e-9, 1e-12])('roots %f apart give the values of the repeated root', (gap) => {
  const [{ acvf, ma }] = models[4].integrated;
  const model = carmaFromRoots([-0.5 + gap, -0.5, -0.5 - gap], [-1, -2]);
  const covariances = integratedAutocovariance(model, 1, 40);
  for (const { lag, v } of acvf) expectNear(covariances[lag], v, 1e-9);
  ma.forEach((value, k) => expectNear(impliedArma(model, 1).ma[k], value, 1e-9));
});

test('three roots near 0 give the moving average of a thrice integrated Lévy process', () => {
  // Its autocovariances are the Eulerian numbers 2416, 1191, 120 and 1, over 7!.
  const { ma, innovationVariance } = impliedArma(carmaFromRoots([-1e-9, -2e-9, -3e-9], []), 1);
  expectNear(innovationVariance * ma[2], 1 / 5040, 1e-7);
  expectNear(innovationVariance * (1 + ma[0] ** 2 + ma[1] ** 2 + ma[2] ** 2), 2416 / 5040, 1e-7);
});

test('model (4.1) has the corrected roots', () => {
  const [slow, fast] = autoregressiveRoots({ a: [3.07141, 0.11793], b: [0.23938, 1] });
  expect(slow.re).toBeCloseTo(-0.038888, 6);
  expect(fast.re).toBeCloseTo(-3.032522, 6);
});

describe('conditions', () => {
  test('hold for the reference models with real roots', () => {
    for (const model of models.filter(({ name }) => !name.includes('1.5i'))) expect(namesBroken(model)).toEqual([]);
  });

  test('hold for a root of any multiplicity', () => {
    for (let order = 1; order <= 12; order++)
      expect(namesBroken(carmaFromHalfLives(Array(order).fill(3), []))).toEqual([]);
  });

  test('are named when they fail', () => {
    expect(namesBroken(carmaFromRoots([0.1, -1], [-1]))).toEqual(['causality']);
    expect(namesBroken({ a: [1, 1, 1], b: [1] })).toEqual(['causality']);
    expect(namesBroken({ a: [1, 4], b: [1, 1] })).toEqual(['non-negativity']);
    expect(namesBroken(carmaFromRoots([-1, -2], [0.5]))).toEqual(['non-negativity', 'invertibility']);
    expect(() => checkCarma({ a: [1], b: [1, 1] }, [])).toThrow('q < p');
    expect(() => checkCarma({ a: [1, 4], b: [1] }, ['non-negativity'])).toThrow('both must be real');
  });

  test('agree with the bound 0 <= b1 <= max(-1 / rho1, -1 / rho2)', () => {
    const halfLife = fc.double({ min: 0.01, max: 500, noNaN: true });
    const share = fc.constantFrom(-0.5, -0.01, 0, 0.3, 0.99, 1, 1.01, 3);
    const agrees = fc.property(halfLife, halfLife, share, (first, second, ratio) => {
      const model = carmaFromHalfLives([first, second], [(ratio * Math.max(first, second)) / Math.LN2]);
      expect(namesBroken(model).includes('non-negativity')).toBe(ratio < 0 || ratio > 1);
    });
    fc.assert(agrees, { seed: 1, numRuns: 100 });
  });
});
