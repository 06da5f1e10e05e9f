import { type ConvolutionSteps, plainSteps, simdSteps } from './convolution-steps.ts';
import { transformSize } from './fft.ts';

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
  createSteps: (size: number, capacity: number) => ConvolutionSteps | null = simdSteps,
): (signal: Float64Array, result?: Float64Array) => Float64Array {
  const count = length - first;
  const useful = Math.min(count, kernel.length, Math.max(LONGEST_FAST_BLOCK, kernel.length / MOST_PARTS));
  const size = transformSize(Math.min(length, Math.max(SHORTEST_BLOCK, useful)));
  const partCount = Math.ceil(Math.min(kernel.length, length) / size);
  // The signal is padded with zeros so that a block starts at `first`, after those that still bear on it.
  const earlierBlocks = Math.min(partCount - 1, Math.ceil(first / size));
  const blockCount = earlierBlocks + Math.ceil(count / size);
  const shift = (earlierBlocks + 1) * size - first;

  const steps = createSteps(size, 4 * partCount + blockCount + 4) ?? plainSteps(size);
  const padded = steps.allocate(blockCount + 1);
  const product = steps.allocate(2);
  const output = steps.allocate(1);
  const parts = Array.from({ length: partCount }, (_, part) => {
    for (let k = 0, at = part * size; k < size; k++, at++) product[k] = at < kernel.length ? kernel[at] / size : 0;
    const spectrum = steps.allocate(2);
    steps.toSpectrum(product, spectrum);
    return spectrum;
  });
  const spectra = parts.map(() => steps.allocate(2));

  return (signal, result = new Float64Array(count)) => {
    padded.set(signal.subarray(Math.max(0, -shift)), Math.max(0, shift));
    for (let block = 0; block < blockCount; block++) {
      steps.toSpectrum(padded.subarray(block * size), spectra[block % partCount]);
      if (block < earlierBlocks) continue;
      product.fill(0);
      for (let part = 0; part <= Math.min(block, partCount - 1); part++) {
        steps.addProduct(product, parts[part], spectra[(block - part) % partCount]);
      }
      steps.fromSpectrum(product, output);
      const start = (block - earlierBlocks) * size;
      result.set(output.subarray(0, count - start), start);
    }
    return result;
  };
}
