import { matrixOf, transformCovariance, vectorOf } from '../../numeric/small-matrix.ts';
import { stateCovariance } from '../../processes/carma/autocovariance.ts';
import { CarmaFlow } from '../../processes/carma/flow.ts';
import { CarmaRecursion } from '../../processes/carma/path.ts';
import type { DrivenCarma } from './level/drivers.ts';

const RECENT_ROWS = 5;
const FLOOR_SHARE = 0.5;

export interface NoisyCarma extends DrivenCarma {
  /** Of the error in a step's measured integral. */
  noiseVariance: number;
}

/** The Kalman gain of X on a step's integral, once the filter has settled. */
function settledGain({ model, driverVariance, noiseVariance }: NoisyCarma, step: number): number[] {
  const order = model.a.length;
  const { transition, noiseCovariance } = new CarmaFlow(model, step).moments();
  const stationary = stateCovariance(model);
  let covariance = matrixOf(order + 1, (i, j) => (i < order && j < order ? stationary[i][j] : 0));
  let errorVariance = Infinity;
  for (let iteration = 0; ; iteration++) {
    const carried = transformCovariance(transition, covariance);
    const ahead = matrixOf(order + 1, (i, j) => carried[i][j] + noiseCovariance[i][j]);
    const earlier = errorVariance;
    errorVariance = ahead[order][order] + noiseVariance / driverVariance;
    const gain = vectorOf(order, (i) => ahead[i][order] / errorVariance);
    if (earlier - errorVariance < 1e-9 * errorVariance || iteration === 2000) return gain;
    covariance = matrixOf(order + 1, (i, j) => (i < order && j < order ? ahead[i][j] - gain[i] * ahead[j][order] : 0));
  }
}

/** The best linear estimate of the state from measured variances, which are in percent squared per day. */
export class StateFilter {
  readonly gain: number[];
  private readonly filtered: CarmaRecursion;
  private readonly unforced: CarmaRecursion;
  /** The average variance in each later step that a steady variance of 1 leaves behind. */
  private readonly steadyDecay: number[] = [];
  private readonly steady: CarmaRecursion;
  private readonly level: number;
  private readonly step: number;
  private readonly recent: number[] = [];
  private rowsSeen = 0;

  constructor(noisy: NoisyCarma, step: number) {
    const { model, driverMean } = noisy;
    this.step = step;
    this.gain = settledGain(noisy, step);
    this.filtered = new CarmaRecursion(model, step, driverMean);
    this.filtered.state[0] = driverMean / model.a[model.a.length - 1];
    this.level = this.filtered.spot();
    this.unforced = new CarmaRecursion(model, step);
    this.steady = new CarmaRecursion(model, step);
    this.steady.state[0] = 1 / model.b[0];
  }

  /** Takes in the rows before `end` that it has not seen. NaN is a missing row. */
  follow(measured: Float64Array, end = measured.length): void {
    const { filtered, gain, recent } = this;
    for (; this.rowsSeen < end; this.rowsSeen++) {
      const value = measured[this.rowsSeen];
      filtered.advance();
      const error = value * this.step - filtered.integral();
      if (Number.isNaN(error)) continue;
      for (let i = 0; i < gain.length; i++) filtered.state[i] += gain[i] * error;
      if (value > 0 && recent.push(value) > RECENT_ROWS) recent.shift();
    }
  }

  private decayAt(index: number): number {
    while (this.steadyDecay.length <= index) {
      this.steady.advance();
      this.steadyDecay.push(Math.max(0, this.steady.integral() / this.step));
    }
    return this.steadyDecay[index];
  }

  /**
   * The variance that the jumps so far leave in each of the next steps. A linear estimate can stray below what any jumps
   * could leave, so it is held above the decay from half the least of the last few rows.
   */
  inherited(horizon: number): Float64Array {
    const { unforced, recent } = this;
    const floor = FLOOR_SHARE * (recent.length > 0 ? Math.min(...recent) : this.level);
    unforced.state.set(this.filtered.state);
    return new Float64Array(horizon).map((_, index) => {
      unforced.advance();
      return Math.max(unforced.integral() / this.step, floor * this.decayAt(index));
    });
  }

  /** The mean variance that jumps after the last row add to the step `index` + 1 ahead. */
  fresh(index: number): number {
    return this.level * (1 - this.decayAt(index));
  }
}
