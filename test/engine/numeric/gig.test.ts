import fc from 'fast-check';
import { expect, test } from 'vitest';
import { logBesselK, logBesselKWithSlope } from '../../../src-engine/numeric/bessel-k.ts';
import {
  gigCdf,
  gigDivergence,
  gigLogDensity,
  gigMean,
  gigMeanLog,
  gigMoment,
  gigVariance,
} from '../../../src-engine/numeric/gig.ts';
import { reference } from '../../support/reference.ts';

const error = (value: number, expected: number) => Math.abs(value - expected) / Math.max(1, Math.abs(expected));
const lawOf = ([lambda, kappa, eta]: number[]) => ({ lambda, kappa, eta });

test('log K and its order derivative match the reference from x = 1e-8 to 1e4', () => {
  for (const { nu, x, logK, dlogK_dnu: slope } of reference.besselK.rows) {
    const { value, orderSlope } = logBesselKWithSlope(nu, x);
    expect(error(value, logK), `K_${nu}(${x})`).toBeLessThan(1e-13);
    expect(error(orderSlope, slope), `slope of K_${nu}(${x})`).toBeLessThan(1e-12);
  }
});

test('K obeys its three-term recurrence', () => {
  const arbitraries = [
    fc.double({ min: 0, max: 80, noNaN: true }),
    fc.double({ min: -20, max: 7, noNaN: true }),
  ] as const;
  const property = fc.property(...arbitraries, (order, logX) => {
    const x = Math.exp(logX);
    const share = (shift: number) => Math.exp(logBesselK(order + shift, x) - logBesselK(order + 1, x));
    expect(share(-1) + ((2 * order) / x) * share(0)).toBeCloseTo(1, 10);
  });
  fc.assert(property, { seed: 1 });
});

test('GIG moments, density and distribution function match the reference', () => {
  for (const law of reference.gig.rows) {
    expect(gigMean(law) / law.mean).toBeCloseTo(1, 11);
    expect(gigVariance(law) / law.variance).toBeCloseTo(1, 10);
    expect(gigMoment(law, -1) / law.meanInv).toBeCloseTo(1, 11);
    expect(gigMeanLog(law)).toBeCloseTo(law.meanLog, 11);
    for (const { x, logpdf, cdf } of law.points) {
      expect(gigLogDensity(law, x)).toBeCloseTo(logpdf, 10);
      expect(gigCdf(law, x)).toBeCloseTo(cdf, 10);
    }
    for (const { p, x } of law.quantiles) expect(gigCdf(law, x)).toBeCloseTo(p, 10);
  }
});

test('divergences match the reference', () => {
  for (const { p, q, kl } of reference.gigKL.rows)
    expect(error(gigDivergence(lawOf(p), lawOf(q)), kl)).toBeLessThan(1e-11);
});
