import type { RandomStream } from './stream.ts';

/** Gives the function that draws an index with probability proportional to its weight. */
export function categoricalSampler(weights: ArrayLike<number>): (random: RandomStream) => number {
  const cumulative = new Float64Array(weights.length);
  let total = 0;
  for (let i = 0; i < weights.length; i++) cumulative[i] = total += weights[i];
  return (random) => {
    const level = random.uniform() * total;
    let low = 0;
    for (let high = cumulative.length - 1; low < high;) {
      const middle = (low + high) >> 1;
      if (cumulative[middle] < level) low = middle + 1;
      else high = middle;
    }
    return low;
  };
}
