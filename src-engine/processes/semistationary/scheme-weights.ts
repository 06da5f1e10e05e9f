import { gaussLegendre } from '../../numeric/quadrature.ts';
import { smoothSequence } from '../../numeric/smooth-sequence.ts';
import { gammaCdf, logGamma } from '../../numeric/special.ts';
import { integralFromZero, kernelValue, type Kernel } from './kernel.ts';
import { gammaKernelVariance } from './matern.ts';

/** Entry k weighs the driver's increment over the step that ended k steps ago. */
export interface SchemeWeights {
  /** Of the increment itself. */
  increment: Float64Array;
  /** Of a second noise with the increment's variance and no correlation with it: how it fell within its step. */
  within: Float64Array;
}

/** The kernel at the far end of each step (Bennedsen, Lunde and Pakkanen, equation 4). */
export function stepWeights(kernel: Kernel, step: number, count: number): SchemeWeights {
  const increment = new Float64Array(count);
  for (let k = 0; k < count; k++) increment[k] = kernelValue(kernel, (k + 1) * step);
  return { increment, within: new Float64Array(0) };
}

const REFINED_STEPS = 8;
const RULE = gaussLegendre(24, 0, 1);

function averageOverStep(f: (position: number) => number): number {
  return RULE.nodes.reduce((total, node, i) => total + RULE.weights[i] * f(node), 0);
}

/**
 * The hybrid scheme (Bennedsen, Lunde and Pakkanen 2017): the integral over the latest step, where the kernel is
 * singular, is drawn exactly, jointly with the increment. Here it is that of the whole kernel and not of its power alone,
 * so coarse steps stay accurate. Earlier steps get their best linear weights: the kernel's mean over the step and, for
 * the nearest, its projection on the second noise.
 */
export function hybridWeights(kernel: Kernel, step: number, count: number): SchemeWeights {
  const at = (steps: number): number => kernelValue(kernel, steps * step);
  const increment = smoothSequence(
    (k) => (k === 0 ? integralFromZero(kernel, 1, step) / step : averageOverStep((u) => at(k + u))),
    count,
  );

  const spread = integralFromZero(kernel, 2, step) / step - increment[0] ** 2;
  if (!(spread > 1e-10 * increment[0] ** 2)) return { increment, within: new Float64Array(0) };
  const within = new Float64Array(Math.min(count, REFINED_STEPS)).map((_, k) => {
    if (k === 0) return Math.sqrt(spread);
    // The substitution u = v^4 smooths the singularity of the latest step.
    const product = (v: number): number => 4 * v ** 3 * (at(v ** 4) - increment[0]) * (at(k + v ** 4) - increment[k]);
    return averageOverStep(product) / Math.sqrt(spread);
  });
  return { increment, within };
}

/** The exact autocovariance of a scheme at a lag in steps, under a unit driver and unit volatility. */
export function schemeCovariance({ increment, within }: SchemeWeights, step: number, lag: number): number {
  let total = 0;
  for (const weights of [increment, within]) {
    for (let k = lag; k < weights.length; k++) total += weights[k] * weights[k - lag];
  }
  return total * step;
}

/**
 * The mean squared error C1 + C2 + C3 of the step scheme with `terms` weights, for the gamma kernel under a unit driver
 * and unit volatility (section 3.2). The paper's C3 squares the kernel and shifts the cells, and can make the sum negative.
 */
export function stepSchemeError(
  alpha: number,
  lambda: number,
  step: number,
  terms: number,
): { C1: number; C2: number; C3: number; meanSquare: number } {
  const C1 = gammaKernelVariance(alpha, lambda);
  const area = Math.exp(logGamma(alpha + 1) - (alpha + 1) * Math.log(lambda));
  let C2 = 0;
  let C3 = 0;
  for (let j = 1, before = 0; j <= terms; j++) {
    const weight = (j * step) ** alpha * Math.exp(-lambda * j * step);
    const covered = gammaCdf(lambda * j * step, alpha + 1);
    C2 += step * weight * weight;
    C3 -= 2 * weight * area * (covered - before);
    before = covered;
  }
  return { C1, C2, C3, meanSquare: C1 + C2 + C3 };
}

/** The mean squared error of either scheme, for any kernel, under a unit driver and unit volatility. */
export function schemeError(kernel: Kernel, weights: SchemeWeights, step: number): number {
  // The hybrid weights are the projection of the exact integral, so the error splits into two right-angled parts.
  const best = hybridWeights(kernel, step, weights.increment.length);
  let distance = 0;
  for (const part of ['increment', 'within'] as const) {
    best[part].forEach((weight, k) => (distance += (weight - (weights[part][k] ?? 0)) ** 2));
  }
  return Math.max(0, kernel.variance - schemeCovariance(best, step, 0)) + step * distance;
}
