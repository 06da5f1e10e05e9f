import { MINUTES_PER_DAY } from '../../market/hours.ts';
import { DAY, fileClock, MINUTE, zoneClock } from '../../market/zone.ts';
import { type Rows, searchTime } from '../rows.ts';

const MOST_DAYS = 48;

interface SampleDay {
  date: number;
  /** The minutes after midnight that have rows. */
  minutes: number[];
  /** For each of them the volume, or failing that the size of the price changes. */
  activity: number[];
}

/** By minute of the day: on how many sampled days a row stands there, and the activity of those rows. */
export interface Profile {
  days: Float64Array;
  activity: Float64Array;
}

export const wrapMinute = (minute: number): number => ((minute % MINUTES_PER_DAY) + MINUTES_PER_DAY) % MINUTES_PER_DAY;

/** Each date that has rows, at 00:00, on a clock that is `shift` ahead of theirs. */
export function datesOf(time: Float64Array, shift = 0): number[] {
  const dates = [];
  for (let row = 0; row < time.length; row = searchTime(time, dates[dates.length - 1] + DAY - shift)) {
    dates.push(Math.floor((time[row] + shift) / DAY) * DAY);
  }
  return dates;
}

function sampleDay({ time, values }: Rows, date: number): SampleDay {
  const day: SampleDay = { date, minutes: [], activity: [] };
  const { close, volume } = values;
  const start = searchTime(time, date);
  const end = searchTime(time, date + DAY);
  const hasVolume = volume && volume[(start + end) >> 1] > 0;
  for (let row = start; row < end; row++) {
    const minute = Math.floor((time[row] - date) / MINUTE);
    if (minute !== day.minutes[day.minutes.length - 1]) {
      day.minutes.push(minute);
      day.activity.push(0);
    }
    const move = close && row > start ? Math.abs(close[row] / close[row - 1] - 1) : 0;
    day.activity[day.activity.length - 1] += (hasVolume ? volume[row] : move) || 0;
  }
  return day;
}

/** Gives the profile of ascending rows whose times are on the clock of `fileZone`, as seen on the clock of `zone`. */
export type Profiler = (fileZone: string, zone: string) => Profile;

export function profilerOf(rows: Rows, dates: number[]): Profiler {
  // Steps of the golden ratio fall evenly on seasons and weekdays, whatever the number of days.
  const picks = Array.from({ length: MOST_DAYS }, (_, i) => dates[Math.floor(((i * 0.618034) % 1) * dates.length)]);
  const days = (dates.length > MOST_DAYS ? picks : dates).map((date) => sampleDay(rows, date));
  const profiles = new Map<string, Profile>();
  return (fileZone, zone) => {
    const key = fileZone === zone ? '' : `${fileZone} ${zone}`;
    const known = profiles.get(key);
    if (known) return known;
    const profile = { days: new Float64Array(MINUTES_PER_DAY), activity: new Float64Array(MINUTES_PER_DAY) };
    for (const { date, minutes, activity } of days) {
      const middle = date + minutes[minutes.length >> 1] * MINUTE;
      const shift = key
        ? Math.round((zoneClock(zone).toLocal(fileClock(fileZone).toInstant(middle)) - middle) / MINUTE)
        : 0;
      minutes.forEach((minute, index) => {
        profile.days[wrapMinute(minute + shift)]++;
        profile.activity[wrapMinute(minute + shift)] += activity[index];
      });
    }
    profiles.set(key, profile);
    return profile;
  };
}

/** How rows cover the clock: each lasts `length` minutes, from its time on or up to it. */
export interface Cover {
  length: number;
  stamp: 'start' | 'end';
}

export const startOf = (minute: number, { length, stamp }: Cover): number =>
  stamp === 'end' ? minute - length : minute;

/** The minutes that are covered at least `share` times as often as the typical covered minute. */
export function coveredMinutes({ days }: Profile, cover: Cover, share: number): boolean[] {
  const counts = new Float64Array(MINUTES_PER_DAY);
  days.forEach((count, minute) => {
    for (let i = 0; count > 0 && i < cover.length; i++) counts[wrapMinute(startOf(minute, cover) + i)] += count;
  });
  const covered = counts.filter((count) => count > 0).sort();
  const typical = covered[Math.floor(0.75 * covered.length)];
  return Array.from(counts, (count) => count >= share * typical);
}
