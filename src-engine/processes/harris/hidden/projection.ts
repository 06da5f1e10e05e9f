import { dot } from '../../../numeric/least-squares.ts';
import { sum } from '../../../numeric/statistics.ts';
import { categoricalSampler } from '../../../random/categorical.ts';
import { drawGamma } from '../../../random/gamma.ts';
import type { RandomStream } from '../../../random/stream.ts';
import type { Observations } from './emissions.ts';
import { HarrisFilter } from './filter.ts';
import { type Lattice, logsOf } from './lattice.ts';
import type { HiddenParameters } from './parameters.ts';
import { expectedNext, nextRung } from './slow-level.ts';

/** Fills in one future: each step's spot variance, bursts included, and its noisy measure. */
export type FutureSimulator = (spot: Float64Array, measured: Float64Array, random: RandomStream) => void;

/** A filter, with what it implies about the steps to come. */
export class StateProjection {
  readonly parameters: HiddenParameters;
  readonly filter: HarrisFilter;
  /** The values that each factor can take. */
  readonly fastValues: Float64Array;
  readonly slowValues: Float64Array;

  private readonly fastMean: number;
  /** Entry h holds, for each rung, the slow level that is expected h steps later. It grows as far as it is asked for. */
  private readonly slowAhead: Float64Array[];

  constructor(lattice: Lattice, parameters: HiddenParameters, stepsPerDay: number) {
    this.parameters = parameters;
    this.filter = new HarrisFilter(lattice, parameters, stepsPerDay);
    this.fastValues = logsOf(lattice.fast, lattice.binWidth).map((log) => Math.exp(lattice.origin + log));
    this.slowValues = logsOf(lattice.slow, lattice.binWidth).map(Math.exp);
    this.fastMean = dot(this.fastValues, this.filter.state.weights) / sum(this.filter.state.weights);
    this.slowAhead = [this.slowValues];
  }

  /** The expected spot variance at each of the next `horizon` steps, when the fast factor has stayed or been renewed. */
  expected(horizon: number): Float64Array {
    const { fastValues, slowValues, slowAhead } = this;
    const { ladder, state } = this.filter;
    const { masses, total, stay } = state;
    const width = fastValues.length;
    const ifStayed = slowValues.map((_, rung) => dot(fastValues, masses, rung * width) / total);
    const ifRenewed = slowValues.map(
      (_, rung) => (this.fastMean * sum(masses.subarray(rung * width, (rung + 1) * width))) / total,
    );
    const expected = new Float64Array(horizon);
    for (let step = 0, stayed = stay; step < horizon; step++, stayed *= stay) {
      const slow = (slowAhead[step + 1] ??= expectedNext(ladder, slowAhead[step]));
      expected[step] = stayed * dot(slow, ifStayed) + (1 - stayed) * dot(slow, ifRenewed);
    }
    return expected;
  }

  /** Draws futures from the filter's present state. `relativeCounts` gives each step's returns over the usual number. */
  simulator(relativeCounts: Float64Array): FutureSimulator {
    const { fastValues, slowValues } = this;
    const { ladder } = this.filter;
    const { masses, weights, stay } = this.filter.state;
    const { samplingShape, burstShape } = this.parameters.noise;
    const [drawState, drawLevel] = [masses, weights].map(categoricalSampler);
    return (spot, measured, random) => {
      const state = drawState(random);
      let level = state % fastValues.length;
      let rung = Math.floor(state / fastValues.length);
      for (let step = 0; step < spot.length; step++) {
        if (random.uniform() > stay) level = drawLevel(random);
        if (slowValues.length > 1) rung = nextRung(ladder, rung, random);
        const shape = samplingShape * relativeCounts[step];
        spot[step] = (fastValues[level] * slowValues[rung] * (burstShape - 1)) / drawGamma(random, burstShape);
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
  const projection = new StateProjection(lattice, parameters, stepsPerDay);
  return Float64Array.from(observations.offsets, (_, step) => {
    const [expected] = projection.expected(1);
    projection.filter.advance(observations, step, step + 1);
    return expected;
  });
}
