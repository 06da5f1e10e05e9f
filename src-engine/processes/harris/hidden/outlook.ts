import { dot } from '../../../numeric/least-squares.ts';
import { sum } from '../../../numeric/statistics.ts';
import { categoricalSampler } from '../../../random/categorical.ts';
import { drawGamma } from '../../../random/gamma.ts';
import type { RandomStream } from '../../../random/stream.ts';
import type { Observations } from './emissions.ts';
import { HarrisFilter } from './filter.ts';
import { type Lattice, logsOf } from './lattice.ts';
import type { HiddenParameters } from './parameters.ts';

/** A factor's values and their stationary weights. */
export interface Factor {
  values: Float64Array;
  weights: Float64Array;
  drawLevel(random: RandomStream): number;
  mean: number;
  /** The probability of no jump in a step. */
  stay: number;
}

function factorOf(logs: Float64Array, shift: number, weights: Float64Array, stay: number): Factor {
  const values = logs.map((log) => Math.exp(log + shift));
  return { values, weights, drawLevel: categoricalSampler(weights), mean: dot(values, weights) / sum(weights), stay };
}

/** Fills in one future: each step's spot variance, bursts included, and its noisy measure. */
export type FutureSimulator = (spot: Float64Array, measured: Float64Array, random: RandomStream) => void;

/** A filter, with what it implies about the steps to come. */
export class Outlook {
  readonly parameters: HiddenParameters;
  readonly filter: HarrisFilter;
  readonly fast: Factor;
  readonly slow: Factor;

  constructor(lattice: Lattice, parameters: HiddenParameters, stepsPerDay: number) {
    const filter = new HarrisFilter(lattice, parameters, stepsPerDay);
    this.parameters = parameters;
    this.filter = filter;
    this.fast = factorOf(logsOf(lattice.fast, lattice.binWidth), lattice.origin, filter.fastWeights, filter.fastStay);
    this.slow = factorOf(logsOf(lattice.slow, lattice.binWidth), 0, filter.slowWeights, filter.slowStay);
  }

  /** The expected spot variance at each of the next `horizon` steps: each factor has either stayed or been renewed. */
  expected(horizon: number): Float64Array {
    const { fast, slow } = this;
    const { masses, total } = this.filter;
    let [fastNow, slowNow, productNow] = [0, 0, 0];
    for (let row = 0, state = 0; row < slow.values.length; row++) {
      let [mass, moment] = [0, 0];
      for (let level = 0; level < fast.values.length; level++, state++) {
        mass += masses[state];
        moment += masses[state] * fast.values[level];
      }
      fastNow += moment / total;
      slowNow += (slow.values[row] * mass) / total;
      productNow += (slow.values[row] * moment) / total;
    }
    const expected = new Float64Array(horizon);
    for (let step = 0, fastKept = 1, slowKept = 1; step < horizon; step++) {
      fastKept *= fast.stay;
      slowKept *= slow.stay;
      expected[step] =
        slowKept * (fastKept * productNow + (1 - fastKept) * fast.mean * slowNow) +
        (1 - slowKept) * slow.mean * (fastKept * fastNow + (1 - fastKept) * fast.mean);
    }
    return expected;
  }

  /** Draws futures from the filter's present state. `relativeCounts` gives each step's returns over the usual number. */
  simulator(relativeCounts: Float64Array): FutureSimulator {
    const { fast, slow } = this;
    const { samplingShape, burstShape } = this.parameters.noise;
    const drawState = categoricalSampler(this.filter.masses);
    return (spot, measured, random) => {
      const state = drawState(random);
      let fastValue = fast.values[state % fast.values.length];
      let slowValue = slow.values[Math.floor(state / fast.values.length)];
      for (let step = 0; step < spot.length; step++) {
        if (random.uniform() > fast.stay) fastValue = fast.values[fast.drawLevel(random)];
        if (random.uniform() > slow.stay) slowValue = slow.values[slow.drawLevel(random)];
        const shape = samplingShape * relativeCounts[step];
        spot[step] = (fastValue * slowValue * (burstShape - 1)) / drawGamma(random, burstShape);
        measured[step] = (spot[step] * drawGamma(random, shape)) / shape;
      }
    };
  }
}

/** Each step's spot variance as expected from the observations before it. */
export function followLevels(
  lattice: Lattice,
  parameters: HiddenParameters,
  stepsPerDay: number,
  observations: Observations,
): Float64Array {
  const outlook = new Outlook(lattice, parameters, stepsPerDay);
  return Float64Array.from(observations.offsets, (_, step) => {
    const [expected] = outlook.expected(1);
    outlook.filter.advance(observations, step, step + 1);
    return expected;
  });
}
