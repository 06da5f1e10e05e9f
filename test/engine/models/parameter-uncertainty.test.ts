import { expect, test } from 'vitest';
import { drawAroundOptimum, sandwichCovariance } from '../../../src-engine/models/parameter-uncertainty.ts';
import { mean, variance } from '../../../src-engine/numeric/statistics.ts';
import { createStream } from '../../../src-engine/random/stream.ts';

test('draws spread as the curvature says, and stay bounded where there is none', () => {
  const draws = drawAroundOptimum(Float64Array.of(1, 0), Float64Array.of(400, 0, 0, -3), 4000, createStream('laplace'));
  const [firm, flat] = [0, 1].map((i) => Float64Array.from(draws, (draw) => draw[i]));
  expect(mean(firm)).toBeCloseTo(1, 12);
  // Four standard errors of a variance from 4,000 normals.
  expect(Math.abs(400 * variance(firm) - 1)).toBeLessThan(0.1);
  expect(variance(flat)).toBeLessThan(2.5);
});

test("the sandwich is Newey and West's weighted sum of autocovariances", () => {
  // The last zeros let every moving sum run out, so that the two agree exactly.
  const residuals = createStream('sandwich').fillNormal(new Float64Array(40)).fill(0, 36);
  let plain = 0;
  for (const [i, one] of residuals.entries()) {
    for (const [j, other] of residuals.entries()) plain += Math.max(0, 1 - Math.abs(i - j) / 5) * one * other;
  }
  const [covariance] = sandwichCovariance([residuals.map(() => 1)], residuals, Float64Array.of(1 / 40), 5);
  expect(covariance).toBeCloseTo(plain / 1600, 12);
});
