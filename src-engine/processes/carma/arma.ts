import { polynomialProduct } from '../../numeric/polynomial.ts';
import { applyMatrix, inner, matrixOf, solveLinear, vectorOf } from '../../numeric/small-matrix.ts';
import { autoregressiveRoots, type Carma } from './carma.ts';
import { CarmaFlow } from './flow.ts';

/** I(n) - sum ar[j-1] I(n-j) = constant + e(n) + sum ma[j-1] e(n-j). */
export interface Arma {
  ar: number[];
  ma: number[];
  /** Var e for Var L(1) = 1. */
  innovationVariance: number;
}

/** d0, ..., dp of phi(z) = prod (1 - exp(root step) z) (Brockwell and Lindner 2.7). */
function differenceCoefficients(model: Carma, step: number): number[] {
  const factors = autoregressiveRoots(model)
    .filter(({ im }) => im >= 0)
    .map(({ re, im }) => {
      const modulus = Math.exp(re * step);
      return im === 0 ? [1, -modulus] : [1, -2 * modulus * Math.cos(im * step), modulus * modulus];
    });
  return factors.reduce(polynomialProduct);
}

/**
 * The autocovariances (3.7) of U = phi(B) I at lags 0..p. They are summed from U's weights on the last p + 1 steps'
 * noise, since differencing those of I loses every digit as the roots approach 0.
 */
function differencedAutocovariance(model: Carma, step: number, differences: number[]): number[] {
  const order = model.a.length;
  const { transition, noiseCovariance } = new CarmaFlow(model, step).moments();
  const weights = [vectorOf(order + 1, (i) => +(i === order))];
  for (let lag = 1; lag <= order; lag++) {
    const later = weights[lag - 1];
    const carried = vectorOf(order, (i) => later.reduce((total, weight, k) => total + weight * transition[k][i], 0));
    weights.push([...carried, differences[lag]]);
  }
  const covariances = weights.map((weight) => applyMatrix(noiseCovariance, weight));
  return vectorOf(order + 1, (lag) => weights.slice(lag).reduce((total, w, k) => total + inner(w, covariances[k]), 0));
}

/** For orders 1 and 2, from the spectrum's values at frequencies 0 and pi. */
function factorInClosedForm([variance, first, second = 0]: number[]): number[] {
  const atZero = Math.sqrt(Math.max(0, variance + 2 * first + 2 * second));
  const atPi = Math.sqrt(Math.max(0, variance - 2 * first + 2 * second));
  const even = (atZero + atPi) / 2;
  const leading = (even + Math.sqrt(Math.max(0, even * even - 4 * second))) / 2;
  return [leading, (atZero - atPi) / 2, second / leading];
}

/** Newton's method (Wilson 1969). Every iterate is invertible; it slows to a bit a step at the unit circle. */
function factorByWilson(covariances: number[]): number[] {
  const size = covariances.length;
  let factor = vectorOf(size, (lag) => (lag === 0 ? Math.sqrt(covariances[0]) : 0));
  for (let iteration = 0; iteration < 60; iteration++) {
    const current = factor;
    const misses = covariances.map((covariance, lag) => covariance - inner(current.slice(lag), current));
    const jacobian = matrixOf(size, (lag, k) => (current[k + lag] ?? 0) + (current[k - lag] ?? 0));
    const change = solveLinear(jacobian, misses);
    factor = current.map((entry, k) => entry + change[k]);
    if (inner(change, change) < 1e-20 * covariances[0]) break;
  }
  return factor;
}

/** The weak ARMA(p, p) of the integrals of V over spans of `step` days (Brockwell and Lindner, Corollary 3.2). */
export function impliedArma(model: Carma, step: number): Arma {
  const order = model.a.length;
  const differences = differenceCoefficients(model, step);
  const covariances = differencedAutocovariance(model, step, differences);
  const factor = order <= 2 ? factorInClosedForm(covariances) : factorByWilson(covariances);
  return {
    ar: vectorOf(order, (k) => -differences[k + 1]),
    ma: vectorOf(order, (k) => factor[k + 1] / factor[0]),
    innovationVariance: factor[0] ** 2,
  };
}
