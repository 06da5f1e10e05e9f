import { expect, test } from 'vitest';
import {
  temperedStableIncrements,
  temperedStableShots,
} from '../../../../src-engine/processes/levy/tempered-stable.ts';
import { createStream } from '../../../../src-engine/random/stream.ts';
import { expectMean, expectMoments } from '../../../support/moments.ts';

const atoms = [{ intensity: 0.5, jump: [-2] }];
const draw = (index: number, truncation: number, restore: boolean) =>
  temperedStableIncrements({ atoms, index, truncation }, restore, createStream(index), 30_000, 1)[0];

/** The log of E exp(iuL) for the centred density c y^(-1 - index) e^(-y), as (real, imaginary) over c. */
function exponent(index: number, gammaOfMinusIndex: number, u: number): number[] {
  const [modulus, angle] = [Math.hypot(1, u), -Math.atan(u)];
  if (index === 1) return [Math.log(modulus) + u * angle, angle - u * Math.log(modulus) + u];
  const power = modulus ** index;
  return [power * Math.cos(index * angle) - 1, power * Math.sin(index * angle) + index * u].map(
    (part) => gammaOfMinusIndex * part,
  );
}

test.each([
  [0.5, -2 * Math.sqrt(Math.PI)],
  [1, NaN],
  [1.5, (4 / 3) * Math.sqrt(Math.PI)],
])('the centred series of index %f has the characteristic function of its Lévy measure', (index, gamma) => {
  const sample = draw(index, 40, true);
  for (const u of [0.2, 0.7]) {
    const [real, imaginary] = exponent(index, gamma, -2 * u).map((part) => 0.5 * part);
    expectMean(
      sample.map((value) => Math.cos(u * value)),
      Math.exp(real) * Math.cos(imaginary),
    );
    expectMean(
      sample.map((value) => Math.sin(u * value)),
      Math.exp(real) * Math.sin(imaginary),
    );
  }
});

test('a coarse cut keeps the mean at 0 and loses the stated share of the variance', () => {
  const { varianceShortfall } = temperedStableShots({ atoms, index: 1.5, truncation: 3 });
  expect(varianceShortfall).toBeGreaterThan(0.4);
  expectMoments(draw(1.5, 3, false), 0, 2 * Math.sqrt(Math.PI) * (1 - varianceShortfall));
});

test.each([0.01, 0.3, 1, 1.99])('the shots of index %f are well defined at every cut', (index) => {
  for (const intensity of [1e-6, 1, 1e6]) {
    const shots = [1, 1e6].map((truncation) =>
      temperedStableShots({ atoms: [{ intensity, jump: [1] }], index, truncation }),
    );
    expect(shots.flatMap(({ rate, drift }) => [rate, ...drift]).every(Number.isFinite)).toBe(true);
    expect(shots[1].varianceShortfall).toBeLessThanOrEqual(shots[0].varianceShortfall + 1e-9);
  }
});
