/** Corrects the shape of a forecast's law along its paths, and leaves its mean as it is. */
import { scratch } from '../numeric/scratch.ts';
import { sharedSorter } from '../numeric/sort-draws.ts';
import { sum } from '../numeric/statistics.ts';

/** What the distance from the median, in logs, is multiplied by below it and above it. */
export interface Stretch {
  lower: number;
  upper: number;
}

/** One stretch for the average over each of some ascending horizons. */
export interface Stretches {
  horizons: number[];
  stretches: Stretch[];
}

/** Past the last horizon that was learned, paths are corrected again at each multiple of it by this. */
const HORIZON_GROWTH = 3;
/** A stretch may take away no more than this share of what some steps add to a path. */
const LARGEST_CUT = 0.9;

/** Between two horizons, linear in the log of the step; beyond them, as at the nearer. */
export function atStep(horizons: number[], values: number[], step: number): number {
  const above = horizons.findIndex((horizon) => horizon >= step);
  if (above <= 0) return values.at(above) ?? NaN;
  const share = Math.log(step / horizons[above - 1]) / Math.log(horizons[above] / horizons[above - 1]);
  return values[above - 1] + share * (values[above] - values[above - 1]);
}

/** The draws stretched about their median, and scaled back to their mean. Their order stays. */
export function stretchDraws(draws: Float64Array, { lower, upper }: Stretch): Float64Array {
  const pivot = sharedSorter(draws.length)(draws)[draws.length >> 1];
  if (!(pivot > 0)) return draws.slice();
  const stretched = scratch(draws.length);
  for (let i = 0; i < draws.length; i++) {
    const power = draws[i] < pivot ? lower : upper;
    stretched[i] = power === 1 ? draws[i] / pivot : Math.exp(power * Math.log(draws[i] / pivot));
  }
  const scale = sum(draws) / sum(stretched);
  for (let i = 0; i < draws.length; i++) stretched[i] *= scale;
  return stretched;
}

function anchorsUpTo(horizons: number[], stepCount: number): number[] {
  const anchors = [...horizons];
  while (anchors[anchors.length - 1] < stepCount) anchors.push(HORIZON_GROWTH * anchors[anchors.length - 1]);
  return [...anchors.filter((anchor) => anchor < stepCount), stepCount];
}

/**
 * Rescales paths in place, so that their sums up to each horizon are stretched as it asks. The steps between two
 * horizons share one factor a path, so single steps and sums stay in agreement. With `signed`, the paths hold returns,
 * whose squares are summed.
 */
export function stretchPaths(paths: Float64Array[], { horizons, stretches }: Stretches, signed = false): void {
  const count = paths[0].length;
  if (count === 0 || horizons.length === 0) return;
  const [before, after] = [scratch(count), scratch(count)];
  let start = 0;
  for (const end of anchorsUpTo(horizons, paths.length)) {
    const added = scratch(count);
    for (const values of paths.slice(start, end))
      for (let i = 0; i < count; i++) added[i] += signed ? values[i] * values[i] : values[i];
    for (let i = 0; i < count; i++) before[i] += added[i];
    const side = (name: keyof Stretch) =>
      atStep(
        horizons,
        stretches.map((stretch) => stretch[name]),
        end,
      );
    const factors = stretchDraws(before, { lower: side('lower'), upper: side('upper') });
    for (let i = 0; i < count; i++) {
      const factor = added[i] > 0 ? Math.max(start === 0 ? 0 : 1 - LARGEST_CUT, (factors[i] - after[i]) / added[i]) : 1;
      after[i] += factor * added[i];
      factors[i] = signed ? Math.sqrt(factor) : factor;
    }
    for (const values of paths.slice(start, end)) for (let i = 0; i < count; i++) values[i] *= factors[i];
    start = end;
  }
}
