import type { Gig } from '../../numeric/gig.ts';
import { normalCdf, normalQuantile } from '../../numeric/special.ts';
import { median } from '../../numeric/statistics.ts';

/**
 * Data pin (lambda, kappa, eta) down only along a thin curved ridge, so searches and samplers move in the shape of log X
 * instead: its mode, the log of its spread (lambda^2 + kappa^2)^(-1/4), and a skew whose normal score runs from the
 * inverse gamma law at minus infinity to the gamma law at plus infinity.
 */
export function gigAt(logMode: number, logSpread: number, skewScore: number): Gig {
  const curvature = Math.exp(-2 * logSpread);
  const [rising, falling] = [normalCdf(skewScore), normalCdf(-skewScore)];
  return {
    lambda: curvature * (rising - falling),
    kappa: 2 * curvature * Math.sqrt(rising * falling),
    eta: Math.exp(logMode) * Math.sqrt(falling / rising),
  };
}

/** The law whose mode, spread and skew are the medians of `laws`'. The three parameters' own medians would miss the ridge. */
export function centralLaw(laws: Gig[]): Gig {
  const middle = (of: (law: Gig) => number): number => median(Float64Array.from(laws, of));
  return gigAt(
    middle(({ lambda, kappa, eta }) => Math.log(eta) + Math.asinh(lambda / kappa)),
    middle(({ lambda, kappa }) => -Math.log(Math.hypot(lambda, kappa)) / 2),
    middle(({ lambda, kappa }) => normalQuantile(1 / (1 + Math.exp(-2 * Math.asinh(lambda / kappa))))),
  );
}
