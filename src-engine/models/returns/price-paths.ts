import type { FutureSteps, MarketHistory, Step } from '../../market/history.ts';
import { scratch } from '../../numeric/scratch.ts';
import { sharedSorter } from '../../numeric/sort-draws.ts';
import { mean } from '../../numeric/statistics.ts';
import type { RandomStream } from '../../random/stream.ts';
import { addEventMoves } from '../events/effects.ts';
import type { Prediction } from '../model.ts';
import { emptyPaths } from '../series-model.ts';
import { stretchPaths } from '../stretch.ts';
import { closeFactors, hasCloseReturns } from './close-link.ts';
import { gapScale, type ReturnLaw, type ReturnPool } from './return-law.ts';

export interface PathRequest {
  /** What is known at the origin, at the step of the prediction. */
  history: MarketHistory;
  step: Step;
  /** Its first targets are the single steps 1, 2, ... */
  prediction: Prediction;
  future: FutureSteps;
  stepCount: number;
  /** How many paths follow each draw of variance. With 1, path i belongs to draw i. */
  repeats: number;
  random: RandomStream;
}

export interface ReturnPaths {
  /** The log return in percent from the close of the step before, one array of paths a step. */
  moves: Float64Array[];
  /** The expected square of each step's return. */
  expected: Float64Array;
}

/** Each draw over its own running level, which then moves on. */
function takeSurprises(draws: Float64Array, levels: Float64Array, weight: number): Float64Array {
  const surprises = scratch(draws.length);
  for (let i = 0; i < draws.length; i++) {
    // The last term breaks ties, which would crowd into one stratum.
    surprises[i] = (draws[i] / levels[i] || 0) + 1e-14 * i;
    levels[i] += weight * (draws[i] - levels[i]);
  }
  return surprises;
}

/** The surprises that cut the draws into equal strata. */
function edgesOf(ascending: Float64Array, strata: number): Float64Array {
  const edges = scratch(strata - 1);
  for (let i = 0; i < edges.length; i++)
    edges[i] = ascending[Math.max(0, Math.round(((i + 1) * ascending.length) / strata) - 1)];
  return edges;
}

/** One step's return on each path, from a past step in the stratum of its draw's surprise, and their expected square. */
function drawMoves(
  { open, gap, moments }: ReturnPool,
  { draws, mean, own }: { draws: Float64Array; mean: number; own: Float64Array | undefined },
  surprises: Float64Array,
  edges: Float64Array,
  { repeats, random }: PathRequest,
): { moves: Float64Array; square: number } {
  const stratumSize = open.length / (edges.length + 1);
  const moves = random.fillUniform(scratch(draws.length * repeats));
  let squares = 0;
  for (let i = 0, path = 0; i < draws.length; i++) {
    let stratum = 0;
    for (let half = (edges.length + 1) >> 1; half > 0; half >>= 1) {
      stratum += half * +(surprises[i] > edges[stratum + half - 1]);
    }
    const ofOpen = own ? 0 : Math.sqrt(draws[i]);
    const ofGap = gapScale(draws[i], mean);
    const at = 3 * stratum;
    squares +=
      ofOpen * (ofOpen * moments[at] + 2 * ofGap * moments[at + 1]) +
      ofGap * ofGap * moments[at + 2] +
      (own ? own[i] * own[i] : 0);
    for (let repeat = 0; repeat < repeats; repeat++, path++) {
      const past = ((stratum + moves[path]) * stratumSize) | 0;
      moves[path] = ofOpen * open[past] + ofGap * gap[past];
    }
  }
  return { moves, square: squares / draws.length };
}

/** The expected squared return of each coming day, events aside. Null where the paths themselves have to tell. */
export function expectedSquares({
  history,
  step,
  prediction,
  future,
  stepCount,
}: Omit<PathRequest, 'repeats' | 'random'>): Float64Array | null {
  if (step !== 'day' || !hasCloseReturns(history)) return null;
  const { mean, closeToClose } = prediction.events?.ordinary ?? prediction;
  return (
    closeToClose?.slice(0, stepCount) ?? closeFactors(history, future, stepCount).map((factor, i) => factor * mean[i])
  );
}

/**
 * This is filtered historical simulation (Barone-Adesi, Giannopoulos and Vosper 1999) on the model's variance draws: a
 * return is the root of the drawn variance times a past ratio of return to root variance. The ratio comes from a step
 * whose variance was a surprise of the same rank, which carries over leverage, jumps and overnight moves, and suits a
 * noisy proxy as well as a precise one. A model's own returns replace the part earned while the market is open.
 *
 * Days are then scaled to their expected close-to-close variance, corrected in shape, and given their events.
 */
export function simulateReturns(law: ReturnLaw, request: PathRequest): ReturnPaths {
  const { future, stepCount, repeats, random } = request;
  const { events } = request.prediction;
  const prediction = events?.ordinary ?? request.prediction;
  const wanted = expectedSquares(request);
  const expected = wanted ?? new Float64Array(stepCount);
  const levels = scratch(prediction.draws[0].length).fill(prediction.mean[0]);
  const sort = sharedSorter(levels.length);
  const paths: Float64Array[] = [];
  for (let step = 0; step < stepCount; step++) {
    const [pool, draws, own] = [law.pools[future.slot[step]], prediction.draws[step], prediction.returns?.[step]];
    const surprises = takeSurprises(draws, levels, law.levelWeight);
    const edges = edgesOf(sort(surprises), pool.moments.length / 3);
    const { moves, square } = drawMoves(pool, { draws, own, mean: prediction.mean[step] }, surprises, edges, request);
    if (!wanted) expected[step] = square;
    const scale = square > 0 ? Math.sqrt(expected[step] / square) : 1;
    // The pool gives the shape alone: its mean would be a forecast of direction made from noise.
    const centre = mean(moves);
    for (let path = 0; path < moves.length; path++)
      moves[path] = scale * (moves[path] - centre + (own ? own[(path / repeats) | 0] : 0));
    paths.push(moves);
  }
  if (wanted && prediction.closeStretches) stretchPaths(paths, prediction.closeStretches, true);
  if (events) addEventMoves({ moves: paths, expected }, events.effects, repeats, random);
  if (!prediction.returns)
    for (const moves of paths) for (let path = 0; path < moves.length; path++) moves[path] += law.drift;
  return { moves: paths, expected };
}

/** The sum of the values, or of their squares, over the steps so far: one array of paths a step. */
export function accumulate(moves: Float64Array[], term: 'value' | 'square'): Float64Array[] {
  const sums = emptyPaths(moves.length, moves[0].length);
  moves.forEach((values, step) => {
    const [sum, before] = [sums[step], sums[Math.max(0, step - 1)]];
    if (term === 'value') for (let path = 0; path < sum.length; path++) sum[path] = before[path] + values[path];
    else for (let path = 0; path < sum.length; path++) sum[path] = before[path] + values[path] * values[path];
  });
  return sums;
}
