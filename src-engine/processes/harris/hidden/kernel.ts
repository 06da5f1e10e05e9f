import { type SimdInstance, simdInstance } from '../../../numeric/simd/instantiate.ts';
import { CLASS_COUNT, type EmissionTables, entryAt, type Observations } from './emissions.ts';
import { FILTER_BASE64 } from './filter-binary.ts';

/** All that a step of the filter reads and writes. */
export interface FilterState {
  /** The law of the state given the measures so far, times `total`: one row of fast levels for each rung. */
  masses: Float64Array;
  total: number;
  weights: Float64Array;
  /** The probability that the fast factor does not jump in a step. */
  stay: number;
  /** Four numbers a rung: the shares that arrive from below, stay and arrive from above, and its row's sum. */
  rungs: Float64Array;
  /** Bins between rungs. */
  rungStride: number;
  tables: EmissionTables;
}

/** Takes in at most BLOCK_LENGTH observations, and gives their log density given those before. */
export type FilterKernel = (state: FilterState, block: Observations) => number;

export const BLOCK_LENGTH = 8192;

/** For runtimes without WebAssembly SIMD. */
export const plainKernel: FilterKernel = (state, { offsets, classes }) => {
  const { masses, weights, stay, rungs, rungStride, tables } = state;
  const width = weights.length;
  const below = new Float64Array(width);
  return offsets.reduce((logLikelihood, offset, step) => {
    const table = tables.of(classes[step]);
    const [kept, renewal] = [stay / state.total, (1 - stay) / state.total];
    let [total, belowSum] = [0, 0];
    for (let rung = 0; 4 * rung < rungs.length; rung++) {
      const [rising, staying, falling, ownSum] = rungs.subarray(4 * rung, 4 * rung + 4);
      const renewed = renewal * (rising * belowSum + staying * ownSum + falling * (rungs[4 * rung + 7] ?? 0));
      const entry = entryAt(offset + rung * rungStride, tables.phaseLength);
      let rowSum = 0;
      for (let level = 0, at = rung * width; level < width; level++, at++) {
        const moved = rising * below[level] + staying * masses[at] + (falling > 0 ? falling * masses[at + width] : 0);
        below[level] = masses[at];
        rowSum += masses[at] = (kept * moved + renewed * weights[level]) * table[entry + level];
      }
      total += rungs[4 * rung + 3] = rowSum;
      belowSum = ownSum;
    }
    state.total = total;
    return logLikelihood + Math.log(total);
  }, 0);
};

/** One memory serves all filters in turn. Its regions start at these indices of doubles; the state's follow. */
const TOTALS = 0;
const OFFSETS = TOTALS + BLOCK_LENGTH + 2;
const CLASSES = OFFSETS + BLOCK_LENGTH / 2;
const MASSES = CLASSES + BLOCK_LENGTH / 8;
let instance: SimdInstance | null | undefined;

export const simdKernel: FilterKernel = (state, block) => {
  const { masses, weights, rungs, tables } = state;
  const { offsets, classes } = block;
  const width = weights.length;
  const rungsAt = MASSES + masses.length + width;
  const weightsAt = rungsAt + rungs.length + 4;
  const belowAt = weightsAt + width;
  const tablesAt = belowAt + width;
  const tableLength = 4 * tables.phaseLength;
  const bytes = 8 * (tablesAt + CLASS_COUNT * tableLength);
  if (instance === undefined || (instance && instance.buffer.byteLength < bytes)) {
    instance = simdInstance(FILTER_BASE64, 2 * bytes);
  }
  if (!instance) return plainKernel(state, block);

  const { buffer, exports } = instance;
  const memory = new Float64Array(buffer).fill(0, MASSES, tablesAt);
  memory.set(masses, MASSES);
  memory.set(rungs, rungsAt);
  memory.set(weights, weightsAt);
  new Int32Array(buffer, 8 * OFFSETS).set(offsets);
  new Uint8Array(buffer, 8 * CLASSES).set(classes);
  let present = 0;
  for (let step = 0; step < classes.length; step++) present |= 1 << classes[step];
  for (let each = 0; present >> each > 0; each++) {
    if (present & (1 << each)) memory.set(tables.of(each), tablesAt + each * tableLength);
  }

  const advance = rungs.length === 4 ? exports.advanceSingle : exports.advanceLadder;
  advance(
    8 * MASSES,
    8 * weightsAt,
    width,
    state.stay,
    state.total,
    8 * tablesAt,
    tables.phaseLength,
    8 * OFFSETS,
    8 * CLASSES,
    8 * TOTALS,
    offsets.length,
    8 * rungsAt,
    rungs.length / 4,
    state.rungStride,
    8 * belowAt,
  );
  masses.set(memory.subarray(MASSES, MASSES + masses.length));
  rungs.set(memory.subarray(rungsAt, rungsAt + rungs.length));
  const totals = memory.subarray(TOTALS + 1, TOTALS + 2 + memory[TOTALS]);
  const logLikelihood = totals.reduce((log, total) => log + Math.log(total), -Math.log(state.total));
  state.total = totals[totals.length - 1];
  return logLikelihood;
};
