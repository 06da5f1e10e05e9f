import type { Gig } from '../../numeric/gig.ts';
import type { ObservedPath } from '../../processes/harris/observed/path.ts';
import { exponentialHolding } from '../../processes/harris/simulation/holding-times.ts';
import { harrisPath, type Sampler, valuesAt } from '../../processes/harris/simulation/path.ts';
import type { RandomStream } from '../../random/stream.ts';

export const PAPER = 'Anzarut and Mena';

/** The ranges from which sections 3.2 and 4.3 draw their parameters. */
export const GREATEST_ALPHA = 30;
export const GREATEST_KAPPA = 50;

export function drawAlpha(random: RandomStream): number {
  return GREATEST_ALPHA * random.uniform();
}

export function drawLaw(random: RandomStream): Gig {
  return { lambda: 10 * random.uniform() - 5, kappa: GREATEST_KAPPA * random.uniform(), eta: 4 * random.uniform() };
}

/** Nearly flat over the range of alpha. */
export const ALPHA_PRIOR_RATE = 0.01;
/** With the means and the spread of the ranges above. */
export const LAW_PRIOR = { lambdaDeviation: 3, kappaMean: 25, etaMean: 2 };

export const FIVE_VALUES = [1, 2, 3, 4, 5];
export const EQUAL_SHARES = new Float64Array(5).fill(0.2);
export const uniformOnFive: Sampler = { draw: (random) => 1 + random.integer(5) };

export function observe(marginal: Sampler, alpha: number, times: Float64Array, random: RandomStream): ObservedPath {
  const path = harrisPath(marginal, exponentialHolding(alpha), times[times.length - 1], random);
  return { times, values: valuesAt(path, times) };
}

/** Anzarut and Mena's Table 3: coverage in percent by level, on IBM's 15-minute slots of 2012-2014. */
export const PRINTED_COVERAGE: Record<number, number> = { 25: 25, 50: 51, 75: 75, 85: 84, 90: 89, 95: 93 };
export const PAPER_LEVELS = Object.keys(PRINTED_COVERAGE).map(Number);
