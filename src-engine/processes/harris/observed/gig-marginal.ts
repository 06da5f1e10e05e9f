import { type Gig, gigLogLikelihood } from '../../../numeric/gig.ts';
import { minimizeNelderMead } from '../../../numeric/nelder-mead.ts';
import { sum, variance } from '../../../numeric/statistics.ts';
import { armsStep } from '../../../random/arms.ts';
import { GigSampler } from '../../../random/gig.ts';
import { laplaceApproximation, rootOf } from '../../../random/metropolis.ts';
import { centralLaw, gigAt, gigLogJacobian } from '../gig-coordinates.ts';
import type { Marginal } from './marginal.ts';
import type { PathTally } from './path.ts';

/** Appendix B.1's priors: lambda is normal about 0, and kappa and eta are gamma, here of shape 1. */
export interface GigPrior {
  lambdaDeviation: number;
  kappaMean: number;
  etaMean: number;
}

export interface GigSettings {
  prior?: GigPrior;
  /** Bounds the maximum likelihood estimate, which is infinite for a single value. */
  greatestKappa?: number;
}

/** Beyond this skew score the law is the gamma or inverse gamma law to six digits. */
const SKEW_LIMIT = 5;
/** In posterior standard deviations from the mode. */
const KNOTS = [-25, -2.5, -0.8, 0.8, 2.5, 25];

export function gigFrom([lambda, kappa, eta]: Float64Array): Gig {
  return { lambda, kappa, eta };
}

const packed = ({ lambda, kappa, eta }: Gig): Float64Array => Float64Array.of(lambda, kappa, eta);

/** The prior's log density in the coordinates of `gigAt`, Jacobian included. */
function logPriorAt(point: Float64Array, { lambda, kappa, eta }: Gig, prior: GigPrior): number {
  const logJacobian = gigLogJacobian(point[1], point[2], { lambda, kappa, eta });
  return logJacobian - (lambda / prior.lambdaDeviation) ** 2 / 2 - kappa / prior.kappaMean - eta / prior.etaMean;
}

export function gigMarginal({ fresh }: PathTally, { prior, greatestKappa = 1e6 }: GigSettings = {}): Marginal {
  const logs = fresh.map(Math.log);
  const sums = { count: fresh.length, logs: sum(logs), inverses: sum(fresh.map((x) => 1 / x)), values: sum(fresh) };
  const leastLogSpread = -Math.log(greatestKappa) / 2;
  const logSpread = Math.max(leastLogSpread, Math.log(variance(logs) || 0.25) / 2);
  // The first coordinate is measured from here, so that no step size depends on the unit of the values.
  const logLevel = sums.logs / sums.count;
  const start = Float64Array.of(0, logSpread, 0);
  const beliefs = prior ?? { lambdaDeviation: 5, kappaMean: 50, etaMean: 10 * Math.exp(logLevel) };
  const lawAt = (point: Float64Array): Gig => gigAt(logLevel + point[0], point[1], point[2]);
  const logPosterior = (point: Float64Array): number => {
    const law = lawAt(point);
    // The density of the logs has no unit, so neither has the rule that stops the search for the mode.
    return gigLogLikelihood(law, sums) + sums.logs + logPriorAt(point, law, beliefs) - logLevel;
  };
  const boundedAt = (point: Float64Array): Gig =>
    gigAt(
      logLevel + point[0],
      Math.max(leastLogSpread, point[1]),
      Math.max(-SKEW_LIMIT, Math.min(SKEW_LIMIT, point[2])),
    );
  let best: Float64Array | undefined;

  return {
    names: ['lambda', 'kappa', 'eta'],
    mass: () => 0,
    logLikelihood: (law) => gigLogLikelihood(gigFrom(law), sums),
    maximize: () =>
      (best ??= packed(
        boundedAt(minimizeNelderMead((point) => -gigLogLikelihood(boundedAt(point), sums), start).point),
      )),
    // ARMS on lambda, kappa and eta in turn would crawl along their ridge, so it runs along uncorrelated axes.
    chain(random) {
      const approximation = laplaceApproximation(logPosterior, start);
      const root = rootOf(approximation);
      const scores = random.fillNormal(new Float64Array(3));
      const pointAt = (): Float64Array =>
        approximation.centre.map(
          (x, i) => x + root[3 * i] * scores[0] + root[3 * i + 1] * scores[1] + root[3 * i + 2] * scores[2],
        );
      return () => {
        for (let axis = 0; axis < 3; axis++) {
          const conditional = (score: number): number => {
            scores[axis] = score;
            return logPosterior(pointAt());
          };
          scores[axis] = armsStep(conditional, scores[axis], KNOTS, random);
        }
        return packed(lawAt(pointAt()));
      };
    },
    centre: (laws) => packed(centralLaw(laws.map(gigFrom))),
    sampler(law) {
      const sampler = new GigSampler(gigFrom(law));
      return (random) => sampler.draw(random);
    },
  };
}
