import { besselExponent, besselIntegrand, logBesselK, logBesselKWithSlope } from './bessel-k.ts';

/**
 * The generalised inverse Gaussian law in Anzarut and Mena's form (section 3.2), with kappa > 0 and eta > 0:
 * q(x) = x^(lambda - 1) exp(-kappa/2 (eta/x + x/eta)) / (2 eta^lambda K_lambda(kappa)).
 */
export interface Gig {
  lambda: number;
  kappa: number;
  eta: number;
}

/** The weighted count and sums that a sample's GIG likelihood depends on: m, S1, S2 and S3 of appendix B.1. */
export interface GigSums {
  count: number;
  logs: number;
  inverses: number;
  values: number;
}

export function gigLogLikelihood({ lambda, kappa, eta }: Gig, sums: GigSums): number {
  const logDivisor = Math.LN2 + lambda * Math.log(eta) + logBesselK(lambda, kappa);
  return (lambda - 1) * sums.logs - (kappa / 2) * (eta * sums.inverses + sums.values / eta) - sums.count * logDivisor;
}

export function gigLogDensity(law: Gig, x: number): number {
  return x > 0 ? gigLogLikelihood(law, { count: 1, logs: Math.log(x), inverses: 1 / x, values: x }) : -Infinity;
}

/** E X^power, for any real power. */
export function gigMoment({ lambda, kappa, eta }: Gig, power: number): number {
  return eta ** power * Math.exp(logBesselK(lambda + power, kappa) - logBesselK(lambda, kappa));
}

export function gigMean(law: Gig): number {
  return gigMoment(law, 1);
}

export function gigVariance(law: Gig): number {
  return gigMoment(law, 2) - gigMean(law) ** 2;
}

export function gigMeanLog({ lambda, kappa, eta }: Gig): number {
  return Math.log(eta) + logBesselKWithSlope(lambda, kappa).orderSlope;
}

/** The Kullback-Leibler divergence of `estimate` from `truth` (appendix B.2). */
export function gigDivergence(truth: Gig, estimate: Gig): number {
  const expected = { count: 1, logs: gigMeanLog(truth), inverses: gigMoment(truth, -1), values: gigMean(truth) };
  return gigLogLikelihood(truth, expected) - gigLogLikelihood(estimate, expected);
}

/** Integrates the tail of log X that leads away from its mode, by the trapezoid rule after the map d = exp(s - e^-s). */
export function gigCdf({ lambda, kappa, eta }: Gig, x: number): number {
  if (!(x > 0)) return 0;
  if (x === Infinity) return 1;
  const integrand = besselIntegrand(lambda, kappa);
  const start = Math.log(x / eta) - integrand.peak;
  const side = start < 0 ? -1 : 1;
  const width = 1 / Math.sqrt(1 + integrand.rising + integrand.falling);
  const spacing = 1 / 32;
  let tail = 0;
  for (let s = -3.5; s < 6; s += spacing) {
    const distance = width * Math.exp(s - Math.exp(-s));
    tail += Math.exp(besselExponent(integrand, start + side * distance)) * distance * (1 + Math.exp(-s));
  }
  tail *= (spacing / 2) * Math.exp(integrand.height - logBesselK(lambda, kappa));
  return side < 0 ? tail : 1 - tail;
}
