import { normalQuantile } from '../../numeric/special.ts';
import { mean } from '../../numeric/statistics.ts';
import type { RandomStream } from '../../random/stream.ts';
import { bandwidthFor, isComparable, testMean } from './diebold-mariano.ts';

/** Each model's mean loss, less its sample mean, in each resample of a circular block bootstrap. */
function resampledErrors(
  losses: Float64Array[],
  blockLength: number,
  replicates: number,
  random: RandomStream,
): Float64Array[] {
  const count = losses[0].length;
  const blocks = Math.ceil(count / blockLength);
  const starts = new Int32Array(replicates * blocks).map(() => random.integer(count));
  return losses.map((values) => {
    const centre = mean(values);
    const totals = new Float64Array(count + blockLength + 1);
    for (let i = 0; i < count + blockLength; i++) totals[i + 1] = totals[i] + values[i % count] - centre;
    const errors = new Float64Array(replicates);
    for (let i = 0; i < starts.length; i++) {
      errors[Math.floor(i / blocks)] += totals[starts[i] + blockLength] - totals[starts[i]];
    }
    return errors.map((total) => total / Math.sqrt(blocks * blockLength * count));
  });
}

interface Pair {
  worse: number;
  better: number;
  /** As a normal score, since the resampled statistics know nothing of the noise in their variance. */
  statistic: number;
  /** The size of the statistic in each resample. */
  resampled: Float64Array;
}

function pairsOf(means: number[], errors: Float64Array[], blockShare: number): Pair[] {
  const order = means.map((_, model) => model).sort((a, b) => means[a] - means[b]);
  return order.flatMap((worse, rank) =>
    order.slice(0, rank).map((better) => {
      const differences = errors[worse].map((error, i) => error - errors[better][i]);
      const variance = mean(differences.map((difference) => difference ** 2));
      const { p } = testMean(means[worse] - means[better], variance, blockShare);
      // Identical models differ by 0 with no spread, which must count as a statistic of 0.
      const resampled = differences.map((difference) => Math.abs(difference) / Math.sqrt(variance) || 0);
      return { worse, better, statistic: -normalQuantile(p / 2), resampled };
    }),
  );
}

/**
 * The p-values of Hansen, Lunde and Nason's (2011) model confidence set, by their range statistic. The set at 90% is
 * the models with p of 0.1 or more. Each array holds one model's losses at the same origins. NaN if they are too few.
 */
export function confidenceSetValues(
  losses: Float64Array[],
  horizon: number,
  random: RandomStream,
  replicates = 1000,
): number[] {
  const count = losses[0].length;
  if (!isComparable(count, horizon)) return losses.map(() => NaN);
  const blockLength = bandwidthFor(count, horizon);
  let pairs = pairsOf(losses.map(mean), resampledErrors(losses, blockLength, replicates, random), blockLength / count);
  const values = losses.map(() => 1);
  let p = 0;
  while (pairs.length > 0) {
    const { worse, statistic } = pairs.reduce((widest, pair) => (pair.statistic > widest.statistic ? pair : widest));
    let passed = 0;
    for (let i = 0; i < replicates; i++) if (pairs.some((pair) => pair.resampled[i] >= statistic)) passed++;
    p = Math.max(p, passed / replicates);
    values[worse] = p;
    pairs = pairs.filter((pair) => pair.worse !== worse && pair.better !== worse);
  }
  return values;
}
