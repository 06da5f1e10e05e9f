import { EigenvalueDecomposition } from 'ml-matrix';
import { matrixOf } from './small-matrix.ts';

// Polynomials are lists of real coefficients, from the constant up.

export interface Complex {
  re: number;
  im: number;
}

export function polynomialProduct(left: number[], right: number[]): number[] {
  const product = new Array<number>(left.length + right.length - 1).fill(0);
  for (let i = 0; i < left.length; i++) for (let j = 0; j < right.length; j++) product[i + j] += left[i] * right[j];
  return product;
}

/** The monic polynomial with these roots. Complex ones come with their conjugates. */
export function polynomialWithRoots(roots: Complex[]): number[] {
  return roots
    .filter(({ im }) => im >= 0)
    .map(({ re, im }) => (im === 0 ? [-re, 1] : [re * re + im * im, -2 * re, 1]))
    .reduce(polynomialProduct, [1]);
}

/** The coefficients of z -> polynomial(z + shift), by repeated synthetic division. */
export function shiftPolynomial(polynomial: number[], shift: number): number[] {
  const shifted = polynomial.slice();
  for (let i = 0; i < shifted.length - 1; i++) {
    for (let j = shifted.length - 2; j >= i; j--) shifted[j] += shift * shifted[j + 1];
  }
  return shifted;
}

function quadraticRoots(constant: number, linear: number): Complex[] {
  const half = linear / 2;
  const discriminant = half * half - constant;
  const radius = Math.sqrt(Math.abs(discriminant));
  if (discriminant < 0) return [radius, -radius].map((im) => ({ re: -half, im }));
  const larger = -half - (half < 0 ? -radius : radius);
  return [larger, larger === 0 ? 0 : constant / larger].map((re) => ({ re, im: 0 }));
}

function companionEigenvalues(monic: number[]): Complex[] {
  const degree = monic.length - 1;
  const companion = matrixOf(degree, (row, column) =>
    row === 0 ? -monic[degree - 1 - column] : +(row === column + 1),
  );
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(companion);
  return realEigenvalues.map((re, index) => ({ re, im: imaginaryEigenvalues[index] }));
}

/** From the largest real part down. The last coefficient is not 0. A root of multiplicity k keeps 1/k of its digits. */
export function polynomialRoots(polynomial: number[]): Complex[] {
  const degree = polynomial.length - 1;
  if (degree < 1) return [];
  const monic = polynomial.map((coefficient) => coefficient / polynomial[degree]);
  if (degree === 1) return [{ re: -monic[0], im: 0 }];
  const roots = degree === 2 ? quadraticRoots(monic[0], monic[1]) : companionEigenvalues(monic);
  return roots.sort((first, second) => second.re - first.re || second.im - first.im);
}
