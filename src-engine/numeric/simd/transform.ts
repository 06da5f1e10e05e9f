import type { Transform } from '../transform.ts';
import { FFT_BASE64 } from './fft-binary.ts';
import { simdInstance } from './instantiate.ts';

/** In the layout that fft.as describes. Each stage's numbers are every fourth of those of the stage before. */
export function fillTwiddles(table: Float64Array, size: number): void {
  const quarter = size / 4;
  for (let j = 0; j <= quarter / 2; j++) {
    const cosine = Math.cos((2 * Math.PI * j) / size);
    const sine = Math.sin((2 * Math.PI * j) / size);
    table[6 * j] = cosine;
    table[6 * j + 1] = -sine;
    table[6 * (quarter - j)] = sine;
    table[6 * (quarter - j) + 1] = -cosine;
  }
  for (let at = 0; at < 6 * quarter; at += 6) {
    table[at + 2] = table[at] * table[at] - table[at + 1] * table[at + 1];
    table[at + 3] = 2 * table[at] * table[at + 1];
    table[at + 4] = table[at] * table[at + 2] - table[at + 1] * table[at + 3];
    table[at + 5] = table[at] * table[at + 3] + table[at + 1] * table[at + 2];
  }
  for (let from = 0, at = 6 * quarter; at + 6 <= table.length; from += 24, at += 6) {
    for (let k = 0; k < 6; k++) table[at + k] = table[from + k];
  }
}

/** The transform in WebAssembly SIMD, or null on a machine or runtime without it. */
export function simdTransform(size: number): Transform | null {
  const twiddles = 16 * size;
  const instance = simdInstance(FFT_BASE64, 2 * twiddles);
  if (!instance) return null;
  const { forward, inverse } = instance.exports;
  fillTwiddles(new Float64Array(instance.buffer, twiddles, 2 * size), size);
  return {
    data: new Float64Array(instance.buffer, 0, 2 * size),
    forward: () => forward(0, size, size, twiddles),
    inverse: () => inverse(0, size, size, twiddles),
  };
}
