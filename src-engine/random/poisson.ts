import gammaln from '@stdlib/math-base-special-gammaln';
import type { RandomStream } from './stream.ts';

const SMALLEST_REJECTION_MEAN = 10;

function drawByInversion(random: RandomStream, mean: number): number {
  let remaining = random.uniform();
  let probability = Math.exp(-mean);
  let count = 0;
  while (remaining > probability) {
    remaining -= probability;
    probability *= mean / ++count;
  }
  return count;
}

/** Transformed rejection with squeeze, PTRS (Hörmann 1993). */
function drawByRejection(random: RandomStream, mean: number): number {
  const b = 0.931 + 2.53 * Math.sqrt(mean);
  const a = -0.059 + 0.02483 * b;
  const squeeze = 0.9277 - 3.6224 / (b - 2);
  for (;;) {
    const u = random.uniform() - 0.5;
    const v = random.uniform();
    const edge = 0.5 - Math.abs(u);
    const count = Math.floor(((2 * a) / edge + b) * u + mean + 0.43);
    if (edge >= 0.07 && v <= squeeze) return count;
    if (count < 0 || (edge < 0.013 && v > edge)) continue;
    const height = (v * (1.1239 + 1.1328 / (b - 3.4))) / (a / (edge * edge) + b);
    if (Math.log(height) <= count * Math.log(mean) - mean - gammaln(count + 1)) return count;
  }
}

/** Poisson with a finite mean >= 0. */
export function drawPoisson(random: RandomStream, mean: number): number {
  return mean < SMALLEST_REJECTION_MEAN ? drawByInversion(random, mean) : drawByRejection(random, mean);
}
