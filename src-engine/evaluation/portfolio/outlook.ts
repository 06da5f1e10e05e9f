/** What a book needs of one asset's forecast, with the asset's days summed into the book's. */
import { addEventVariance, type EventEffect } from '../../models/events/effects.ts';
import { drawSorter } from '../../numeric/sort-draws.ts';
import type { DayVariances } from './covariance.ts';

/** One value for each of the book's days ahead. */
export interface AssetVariances {
  total: Float64Array;
  shared: Float64Array;
}

/** Into each of the book's days go the asset's own steps up to `ends[day]`. One that gets none is the asset's holiday. */
function sumSteps(values: Float64Array, ends: Int32Array): Float64Array {
  const sums = new Float64Array(ends.length);
  for (let day = 0, step = 0; day < ends.length; day++) for (; step < ends[day]; step++) sums[day] += values[step];
  return sums;
}

export function sumMoves(moves: Float64Array[], ends: Int32Array): Float64Array[] {
  return Array.from(ends, (end, day) => {
    const sums = new Float64Array(moves[0].length);
    for (const values of moves.slice(ends[day - 1] ?? 0, end))
      for (let i = 0; i < sums.length; i++) sums[i] += values[i];
    return sums;
  });
}

/** `ordinary` holds the expected squared returns of the asset's own steps, events aside. */
export function variancesOf(ordinary: Float64Array, effects: EventEffect[], ends: Int32Array): AssetVariances {
  const [total, shared] = [effects, effects.filter(({ event }) => !event.own)].map((chosen) => {
    const expected = ordinary.slice();
    addEventVariance(expected, chosen);
    return sumSteps(expected, ends);
  });
  return { total, shared: shared.map((variance, day) => Math.min(variance, total[day])) };
}

export function variancesByDay(assets: AssetVariances[]): DayVariances[] {
  return Array.from(assets[0].total, (_, day) => ({
    total: Float64Array.from(assets, ({ total }) => total[day]),
    shared: Float64Array.from(assets, ({ shared }) => shared[day]),
  }));
}

/** Ranks thin out by this factor from each tail towards the middle. */
const RANK_GROWTH = 1.12;

function keptRanks(count: number): number[] {
  const lower = [];
  for (let rank = 0; rank < (count - 1) / 2; rank = Math.max(rank + 1, Math.floor(rank * RANK_GROWTH)))
    lower.push(rank);
  return [...lower, ...lower.map((rank) => count - 1 - rank).reverse()];
}

/**
 * A day's law of returns as about a hundred of its sorted draws, which are far cheaper to keep than all. `count` is the
 * number of draws that will be restored from them, and may be more than were made.
 */
export function condenseDraws(draws: Float64Array, count: number): Float32Array {
  // The quick sorter takes positive values, and spreads them best when they lie within one power of two.
  let shift = 0;
  for (let i = 0; i < draws.length; i++) shift = Math.max(shift, 3 * Math.abs(draws[i]));
  const shifted = new Float64Array(draws.length);
  for (let i = 0; i < draws.length; i++) shifted[i] = draws[i] + shift;
  const ascending = drawSorter(draws.length)(shifted);
  const last = draws.length - 1;
  return new Float32Array(
    keptRanks(count).map((rank) => {
      const place = Math.max(0, Math.min(last, ((rank + 0.5) * draws.length) / count - 0.5));
      const below = Math.floor(place);
      return ascending[below] + (place - below) * (ascending[Math.ceil(place)] - ascending[below]) - shift;
    }),
  );
}

/** Gives a function that restores `count` ascending draws, into an array which it uses again. */
export function drawRestorer(count: number): (condensed: Float32Array) => Float64Array {
  const ranks = keptRanks(count);
  const ascending = new Float64Array(count);
  return (condensed) => {
    for (let i = 1; i < ranks.length; i++) {
      const slope = (condensed[i] - condensed[i - 1]) / (ranks[i] - ranks[i - 1]);
      for (let rank = ranks[i - 1]; rank <= ranks[i]; rank++)
        ascending[rank] = condensed[i - 1] + slope * (rank - ranks[i - 1]);
    }
    return ascending;
  };
}
