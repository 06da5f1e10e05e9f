import betainc from '@stdlib/math-base-special-betainc';
import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';
import gammainc from '@stdlib/math-base-special-gammainc';
import gammaincinv from '@stdlib/math-base-special-gammaincinv';
import gammaln from '@stdlib/math-base-special-gammaln';

/** log |Gamma(x)|. */
export function logGamma(x: number): number {
  return gammaln(x);
}

/** The regularised lower incomplete gamma function P(shape, x): the CDF of the gamma law with rate 1. */
export function gammaCdf(x: number, shape: number): number {
  if (x === Infinity) return 1;
  return x <= 0 ? 0 : gammainc(x, shape);
}

/** 1 - gammaCdf, accurate far into the tail. */
export function gammaSurvival(x: number, shape: number): number {
  if (x === Infinity) return 0;
  return x <= 0 ? 1 : gammainc(x, shape, true, true);
}

export function gammaQuantile(probability: number, shape: number): number {
  return gammaincinv(probability, shape);
}

export function normalCdf(x: number): number {
  return 0.5 * erfc(-x / Math.SQRT2);
}

export function normalQuantile(probability: number): number {
  return -Math.SQRT2 * erfcinv(2 * probability);
}

/** The p-value of a chi-square statistic. */
export function chiSquareSurvival(x: number, degrees: number): number {
  return gammaSurvival(x / 2, degrees / 2);
}

export function studentCdf(x: number, degrees: number): number {
  const square = x * x;
  // Each form keeps the argument of the incomplete beta function away from 1, where it would lose its digits.
  const tails =
    square < degrees
      ? betainc(square / (degrees + square), 0.5, degrees / 2, true, true)
      : betainc(degrees / (degrees + square), degrees / 2, 0.5);
  return x < 0 ? tails / 2 : 1 - tails / 2;
}
