import type { RandomStream } from './stream.ts';

/**
 * Marsaglia and Tsang (2000) propose offset root^3, where root = 1 + spread normal, for shape = offset + 1/3 >= 1 and
 * spread = 1 / sqrt(9 offset). The chance of rejection is below normal^4 / (108 offset min(1, root)), by the series of
 * log(root); this squeeze spares the logarithms far more often than theirs.
 */
function passesSqueeze(normal: number, root: number, offset: number, uniform: number): boolean {
  const square = normal * normal;
  // The minimum is written without a branch, which would be mispredicted every other time.
  return 54 * offset * (1 - uniform) * (1 + root - Math.abs(1 - root)) > square * square;
}

function passesTest(normal: number, root: number, offset: number, uniform: number): boolean {
  const cube = root * root * root;
  return Math.log(uniform) < 0.5 * normal * normal + offset * (1 - cube + Math.log(cube));
}

function drawLargeShape(random: RandomStream, offset: number, spread: number): number {
  for (;;) {
    const normal = random.normal();
    const root = 1 + spread * normal;
    if (root <= 0) continue;
    const uniform = random.uniform();
    if (passesSqueeze(normal, root, offset, uniform) || passesTest(normal, root, offset, uniform)) {
      return offset * (root * root * root);
    }
  }
}

/** Gamma with rate 1 and any shape > 0. Below shape 0.001 or so, draws often underflow to 0. */
export function drawGamma(random: RandomStream, shape: number): number {
  const offset = shape < 1 ? shape + 2 / 3 : shape - 1 / 3;
  const draw = drawLargeShape(random, offset, 1 / Math.sqrt(9 * offset));
  return shape < 1 ? draw * Math.exp(-random.exponential() / shape) : draw;
}

const BATCH_LENGTH = 1024;
const uniforms = new Float64Array(BATCH_LENGTH);

function fillBatch(random: RandomStream, batch: Float64Array, shape: number, scale: number): void {
  const offset = shape < 1 ? shape + 2 / 3 : shape - 1 / 3;
  const spread = 1 / Math.sqrt(9 * offset);
  random.fillNormal(batch);
  random.fillUniform(uniforms.subarray(0, batch.length));
  for (let i = 0; i < batch.length; i++) {
    const normal = batch[i];
    const root = 1 + spread * normal;
    if (passesSqueeze(normal, root, offset, uniforms[i]) || passesTest(normal, root, offset, uniforms[i])) {
      batch[i] = scale * offset * root * root * root;
    } else batch[i] = scale * drawLargeShape(random, offset, spread);
  }
  if (shape >= 1) return;
  random.fillUniform(uniforms.subarray(0, batch.length));
  for (let i = 0; i < batch.length; i++) batch[i] *= uniforms[i] ** (1 / shape);
}

/** Fills `target` with gamma draws of mean `shape * scale`, much faster than one by one. */
export function fillGamma(random: RandomStream, target: Float64Array, shape: number, scale = 1): Float64Array {
  for (let start = 0; start < target.length; start += BATCH_LENGTH) {
    fillBatch(random, target.subarray(start, start + BATCH_LENGTH), shape, scale);
  }
  return target;
}
