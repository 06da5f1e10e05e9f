import { transformOf } from './fft.ts';
import { FFT_BASE64 } from './simd/fft-binary.ts';
import { simdInstance } from './simd/instantiate.ts';
import { fillTwiddles } from './simd/transform.ts';

/**
 * Real convolution by complex transforms of half the length. Two blocks of real values are folded into one of complex
 * values and twisted by a quarter circle, which makes the cyclic convolution a real negacyclic one (Crandall and Fagin
 * 1994). What wraps around lands in the first block, and only the second is read.
 */
export interface ConvolutionSteps {
  /** Zeros with room for this many blocks, of which a spectrum takes two. The steps work only on arrays from here. */
  allocate(blocks: number): Float64Array;
  /** Transforms the first two blocks of `values`. */
  toSpectrum(values: Float64Array, spectrum: Float64Array): void;
  addProduct(target: Float64Array, left: Float64Array, right: Float64Array): void;
  /** Writes the second block, times the block's size, into `block`. It overwrites the spectrum. */
  fromSpectrum(spectrum: Float64Array, block: Float64Array): void;
}

/** Fills `twist` with exp(i pi j / (2 size)) for j below `size`, as interleaved pairs. */
function fillQuarterCircle(twist: Float64Array, size: number): Float64Array {
  twist[0] = 1;
  for (let j = 1; j <= size / 2; j++) {
    const angle = (Math.PI * j) / (2 * size);
    twist[2 * j] = twist[2 * (size - j) + 1] = Math.cos(angle);
    twist[2 * j + 1] = twist[2 * (size - j)] = Math.sin(angle);
  }
  return twist;
}

export function plainSteps(size: number): ConvolutionSteps {
  const transform = transformOf(size);
  const { data } = transform;
  const twist = fillQuarterCircle(new Float64Array(2 * size), size);
  return {
    allocate: (blocks) => new Float64Array(blocks * size),
    toSpectrum(values, spectrum) {
      for (let j = 0; j < size; j++) {
        data[2 * j] = values[j] * twist[2 * j] - values[size + j] * twist[2 * j + 1];
        data[2 * j + 1] = values[j] * twist[2 * j + 1] + values[size + j] * twist[2 * j];
      }
      transform.forward();
      spectrum.set(data);
    },
    addProduct(target, left, right) {
      for (let i = 0; i < target.length; i += 2) {
        target[i] += left[i] * right[i] - left[i + 1] * right[i + 1];
        target[i + 1] += left[i] * right[i + 1] + left[i + 1] * right[i];
      }
    },
    fromSpectrum(spectrum, block) {
      data.set(spectrum);
      transform.inverse();
      for (let j = 0; j < size; j++) block[j] = data[2 * j + 1] * twist[2 * j] - data[2 * j] * twist[2 * j + 1];
    },
  };
}

/** The steps in WebAssembly SIMD with room for `capacity` blocks of `size` values, or null on a runtime without it. */
export function simdSteps(size: number, capacity: number): ConvolutionSteps | null {
  const instance = simdInstance(FFT_BASE64, 8 * size * (capacity + 4));
  if (!instance) return null;
  const { fold, forward, addProduct, inverse, unfold } = instance.exports;
  let taken = 0;
  const allocate = (blocks: number): Float64Array => {
    taken += blocks;
    return new Float64Array(instance.buffer, 8 * size * (taken - blocks), blocks * size);
  };
  const twiddles = allocate(2);
  fillTwiddles(twiddles, size);
  const twist = fillQuarterCircle(allocate(2), size);
  return {
    allocate,
    toSpectrum(values, spectrum) {
      fold(values.byteOffset, twist.byteOffset, spectrum.byteOffset, size);
      forward(spectrum.byteOffset, size, size, twiddles.byteOffset);
    },
    addProduct: (target, left, right) => addProduct(target.byteOffset, left.byteOffset, right.byteOffset, size),
    fromSpectrum(spectrum, block) {
      inverse(spectrum.byteOffset, size, size, twiddles.byteOffset);
      unfold(spectrum.byteOffset, twist.byteOffset, block.byteOffset, size);
    },
  };
}
