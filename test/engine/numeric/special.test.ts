import { expect, test } from 'vitest';
import * as special from '../../../src-engine/numeric/special.ts';

// The expected values are from SciPy 1.10: scipy.stats.t, chi2 and norm, and scipy.special.
test.each([
  ['logGamma', special.logGamma(0.25), 1.2880225246980774],
  ['gammaCdf', special.gammaCdf(0.2, 0.3), 0.6575067242697217],
  ['gammaQuantile', special.gammaQuantile(0.6575067242697217, 0.3), 0.2],
  ['normalCdf in the tail', special.normalCdf(-8), 6.22096057427174e-16],
  ['normalQuantile', special.normalQuantile(1e-6), -4.753424308822899],
  ['chiSquareSurvival', special.chiSquareSurvival(40, 3), 1.065509033425585e-8],
  ['studentCdf', special.studentCdf(-1, 5), 0.18160873382456127],
  ['studentCdf in the tail', special.studentCdf(-30, 4), 3.6764280488306617e-6],
])('%s matches SciPy', (_, value, expected) => {
  expect(value / expected).toBeCloseTo(1, 10);
});

test('the gamma law is defined at both ends', () => {
  expect([0, Infinity].map((x) => special.gammaCdf(x, 2))).toEqual([0, 1]);
  expect([0, Infinity].map((x) => special.gammaSurvival(x, 2))).toEqual([1, 0]);
});
