import { besselExponent, besselIntegrand } from '../../../numeric/bessel-k.ts';
import type { Gig } from '../../../numeric/gig.ts';
import { mean, median, quantile, sorted } from '../../../numeric/statistics.ts';
import type { HiddenDesign } from './parameters.ts';
import { RUNG } from './slow-level.ts';

/** Variances in percent squared per day, each with the number of returns it sums. Only positive values inform the filter. */
export interface Measures {
  values: Float64Array;
  counts: Float64Array;
}

/** Evenly spaced logs of a factor, in bins: `first`, `first + stride`, and so on. */
export interface Levels {
  first: number;
  stride: number;
  count: number;
}

/**
 * The logs of the hidden levels and of the measures lie on one lattice of narrow bins, so the density of any measure
 * given any level is an entry of one short table, and the filter needs no exponentials.
 */
export interface Lattice {
  /** The log variance at bin 0. */
  origin: number;
  binWidth: number;
  fast: Levels;
  /** The single level 1 where there is no slow factor. */
  slow: Levels;
}

const BINS_PER_LEVEL = 4;
/** The filter takes fast levels eight at a time. */
const roundedUp = (count: number): number => 8 * Math.ceil(count / 8);
/** Keeps every level reachable, and the filter clear of subnormal numbers. */
const LEAST_WEIGHT = 1e-30;
/** How far, in logs, a level may lie from the typical one. */
const GREATEST_REACH = 8;
/** The range of the fast factor's log beside a slow one. */
const FAST_SPAN = 5.8;

/** Averages of neighbouring measures over some 15 returns: noise makes a single measure of few returns far too low. */
function logLocalLevels({ values }: Measures, usualCount: number): Float64Array {
  const positive = values.filter((value) => value > 0);
  const width = Math.min(positive.length, Math.ceil(15 / usualCount));
  return positive.subarray(width - 1).map((_, i) => Math.log(mean(positive.subarray(i, i + width))));
}

export function designFor(measures: Measures, stepsPerDay: number, hasSlow: boolean): HiddenDesign {
  const usualCount = Math.max(1, median(measures.counts.filter((_, i) => measures.values[i] > 0)));
  return { stepsPerDay, usualCount, logLevel: median(logLocalLevels(measures, usualCount)), hasSlow };
}

/** `levelCount` fast levels: across the data, or about their middle if a slow factor carries the larger moves. */
export function latticeFor(measures: Measures, design: HiddenDesign, levelCount: number): Lattice {
  const origin = design.logLevel;
  const levelsFrom = (lower: number, binWidth: number): Levels => ({
    first: Math.round(lower / binWidth),
    stride: BINS_PER_LEVEL,
    count: roundedUp(levelCount),
  });
  if (design.hasSlow) {
    const stride = Math.round((RUNG * BINS_PER_LEVEL * levelCount) / FAST_SPAN);
    const binWidth = RUNG / stride;
    return {
      origin,
      binWidth,
      fast: levelsFrom(-0.4 * FAST_SPAN, binWidth),
      slow: { first: -8 * stride, stride, count: 19 },
    };
  }
  const local = sorted(logLocalLevels(measures, design.usualCount));
  const lower = Math.max(-GREATEST_REACH, quantile(local, 0.002) - origin - 1);
  const upper = Math.min(GREATEST_REACH, local[local.length - 1] - origin + 1);
  const binWidth = (upper - lower) / (levelCount - 1) / BINS_PER_LEVEL;
  return { origin, binWidth, fast: levelsFrom(lower, binWidth), slow: { first: 0, stride: 0, count: 1 } };
}

/** Room for variances some 5 times lower and 10 times higher than the lattice holds, which the future may bring. */
export function widened(lattice: Lattice): Lattice {
  const name = lattice.slow.count > 1 ? 'slow' : 'fast';
  const { first, stride, count } = lattice[name];
  const [below, above] = [1.6, 2.3].map((reach) => Math.ceil(reach / (stride * lattice.binWidth)));
  return { ...lattice, [name]: { first: first - below * stride, stride, count: roundedUp(count + below + above) } };
}

export function logsOf({ first, stride, count }: Levels, binWidth: number): Float64Array {
  return Float64Array.from({ length: count }, (_, level) => (first + level * stride) * binWidth);
}

/**
 * Q's weights on the fast levels. They are normalised over the endless lattice, so mass beyond the levels is lost, as it
 * should be: no measure is near it.
 */
export function fastWeights({ origin, binWidth, fast }: Lattice, { lambda, kappa, eta }: Gig): Float64Array {
  const integrand = besselIntegrand(lambda, kappa);
  const mode = Math.log(eta) + integrand.peak - origin;
  const spacing = fast.stride * binWidth;
  const start = fast.first * binWidth - mode;
  const nearest = start - spacing * Math.round(start / spacing);
  const top = Math.max(...[-1, 0, 1].map((node) => besselExponent(integrand, nearest + node * spacing)));
  const heightAt = (offset: number): number => Math.exp(besselExponent(integrand, offset) - top);
  let total = heightAt(nearest);
  for (const side of [-1, 1]) {
    for (let node = 1, term = 1; term > 1e-14; node++) total += term = heightAt(nearest + side * node * spacing);
  }
  return logsOf(fast, binWidth).map((log) => heightAt(log - mode) / total + LEAST_WEIGHT);
}
