import { mean } from '../../numeric/statistics.ts';
import { bipowerVariation, realizedVariance } from './realized.ts';
import type { SlotReturns } from './slot-returns.ts';

/**
 * Takes the days in order. Gives, for each return, how much of its square was a jump: 0 for most. A return is judged
 * from its own slot and those before it.
 */
export type JumpDetector = (day: SlotReturns) => Float64Array;

const LEVEL_MEMORY = 60; // returns
const PATTERN_MEMORY = 60; // days
const WARM_UP = 20; // returns
const LEAST_PRODUCTS = 4;

/** The bipower variance of one return, from the products in [start, end) that leave return `skipped` out. */
function varianceAround(values: Float64Array, start: number, end: number, skipped: number): number {
  let total = 0;
  let count = 0;
  for (let i = start + 1; i < end; i++) {
    if (i === skipped || i === skipped + 1) continue;
    total += Math.abs(values[i] * values[i - 1]);
    count++;
  }
  return count < LEAST_PRODUCTS ? 0 : ((Math.PI / 2) * total) / count;
}

/** Moves each slot's factor towards the day's own, as a running mean. */
function learnPattern(pattern: Float64Array, dayCount: number, day: SlotReturns, excess: Float64Array): void {
  const squares = day.values.map((value, i) => (value * value - excess[i]) / day.steps[i]);
  const level = mean(squares);
  for (let slot = 0; slot < pattern.length; slot++) {
    const ratio = mean(squares.subarray(day.starts[slot], day.starts[slot + 1])) / level;
    if (ratio > 0) pattern[slot] += (ratio - pattern[slot]) / Math.min(dayCount + 2, PATTERN_MEMORY);
  }
}

/**
 * After Lee and Mykland (2008), with the time of day allowed for as in Boudt, Croux and Laurent (2011): a jump is a
 * return beyond sqrt(2 ln n) + 2 local standard deviations, for n returns a day. The local variance is the bipower
 * variation of the recent past or of the rest of the slot, whichever is larger, so that a burst is not a row of jumps.
 */
export function localJumpDetector(slotsPerDay: number, returnsPerDay: number): JumpDetector {
  const squaredLimit = (Math.sqrt(2 * Math.log(Math.max(2, returnsPerDay))) + 2) ** 2;
  const pattern = new Float64Array(slotsPerDay).fill(1);
  // Where most returns are zero bipower variation is too, so the mean size of the others sets a floor.
  const recent = { product: 0, move: 0, size: 0, count: 0, moveCount: 0, days: 0 };
  const remember = (size: number): void => {
    recent.product += (size * recent.size - recent.product) / Math.min(++recent.count, LEVEL_MEMORY);
    if (size > 0) recent.move += (size - recent.move) / Math.min(++recent.moveCount, LEVEL_MEMORY);
    recent.size = size;
  };
  return (day) => {
    const { values, steps, starts } = day;
    const excess = new Float64Array(values.length);
    for (let slot = 0; slot < slotsPerDay; slot++) {
      for (let i = starts[slot]; i < starts[slot + 1]; i++) {
        const square = values[i] * values[i];
        const factor = pattern[slot] * steps[i];
        let local = factor * Math.max((Math.PI / 2) * recent.product, recent.move * recent.move);
        if (recent.moveCount >= WARM_UP && square > squaredLimit * local) {
          local = Math.max(local, varianceAround(values, starts[slot], starts[slot + 1], i));
          if (square > squaredLimit * local) excess[i] = square - local;
        }
        remember(Math.sqrt((square - excess[i] / 2) / factor));
      }
    }
    learnPattern(pattern, ++recent.days, day, excess);
    return excess;
  };
}

const TOP_SHARE = 0.001;
const PASSES = 2;
const LEAST_SLOTS = 100;
const MOST_LEADERS = 2000;

/** Tells of each value in turn whether it is in the top 0.1% of those so far. */
function topShareTest(): (value: number) => boolean {
  const leaders: number[] = [];
  let seen = 0;
  return (value) => {
    let rank = leaders.length;
    if (rank < MOST_LEADERS || value > leaders[rank - 1]) {
      while (rank > 0 && leaders[rank - 1] < value * (1 - 1e-9)) rank--;
      leaders.splice(rank, 0, value);
      leaders.length = Math.min(leaders.length, MOST_LEADERS);
    }
    return ++seen >= LEAST_SLOTS && value > 0 && rank < Math.min(MOST_LEADERS, TOP_SHARE * seen);
  };
}

/**
 * Anzarut and Mena (C.2): in the 0.1% of slots where realized variance most exceeds bipower variation, the return
 * farthest from the slot's mean is a jump; then once more without it. The ranking is among the slots so far.
 */
export function paperJumpDetector(): JumpDetector {
  const passes = Array.from({ length: PASSES }, topShareTest);
  return ({ values, starts }) => {
    const excess = new Float64Array(values.length);
    for (let slot = 0; slot + 1 < starts.length; slot++) {
      const all = values.subarray(starts[slot], starts[slot + 1]);
      const slotExcess = excess.subarray(starts[slot], starts[slot + 1]);
      let rest = all;
      for (const isTop of passes) {
        if (rest.length < 3 || !isTop(Math.max(0, realizedVariance(rest) - bipowerVariation(rest)))) continue;
        const centre = mean(rest);
        const distances = all.map((value, i) => (slotExcess[i] > 0 ? 0 : Math.abs(value - centre)));
        const farthest = distances.indexOf(Math.max(...distances));
        rest = all.filter((_, i) => i !== farthest && slotExcess[i] === 0);
        slotExcess[farthest] = Math.max(0, all[farthest] ** 2 - realizedVariance(rest) / rest.length);
      }
    }
    return excess;
  };
}
