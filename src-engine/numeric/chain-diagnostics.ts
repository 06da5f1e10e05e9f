import { normalQuantile } from './special.ts';
import { mean, median, variance } from './statistics.ts';

// Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021). A chain is one parameter's draws; chains are equally long.

export function pooled(chains: Float64Array[]): Float64Array {
  const all = new Float64Array(chains.length * chains[0].length);
  chains.forEach((chain, index) => all.set(chain, index * chain.length));
  return all;
}

function halves(chains: Float64Array[]): Float64Array[] {
  const length = Math.floor(chains[0].length / 2);
  return chains.flatMap((chain) => [chain.subarray(0, length), chain.subarray(chain.length - length)]);
}

/** Normal scores of the pooled ranks (equation 14). Ties, which rejected proposals make, share their average rank. */
function normalScores(chains: Float64Array[]): Float64Array[] {
  const all = pooled(chains);
  const order = Array.from(all.keys()).sort((a, b) => all[a] - all[b]);
  const scores = new Float64Array(all.length);
  for (let first = 0, last = 0; first < order.length; first = ++last) {
    while (all[order[last + 1]] === all[order[first]]) last++;
    const score = normalQuantile(((first + last) / 2 + 1 - 3 / 8) / (all.length + 1 / 4));
    for (let i = first; i <= last; i++) scores[order[i]] = score;
  }
  return chains.map(({ length }, index) => scores.subarray(index * length, (index + 1) * length));
}

/** The within-chain variance, and the estimate of the posterior's that adds the spread between chains (equation 3). */
function variances(chains: Float64Array[]): { within: number; total: number } {
  const within = mean(Float64Array.from(chains, variance));
  return { within, total: within * (1 - 1 / chains[0].length) + variance(Float64Array.from(chains, mean)) };
}

/** The rank-normalised split R-hat: the worse of the draws' and the folded draws'. Infinite if nothing moved. */
export function splitRhat(chains: Float64Array[]): number {
  const centre = median(pooled(chains));
  const folded = chains.map((chain) => chain.map((draw) => Math.abs(draw - centre)));
  const ratios = [chains, folded].map((each) => {
    const { within, total } = variances(normalScores(halves(each)));
    return within > 0 ? Math.sqrt(total / within) : Infinity;
  });
  return Math.max(...ratios);
}

/** The bulk effective sample size, with autocorrelations summed over Geyer's initial monotone sequence (equation 10). */
export function effectiveSampleSize(chains: Float64Array[]): number {
  const scores = normalScores(halves(chains));
  const { length } = scores[0];
  const { within, total } = variances(scores);
  if (!(within > 0)) return 1;
  const centres = scores.map(mean);
  const drawCount = scores.length * length;
  const correlation = (lag: number): number => {
    let products = 0;
    scores.forEach((chain, index) => {
      for (let i = lag; i < length; i++) products += (chain[i] - centres[index]) * (chain[i - lag] - centres[index]);
    });
    return lag === 0 ? 1 : 1 - (within - products / drawCount) / total;
  };
  let time = -1;
  for (let lag = 0, pair = Infinity; lag + 1 < length; lag += 2) {
    pair = Math.min(pair, correlation(lag) + correlation(lag + 1));
    if (pair < 0) break;
    time += 2 * pair;
  }
  return drawCount / Math.max(time, 1 / Math.log10(drawCount));
}
