import { logBesselK } from '../../numeric/bessel-k.ts';
import { smoothSequence } from '../../numeric/smooth-sequence.ts';
import { logGamma } from '../../numeric/special.ts';

/** Second-order theory of the gamma kernel x^alpha e^(-lambda x), alpha > -1/2 (Bennedsen, Lunde and Pakkanen, 3.4). */

/** The integral of the squared kernel: the variance under a unit driver and unit volatility. */
export function gammaKernelVariance(alpha: number, lambda: number): number {
  return Math.exp(logGamma(2 * alpha + 1) - (2 * alpha + 1) * Math.log(2 * lambda));
}

/** Beyond this value of lambda times the lag, the correlation is below 1e-20. */
const UNCORRELATED_LAG = 60;

/** The Matérn correlation at `scaledLag` = lambda times the lag, which is not negative. */
export function maternCorrelation(alpha: number, scaledLag: number): number {
  if (scaledLag === 0) return 1;
  const order = alpha + 0.5;
  return Math.exp(Math.LN2 + order * Math.log(scaledLag / 2) - logGamma(order) + logBesselK(order, scaledLag));
}

/** The correlations at 0, ..., count - 1 steps, where `decayPerStep` is lambda times the step. */
export function maternCorrelations(alpha: number, decayPerStep: number, count: number): Float64Array {
  const correlations = new Float64Array(count);
  const correlated = Math.min(count, Math.ceil(UNCORRELATED_LAG / decayPerStep));
  correlations.set(smoothSequence((lag) => maternCorrelation(alpha, decayPerStep * lag), correlated));
  return correlations;
}
