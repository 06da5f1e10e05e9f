import { minimizeScalar } from '../../numeric/minimize-scalar.ts';
import { logGamma } from '../../numeric/special.ts';
import { evenlySpaced, quantile, sorted } from '../../numeric/statistics.ts';
import { CarmaRecursion } from '../../processes/carma/path.ts';
import { limitRate, type ShotNoise } from '../../processes/levy/driver.ts';
import { drawGamma } from '../../random/gamma.ts';
import type { RandomStream } from '../../random/stream.ts';
import { emptyPaths, type SeriesPrediction, type SeriesRequest } from '../series-model.ts';
import { type NoisyCarma, StateFilter } from './state-filter.ts';

/** A forecast mixes this many draws of the parameters. */
export const SCENARIO_COUNT = 16;
const MOST_SHOTS_A_STEP = 8;
const CALIBRATION_ROWS = 1000;
const CALIBRATION_QUANTILES = 40;

/** One draw of the parameters. The shots' second coordinate, if they have one, is the price's jumps. */
export interface Scenario extends NoisyCarma {
  shots: ShotNoise;
  /** Of the price jumps over a day. */
  jumpVariance: number;
}

/**
 * A factor with mean 1 between the model's variance and the measured one. It stands for the measure's own noise and for
 * what the filter cannot know of the state. A measure made from very few returns is often near 0, so its factor is gamma.
 */
export interface Scatter {
  law: 'log-normal' | 'gamma';
  /** The standard deviation of the log-normal's log, or of the gamma. */
  spread: number;
}

function drawScatter({ law, spread }: Scatter, random: RandomStream): number {
  if (law === 'gamma') return drawGamma(random, 1 / (spread * spread)) * spread * spread;
  return Math.exp(spread * (random.normal() - spread / 2));
}

/** What the jumps after an origin add to the steps that follow it. */
class FreshJumps {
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

/** The spread that makes the last rows likeliest, each given the rows before it. */
export function calibrateScatter(
  scenario: Scenario,
  step: number,
  measured: Float64Array,
  law: Scatter['law'],
  random: RandomStream,
): Scatter {
  const jumps = new FreshJumps(scenario, step);
  const added = sorted(
    new Float64Array(50 * CALIBRATION_QUANTILES).map(() => {
      jumps.restart(random);
      return jumps.next(random);
    }),
  );
  const edge = 0.5 / CALIBRATION_QUANTILES;
  const atoms = evenlySpaced(edge, 1 - edge, CALIBRATION_QUANTILES).map((share) => quantile(added, share));
  const filter = new StateFilter(scenario, step);
  const logRatios: Float64Array[] = [];
  const stride = Math.ceil(measured.length / CALIBRATION_ROWS);
  for (let row = 2 * stride; row < measured.length; row += stride) {
    if (!(measured[row] > 0)) continue;
    filter.follow(measured, row);
    const [inherited] = filter.inherited(1);
    logRatios.push(atoms.map((atom) => Math.log(measured[row] / (inherited + atom))));
  }
  const surprise = (logSpread: number): number => {
    const precision = Math.exp(-2 * logSpread);
    const constant =
      law === 'gamma'
        ? precision * Math.log(precision) - logGamma(precision)
        : -logSpread - 0.5 * Math.log(2 * Math.PI);
    let total = 0;
    for (const row of logRatios) {
      let density = 0;
      for (const x of row) {
        density += Math.exp(
          constant + precision * (law === 'gamma' ? x - Math.exp(x) : -0.5 * (x + 0.5 / precision) ** 2),
        );
      }
      // A row beyond the last quantile is a large jump, and says nothing of the spread.
      total -= Math.log(density / row.length + 0.002);
    }
    return total;
  };
  return { law, spread: Math.exp(minimizeScalar(surprise, Math.log(0.005), Math.log(2), 0.05).point) };
}

export interface ForecastPlan {
  scenarios: Scenario[];
  step: number;
  scatter: Scatter;
  /** The mean return in percent a day, where returns are wanted. */
  drift?: number;
}

/** Filters each scenario's state up to the origin and simulates on. Every part of a draw is at least 0. */
export function createForecaster({
  scenarios,
  step,
  scatter,
  drift,
}: ForecastPlan): (measured: Float64Array, request: SeriesRequest) => SeriesPrediction {
  const filters = scenarios.map((scenario) => new StateFilter(scenario, step));
  const futures = scenarios.map((scenario) => new FreshJumps(scenario, step));
  return (measured, { horizon, drawCount, random }) => {
    const mean = new Float64Array(horizon);
    const draws = emptyPaths(horizon, drawCount);
    const returns = drift === undefined ? undefined : emptyPaths(horizon, drawCount);
    filters.forEach((filter, index) => {
      filter.follow(measured);
      const inherited = filter.inherited(horizon);
      const future = futures[index];
      for (let k = 0; k < horizon; k++)
        mean[k] += (inherited[k] + filter.fresh(k) + scenarios[index].jumpVariance) / filters.length;
      for (let draw = index; draw < drawCount; draw += filters.length) {
        future.restart(random);
        for (let k = 0; k < horizon; k++) {
          const variance = inherited[k] + future.next(random);
          const scattered = variance * drawScatter(scatter, random);
          draws[k][draw] = scattered + future.priceSquares / step;
          if (!returns) continue;
          // A gamma factor is the return's own square, so it must not widen the return again.
          const diffusion = Math.sqrt((scatter.law === 'gamma' ? variance : scattered) * step) * random.normal();
          returns[k][draw] = (drift ?? 0) * step + diffusion + future.priceMove;
        }
      }
    });
    return { by: 'step', mean, draws, ...(returns && { returns }) };
  };
}
