import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { carmaFamily } from '../../../../src-engine/models/carma-log/carma-family.ts';
import { advance, dynamicsOf, whiten } from '../../../../src-engine/models/log-variance/dynamics.ts';
import { whittleObjective } from '../../../../src-engine/models/log-variance/whittle.ts';
import { gammaKernel } from '../../../../src-engine/models/rough/gamma-kernel.ts';
import { cholesky, choleskySolve, toeplitz } from '../../../../src-engine/numeric/cholesky.ts';
import { finite, mean } from '../../../../src-engine/numeric/statistics.ts';
import { createStream } from '../../../../src-engine/random/stream.ts';

const families = [
  { name: 'the gamma kernel', family: gammaKernel },
  ...[1, 2, 3].map((order) => ({ name: `CARMA of order ${order}`, family: carmaFamily(order) })),
];

describe.each(families)('$name', ({ family }) => {
  const priors = family.priors('day');

  test('the recursion weighs past values as the normal equations of 300 lags do', () => {
    const shape = Float64Array.from(priors, (prior) => prior.mean + 0.5);
    const covariances = family.correlations(shape, 1, 301);
    covariances[0] += 0.2;
    const weights = choleskySolve(
      cholesky(toeplitz(covariances.subarray(0, 300)), 300) ?? expect.unreachable(),
      covariances.subarray(1),
    );
    const impulse = new Float64Array(51).fill(1, 0, 1);
    const errors = whiten(
      dynamicsOf(family, { shape, variance: 1, noiseVariance: 0.2, level: 0 }, 1),
      impulse,
      impulse,
    );
    errors.subarray(1).forEach((error, lag) => expect(Math.abs(error + weights[lag])).toBeLessThan(2e-3));
  });

  test('a shock never grows, however far the parameters are from the prior', () => {
    const moves = fc.array(fc.double({ min: -4, max: 4, noNaN: true }), { minLength: 6, maxLength: 6 });
    const property = fc.property(moves, fc.constantFrom(1, 1 / 26, 1 / 96), (move, duration) => {
      const shape = Float64Array.from(priors, (prior, i) => prior.mean + move[i] * prior.deviation);
      const dynamics = dynamicsOf(
        family,
        { shape, variance: 1, noiseVariance: Math.exp(2 * move[5]), level: 0 },
        duration,
      );
      const state = new Float64Array(dynamics.decays.length);
      const responses = Array.from({ length: 500 }, (_, step) => advance(dynamics, state, Number(step === 0)));
      expect(Math.min(...responses)).toBeGreaterThan(-0.01);
      expect(Math.max(...responses)).toBeLessThan(2);
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });
});

test('the Whittle likelihood of a series with gaps is its definition, summed directly', () => {
  const values = createStream('whittle')
    .fillNormal(new Float64Array(60))
    .map((x, row) => (row % 9 === 4 ? NaN : x));
  const rows = [...values.keys()].filter((row) => !Number.isNaN(values[row]));
  const centre = mean(finite(values));
  let plain = 0;
  for (let k = 1; k < 32; k++) {
    let [periodogram, expected] = [0, 0];
    for (const s of rows) {
      for (const t of rows) {
        const weight = Math.cos((2 * Math.PI * k * (s - t)) / 64) / rows.length;
        periodogram += weight * (values[s] - centre) * (values[t] - centre);
        expected += weight * (2 * 0.8 ** Math.abs(s - t) + (s === t ? 0.5 : 0));
      }
    }
    plain += ((Math.log(expected) + periodogram / expected) * rows.length) / 64;
  }
  const objective = whittleObjective(values, ([decay]) => values.map((_, lag) => decay ** lag));
  expect(objective(Float64Array.of(0.8, Math.log(2), Math.log(0.5)))).toBeCloseTo(plain, 8);
});
