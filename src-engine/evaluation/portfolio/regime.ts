/** What the market's loadings respond to, faster than a whole matrix of correlations could be measured. */
import { dot } from '../../numeric/least-squares.ts';
import { runningMean, type RunningMean } from './running-mean.ts';

export interface Regime {
  /** Each asset's mean squared return, reports aside, over the last weeks and over the last years. */
  recent: Float64Array;
  usual: Float64Array;
  /** The variance of the market's shock over that of all other directions, in the last days over its usual value. */
  marketRatio: number;
}

/** In days. */
const HALF_LIVES = { market: 2, recent: 20, usual: 400 };

export class RegimeTracker {
  private readonly direction: Float64Array;
  private readonly recent: RunningMean[];
  private readonly usual: RunningMean[];
  private readonly along = [HALF_LIVES.market, HALF_LIVES.usual].map(runningMean);
  private readonly across = [HALF_LIVES.market, HALF_LIVES.usual].map(runningMean);

  constructor(marketWeights: Float64Array) {
    const length = Math.sqrt(dot(marketWeights, marketWeights));
    this.direction = marketWeights.map((weight) => weight / length || 0);
    this.recent = Array.from(marketWeights, () => runningMean(HALF_LIVES.recent));
    this.usual = Array.from(marketWeights, () => runningMean(HALF_LIVES.usual));
  }

  /** A return counts where its shock is known. `parts` are the day's shocks, whole or cut up, with their gaps filled. */
  addDay(returns: Float64Array, shocks: Float64Array, parts: Float64Array[]): void {
    for (let i = 0; i < returns.length; i++) {
      if (Number.isNaN(shocks[i])) continue;
      this.recent[i].add(returns[i] ** 2);
      this.usual[i].add(returns[i] ** 2);
    }
    let [along, total] = [0, 0];
    for (const part of parts) {
      along += dot(part, this.direction) ** 2;
      total += dot(part, part);
    }
    for (const squares of this.along) squares.add(along);
    for (const squares of this.across) squares.add(total - along);
  }

  now(): Regime {
    const [lately, usually] = this.along.map((squares, i) => squares.mean() / this.across[i].mean());
    return {
      recent: Float64Array.from(this.recent, (squares) => squares.mean()),
      usual: Float64Array.from(this.usual, (squares) => squares.mean()),
      marketRatio: lately / usually,
    };
  }
}
