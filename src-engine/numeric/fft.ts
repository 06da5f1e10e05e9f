import FFT from 'fft.js';

/** Plans for longer transforms hold too much memory to keep. */
const LONGEST_CACHED_PLAN = 2 ** 18;
const plans = new Map<number, FFT>();

function planFor(size: number): FFT {
  const plan = plans.get(size) ?? new FFT(size);
  if (size <= LONGEST_CACHED_PLAN) plans.set(size, plan);
  return plan;
}

/** The least power of two, from 2, that is at least `length`. */
export function transformSize(length: number): number {
  let size = 2;
  while (size < length) size *= 2;
  return size;
}

/** X_k = sum_j x_j exp(-2 pi i j k / n), of n interleaved (real, imaginary) pairs. n is a power of two. */
export function fourierTransform(complex: Float64Array): Float64Array {
  const output = new Float64Array(complex.length);
  planFor(complex.length / 2).transform(output, complex);
  return output;
}

/** The transform of real values padded with zeros to `size`, a power of two: all `size` interleaved pairs. */
export function realTransform(values: Float64Array, size: number): Float64Array {
  const complex = new Float64Array(2 * size);
  for (let i = 0; i < values.length; i++) complex[2 * i] = values[i];
  return fourierTransform(complex);
}

/** The full linear convolution, of length first.length + second.length - 1. */
export function convolve(first: Float64Array, second: Float64Array): Float64Array {
  const length = first.length + second.length - 1;
  const size = transformSize(length);
  const product = realTransform(first, size);
  const other = realTransform(second, size);
  // The forward transform of the conjugate is the conjugate of the inverse transform, and the result is real.
  for (let i = 0; i < product.length; i += 2) {
    const real = product[i] * other[i] - product[i + 1] * other[i + 1];
    product[i + 1] = -(product[i] * other[i + 1] + product[i + 1] * other[i]);
    product[i] = real;
  }
  const inverse = fourierTransform(product);
  const result = new Float64Array(length);
  for (let i = 0; i < length; i++) result[i] = inverse[2 * i] / size;
  return result;
}
