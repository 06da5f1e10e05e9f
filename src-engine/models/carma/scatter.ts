import { minimizeScalar } from '../../numeric/minimize-scalar.ts';
import { logGamma } from '../../numeric/special.ts';
import { evenlySpaced, quantile, sorted } from '../../numeric/statistics.ts';
import { CarmaRecursion } from '../../processes/carma/path.ts';
import { drawGamma } from '../../random/gamma.ts';
import type { RandomStream } from '../../random/stream.ts';
import { FreshJumps, type Scenario } from './fresh-jumps.ts';
import { StateFilter } from './state-filter.ts';

const CALIBRATION_ROWS = 1000;
const CALIBRATION_QUANTILES = 40;

/**
 * A factor with mean 1 between the model's variance and the measured one. It stands for the measure's own noise and for
 * what the filter cannot know of the state. A measure made from very few returns is often near 0, so its factor is gamma.
 */
export interface Scatter {
  law: 'log-normal' | 'gamma';
  /** The standard deviation of the log-normal's log, or of the gamma. */
  spread: number;
}

/**
 * Successive factors. The filter would take a log-normal surprise partly for a change of state, so the same part of it
 * lingers here; without that, bands for averages over several steps are too narrow.
 */
export class ScatterPath {
  private readonly scatter: Scatter;
  private readonly gain: number[];
  private readonly lingering: CarmaRecursion;
  /** The response to one unit surprise, and from it the variance of each step's log factor over spread². */
  private readonly response: CarmaRecursion;
  private readonly variances = [1];

  constructor(scatter: Scatter, { model }: Scenario, step: number, gain: number[]) {
    this.scatter = scatter;
    this.gain = gain;
    this.lingering = new CarmaRecursion(model, step);
    this.response = new CarmaRecursion(model, step);
    this.response.state.set(gain);
  }

  /** The factor of the step `index` + 1 ahead. Index 0 starts a new path, and the rest follow in order. */
  next(index: number, random: RandomStream): number {
    const {
      scatter: { law, spread },
      lingering,
      gain,
      variances,
    } = this;
    if (law === 'gamma') return drawGamma(random, 1 / (spread * spread)) * spread * spread;
    if (index === variances.length) {
      this.response.advance();
      variances.push(variances[index - 1] + this.response.integral() ** 2);
    }
    if (index === 0) lingering.state.fill(0);
    lingering.advance();
    const surprise = random.normal();
    for (let i = 0; i < gain.length; i++) lingering.state[i] += gain[i] * surprise;
    return Math.exp(spread * (surprise + lingering.integral() - (spread * variances[index]) / 2));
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
