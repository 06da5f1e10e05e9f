import { integrate } from '../../numeric/quadrature.ts';
import { smoothSequence } from '../../numeric/smooth-sequence.ts';
import { gammaSurvival, logGamma } from '../../numeric/special.ts';
import { gammaKernelVariance, maternCorrelations } from './matern.ts';

/** g(x) = x^alpha taper(x) for x > 0 days, with alpha > -1/2 and a smooth taper that starts at 1. */
export interface Kernel {
  alpha: number;
  /** The rate at which the taper sets in, a day. */
  lambda: number;
  logTaper(x: number): number;
  /** The integral of g^2: the variance under a unit driver and unit volatility. */
  variance: number;
  /** The share of that integral that lies beyond x. */
  tailShare(x: number): number;
  /** At lags of 0, ..., count - 1 steps of `step` days (Bennedsen, Lunde and Pakkanen, equation 3). */
  correlations(step: number, count: number): Float64Array;
}

export function kernelValue(kernel: Kernel, x: number): number {
  return Math.exp(kernel.alpha * Math.log(x) + kernel.logTaper(x));
}

/** The integral of g^power over (0, upper), with the singularity taken out by a change of variable. */
export function integralFromZero(kernel: Kernel, power: number, upper: number): number {
  const rise = power * kernel.alpha + 1;
  const taper = (u: number): number => Math.exp(power * kernel.logTaper(upper * u ** (1 / rise)));
  return (upper ** rise / rise) * integrate(taper, 0, 1, 1e-13);
}

/** x^alpha e^(-lambda x). At alpha = 0 the process is Ornstein-Uhlenbeck. */
export function gammaKernel(alpha: number, lambda: number): Kernel {
  return {
    alpha,
    lambda,
    logTaper: (x) => -lambda * x,
    variance: gammaKernelVariance(alpha, lambda),
    tailShare: (x) => gammaSurvival(2 * lambda * x, 2 * alpha + 1),
    correlations: (step, count) => maternCorrelations(alpha, lambda * step, count),
  };
}

/**
 * x^alpha (1 + lambda x)^(-tail - alpha), which falls as x^-tail, tail > 1/2. Below tail = 1 the memory is long: the
 * correlation falls as lag^(1 - 2 tail).
 */
export function powerLawKernel(alpha: number, lambda: number, tail: number): Kernel {
  // In units of 1 / lambda, where the integral of the square is a beta function.
  const logValue = (x: number): number => alpha * Math.log(x) - (tail + alpha) * Math.log1p(x);
  const total = Math.exp(logGamma(2 * alpha + 1) + logGamma(2 * tail - 1) - logGamma(2 * alpha + 2 * tail));
  // The half line is integrated in units of `scale`, so that it suits the quadrature, and in logs against underflow.
  const shareOf = (logIntegrand: (x: number) => number, scale: number): number =>
    (integrate((u) => Math.exp(logIntegrand(scale * u) + 345), 0, Infinity, 1e-12) * scale * Math.exp(-345)) / total;
  const correlation = (lag: number): number =>
    lag === 0 ? 1 : shareOf((x) => logValue(x) + logValue(x + lag), Math.sqrt(lag));
  return {
    alpha,
    lambda,
    logTaper: (x) => -(tail + alpha) * Math.log1p(lambda * x),
    variance: total * lambda ** (-2 * alpha - 1),
    tailShare: (x) => (x === 0 ? 1 : shareOf((y) => 2 * logValue(lambda * x + y), lambda * x)),
    correlations: (step, count) => smoothSequence((lag) => correlation(lambda * step * lag), count),
  };
}

/** The days after which at most `share` of the kernel's variance is left, to within 20%, or else `limit`. */
export function kernelReach(kernel: Kernel, share: number, limit: number): number {
  let reach = 1 / kernel.lambda;
  while (reach < limit && kernel.tailShare(reach) > share) reach *= 1.2;
  return Math.min(reach, limit);
}
