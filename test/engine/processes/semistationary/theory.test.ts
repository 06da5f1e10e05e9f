import { describe, expect, test } from 'vitest';
import {
  bridgeCriticalValue,
  bridgePValue,
  NORMS,
} from '../../../../src-engine/processes/semistationary/brownian-bridge.ts';
import {
  gammaKernel,
  integralFromZero,
  powerLawKernel,
} from '../../../../src-engine/processes/semistationary/kernel.ts';
import {
  incrementVariationVariance,
  variationCovariances,
} from '../../../../src-engine/processes/semistationary/limit-constants.ts';
import {
  gammaKernelVariance,
  maternCorrelation,
  maternCorrelations,
} from '../../../../src-engine/processes/semistationary/matern.ts';
import {
  schemeError,
  stepSchemeError,
  stepWeights,
} from '../../../../src-engine/processes/semistationary/scheme-weights.ts';
import { sparseSamplingBias } from '../../../../src-engine/processes/semistationary/sparse-sampling.ts';
import { reference } from '../../../support/reference.ts';

describe('kernels', () => {
  test("the gamma kernel's variance and Matérn correlation match quadrature", () => {
    for (const { alpha, lambda, variance, acf } of reference.gammaKernel.rows) {
      expect(gammaKernelVariance(alpha, lambda) / variance).toBeCloseTo(1, 12);
      for (const { h, rho } of acf) {
        expect(maternCorrelation(alpha, lambda * h) / rho).toBeCloseTo(1, 11);
        expect(maternCorrelations(alpha, (lambda * h) / 500, 501)[500]).toBeCloseTo(rho, 12);
      }
    }
  });

  test('the power-law kernel matches a closed form and SciPy', () => {
    expect(powerLawKernel(0, 1, 1).correlations(0.5, 201)[200]).toBeCloseTo(Math.log(101) / 100, 11);
    // scipy.integrate.quad with algebraic weights: the variance, and the correlations at 0.1 and 10.
    const [variance, near, far] = [3.5044857272762417, 0.6641391598495581, 0.07860610611664055];
    const kernel = powerLawKernel(-0.35, 0.5, 1.25);
    const correlations = kernel.correlations(0.1, 101);
    expect([kernel.variance, correlations[1], correlations[100]]).toEqual(
      [variance, near, far].map((value) => expect.closeTo(value, 7)),
    );
  });

  test.each([gammaKernel(-0.495, 2), gammaKernel(0.8, 0.1), powerLawKernel(-0.4, 0.5, 0.55)])(
    'head and tail add up to the variance (alpha $alpha)',
    (kernel) => {
      expect(integralFromZero(kernel, 2, 3) / kernel.variance + kernel.tailShare(3)).toBeCloseTo(1, 9);
    },
  );
});

test("the step scheme's error matches quadrature, in closed form and for a general kernel", () => {
  for (const { alpha, lambda, delta, terms, C1, C2, C3, mse } of reference.stepSchemeError.rows) {
    const error = stepSchemeError(alpha, lambda, delta, terms);
    expect([error.C1, error.C2, error.C3, error.meanSquare]).toEqual(
      [C1, C2, C3, mse].map((value) => expect.closeTo(value, 11)),
    );
    const kernel = gammaKernel(alpha, lambda);
    expect(schemeError(kernel, stepWeights(kernel, delta, terms), delta) / mse).toBeCloseTo(1, 5);
  }
});

describe('limit constants', () => {
  test('lambda_2', () => {
    for (const { alpha, lambda2 } of reference.lambda2.rows) {
      expect(incrementVariationVariance(alpha, 2, Infinity) / lambda2).toBeCloseTo(1, 5);
    }
  });

  test.each([-0.3, 0.1, 0.25, 0.4])('lambda_4 for 3,000 increments at alpha %d is the plain sum', (alpha) => {
    let total = 96;
    for (let j = 1; j < 3000; j++) {
      const rho = ((j + 1) ** (2 * alpha + 1) - 2 * j ** (2 * alpha + 1) + (j - 1) ** (2 * alpha + 1)) / 2;
      total += 2 * (1 - j / 3000) * (72 * rho ** 2 + 24 * rho ** 4);
    }
    expect(incrementVariationVariance(alpha, 4, 3000) / total).toBeCloseTo(1, 1.5);
  });

  test('Lambda_2', () => {
    for (const { alpha, l11, l12, l22 } of reference.Lambda2.rows) {
      const { first, cross, second } = variationCovariances(alpha, 2);
      expect([first, cross, second]).toEqual(
        [l11, l12, l22].map((value) => expect.closeTo(value, alpha < 0.25 ? 7 : 5)),
      );
    }
  });

  test('the bias under sparse sampling', () => {
    for (const { alpha, lambdaDelta, bias } of reference.cofLowFrequencyBias.rows) {
      expect(sparseSamplingBias(alpha, lambdaDelta)).toBeCloseTo(bias, 10);
    }
  });
});

test.each(NORMS)('critical values and p-values of the bridge in the %s norm', (norm) => {
  const { critical, cdf } = reference.brownianBridge[norm];
  for (const { level, x } of critical) expect(bridgeCriticalValue(norm, level)).toBeCloseTo(x, 10);
  for (const { x, upperTail } of cdf) expect(bridgePValue(norm, x)).toBeCloseTo(upperTail, 11);
  expect([0, 1e6].map((x) => bridgePValue(norm, x))).toEqual([1, 0]);
});
