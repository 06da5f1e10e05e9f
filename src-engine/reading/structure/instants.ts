import { DAY, fileClock, HOUR, MINUTE, weekdayOf } from '../../market/zone.ts';
import { type Positions, searchTime, shiftTimes } from '../rows.ts';

/**
 * Turns ascending local times into instants, in place. `positionOf` is where each row stood in the file: when the
 * clocks go back, only that tells the first pass through an hour from the second.
 */
export function localToInstants(time: Float64Array, zone: string, positionOf: Positions, mayTie: boolean): void {
  if (zone === 'UTC') return;
  const clock = fileClock(zone);
  const offsetAt = (local: number) => local - clock.toInstant(local);
  for (let start = 0, end: number; start < time.length; start = end) {
    const date = Math.floor(time[start] / DAY) * DAY;
    end = start + searchTime(time.subarray(start), date + DAY);
    const offset = offsetAt(date - 2 * HOUR);
    if (offset === offsetAt(date + DAY + 2 * HOUR)) {
      shiftTimes(time.subarray(start, end), -offset);
      continue;
    }
    const rows = Uint32Array.from({ length: end - start }, (_, index) => start + index);
    rows.sort((a, b) => positionOf(a) - positionOf(b));
    let previous = -Infinity;
    for (const row of rows) previous = time[row] = clock.toInstant(time[row], previous + (mayTie ? 0 : 1));
  }
}

/**
 * Moves daily stamps to 00:00 of their dates, in place, and tells whether that is the day after. `offset` is the file's
 * own. A bar stamped with the evening on which it starts shows itself by rows on Sundays and none on Fridays. No
 * day starts at 23:59, nor at the 15:20 close of a market that trades from Sunday to Thursday.
 */
export function stampsToDates(time: Float64Array, offset: number): boolean {
  const counts = new Array<number>(7).fill(0);
  const mayStartDay = (local: number) => local % DAY !== 0 && local % (30 * MINUTE) === 0;
  for (const stamp of time) if (mayStartDay(stamp + offset)) counts[weekdayOf(stamp + offset)]++;
  const isEve = counts[6] > 0.1 * time.length && counts[4] + counts[5] < 0.2 * counts[6];
  for (let row = 0; row < time.length; row++) {
    const local = time[row] + offset;
    time[row] = (isEve ? Math.ceil(local / DAY) : Math.floor(local / DAY)) * DAY;
  }
  return isEve;
}

/** Some files end a bar at 09:34:59 or 09:34:59.999. Moves such stamps to 09:35:00, and tells whether it did. */
export function roundUpEnds(time: Float64Array, barLength: number): boolean {
  const grid = Math.min(barLength, 60_000);
  const fallsShort = (stamp: number) => stamp % grid >= grid - 1000;
  if (barLength < 5000 || !time.subarray(0, 50).every(fallsShort)) return false;
  for (let row = 0; row < time.length; row++) time[row] = Math.ceil(time[row] / grid) * grid;
  return true;
}

/** Consecutive weekdays from Monday 3 January 2000, for rows without dates. */
export function numberDays(time: Float64Array): void {
  const first = Date.UTC(2000, 0, 3);
  for (let row = 0; row < time.length; row++) time[row] = first + (row + 2 * Math.floor(row / 5)) * DAY;
}
