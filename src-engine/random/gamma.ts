import type { RandomStream } from './stream.ts';

/** Marsaglia and Tsang (2000) for shape = offset + 1/3 >= 1, with spread = 1 / sqrt(9 offset). */
function drawLargeShape(random: RandomStream, offset: number, spread: number): number {
  for (;;) {
    const normal = random.normal();
    const root = 1 + spread * normal;
    if (root <= 0) continue;
    const cube = root * root * root;
    const square = normal * normal;
    const uniform = random.uniform();
    if (uniform < 1 - 0.0331 * square * square) return offset * cube;
    if (Math.log(uniform) < 0.5 * square + offset * (1 - cube + Math.log(cube))) return offset * cube;
  }
}

/** Gamma with rate 1 and any shape > 0. Below shape 0.001 or so, draws often underflow to 0. */
export function drawGamma(random: RandomStream, shape: number): number {
  const offset = shape < 1 ? shape + 2 / 3 : shape - 1 / 3;
  const draw = drawLargeShape(random, offset, 1 / Math.sqrt(9 * offset));
  return shape < 1 ? draw * Math.exp(-random.exponential() / shape) : draw;
}

/** Fills `target` with gamma draws of mean `shape * scale`. */
export function fillGamma(random: RandomStream, target: Float64Array, shape: number, scale = 1): Float64Array {
  const offset = shape < 1 ? shape + 2 / 3 : shape - 1 / 3;
  const spread = 1 / Math.sqrt(9 * offset);
  for (let i = 0; i < target.length; i++) target[i] = scale * drawLargeShape(random, offset, spread);
  if (shape < 1) for (let i = 0; i < target.length; i++) target[i] *= Math.exp(-random.exponential() / shape);
  return target;
}
