import { expect, test } from 'vitest';
import { profileInterval } from '../../../src-engine/models/profile-likelihood.ts';
import { withNumericalGradient } from '../../../src-engine/numeric/derivatives.ts';

// A unit normal observation of a mean that cannot be negative, beside a nuisance that follows the mean.
test.each([3, 0.5, -2])('the interval of a non-negative mean seen at %f is that of the likelihood ratio', (seen) => {
  const objective = withNumericalGradient(
    ([log, other]) => ((Math.exp(log) - seen) ** 2 + (other - Math.exp(log)) ** 2) / 2,
  );
  const best = Math.max(1e-10, seen);
  const start = Float64Array.of(Math.log(Math.max(0.01, seen)), best);
  const optimum = Float64Array.of(Math.log(best), best);
  const problem = {
    objective,
    optimum,
    start,
    usualPoint: start,
    covariance: Float64Array.of(1, 0, 0, 1),
    dispersion: 1,
  };
  const [lower, upper] = profileInterval(problem, ([log]) => Math.exp(log)).map(({ point }) => Math.exp(point[0]));
  expect(Math.abs(lower - Math.max(0, seen - 1.96))).toBeLessThan(0.02);
  expect(Math.abs(upper - seen - Math.hypot(best - seen, 1.96))).toBeLessThan(0.02);
});
