import { type Gig, gigMeanLog } from '../../numeric/gig.ts';
import { normalCdf } from '../../numeric/special.ts';
import { median } from '../../numeric/statistics.ts';

// Data pin (lambda, kappa, eta) down only along a thin curved ridge, so searches and samplers move in the shape of log X
// instead. Its density has curvature r = sqrt(lambda^2 + kappa^2) at the mode, and its skew s = lambda / r runs from the
// inverse gamma law at -1 to the gamma law at 1.

function withMeanLog(lambda: number, kappa: number, meanLog: number): Gig {
  return { lambda, kappa, eta: Math.exp(meanLog - gigMeanLog({ lambda, kappa, eta: 1 })) };
}

/**
 * The law whose log has this mean and nearly this log standard deviation, with skew 2 Phi(skewScore) - 1.
 * The variance of log X is 1/r + (s^2 - 1/2) / r^2 to second order, which is inverted so that r stays positive.
 */
export function gigAt(meanLog: number, logSpread: number, skewScore: number): Gig {
  const [rising, falling] = [normalCdf(skewScore), normalCdf(-skewScore)];
  const variance = Math.exp(2 * logSpread);
  const curvature = 1 / variance + ((rising - falling) ** 2 - 0.5) / (1 + variance / 2);
  return withMeanLog(curvature * (rising - falling), 2 * curvature * Math.sqrt(rising * falling), meanLog);
}

/** The log of the Jacobian of `gigAt`, up to a constant. `law` is its result. */
export function gigLogJacobian(logSpread: number, skewScore: number, { lambda, kappa, eta }: Gig): number {
  const curvature = Math.hypot(lambda, kappa);
  const variance = Math.exp(2 * logSpread);
  const bySpread = 2 / variance + (variance * ((lambda / curvature) ** 2 - 0.5)) / (1 + variance / 2) ** 2;
  return Math.log((eta * bySpread * curvature ** 2) / kappa) - skewScore ** 2 / 2;
}

/** The law whose log mean, curvature and skew are the medians of `laws`'. The parameters' own medians would miss the ridge. */
export function centralLaw(laws: Gig[]): Gig {
  const middle = (of: (law: Gig) => number): number => median(Float64Array.from(laws, of));
  const curvature = middle(({ lambda, kappa }) => Math.hypot(lambda, kappa));
  const angle = middle(({ lambda, kappa }) => Math.atan2(kappa, lambda));
  return withMeanLog(curvature * Math.cos(angle), curvature * Math.sin(angle), middle(gigMeanLog));
}
