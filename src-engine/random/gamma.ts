import { createPowerBatch, type PowerBatch } from '../numeric/simd/power.ts';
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
let powers: PowerBatch | undefined;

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
}

/** A draw of shape a below 1 is one of shape a + 1 times a uniform to the power 1 / a (Stuart 1962). */
function lowerShape(random: RandomStream, batch: Float64Array, shape: number): void {
  const { values, raise } = (powers ??= createPowerBatch(BATCH_LENGTH));
  random.fillUniform(values.subarray(0, batch.length));
  raise(batch.length, 1 / shape);
  for (let i = 0; i < batch.length; i++) batch[i] *= values[i];
}

/** Fills `target` with gamma draws of mean `shape * scale`, much faster than one by one. */
export function fillGamma(random: RandomStream, target: Float64Array, shape: number, scale = 1): Float64Array {
  for (let start = 0; start < target.length; start += BATCH_LENGTH) {
    const batch = target.subarray(start, start + BATCH_LENGTH);
    fillBatch(random, batch, shape, scale);
    if (shape < 1) lowerShape(random, batch, shape);
  }
  return target;
}
