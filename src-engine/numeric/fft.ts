import FFT from 'fft.js';
import { simdTransform } from './simd/transform.ts';
import type { Transform } from './transform.ts';

export function plainTransform(size: number): Transform {
  const plan = new FFT(size);
  const data = new Float64Array(2 * size);
  const output = new Float64Array(2 * size);
  return {
    data,
    forward() {
      plan.transform(output, data);
      data.set(output);
    },
    inverse() {
      plan.inverseTransform(output, data);
      for (let i = 0; i < data.length; i++) data[i] = size * output[i];
    },
  };
}

/** Longer transforms hold too much memory to keep. */
const LONGEST_CACHED = 2 ** 17;
const transforms = new Map<number, Transform>();

/** The transform of `size` pairs, which `transformSize` has given. */
export function transformOf(size: number): Transform {
  const transform = transforms.get(size) ?? simdTransform(size) ?? plainTransform(size);
  if (size <= LONGEST_CACHED) transforms.set(size, transform);
  return transform;
}

/** The least power of two, from 4, that is at least `length`. */
export function transformSize(length: number): number {
  let size = 4;
  while (size < length) size *= 2;
  return size;
}
