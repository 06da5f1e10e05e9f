import { CarmaRecursion } from '../../processes/carma/path.ts';
import { limitRate, type ShotNoise } from '../../processes/levy/driver.ts';
import type { RandomStream } from '../../random/stream.ts';
import type { NoisyCarma } from './state-filter.ts';

const MOST_SHOTS_A_STEP = 8;

/** One draw of the parameters. The shots' second coordinate, if they have one, is the price's jumps. */
export interface Scenario extends NoisyCarma {
  shots: ShotNoise;
  /** Of the price jumps over a day. */
  jumpVariance: number;
}

/** What the jumps after an origin add to the steps that follow it. */
export class FreshJumps {
  /** The last step's sum of price jumps less their mean, and its sum of their squares. */
  priceMove = 0;
  priceSquares = 0;
  private readonly shots: ShotNoise;
  private readonly step: number;
  private readonly recursion: CarmaRecursion;
  private readonly jump: Float64Array;
  private untilShot = 0;

  constructor({ model, shots }: Scenario, step: number) {
    this.shots = limitRate(shots, MOST_SHOTS_A_STEP / step);
    this.step = step;
    this.recursion = new CarmaRecursion(model, step, this.shots.drift[0]);
    this.jump = new Float64Array(shots.drift.length);
  }

  restart(random: RandomStream): void {
    this.recursion.state.fill(0);
    this.untilShot = random.exponential() / this.shots.rate;
  }

  /** Moves on a step and gives the variance added to it, in percent squared per day. */
  next(random: RandomStream): number {
    const { recursion, shots, jump, step } = this;
    const priced = jump.length > 1;
    recursion.advance();
    this.priceMove = priced ? -shots.shotMean[1] * step : 0;
    this.priceSquares = 0;
    for (this.untilShot -= step; this.untilShot < 0; this.untilShot += random.exponential() / shots.rate) {
      shots.draw(random, jump);
      if (jump[0] !== 0) recursion.addJump(-this.untilShot, jump[0]);
      if (!priced) continue;
      this.priceMove += jump[1];
      this.priceSquares += jump[1] * jump[1];
    }
    return Math.max(0, recursion.integral() / step);
  }
}
