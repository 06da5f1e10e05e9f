import type { RandomStream } from '../../random/stream.ts';

/** Independent normal priors. */
export interface DriftPrior {
  meanMu: number;
  varMu: number;
  meanBeta: number;
  varBeta: number;
}

/** The joint normal posterior of the drift mu (percent a day) and the risk premium beta (per percent). */
export interface DriftPosterior extends DriftPrior {
  cov: number;
}

/** Returns in percent, the days that each spans, and its integrated variance in percent squared. */
export interface PriceSteps {
  returns: Float64Array;
  lengths: Float64Array;
  variances: Float64Array;
}

/**
 * For R_i ~ N(mu h_i + beta H_i, H_i): Anzarut and Mena's appendix B.3, with sums where it prints means, which would
 * weigh the whole sample as one observation. Steps without a return or a positive variance are left out.
 */
export function driftPosterior({ returns, lengths, variances }: PriceSteps, prior: DriftPrior): DriftPosterior {
  let [a, b, c] = [1 / prior.varMu, prior.meanMu / prior.varMu, 0];
  let [d, e] = [1 / prior.varBeta, prior.meanBeta / prior.varBeta];
  for (let i = 0; i < returns.length; i++) {
    if (!(variances[i] > 0) || Number.isNaN(returns[i])) continue;
    a += lengths[i] ** 2 / variances[i];
    b += (lengths[i] * returns[i]) / variances[i];
    c += lengths[i];
    d += variances[i];
    e += returns[i];
  }
  const f = a * d - c * c;
  return { meanMu: (d * b - e * c) / f, varMu: d / f, meanBeta: (e * a - b * c) / f, varBeta: a / f, cov: -c / f };
}

export function drawDrift(posterior: DriftPosterior, random: RandomStream): { mu: number; beta: number } {
  const { meanMu, varMu, meanBeta, varBeta, cov } = posterior;
  const departure = Math.sqrt(varMu) * random.normal();
  const rest = Math.sqrt(Math.max(0, varBeta - (cov * cov) / varMu)) * random.normal();
  return { mu: meanMu + departure, beta: meanBeta + (cov / varMu) * departure + rest };
}
