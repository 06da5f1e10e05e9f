import { transformOf, transformSize } from './fft.ts';

/**
 * Real convolution by complex transforms of half the length. Two blocks of real values are folded into one of complex
 * values and twisted by a quarter circle, which makes the cyclic convolution a real negacyclic one (Crandall and Fagin
 * 1994). What wraps around lands in the first block, and only the second is read.
 */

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

/** Folds and twists the two blocks of `values` from `start` on. */
function fold(values: Float64Array, start: number, twist: Float64Array, data: Float64Array): void {
  const size = data.length >> 1;
  for (let j = 0; j < size; j++) {
    const real = values[start + j];
    const imaginary = values[start + size + j];
    const cosine = twist[2 * j];
    const sine = twist[2 * j + 1];
    data[2 * j] = real * cosine - imaginary * sine;
    data[2 * j + 1] = real * sine + imaginary * cosine;
  }
}

function unfoldSecondBlock(data: Float64Array, twist: Float64Array, target: Float64Array): void {
  for (let j = 0; j < target.length; j++) target[j] = data[2 * j + 1] * twist[2 * j] - data[2 * j] * twist[2 * j + 1];
}

function addProduct(target: Float64Array, left: Float64Array, right: Float64Array): void {
  for (let i = 0; i < target.length; i += 2) {
    const real = left[i] * right[i] - left[i + 1] * right[i + 1];
    const imaginary = left[i] * right[i + 1] + left[i + 1] * right[i];
    target[i] += real;
    target[i + 1] += imaginary;
  }
}

/** Shorter blocks would spend their time in bookkeeping. */
const SHORTEST_BLOCK = 1024;
/** Beyond this length a transform waits for memory, so a kernel is cut finer, into at most so many parts. */
const LONGEST_FAST_BLOCK = 2 ** 17;
const MOST_PARTS = 16;

/**
 * Convolves signals of `length` values with one kernel: y_i = sum_k kernel_k signal_(i-k), for i from `first` to
 * length - 1. The kernel is cut into blocks (partitioned overlap-save), so that no transform is longer than the kernel
 * or the output needs, and none is spent on values before `first`.
 */
export function createConvolver(
  kernel: Float64Array,
  length: number,
  first: number,
): (signal: Float64Array) => Float64Array {
  const count = length - first;
  const useful = Math.min(count, kernel.length, Math.max(LONGEST_FAST_BLOCK, kernel.length / MOST_PARTS));
  const size = transformSize(Math.min(length, Math.max(SHORTEST_BLOCK, useful)));
  const transform = transformOf(size);
  const { data } = transform;
  const twist = quarterCircle(size);
  const partCount = Math.ceil(Math.min(kernel.length, length) / size);
  const kernelBlock = new Float64Array(2 * size);
  const parts = Array.from({ length: partCount }, (_, part) => {
    for (let k = 0, at = part * size; k < size; k++, at++) kernelBlock[k] = at < kernel.length ? kernel[at] / size : 0;
    fold(kernelBlock, 0, twist, data);
    transform.forward();
    return data.slice();
  });

  // The signal is padded with zeros so that a block starts at `first`, after those that still bear on it.
  const earlierBlocks = Math.min(partCount - 1, Math.ceil(first / size));
  const blockCount = earlierBlocks + Math.ceil(count / size);
  const padded = new Float64Array((blockCount + 1) * size);
  const shift = (earlierBlocks + 1) * size - first;
  const spectra = parts.map(() => new Float64Array(2 * size));

  return (signal) => {
    padded.set(signal.subarray(Math.max(0, -shift)), Math.max(0, shift));
    const result = new Float64Array(count);
    for (let block = 0; block < blockCount; block++) {
      fold(padded, block * size, twist, data);
      transform.forward();
      spectra[block % partCount].set(data);
      if (block < earlierBlocks) continue;
      data.fill(0);
      for (let part = 0; part <= Math.min(block, partCount - 1); part++) {
        addProduct(data, parts[part], spectra[(block - part) % partCount]);
      }
      transform.inverse();
      const start = (block - earlierBlocks) * size;
      unfoldSecondBlock(data, twist, result.subarray(start, start + size));
    }
    return result;
  };
}
