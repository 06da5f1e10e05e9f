import type { Prediction } from '../../models/model.ts';
import { mean } from '../../numeric/statistics.ts';
import type { RandomStream } from '../../random/stream.ts';
import { drawSorter } from '../sort-draws.ts';
import { gapScale } from './return-law.ts';
import type { ReturnLaw, ReturnPool } from './return-law.ts';

const MOST_STRATA = 32;
const LEAST_STRATUM = 20;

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
function edgesOf(surprises: Float64Array, poolSize: number): Float64Array {
  const strata = Math.min(MOST_STRATA, 2 ** Math.max(0, Math.floor(Math.log2(poolSize / LEAST_STRATUM))));
  const ascending = drawSorter(surprises.length)(surprises);
  return new Float64Array(strata - 1).map((_, i) => ascending[Math.round(((i + 1) * surprises.length) / strata) - 1]);
}

/** One step's return on each path, from a past step in the stratum of its draw's surprise. */
function drawMoves(
  { open, gap }: ReturnPool,
  step: number,
  surprises: Float64Array,
  request: PathRequest,
): Float64Array {
  const { prediction, repeats, random } = request;
  const draws = prediction.draws[step];
  const edges = edgesOf(surprises, open.length);
  const stratumSize = open.length / (edges.length + 1);
  const moves = random.fillUniform(new Float64Array(draws.length * repeats));
  for (let i = 0, path = 0; i < draws.length; i++) {
    let stratum = 0;
    for (let half = (edges.length + 1) >> 1; half > 0; half >>= 1) {
      stratum += half * +(surprises[i] > edges[stratum + half - 1]);
    }
    const ofOpen = prediction.returns ? 0 : Math.sqrt(draws[i]);
    const ofGap = gapScale(draws[i], prediction.mean[step]);
    for (let repeat = 0; repeat < repeats; repeat++, path++) {
      const past = ((stratum + moves[path]) * stratumSize) | 0;
      moves[path] = ofOpen * open[past] + ofGap * gap[past];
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
    const surprises = takeSurprises(prediction.draws[step], levels, law.levelWeight);
    const own = prediction.returns?.[step];
    const moves = drawMoves(law.pools[slots[step]], step, surprises, request);
    // The pool gives the shape alone: its mean would be a forecast of direction made from noise.
    const shift = (own ? 0 : law.drift) - mean(moves);
    for (let path = 0; path < moves.length; path++) {
      moves[path] += shift + (own ? own[(path / repeats) | 0] : 0) + (step > 0 ? paths[step - 1][path] : 0);
    }
    paths.push(moves);
  }
  return paths;
}
