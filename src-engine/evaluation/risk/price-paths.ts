import type { Prediction } from '../../models/model.ts';
import { mean } from '../../numeric/statistics.ts';
import type { RandomStream } from '../../random/stream.ts';
import { LEVEL_WEIGHT } from './return-law.ts';
import type { ReturnLaw, ReturnPool } from './return-law.ts';

export interface PathRequest {
  /** Its first targets are the single steps 1, 2, ... */
  prediction: Prediction;
  /** The slot of each step to simulate. */
  slots: Float64Array;
  /** `recentLevel` at the origin. */
  level: number;
  /** Path i follows variance draw i, and the draws are used again once they run out. */
  pathCount: number;
  random: RandomStream;
}

/** A past step from the stratum that this surprise falls in. */
function pickAlike({ open, edges }: ReturnPool, surprise: number, uniform: number): number {
  let stratum = 0;
  for (let i = 0; i < edges.length; i++) stratum += +(surprise > edges[i]);
  return Math.floor(((stratum + uniform) * open.length) / (edges.length + 1));
}

/**
 * The log return in percent from the origin to each step, one array of paths a step.
 *
 * This is filtered historical simulation (Barone-Adesi, Giannopoulos and Vosper 1999) on the model's variance draws: a
 * return is the root of the drawn variance times a past ratio of return to root variance. The ratio comes from a step
 * whose variance surprised as much as the draw does, which carries over leverage, jumps and overnight moves, and suits
 * a noisy proxy as well as a precise one. A model's own returns replace the part earned while the market is open.
 */
export function simulateReturns(law: ReturnLaw, request: PathRequest): Float64Array[] {
  const { prediction, pathCount, random } = request;
  const levels = new Float64Array(pathCount).fill(request.level);
  const moves = new Float64Array(pathCount);
  let position = new Float64Array(pathCount);
  return Array.from(request.slots, (slot, step) => {
    const pool = law.pools[slot];
    const draws = prediction.draws[step];
    const own = prediction.returns?.[step];
    for (let path = 0; path < pathCount; path++) {
      const variance = draws[path % draws.length];
      const past = pickAlike(pool, variance / levels[path], random.uniform());
      moves[path] = Math.sqrt(variance) * (own ? pool.gap[past] : pool.open[past] + pool.gap[past]);
      levels[path] += LEVEL_WEIGHT * (variance - levels[path]);
    }
    // The pool gives the shape alone: its mean would be a forecast of direction made from noise.
    const shift = (own ? 0 : law.drift) - mean(moves);
    position = position.slice();
    for (let path = 0; path < pathCount; path++)
      position[path] += moves[path] + shift + (own ? own[path % own.length] : 0);
    return position;
  });
}
