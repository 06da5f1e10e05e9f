import { scratch } from '../numeric/scratch.ts';
import type { RandomStream } from '../random/stream.ts';
import type { Target } from './model.ts';
import type { SeriesPrediction, SeriesRequest } from './series-model.ts';

/** What a model that forecasts each target by itself knows of one target at one origin. */
export interface DirectForecast {
  mean: number;
  /** Errors are read this many origins later, so that targets which share a solution do not share their noise. */
  shift: number;
  /** Only called when draws are wanted. */
  spread(): {
    /** What was observed over what was forecast, at each past origin in order. NaN where nothing was observed. */
    ratios: Float64Array;
    /** What those ratios multiply. */
    centre: number;
    /** The standard error of its log. */
    standardError: number;
  };
}

const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

/** Running totals, so that totals[end] - totals[start] sums rows [start, end). */
export function runningTotals(values: Float64Array): Float64Array {
  const totals = new Float64Array(values.length + 1);
  for (let row = 0; row < values.length; row++) totals[row + 1] = totals[row] + values[row];
  return totals;
}

/** The mean of a target's observed values from each origin `firstOrigin`, ... that has them all behind it; NaN if none. */
export function targetAverages(observed: Float64Array, { first, last }: Target, firstOrigin: number): Float64Array {
  if (first === last) return observed.subarray(firstOrigin + last - 1);
  const averages = new Float64Array(observed.length - last + 1 - firstOrigin);
  const start = firstOrigin + first - 1;
  const width = last - first + 1;
  let total = 0;
  let count = 0;
  for (let row = start; row < observed.length; row++) {
    total += observed[row] || 0;
    count += Number(observed[row] >= 0);
    const oldest = row - width + 1;
    if (oldest < start) continue;
    averages[oldest - start] = count > 0 ? Math.max(0, total) / count : NaN;
    total -= observed[oldest] || 0;
    count -= Number(observed[oldest] >= 0);
  }
  return averages;
}

/** Later targets share solutions, on a grid 10% apart. */
const LAST_EXACT_START = 32;

/**
 * Solves each target once. A far one, or one that would use up more than half the `originCount` past origins, borrows
 * the solution of the same target `shift` steps earlier.
 */
export function solvedByTarget<Solution>(
  originCount: number,
  solve: (target: Target) => Solution,
): (target: Target) => { solution: Solution; shift: number } {
  const reach = Math.max(1, Math.floor(originCount / 2));
  const solutions = new Map<number, Solution>();
  return (target) => {
    const width = target.last - target.first;
    const onGrid = Math.floor(
      LAST_EXACT_START * 1.1 ** Math.floor(Math.log(target.first / LAST_EXACT_START) / Math.log(1.1)),
    );
    const last = Math.min(reach, target.first > LAST_EXACT_START ? onGrid + width : target.last);
    const first = Math.max(1, last - width);
    const solution = solutions.get(first * reach + last) ?? solve({ first, last });
    solutions.set(first * reach + last, solution);
    return { solution, shift: target.last - last };
  };
}

/** Evenly spread picks among the origins that have a ratio. Any run of them is as good a sample as the whole. */
function pickOrigins(ratios: Float64Array, originCount: number, drawCount: number, random: RandomStream): Int32Array {
  const usable = new Int32Array(originCount);
  let count = 0;
  for (let origin = 0; origin < originCount; origin++) if (ratios[origin] >= 0) usable[count++] = origin;
  const picks = new Int32Array(drawCount);
  let position = random.uniform();
  for (let i = 0; i < drawCount; i++) {
    position += position + GOLDEN_SHARE < 1 ? GOLDEN_SHARE : GOLDEN_SHARE - 1;
    picks[i] = usable[Math.floor(position * count)];
  }
  return picks;
}

/**
 * Draw i takes every target's error from one past origin, so the draws join up into paths that have really happened.
 * A normal error in the log of the forecast stands for the uncertainty of the parameters.
 */
export function drawDirectly(forecasts: DirectForecast[], { drawCount, random }: SeriesRequest): SeriesPrediction {
  const mean = Float64Array.from(forecasts, (forecast) => forecast.mean);
  if (drawCount === 0) return { by: 'target', mean, draws: forecasts.map(() => new Float64Array(0)) };
  const spreads = forecasts.map((forecast) => forecast.spread());
  const originCount = spreads.reduce((least, { ratios }) => Math.min(least, ratios.length), Infinity);
  const picks = pickOrigins(spreads[0].ratios, originCount, drawCount, random);
  const normals = random.fillNormal(scratch(drawCount));
  const errors = scratch(drawCount);
  const draws = spreads.map(({ ratios, centre, standardError }, target) => {
    const shift = forecasts[target].shift % ratios.length;
    if (standardError !== spreads[target - 1]?.standardError)
      for (let i = 0; i < drawCount; i++) errors[i] = Math.exp(standardError * (normals[i] - standardError / 2));
    const values = scratch(drawCount);
    for (let i = 0; i < drawCount; i++) {
      const origin = picks[i] + shift;
      const ratio = ratios[origin < ratios.length ? origin : origin - ratios.length];
      values[i] = centre * (ratio >= 0 ? ratio : 1) * errors[i];
    }
    return values;
  });
  return { by: 'target', mean, draws };
}
