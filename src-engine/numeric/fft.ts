import FFT from 'fft.js';
import { simdTransform } from './simd/transform.ts';

/**
 * A discrete Fourier transform in place. The order of the frequencies is the transform's own affair: convolution and
 * circulant embedding treat each frequency alike, and not sorting them saves a third of the time.
 */
export interface Transform {
  /** Interleaved (real, imaginary) pairs. Transforms are shared, so it holds nothing from one use to the next. */
  data: Float64Array;
  /** X_k = sum_j x_j exp(-2 pi i j k / n), with X_0 first. */
  forward(): void;
  /** Undoes `forward`, but for a factor of n. */
  inverse(): void;
}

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

/** exp(i pi j / (2 size)) for j below `size`, as interleaved pairs. */
function quarterCircle(size: number): Float64Array {
  const twist = new Float64Array(2 * size);
  twist[0] = 1;
  for (let j = 1; j <= size / 2; j++) {
    const angle = (Math.PI * j) / (2 * size);
    twist[2 * j] = twist[2 * (size - j) + 1] = Math.cos(angle);
    twist[2 * j + 1] = twist[2 * (size - j)] = Math.sin(angle);
  }
  return twist;
}

function multiply(target: Float64Array, factors: Float64Array): void {
  for (let i = 0; i < target.length; i += 2) {
    const real = target[i] * factors[i] - target[i + 1] * factors[i + 1];
    target[i + 1] = target[i] * factors[i + 1] + target[i + 1] * factors[i];
    target[i] = real;
  }
}

/** Pair j becomes (values_j + i values_(j + size)) twist_j, with zeros where the values end. */
function fold(values: Float64Array, twist: Float64Array, data: Float64Array): void {
  const size = data.length / 2;
  for (let j = 0; j < size; j++) {
    const real = j < values.length ? values[j] : 0;
    const imaginary = j + size < values.length ? values[j + size] : 0;
    data[2 * j] = real * twist[2 * j] - imaginary * twist[2 * j + 1];
    data[2 * j + 1] = real * twist[2 * j + 1] + imaginary * twist[2 * j];
  }
}

/** Undoes `fold`, for the values from `first` on. */
function unfold(data: Float64Array, twist: Float64Array, first: number, target: Float64Array): void {
  const size = data.length / 2;
  const end = first + target.length;
  for (let j = first; j < Math.min(size, end); j++) {
    target[j - first] = data[2 * j] * twist[2 * j] + data[2 * j + 1] * twist[2 * j + 1];
  }
  for (let j = Math.max(0, first - size); j < end - size; j++) {
    target[j + size - first] = data[2 * j + 1] * twist[2 * j] - data[2 * j] * twist[2 * j + 1];
  }
}

/** A long signal is convolved in overlapping blocks of this many kernel lengths, or 8,192 values, which suits the cache. */
const KERNELS_PER_BLOCK = 4;

/**
 * Convolves signals of `length` values with one kernel: y_i = sum_k kernel_k signal_(i-k), for i from `first` to
 * length - 1. A real signal is folded into a complex one of half the length and twisted by a quarter circle, which makes
 * the cyclic convolution a real negacyclic one (Crandall and Fagin 1994). What wraps around lands on values not asked for.
 */
export function createConvolver(
  kernel: Float64Array,
  length: number,
  first: number,
): (signal: Float64Array) => Float64Array {
  const overlap = Math.min(kernel.length, length) - 1;
  const size = transformSize(Math.min(length - first + overlap, Math.max(8192, KERNELS_PER_BLOCK * overlap)) / 2);
  const transform = transformOf(size);
  const { data } = transform;
  const twist = quarterCircle(size);
  fold(kernel.subarray(0, overlap + 1), twist, data);
  transform.forward();
  const spectrum = data.slice();
  for (let i = 0; i < spectrum.length; i++) spectrum[i] /= size;

  return (signal) => {
    const result = new Float64Array(length - first);
    for (let start = first, end; start < length; start = end) {
      end = Math.min(length, start + 2 * size - overlap);
      const offset = Math.max(0, start - overlap);
      fold(signal.subarray(offset, end), twist, data);
      transform.forward();
      multiply(data, spectrum);
      transform.inverse();
      unfold(data, twist, start - offset, result.subarray(start - first, end - first));
    }
    return result;
  };
}
