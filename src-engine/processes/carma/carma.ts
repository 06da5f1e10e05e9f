import { type Complex, polynomialRoots, polynomialWithRoots } from '../../numeric/polynomial.ts';

/**
 * The equation a(D) V = b(D) DL, with a(z) = z^p + a1 z^(p-1) + ... + ap and b(z) = b0 + b1 z + ... + bq z^q, q < p.
 * Brockwell and Lindner fix bq = 1, and Todorov and Tauchen b0 = 1; any scale is allowed here. Time is in days.
 */
export interface Carma {
  /** a1, ..., ap. */
  a: number[];
  /** b0, ..., bq. */
  b: number[];
}

/** a(z) from the constant up. */
export function autoregressivePolynomial({ a }: Carma): number[] {
  return [1, ...a].reverse();
}

/** From a monic a(z) and any b(z), both from the constant up. Drops the highest terms of b(z) if they are 0. */
export function carmaFromPolynomials(autoregressive: number[], movingAverage: number[]): Carma {
  const b = movingAverage.slice();
  while (b.length > 1 && b[b.length - 1] === 0) b.pop();
  return { a: autoregressive.slice(0, -1).reverse(), b };
}

function withRealRoots(roots: number[]): number[] {
  return polynomialWithRoots(roots.map((re) => ({ re, im: 0 })));
}

/** Brockwell and Lindner's form, from the real zeros of a(z) and b(z). */
export function carmaFromRoots(autoregressive: number[], movingAverage: number[]): Carma {
  return carmaFromPolynomials(withRealRoots(autoregressive), withRealRoots(movingAverage));
}

/** Todorov and Tauchen's form: roots -ln 2 / half-life, and b(z) = 1 + b1 z + ... from `slopes` = b1, ... */
export function carmaFromHalfLives(halfLives: number[], slopes: number[]): Carma {
  return carmaFromPolynomials(withRealRoots(halfLives.map((days) => -Math.LN2 / days)), [1, ...slopes]);
}

/** The same process with b(z) divided by `divisor`, which needs a driver `divisor` times as large. */
export function rescaleCarma({ a, b }: Carma, divisor: number): Carma {
  return { a, b: b.map((coefficient) => coefficient / divisor) };
}

/** The zeros of a(z), the slowest first. */
export function autoregressiveRoots(model: Carma): Complex[] {
  return polynomialRoots(autoregressivePolynomial(model));
}

/** In days, the longest first. */
export function halfLivesOf(model: Carma): number[] {
  return autoregressiveRoots(model).map(({ re }) => -Math.LN2 / re);
}

/** E V over E L(1), which is the kernel's integral b0 / ap. */
export function meanGain({ a, b }: Carma): number {
  return b[0] / a[a.length - 1];
}
