import { finite, mean, quantile, sorted, variance } from '../numeric/statistics.ts';
import type { FutureSteps, MarketHistory } from './history.ts';

/** The share of variance that recurs with the time of day and the weekday. The factors average 1 over the week. */
export interface Periodicity {
  /** 1 for a history without slots, whose pattern is the weekday's alone. */
  slotsPerDay: number;
  /** False where the data were too short to tell the weekdays apart. */
  weekly: boolean;
  /** Seven days of `slotsPerDay` factors, from Monday. */
  factors: Float64Array;
}

/** `paper` is Anzarut and Mena's sample mean (C.3). `shrunk` keeps only what stands out of its estimation noise. */
export type PeriodicityMethod = 'shrunk' | 'paper';

/** Variances in rows of one day, NaN where missing. */
interface Grid {
  values: Float64Array;
  weekdays: Float64Array;
  width: number;
}

/** An estimate and its sampling variance. */
interface Estimate {
  value: number;
  noise: number;
}

const WEEKDAYS = [0, 1, 2, 3, 4, 5, 6];
const DAYS_FOR_WEEKLY = 60;
const LEAST_CELL_COUNT = 3;
const CLEAR_DEVIATIONS = 4;
const LEAST_FACTOR = 0.01;
// One slot may count for this many times its expected value, so that a single event does not become a pattern.
const RATIO_CAP = 12;

export function periodicFactor(periodicity: Periodicity, weekday: number, slot: number): number {
  return periodicity.factors[weekday * periodicity.slotsPerDay + slot];
}

/** The factor of each row of a history's slots, or of each future step. */
export function periodicFactors(periodicity: Periodicity, rows: Pick<FutureSteps, 'weekday' | 'slot'>): Float64Array {
  return rows.weekday.map((weekday, i) => periodicFactor(periodicity, weekday, rows.slot[i]));
}

/** Each day's mean once `shape` is divided out; NaN for a day with under half its slots. */
function dayLevels({ values, weekdays, width }: Grid, shape: Float64Array): Float64Array {
  return weekdays.map((_, day) => {
    let total = 0;
    let count = 0;
    for (let slot = 0; slot < width; slot++) {
      const value = values[day * width + slot];
      if (Number.isNaN(value)) continue;
      total += value / shape[slot];
      count++;
    }
    return total > 0 && count >= Math.min(width / 2, 12) ? total / count : NaN;
  });
}

/** One slot's ratios to its day's level, on every day or on one weekday. */
function ratiosAt(grid: Grid, levels: Float64Array, slot: number, weekday?: number): Float64Array {
  const ratios = new Float64Array(levels.length);
  let count = 0;
  for (let day = 0; day < levels.length; day++) {
    if (weekday !== undefined && grid.weekdays[day] !== weekday) continue;
    const ratio = grid.values[day * grid.width + slot] / levels[day];
    if (!Number.isNaN(ratio)) ratios[count++] = ratio;
  }
  return ratios.subarray(0, count);
}

/** The mean of ratios to `expected`, capped; 1 where they are too few. */
function cappedMean(ratios: Float64Array, expected: number): Estimate {
  if (ratios.length < LEAST_CELL_COUNT) return { value: 1, noise: NaN };
  const capped = ratios.map((ratio) => Math.min(RATIO_CAP, ratio / expected));
  return { value: mean(capped), noise: variance(capped) / capped.length };
}

/**
 * Pulls estimates towards 1 by the share of their spread that is noise (positive-part James-Stein). One that stands far
 * out, such as a weekly announcement, is kept as it is and does not vouch for the others.
 */
function shrink(estimates: Estimate[]): number[] {
  const standsOut = ({ value, noise }: Estimate): boolean =>
    Math.abs(value - 1) * Math.min(1, value) > CLEAR_DEVIATIONS * Math.sqrt(noise);
  const doubtful = estimates.filter((estimate) => !Number.isNaN(estimate.noise) && !standsOut(estimate));
  const spread = doubtful.reduce((total, { value }) => total + (value - 1) ** 2, 0);
  const noise = doubtful.reduce((total, estimate) => total + estimate.noise, 0);
  const weight = spread > noise ? 1 - noise / spread : 0;
  return estimates.map((estimate) => (standsOut(estimate) ? estimate.value : 1 + weight * (estimate.value - 1)));
}

/**
 * The two-way model "slot = day's level x shape", by alternating means (the gamma quasi-likelihood, which missing slots
 * do not bias). Each slot then moves to its neighbours' level as far as noise explains the gap, which spares news spikes.
 */
function dailyShape(grid: Grid): Float64Array {
  let shape = new Float64Array(grid.width).fill(1);
  const logNoise = new Float64Array(grid.width);
  for (let round = 0; round < 3; round++) {
    const levels = dayLevels(grid, shape);
    shape = shape.map((factor, slot) => {
      const { value, noise } = cappedMean(ratiosAt(grid, levels, slot), factor);
      logNoise[slot] = noise / value ** 2;
      return Math.max(LEAST_FACTOR, factor * value);
    });
  }
  return shape.map((factor, slot) => {
    const gap = Math.log((shape[slot - 1] * shape[slot + 1]) / factor ** 2) / 2;
    if (!(Math.abs(gap) > 0 && logNoise[slot] > 0)) return factor;
    return factor * Math.exp((2 / 3) * gap * Math.min(1, (3 * logNoise[slot]) / gap ** 2));
  });
}

/** Each weekday's level against the days around it. */
function weekdayLevels(weekdays: Float64Array, levels: Float64Array): number[] {
  const reach = new Set(weekdays).size;
  const relative = levels.map((level, day) => {
    const around = finite(levels.subarray(Math.max(0, day - reach), day + reach + 1));
    return level / mean(around);
  });
  const centre = mean(finite(relative));
  const on = (weekday: number): Float64Array => finite(relative.filter((_, day) => weekdays[day] === weekday));
  return shrink(WEEKDAYS.map((weekday) => cappedMean(on(weekday), centre)));
}

function shrunkFactors(grid: Grid, weekly: boolean): number[] {
  const shape = dailyShape(grid);
  if (!weekly) return WEEKDAYS.flatMap(() => [...shape]);
  const levels = dayLevels(grid, shape);
  const byWeekday = weekdayLevels(grid.weekdays, levels);
  return WEEKDAYS.flatMap((weekday) => {
    const cells = Array.from(shape, (factor, slot) => cappedMean(ratiosAt(grid, levels, slot, weekday), factor));
    return shrink(cells).map((departure, slot) => shape[slot] * byWeekday[weekday] * departure);
  });
}

/** C.3: the mean ratio to the day's variance, without the top tenth where a cell varies more than the whole sample. */
function paperFactors(grid: Grid, weekly: boolean): number[] {
  const flat = new Float64Array(grid.width).fill(1);
  const levels = dayLevels(grid, flat);
  const overall = variance(finite(grid.values.map((value, i) => value / levels[Math.floor(i / grid.width)])));
  const cellMean = (slot: number, weekday?: number): number => {
    const ratios = sorted(ratiosAt(grid, levels, slot, weekday));
    if (ratios.length < LEAST_CELL_COUNT) return weekday === undefined ? 1 : cellMean(slot);
    const limit = variance(ratios) > overall ? quantile(ratios, 0.9) : Infinity;
    return mean(ratios.filter((ratio) => ratio <= limit));
  };
  return WEEKDAYS.flatMap((weekday) => {
    const cells = flat.map((_, slot) => Math.max(LEAST_FACTOR, cellMean(slot, weekly ? weekday : undefined)));
    const level = mean(cells);
    return Array.from(cells, (cell) => cell / level);
  });
}

/** The pattern of the jump-free variance on the history's finished days (Anzarut and Mena, equation 10). */
export function estimatePeriodicity(history: MarketHistory, method: PeriodicityMethod = 'shrunk'): Periodicity {
  const { days, slots } = history;
  const width = slots ? history.slotsPerDay : 1;
  const values = (slots ?? days).continuous.subarray(0, days.time.length * width);
  const weekly = history.dated && days.time.length >= DAYS_FOR_WEEKLY;
  const estimate = method === 'paper' ? paperFactors : shrunkFactors;
  const raw = Float64Array.from(estimate({ values, weekdays: days.weekday, width }, weekly));
  const floored = raw.map((factor) => Math.max(LEAST_FACTOR, factor));
  const dayMeans = WEEKDAYS.map((weekday) => mean(floored.subarray(weekday * width, (weekday + 1) * width)));
  const level = mean(days.weekday.map((weekday) => dayMeans[weekday])) || 1;
  return { slotsPerDay: width, weekly, factors: floored.map((factor) => factor / level) };
}
