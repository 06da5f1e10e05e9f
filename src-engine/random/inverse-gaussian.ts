import type { RandomStream } from './stream.ts';

/**
 * Inverse Gaussian with variance mean³ / shape (Michael, Schucany and Haas 1976). The smaller root is taken as the
 * reciprocal of the larger, because the textbook difference cancels when shape is far below mean.
 */
export function drawInverseGaussian(random: RandomStream, mean: number, shape: number): number {
  const normal = random.normal();
  const half = (mean * normal * normal) / (2 * shape);
  const ratio = 1 + half + Math.sqrt(half * (half + 2));
  return random.uniform() * (1 + ratio) <= ratio ? mean / ratio : mean * ratio;
}
