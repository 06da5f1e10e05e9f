import { expect, test } from 'vitest';
import { createPowerBatch } from '../../../../src-engine/numeric/simd/power.ts';
import { createStream } from '../../../../src-engine/random/stream.ts';

test.each([1.0001, 3.3, 50, 1e4, 1e15])('the SIMD power %f matches the built-in one', (exponent) => {
  const { values, raise } = createPowerBatch(1024);
  createStream(exponent).fillUniform(values);
  values.set([2 ** -33, 1 - 2 ** -33, 0.5, Math.SQRT1_2]);
  const expected = values.slice(0, 1023).map((value) => value ** exponent);
  raise(1023, exponent);
  expected.forEach((power, i) => expect(Math.abs(values[i] - power)).toBeLessThan(1e-12 * power + 1e-307));
});
