/** A day's variance from its open, high, low and close, by the best measure that each bar allows. */
import { rowsWhere } from '../../numeric/rows-where.ts';
import { median } from '../../numeric/statistics.ts';
import type { Bar, BarState } from '../quality/bar-defects.ts';
import type { CleaningLog } from './cleaning-log.ts';
import { GROSS_RATIO } from './outliers.ts';
import { logReturn } from './stretch.ts';

const USUAL_RANGES = 25;
const LEAST_RANGES = 10;
const REFERENCE_ROWS = 250;
const LEAST_REFERENCE_ROWS = 60;
/** With this weight against a steady level, a squared return is as noisy as Garman and Klass's estimator: 1/√7.4. */
const WEIGHT_OF_SQUARE = 0.37;
const LEVEL_MEMORY = 12; // rows

/** Garman and Klass (1980), equation 19a. The range is widened to hold the open and close, so it is never negative. */
function garmanKlass({ open, high, low, close }: Bar): number {
  const range = logReturn(Math.min(low, open, close), Math.max(high, open, close));
  return 0.5 * range ** 2 - (2 * Math.LN2 - 1) * logReturn(open, close) ** 2;
}

/** Parkinson (1980), which needs neither the open nor the close. */
function parkinson({ high, low }: Bar): number {
  return logReturn(low, high) ** 2 / (4 * Math.LN2);
}

const MEASURES: Record<BarState, (bar: Bar) => number> = {
  sound: garmanKlass,
  staleOpen: (bar) => garmanKlass({ ...bar, open: bar.previous }),
  staleOpenOutside: parkinson,
  closeIsOpen: parkinson,
  closeOutside: parkinson,
  noRange: ({ previous, close }) => logReturn(previous, close) ** 2,
};

/**
 * Judges the open, high or low of each day in turn. It is bad if it lies beyond both the day's close and the one before
 * by over ten usual ranges and over three times the move between them, and the nearer close then stands in for it.
 */
export function barCleaner(log: CleaningLog): (bar: Bar) => Bar {
  const ranges: number[] = [];
  const isFar = (distance: number): boolean => {
    // Few prices are that far from even one of the ranges, which spares nearly all the medians.
    let isBeyondAny = false;
    for (let row = Math.max(0, ranges.length - USUAL_RANGES); row < ranges.length; row++)
      isBeyondAny ||= distance > 10 * ranges[row];
    return (
      isBeyondAny &&
      ranges.length >= LEAST_RANGES &&
      distance > 10 * median(Float64Array.from(ranges.slice(-USUAL_RANGES)))
    );
  };
  const clean = ({ date, close, previous }: Bar, was: number): number => {
    const least = Math.min(previous || close, close);
    const most = Math.max(previous || close, close);
    const now = Math.max(least, Math.min(most, was));
    if (now === was) return was;
    const distance = Math.abs(Math.log(was / now));
    if (!(distance > Math.log(GROSS_RATIO) || (distance > 3 * Math.log(most / least) && isFar(distance)))) return was;
    log.outliers.push({ time: date, was, now });
    return now;
  };
  return (bar) => {
    const open = clean(bar, bar.open);
    const high = clean(bar, bar.high);
    const low = clean(bar, bar.low);
    ranges.push(Math.log(bar.high / bar.low));
    return open === bar.open && high === bar.high && low === bar.low ? bar : { ...bar, open, high, low };
  };
}

/**
 * Gives the factor that brings a row's measure to the level of the best kind of bar that the file has in number. It is
 * the ratio of the two measures on the last 250 such bars, or on the first 250 while fewer have passed.
 */
function splicer(bars: Bar[], states: BarState[], isPlain: boolean[]): (row: number) => number {
  const rowsOf = (state: string): number[] => rowsWhere(states.length, (row) => states[row] === state && isPlain[row]);
  const base = (Object.keys(MEASURES) as BarState[]).find((state) => rowsOf(state).length >= LEAST_REFERENCE_ROWS);
  if (!base || base === 'noRange') return () => 1;
  const reference = rowsOf(base);
  const totals = new Map<BarState, number[]>();
  const sumUpTo = (state: BarState, end: number): number => {
    let total = 0;
    const sums = totals.get(state) ?? [0, ...reference.map((row) => (total += MEASURES[state](bars[row]) || 0))];
    totals.set(state, sums);
    return sums[end] - sums[Math.max(0, end - REFERENCE_ROWS)];
  };
  let passed = Math.min(REFERENCE_ROWS, reference.length);
  return (row) => {
    if (states[row] === base || states[row] === 'sound') return 1;
    while (reference[passed] < row) passed++;
    return Math.max(0.2, Math.min(2, sumUpTo(base, passed) / sumUpTo(states[row], passed) || 1));
  };
}

export interface BarSteps {
  /** The steps that the move since the close before covers, and those that the bar itself covers. */
  move: number;
  bar: number;
}

/** Each bar's variance per step; NaN where its steps are infinite, which is how a row is left out. */
export function barVariances(bars: Bar[], states: BarState[], steps: BarSteps[]): number[] {
  const factorAt = splicer(
    bars,
    states,
    steps.map(({ move, bar }) => move === 1 && bar === 1),
  );
  let [level, count] = [0, 0];
  return bars.map((bar, row) => {
    const hasRange = states[row] !== 'noRange';
    const span = hasRange ? steps[row].bar : steps[row].move;
    const measure = span === Infinity ? NaN : (factorAt(row) * MEASURES[states[row]](bar)) / span;
    if (Number.isNaN(measure)) return NaN;
    // Models take every row to be equally noisy, and the logs of bare squares lie far below those of ranges.
    const variance = hasRange || count === 0 ? measure : level + WEIGHT_OF_SQUARE * (measure - level);
    level += (measure - level) / Math.min(++count, LEVEL_MEMORY);
    return variance;
  });
}
