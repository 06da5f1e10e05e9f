import { mean, sum } from '../../../numeric/statistics.ts';
import { categoricalSampler } from '../../../random/categorical.ts';
import { drawGamma } from '../../../random/gamma.ts';
import type { RandomStream } from '../../../random/stream.ts';
import type { PathTally } from './path.ts';

/**
 * A family for Q, bound to one path. A law is its parameters in the order of `names`. `unseen` counts, for each group of
 * repeats, the jumps that fell back on the same value; they are draws from Q too.
 */
export interface Marginal {
  names: string[];
  /** Q({value}). */
  mass(law: Float64Array, value: number): number;
  /** Of the path's fresh values. */
  logLikelihood(law: Float64Array): number;
  maximize(unseen: number[]): Float64Array;
  /** Starts a Markov chain, and gives the function that draws the next law from its full conditional. */
  chain(random: RandomStream): (unseen: number[]) => Float64Array;
  /** A point estimate from posterior draws. */
  centre(laws: Float64Array[]): Float64Array;
  sampler(law: Float64Array): (random: RandomStream) => number;
  /** Maps free coordinates, one for each name but the last, to a law. Only where the likelihood ties Q to alpha. */
  lawAt?(point: Float64Array): Float64Array;
}

function averageOf(laws: Float64Array[]): Float64Array {
  return laws[0].map((_, i) => mean(Float64Array.from(laws, (law) => law[i])));
}

/** Q on `support`, whose probabilities are `known` or else estimated under a flat Dirichlet prior. */
export function discreteMarginal({ fresh, repeats }: PathTally, support: number[], known?: Float64Array): Marginal {
  const seen = Float64Array.from(support, (atom) => fresh.filter((value) => value === atom).length);
  const countsWith = (unseen: number[]): Float64Array => {
    const counts = seen.slice();
    unseen.forEach((count, group) => (counts[support.indexOf(repeats[group].value)] += count));
    return counts;
  };
  const shares = (weights: Float64Array): Float64Array => {
    const total = sum(weights);
    return weights.map((weight) => weight / total);
  };
  return {
    names: support.map((atom) => `P(${atom})`),
    mass: (law, value) => law[support.indexOf(value)],
    logLikelihood: (law) => sum(seen.map((count, atom) => (count > 0 ? count * Math.log(law[atom]) : 0))),
    maximize: (unseen) => known ?? shares(countsWith(unseen)),
    chain: (random) => (unseen) => known ?? shares(countsWith(unseen).map((count) => drawGamma(random, count + 1))),
    centre: averageOf,
    sampler(law) {
      const drawAtom = categoricalSampler(law);
      return (random) => support[drawAtom(random)];
    },
    lawAt: known ? undefined : (point) => shares(Float64Array.of(...point, 0).map(Math.exp)),
  };
}

/** A normal Q, or a log-normal one, under the prior 1 / deviation. It needs two fresh values that differ. */
export function normalMarginal({ fresh }: PathTally, inLogs: boolean): Marginal {
  const sample = inLogs ? fresh.map(Math.log) : fresh;
  const { length } = sample;
  const centre = mean(sample);
  const squares = sum(sample.map((value) => (value - centre) ** 2));
  const constant = (-length / 2) * Math.log(2 * Math.PI) - (inLogs ? length * centre : 0);
  return {
    names: inLogs ? ['logMean', 'logDeviation'] : ['mean', 'deviation'],
    mass: () => 0,
    logLikelihood: ([location, deviation]) =>
      constant - length * Math.log(deviation) - (squares + length * (centre - location) ** 2) / (2 * deviation ** 2),
    maximize: () => Float64Array.of(centre, Math.sqrt(squares / length)),
    chain: (random) => () => {
      const deviation = Math.sqrt(squares / 2 / drawGamma(random, (length - 1) / 2));
      return Float64Array.of(centre + (deviation * random.normal()) / Math.sqrt(length), deviation);
    },
    centre: averageOf,
    sampler:
      ([location, deviation]) =>
      (random) => {
        const value = location + deviation * random.normal();
        return inLogs ? Math.exp(value) : value;
      },
  };
}
