import { sum } from '../../../numeric/statistics.ts';
import { EmissionTables, type Observations } from './emissions.ts';
import { BLOCK_LENGTH, type FilterKernel, type FilterState, simdKernel } from './kernel.ts';
import { fastWeights, type Lattice, logsOf } from './lattice.ts';
import type { HiddenParameters } from './parameters.ts';
import { type Ladder, ladderOn } from './slow-level.ts';

/**
 * The exact filter of a hidden Harris process on a lattice. In a step the process stays with probability exp(-alpha dt)
 * or is drawn afresh (Anzarut and Mena, equation 3), and a slow level moves a rung at most: one pass over the states.
 */
export class HarrisFilter {
  readonly state: FilterState;
  readonly ladder: Ladder;
  private readonly kernel: FilterKernel;

  constructor(
    lattice: Lattice,
    { alpha, law, noise, slow }: HiddenParameters,
    stepsPerDay: number,
    kernel = simdKernel,
  ) {
    const weights = fastWeights(lattice, law);
    const total = sum(weights);
    const ladder = ladderOn(logsOf(lattice.slow, lattice.binWidth), slow);
    const { up, down } = ladder;
    const masses = new Float64Array(ladder.weights.length * weights.length);
    const rungs = new Float64Array(4 * ladder.weights.length);
    ladder.weights.forEach((share, rung) => {
      for (let level = 0; level < weights.length; level++)
        masses[rung * weights.length + level] = share * weights[level];
      rungs.set([up[rung - 1] ?? 0, 1 - up[rung] - down[rung], down[rung + 1] ?? 0, share * total], 4 * rung);
    });
    const [stay, tables] = [Math.exp(-alpha / stepsPerDay), new EmissionTables(lattice, noise)];
    this.state = { masses, total, weights, stay, rungs, rungStride: lattice.slow.stride, tables };
    this.ladder = ladder;
    this.kernel = kernel;
  }

  /** Takes in observations [start, end) and gives the log density of their logs, given those before. */
  advance({ offsets, classes }: Observations, start = 0, end = offsets.length): number {
    let logLikelihood = 0;
    for (let from = start; from < end; from += BLOCK_LENGTH) {
      const to = Math.min(end, from + BLOCK_LENGTH);
      const block = { offsets: offsets.subarray(from, to), classes: classes.subarray(from, to) };
      logLikelihood += this.kernel(this.state, block);
    }
    return logLikelihood;
  }
}
