import type { Prediction } from '../../models/model.ts';
import { mean } from '../../numeric/statistics.ts';
import type { RandomStream } from '../../random/stream.ts';
import { drawSorter } from '../sort-draws.ts';
import type { ReturnLaw } from './return-law.ts';

const MOST_STRATA = 32;
const LEAST_STRATUM = 20;
/** Enough draws to place the edges of the strata. They cut the line into 256 parts of equal chance. */
const SAMPLED_DRAWS = 255;
const sortSample = drawSorter(SAMPLED_DRAWS);

export interface PathRequest {
  /** Its first targets are the single steps 1, 2, ... */
  prediction: Prediction;
  /** The slot of each step to simulate. */
  slots: Float64Array;
  /** How many paths follow each draw of variance. With 1, path i belongs to draw i. */
  repeats: number;
  random: RandomStream;
}

/** Each draw over its own running level, which then moves on. */
function takeSurprises(draws: Float64Array, levels: Float64Array, weight: number): Float64Array {
  const surprises = new Float64Array(draws.length);
  for (let i = 0; i < draws.length; i++) {
    // The last term breaks ties, which would crowd into one stratum.
    surprises[i] = (draws[i] / levels[i] || 0) + 1e-14 * i;
    levels[i] += weight * (draws[i] - levels[i]);
  }
  return surprises;
}

/** The surprises that cut the draws into equal strata: a power of two, as many as the pool can fill. */
function edgesOf(surprises: Float64Array, poolSize: number, random: RandomStream): Float64Array {
  const strata = Math.min(MOST_STRATA, 2 ** Math.max(0, Math.floor(Math.log2(poolSize / LEAST_STRATUM))));
  const sample = new Float64Array(SAMPLED_DRAWS);
  for (let i = 0; i < SAMPLED_DRAWS; i++) sample[i] = surprises[random.integer(surprises.length)];
  const ascending = sortSample(sample);
  return new Float64Array(strata - 1).map((_, i) => ascending[((i + 1) * (SAMPLED_DRAWS + 1)) / strata - 1]);
}

/** The root of each draw times `repeats` ratios from the stratum of its surprise. */
function drawMoves(
  ratios: Float64Array,
  draws: Float64Array,
  surprises: Float64Array,
  { repeats, random }: PathRequest,
): Float64Array {
  const edges = edgesOf(surprises, ratios.length, random);
  const stratumSize = ratios.length / (edges.length + 1);
  const moves = random.fillUniform(new Float64Array(draws.length * repeats));
  for (let i = 0, path = 0; i < draws.length; i++) {
    let stratum = 0;
    for (let half = (edges.length + 1) >> 1; half > 0; half >>= 1) {
      stratum += half * +(surprises[i] > edges[stratum + half - 1]);
    }
    const scale = Math.sqrt(draws[i]);
    for (let repeat = 0; repeat < repeats; repeat++, path++) {
      moves[path] = scale * ratios[((stratum + moves[path]) * stratumSize) | 0];
    }
  }
  return moves;
}

/**
 * The log return in percent from the origin to each step, one array of paths a step.
 *
 * This is filtered historical simulation (Barone-Adesi, Giannopoulos and Vosper 1999) on the model's variance draws: a
 * return is the root of the drawn variance times a past ratio of return to root variance. The ratio comes from a step
 * whose variance was a surprise of the same rank, which carries over leverage, jumps and overnight moves, and suits a
 * noisy proxy as well as a precise one. A model's own returns replace the part earned while the market is open.
 */
export function simulateReturns(law: ReturnLaw, request: PathRequest): Float64Array[] {
  const { prediction, slots, repeats } = request;
  const levels = new Float64Array(prediction.draws[0].length).fill(prediction.mean[0]);
  const paths: Float64Array[] = [];
  for (let step = 0; step < slots.length; step++) {
    const { total, gap } = law.pools[slots[step]];
    const draws = prediction.draws[step];
    const own = prediction.returns?.[step];
    const moves = drawMoves(own ? gap : total, draws, takeSurprises(draws, levels, law.levelWeight), request);
    // The pool gives the shape alone: its mean would be a forecast of direction made from noise.
    const shift = (own ? 0 : law.drift) - mean(moves);
    for (let path = 0; path < moves.length; path++) {
      moves[path] += shift + (own ? own[(path / repeats) | 0] : 0) + (step > 0 ? paths[step - 1][path] : 0);
    }
    paths.push(moves);
  }
  return paths;
}
