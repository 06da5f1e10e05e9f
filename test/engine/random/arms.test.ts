import { expect, test } from 'vitest';
import { effectiveSampleSize } from '../../../src-engine/numeric/chain-diagnostics.ts';
import { gammaCdf, normalCdf } from '../../../src-engine/numeric/special.ts';
import { mean } from '../../../src-engine/numeric/statistics.ts';
import { armsStep } from '../../../src-engine/random/arms.ts';
import { adaptApproximation, laplaceApproximation, metropolisChain } from '../../../src-engine/random/metropolis.ts';
import { createStream } from '../../../src-engine/random/stream.ts';

function expectLaw(chain: Float64Array, cdf: (x: number) => number, points: number[]) {
  for (const point of points) {
    const below = chain.map((x) => Number(x < point));
    const p = cdf(point);
    expect(Math.abs(mean(below) - p)).toBeLessThan(4 * Math.sqrt((p * (1 - p)) / effectiveSampleSize([below])));
  }
}

function armsChain(logDensity: (x: number) => number, knots: number[]) {
  const random = createStream(1);
  let x = knots[1];
  return Float64Array.from({ length: 5000 }, () => (x = armsStep(logDensity, x, knots, random)));
}

test('ARMS draws a log-concave law independently, even from knots far off its mode', () => {
  const chain = armsChain((x) => 3 * x - Math.exp(x), [-50, -9, -8, -7, 50]);
  expectLaw(chain, (x) => gammaCdf(Math.exp(x), 3), [-0.5, 0.5, 1, 2]);
  expect(new Set(chain).size).toBe(chain.length);
});

test('ARMS draws a law with two modes', () => {
  const chain = armsChain(
    (x) => Math.log(0.3 * Math.exp(-((x + 2) ** 2) / 2) + 0.7 * Math.exp(-((x - 2) ** 2) / 2)),
    [-12, -4, -1, 1, 4, 12],
  );
  expectLaw(chain, (x) => 0.3 * normalCdf(x + 2) + 0.7 * normalCdf(x - 2), [-3, -1, 0, 2, 3.5]);
});

test('the independence sampler draws a skewed, correlated law', () => {
  // The first coordinate is the log of a gamma variable, and the second follows it closely.
  const logDensity = ([x, y]: Float64Array) => 2 * x - Math.exp(x) - 50 * (y - x) ** 2;
  const random = createStream(1);
  const laplace = laplaceApproximation(logDensity, Float64Array.of(0, 0));
  expect(laplace.centre[0]).toBeCloseTo(Math.LN2, 0);
  const proposal = adaptApproximation(laplace, metropolisChain(logDensity, laplace, 500, random));
  const chain = metropolisChain(logDensity, proposal, 10_000, random);
  expectLaw(
    Float64Array.from(chain, ([x]) => x),
    (x) => gammaCdf(Math.exp(x), 2),
    [-2, -0.5, 0.5, 1.5],
  );
  expectLaw(
    Float64Array.from(chain, ([x, y]) => 10 * (y - x)),
    normalCdf,
    [-2, 0, 1],
  );
});
