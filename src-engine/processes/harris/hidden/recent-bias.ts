import digamma from '@stdlib/math-base-special-digamma';
import { dot } from '../../../numeric/least-squares.ts';
import { sum } from '../../../numeric/statistics.ts';
import { observationsOf } from './emissions.ts';
import { HarrisFilter } from './filter.ts';
import { type Lattice, logsOf, type Measures } from './lattice.ts';
import type { HiddenDesign, HiddenParameters } from './parameters.ts';

/** In measured steps. The average's own noise is then 6% of one step's error. */
const HALF_LIFE = 100;
const KEPT = 0.5 ** (1 / HALF_LIFE);
/** The half-life of the correction over the forecast's horizon. */
const FADING_DAYS = 3;
/** In logs. One wild measure says little about the level. */
const LARGEST_ERROR = 4;

/**
 * How far the measures have lately run above or below a Harris filter's forecasts. The process returns to the same law
 * Q at every jump, while a market stays calm or turbulent for weeks, and the forecasts then err to one side throughout.
 */
export class RecentBias {
  private readonly lattice: Lattice;
  private readonly parameters: HiddenParameters;
  private readonly usualCount: number;
  private readonly filter: HarrisFilter;
  private readonly logLevels: Float64Array;
  /** The mean log of a fresh level, and of the bursts' factor. */
  private readonly freshLog: number;
  private readonly burstLog: number;
  private readonly fading: number;
  private meanError = 0;

  /** The lattice has no slow level. */
  constructor(lattice: Lattice, parameters: HiddenParameters, { stepsPerDay, usualCount }: HiddenDesign) {
    this.lattice = lattice;
    this.parameters = parameters;
    this.usualCount = usualCount;
    this.fading = 0.5 ** (1 / (FADING_DAYS * stepsPerDay));
    this.filter = new HarrisFilter(lattice, parameters, stepsPerDay);
    this.logLevels = logsOf(lattice.fast, lattice.binWidth).map((log) => lattice.origin + log);
    const { weights } = this.filter.state;
    const { burstShape } = parameters.noise;
    this.freshLog = dot(this.logLevels, weights) / sum(weights);
    this.burstLog = Math.log(burstShape - 1) - digamma(burstShape);
  }

  /** What the forecast of each of the next `count` steps is to be multiplied by. */
  factors(count: number): Float64Array {
    return Float64Array.from({ length: count }, (_, step) => Math.exp(this.meanError * this.fading ** step));
  }

  /** Takes in the next measures, and averages the errors of their logs with exponential weights. */
  advance(measures: Measures): void {
    const { filter, usualCount } = this;
    const observations = observationsOf(measures, this.lattice, usualCount);
    measures.values.forEach((value, step) => {
      if (value > 0) {
        const { masses, total, stay } = filter.state;
        const shape = (this.parameters.noise.samplingShape * (measures.counts[step] || usualCount)) / usualCount;
        const level = (stay * dot(this.logLevels, masses)) / total + (1 - stay) * this.freshLog;
        const error = Math.log(value) - (level + this.burstLog + digamma(shape) - Math.log(shape));
        this.meanError = KEPT * this.meanError + (1 - KEPT) * Math.max(-LARGEST_ERROR, Math.min(LARGEST_ERROR, error));
      }
      filter.advance(observations, step, step + 1);
    });
  }
}
