import { lastRowActivity } from '../../market/quality/unfinished.ts';
import { DAY, HOUR } from '../../market/zone.ts';
import type { Rows } from '../rows.ts';

/** No major exchange closes before this hour on its own clock. */
const EARLIEST_CLOSE = 13 * HOUR;

/**
 * Whether the last of ascending daily rows was taken during trading. Such a row carries the time of the download, where
 * the others share one time of day or none. `isLocal` says that the times are on the market's own clock.
 */
export function endsWithLiveRow({ time, values }: Rows, offset: number, isLocal: boolean): boolean {
  const timesOfDay = time.slice(-200).map((stamp) => (((stamp + offset) % DAY) + DAY) % DAY);
  const last = timesOfDay[timesOfDay.length - 1];
  const usual = new Set(timesOfDay.subarray(0, -1));
  const isUsual = [...usual].some((other) => [0, HOUR, DAY - HOUR].includes(Math.abs(other - last)));
  if (timesOfDay.length < 4 || usual.size > 4 || isUsual || last === 0) return false;
  const { volume, range } = lastRowActivity({ columns: values });
  if (isLocal && last < EARLIEST_CLOSE) return true;
  if (!Number.isNaN(volume.ofUsual)) return volume.ofUsual < 0.6;
  return isLocal ? last < 15 * HOUR : range.ofUsual < 0.5;
}
