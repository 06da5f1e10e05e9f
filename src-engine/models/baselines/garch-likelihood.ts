import digamma from '@stdlib/math-base-special-digamma';
import type { BfgsMinimum } from '../../numeric/bfgs.ts';
import type { SmoothObjective } from '../../numeric/derivatives.ts';
import { logGamma } from '../../numeric/special.ts';

/** h' = omega + (rise or fall) e^2 + beta h, as the shock e = return - mu is positive or negative. */
export interface Garch {
  mu: number;
  omega: number;
  rise: number;
  fall: number;
  beta: number;
  /** Of Student's t; Infinity for the normal law. */
  degrees: number;
}

export interface GarchForm {
  /** Glosten, Jagannathan and Runkle's (1993) term. */
  asymmetric: boolean;
  student: boolean;
}

const MOST_PERSISTENCE = 0.99999;
const logistic = (x: number): number => 1 / (1 + Math.exp(-x));

/**
 * A usual model of daily returns, with the rough size of its uncertainty. The free coordinates are mu, log omega, the
 * logits of persistence and of the shock's share in it, then those of the form. Omega falls as persistence rises.
 */
export function startingPoint(
  { asymmetric, student }: GarchForm,
  rowCount: number,
): Pick<BfgsMinimum, 'point' | 'inverseHessian'> {
  const point = Float64Array.of(0, -3, 3, -2.2, ...(asymmetric ? [0] : []), ...(student ? [1.6] : []));
  const size = point.length;
  const inverseHessian = new Float64Array(size * size);
  for (let i = 0; i < size; i++) inverseHessian[i * (size + 1)] = ([0.7, 100, 100, 40][i] ?? 100) / rowCount;
  inverseHessian[size + 2] = inverseHessian[2 * size + 1] = -90 / rowCount;
  return { point, inverseHessian };
}

/** Every point is a stationary model with a positive variance. */
export function garchAt(point: Float64Array, { asymmetric, student }: GarchForm): Garch {
  const persistence = MOST_PERSISTENCE * logistic(point[2]);
  const reaction = persistence * logistic(point[3]);
  const fall = 2 * reaction * (asymmetric ? logistic(point[4]) : 0.5);
  const degrees = student ? 2.05 + Math.exp(Math.min(8, point[point.length - 1])) : Infinity;
  return {
    mu: point[0],
    omega: Math.exp(point[1]),
    rise: 2 * reaction - fall,
    fall,
    beta: persistence - reaction,
    degrees,
  };
}

export function persistenceOf({ rise, fall, beta }: Garch): number {
  return (rise + fall) / 2 + beta;
}

/** In steps. */
export function halfLifeOf(garch: Garch): number {
  return Math.log(0.5) / Math.log(persistenceOf(garch));
}

/** The variance after a return; a missing return moves it as expected. */
export function nextVariance(garch: Garch, variance: number, value: number): number {
  const shock = value - garch.mu;
  if (Number.isNaN(shock)) return garch.omega + persistenceOf(garch) * variance;
  return garch.omega + (shock < 0 ? garch.fall : garch.rise) * shock * shock + garch.beta * variance;
}

/**
 * Minus the log likelihood and its slope in each of the model's parameters, for returns of mean 0 and variance 1, NaN
 * where missing. The variance before the sample is the mean squared shock (Fiorentini, Calzolari and Panattoni 1996).
 */
function lossWithSlopes(returns: Float64Array, garch: Garch): { loss: number; slopes: Garch } {
  const { mu, omega, rise, fall, beta, degrees } = garch;
  const student = degrees < Infinity;
  const persistence = persistenceOf(garch);
  const presample = 1 + mu * mu;
  let variance = omega + persistence * presample;
  // How the variance moves with each parameter.
  let byMu = 2 * mu * persistence;
  let byOmega = 1;
  let byRise = presample / 2;
  let byFall = presample / 2;
  let byBeta = presample;
  const slopes = { mu: 0, omega: 0, rise: 0, fall: 0, beta: 0, degrees: 0 };
  // Logs cost more than all the rest, so they are taken of products.
  let logVariances = 0;
  let variances = 1;
  let logKernels = 0;
  let kernels = 1;
  let weightedSquares = 0;
  let count = 0;
  for (let row = 0; row < returns.length; row++) {
    const shock = returns[row] - mu;
    if (Number.isNaN(shock)) {
      byMu *= persistence;
      byOmega = 1 + persistence * byOmega;
      byRise = variance / 2 + persistence * byRise;
      byFall = variance / 2 + persistence * byFall;
      byBeta = variance + persistence * byBeta;
      variance = omega + persistence * variance;
      continue;
    }
    const square = shock * shock;
    const precision = 1 / variance;
    const standardised = square * precision;
    const weight = student ? (degrees + 1) / (degrees - 2 + standardised) : 1;
    const pull = 0.5 * precision * (1 - weight * standardised);
    slopes.mu += pull * byMu - weight * shock * precision;
    slopes.omega += pull * byOmega;
    slopes.rise += pull * byRise;
    slopes.fall += pull * byFall;
    slopes.beta += pull * byBeta;
    weightedSquares += weight * standardised;
    variances *= variance;
    if (student) kernels *= 1 + standardised / (degrees - 2);
    if (++count % 16 === 0) {
      logVariances += Math.log(variances);
      logKernels += Math.log(kernels);
      variances = kernels = 1;
    }
    const fell = Number(shock < 0);
    const reaction = rise + fell * (fall - rise);
    byMu = beta * byMu - 2 * reaction * shock;
    byOmega = beta * byOmega + 1;
    byRise = beta * byRise + (1 - fell) * square;
    byFall = beta * byFall + fell * square;
    byBeta = beta * byBeta + variance;
    variance = omega + reaction * square + beta * variance;
  }
  logVariances += Math.log(variances);
  logKernels += Math.log(kernels);
  if (!student) return { loss: (logVariances + weightedSquares + count * Math.log(2 * Math.PI)) / 2, slopes };
  const constant = logGamma(degrees / 2) - logGamma((degrees + 1) / 2) + Math.log(Math.PI * (degrees - 2)) / 2;
  const constantSlope = digamma(degrees / 2) - digamma((degrees + 1) / 2) + 1 / (degrees - 2);
  slopes.degrees = (count * constantSlope + logKernels - weightedSquares / (degrees - 2)) / 2;
  return { loss: (logVariances + (degrees + 1) * logKernels) / 2 + count * constant, slopes };
}

/** Minus the log likelihood in the free coordinates, with its exact gradient. */
export function garchObjective(returns: Float64Array, form: GarchForm): SmoothObjective {
  return (point, gradient) => {
    const garch = garchAt(point, form);
    const { loss, slopes } = lossWithSlopes(returns, garch);
    const alongReaction = slopes.rise * garch.rise + slopes.fall * garch.fall;
    gradient[0] = slopes.mu;
    gradient[1] = slopes.omega * garch.omega;
    gradient[2] = (alongReaction + slopes.beta * garch.beta) * logistic(-point[2]);
    gradient[3] = alongReaction * logistic(-point[3]) - slopes.beta * garch.beta * logistic(point[3]);
    if (form.asymmetric) gradient[4] = (slopes.fall - slopes.rise) * garch.fall * logistic(-point[4]);
    if (form.student) gradient[point.length - 1] = slopes.degrees * (garch.degrees - 2.05);
    return loss > -Infinity ? loss : NaN;
  };
}
