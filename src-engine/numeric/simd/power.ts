import { simdInstance } from './instantiate.ts';
import { POWER_BASE64 } from './power-binary.ts';

export interface PowerBatch {
  values: Float64Array;
  /** Raises the first `count` values, each in (0, 1), to a positive power in place. */
  raise(count: number, exponent: number): void;
}

const factorial = (n: number): number => (n === 0 ? 1 : n * factorial(n - 1));

/** In the order in which power.as names them, then the series of 2 atanh(s) / s in s² and of exp. */
const CONSTANTS = [1, Math.SQRT1_2, 2 ** 52, 2 ** 52 + 1023, Math.LN2, Math.LOG2E, 1.5 * 2 ** 52, -708].concat(
  Array.from({ length: 10 }, (_, k) => 2 / (2 * k + 1)),
  Array.from({ length: 12 }, (_, k) => 1 / factorial(k)),
);

/** Room for `length` values, an even number. It uses WebAssembly SIMD where the runtime has it. */
export function createPowerBatch(length: number): PowerBatch {
  const table = 8 * length;
  const instance = simdInstance(POWER_BASE64, table + 16 * CONSTANTS.length);
  const values = instance ? new Float64Array(instance.buffer, 0, length) : new Float64Array(length);
  if (instance) new Float64Array(instance.buffer, table).set(CONSTANTS.flatMap((constant) => [constant, constant]));
  return {
    values,
    raise(count, exponent) {
      if (instance) instance.exports.raise(table, 0, count, exponent);
      else for (let i = 0; i < count; i++) values[i] **= exponent;
    },
  };
}
