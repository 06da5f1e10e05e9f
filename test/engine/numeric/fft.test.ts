import fc from 'fast-check';
import { expect, test } from 'vitest';
import { plainSteps } from '../../../src-engine/numeric/convolution-steps.ts';
import { createConvolver } from '../../../src-engine/numeric/convolver.ts';
import { plainTransform } from '../../../src-engine/numeric/fft.ts';
import { simdTransform } from '../../../src-engine/numeric/simd/transform.ts';
import { createStream } from '../../../src-engine/random/stream.ts';

const normals = (count: number, seed: number) => createStream(seed).fillNormal(new Float64Array(count));
const largestGap = (a: Float64Array, b: Float64Array) => a.reduce((gap, x, i) => Math.max(gap, Math.abs(x - b[i])), 0);

test.each([4, 8, 16, 32, 512, 1024, 2048, 16_384])('the SIMD transform of size %i matches its plain twin', (size) => {
  const [simd, plain] = [simdTransform(size), plainTransform(size)].map((transform) => {
    if (!transform) throw new Error('This runtime has no WebAssembly SIMD.');
    transform.data.set(normals(2 * size, size));
    transform.forward();
    const spectrum = transform.data.slice().sort();
    // Any function of each frequency alone must come back the same, whatever their order.
    transform.data.set(transform.data.map(Math.abs));
    transform.inverse();
    return { spectrum, back: transform.data.map((value) => value / size) };
  });
  expect(largestGap(simd.spectrum, plain.spectrum)).toBeLessThan(1e-11);
  expect(largestGap(simd.back, plain.back)).toBeLessThan(1e-11);
});

test('the convolver equals the direct sum for any kernel, length and first output, call after call', () => {
  const length = fc.oneof(fc.integer({ min: 1, max: 20 }), fc.integer({ min: 1000, max: 5000 }));
  const property = fc.property(
    length,
    length,
    fc.nat(99),
    fc.boolean(),
    (kernelLength, signalLength, percent, plain) => {
      const first = Math.floor((signalLength * percent) / 100);
      const kernel = normals(kernelLength, 1);
      const signal = normals(signalLength, 2);
      const convolve = createConvolver(kernel, signalLength, first, plain ? plainSteps : undefined);
      convolve(normals(signalLength, 3));
      const direct = new Float64Array(signalLength - first);
      for (let i = first; i < signalLength; i++) {
        for (let k = 0; k <= i && k < kernelLength; k++) direct[i - first] += kernel[k] * signal[i - k];
      }
      expect(largestGap(direct, convolve(signal))).toBeLessThan(1e-10);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 60 });
});
