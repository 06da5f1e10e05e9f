import type { Transform } from '../fft.ts';
import { FFT_BASE64 } from './binary.ts';

type Kernel = (data: number, size: number, block: number, twiddles: number) => void;

/** The part of the standard API that is used here; its types come only with the DOM's. */
declare const WebAssembly:
  | {
      validate(bytes: Uint8Array): boolean;
      Module: new (bytes: Uint8Array) => object;
      Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer };
      Instance: new (module: object, imports: object) => { exports: { forward: Kernel; inverse: Kernel } };
    }
  | undefined;

const PAGE_BYTES = 65_536;
let compiled: object | null | undefined;

/** In the layout that fft.as describes. Each stage's numbers are every fourth of those of the stage before. */
function fillTwiddles(table: Float64Array, size: number): void {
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
  if (typeof WebAssembly === 'undefined') return null;
  if (compiled === undefined) {
    const bytes = Uint8Array.from(atob(FFT_BASE64), (character) => character.charCodeAt(0));
    compiled = WebAssembly.validate(bytes) ? new WebAssembly.Module(bytes) : null;
  }
  if (!compiled) return null;
  const twiddles = 16 * size;
  const memory = new WebAssembly.Memory({ initial: Math.ceil((2 * twiddles) / PAGE_BYTES) });
  const { forward, inverse } = new WebAssembly.Instance(compiled, { env: { memory } }).exports;
  fillTwiddles(new Float64Array(memory.buffer, twiddles, 2 * size), size);
  return {
    data: new Float64Array(memory.buffer, 0, 2 * size),
    forward: () => forward(0, size, size, twiddles),
    inverse: () => inverse(0, size, size, twiddles),
  };
}
