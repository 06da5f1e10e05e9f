import { normalQuantile } from '../../numeric/special.ts';
import { mean, sum } from '../../numeric/statistics.ts';
import type { RandomStream } from '../../random/stream.ts';
import { type Trial, TRIAL_DRAWS } from './trials.ts';

/** The prior standard deviation of the log of a width factor: the members' own bands are rarely far off. */
const PRIOR_DEVIATION = 0.06;
const MEAN_NORMAL_SIZE = Math.sqrt(2 / Math.PI);

/** Shares `count` draws among the members, each getting its weight's share on average. */
export function shareOut(weights: Float64Array, count: number, random: RandomStream): number[] {
  let reached = random.uniform();
  let given = 0;
  return Array.from(weights, (weight, i) => {
    reached += weight * count;
    const share = (i === weights.length - 1 ? count : Math.min(count, Math.floor(reached))) - given;
    given += share;
    return share;
  });
}

/** Where a trial's outcome fell among the mixture's draws, from 0 to 1. It is uniform if the mixture is right. */
export function rankOf(
  { actual, predictions }: Trial,
  index: number,
  weights: Float64Array,
  random: RandomStream,
): number {
  let below = 0;
  let ties = 0;
  shareOut(weights, TRIAL_DRAWS, random).forEach((share, member) => {
    for (const draw of predictions[member].draws[index].subarray(0, share)) {
      below += Number(draw < actual[index]);
      ties += Number(draw === actual[index]);
    }
  });
  return (below + random.uniform() * (ties + 1)) / (TRIAL_DRAWS + 1);
}

/** How much wider, in logs, the bands should have been: the ranks' mean normal score over its due size, shrunk towards 1. */
export function widthFactor(ranks: Float64Array, overlap: number): number {
  if (ranks.length === 0) return 1;
  const size = mean(ranks.map((rank) => Math.abs(normalQuantile(rank))));
  const samplingVariance = ((Math.PI / 2 - 1) * overlap) / ranks.length;
  return (size / MEAN_NORMAL_SIZE) ** (PRIOR_DEVIATION ** 2 / (PRIOR_DEVIATION ** 2 + samplingVariance));
}

/** The factor for a target that ends `last` steps ahead, between those of the horizons on either side. */
export function widthAt(horizons: number[], factors: number[], last: number): number {
  const above = horizons.findIndex((horizon) => horizon >= last);
  if (above <= 0) return factors.at(above) ?? 1;
  const share = Math.log(last / horizons[above - 1]) / Math.log(horizons[above] / horizons[above - 1]);
  return factors[above - 1] + share * (factors[above] - factors[above - 1]);
}

/** Stretches the logs of the draws in place. Their mean and their order, and so the paths, stay as they were. */
export function widen(draws: Float64Array, factor: number): void {
  const before = sum(draws);
  if (factor === 1 || !(before > 0)) return;
  for (let i = 0; i < draws.length; i++) draws[i] = Math.exp(factor * Math.log(draws[i]));
  const scale = before / sum(draws);
  for (let i = 0; i < draws.length; i++) draws[i] *= scale;
}
