import { minimizeBfgs } from '../../../numeric/bfgs.ts';
import { minimizeScalar } from '../../../numeric/minimize-scalar.ts';
import type { Marginal } from './marginal.ts';
import type { PathTally } from './path.ts';

export interface PathProblem {
  tally: PathTally;
  marginal: Marginal;
  /** The most jumps a day that are entertained. Where all neighbours differ, the likelihood rises for ever. */
  greatestAlpha: number;
}

export interface PathEstimate {
  alpha: number;
  law: Float64Array;
}

/** Fewer jumps than this in the whole path count as none. */
const LEAST_JUMPS = 1e-8;

/** With more jumps than this in a gap, no sample could hold a repeat. */
const MOST_JUMPS_PER_GAP = 50;

/** With no bound on alpha but what the spacing can resolve. */
export function problemOf(tally: PathTally, marginal: Marginal): PathProblem {
  return { tally, marginal, greatestAlpha: MOST_JUMPS_PER_GAP / tally.meanGap };
}

export function logAlphaRange({ tally, greatestAlpha }: PathProblem): [number, number] {
  return [Math.log(LEAST_JUMPS / tally.span), Math.log(greatestAlpha)];
}

const logJumpProbability = (alpha: number, gap: number): number => Math.log(-Math.expm1(-alpha * gap));

/**
 * A change is a jump to a draw from Q. A repeat is no jump, or a jump back onto an atom of Q. The paper adds Q's density
 * to the probability of no jump, which depends on the unit of the data and drives alpha upward; it is right for atoms only.
 */
export function pathLogLikelihood({ tally, marginal }: PathProblem, { alpha, law }: PathEstimate): number {
  let total = marginal.logLikelihood(law);
  for (const { gap, count } of tally.changes) total += count * logJumpProbability(alpha, gap);
  for (const { gap, count, value } of tally.repeats) {
    const mass = marginal.mass(law, value);
    total += count * (mass > 0 ? Math.log(mass + (1 - mass) * Math.exp(-alpha * gap)) : -alpha * gap);
  }
  return total;
}

/** For each group of repeats, the probability that a pair hides a jump: p_i of section 3.1. */
export function unseenJumpProbabilities({ tally, marginal }: PathProblem, { alpha, law }: PathEstimate): number[] {
  return tally.repeats.map(({ gap, value }) => {
    const mass = marginal.mass(law, value);
    return mass > 0 ? 1 / (1 + 1 / (mass * Math.expm1(alpha * gap))) : 0;
  });
}

/** The part in alpha of the likelihood, once it is known how many repeats of each group hide a jump. */
export function augmentedLogLikelihood({ changes, repeats }: PathTally, unseen: number[], alpha: number): number {
  let total = 0;
  for (const { gap, count } of changes) total += count * logJumpProbability(alpha, gap);
  repeats.forEach(({ gap, count }, group) => {
    if (unseen[group] > 0) total += unseen[group] * logJumpProbability(alpha, gap);
    total -= (count - unseen[group]) * alpha * gap;
  });
  return total;
}

/** A likelihood that has levelled off, to rounding, is still rising: its maximum is the bound. */
function bestAlpha(problem: PathProblem, logLikelihood: (alpha: number) => number): number {
  if (problem.tally.changes.length === 0) return 0;
  const [lower, upper] = logAlphaRange(problem);
  const objective = (logAlpha: number): number => -logLikelihood(Math.exp(logAlpha));
  // A coarse scan first, since a search that starts on the level part would never find the hill.
  let peak = upper;
  for (let at = upper - 0.5, least = objective(upper); at > lower; at -= 0.5) {
    const value = objective(at);
    if (value < least - 1e-10) [peak, least] = [at, value];
  }
  const { point, value } = minimizeScalar(objective, peak - 0.5, Math.min(upper, peak + 0.5));
  return value < objective(upper) - 1e-10 ? Math.exp(point) : problem.greatestAlpha;
}

/** No difference, no jump: the changes over the time of the last one. It misses every jump that another one covers. */
export function estimateByChanges({ tally, marginal }: PathProblem): PathEstimate {
  const changeCount = tally.fresh.length - 1;
  return { alpha: changeCount === 0 ? 0 : changeCount / tally.lastChange, law: marginal.maximize([]) };
}

export function estimateByLikelihood(problem: PathProblem): PathEstimate {
  const { marginal, greatestAlpha } = problem;
  const law = marginal.maximize([]);
  const alpha = bestAlpha(problem, (rate) => pathLogLikelihood(problem, { alpha: rate, law }));
  const { lawAt } = marginal;
  if (!lawAt || alpha === 0) return { alpha, law };
  const estimateAt = (point: Float64Array): PathEstimate => ({
    alpha: Math.min(greatestAlpha, Math.exp(point[0])),
    law: lawAt(point.subarray(1)),
  });
  const logOdds = law.subarray(0, -1).map((probability) => Math.log(probability / law[law.length - 1]));
  const start = Float64Array.of(Math.log(alpha), ...logOdds);
  return estimateAt(minimizeBfgs((point) => -pathLogLikelihood(problem, estimateAt(point)), start).point);
}

const MOST_ROUNDS = 500;

/** Expectation-maximisation over the unseen jumps. Without atoms there are none, and it ends at the maximum at once. */
export function estimateByExpectation(problem: PathProblem): PathEstimate {
  const { tally, marginal } = problem;
  let estimate = estimateByChanges(problem);
  for (let round = 0, height = -Infinity; round < MOST_ROUNDS; round++) {
    const unseen = unseenJumpProbabilities(problem, estimate).map((share, group) => share * tally.repeats[group].count);
    const alpha = bestAlpha(problem, (rate) => augmentedLogLikelihood(tally, unseen, rate));
    estimate = { alpha, law: marginal.maximize(unseen) };
    const earlier = height;
    height = pathLogLikelihood(problem, estimate);
    if (!(height > earlier + 1e-9)) break;
  }
  return estimate;
}
