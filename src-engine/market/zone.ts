import { InputError } from '../core/errors.ts';
import { zoneOffsets } from '../core/zone-offsets.ts';

export const MINUTE = 60_000;
export const HOUR = 3_600_000;
export const DAY = 86_400_000;

/** A local time is a wall-clock reading written as if it were UTC milliseconds. */
export interface ZoneClock {
  toLocal(instant: number): number;
  /**
   * A reading that the clocks skipped moves forward. One that they showed twice is taken the first time, unless that
   * lies before `notBefore`: pass the previous row's instant to read a file in order across the change.
   */
  toInstant(local: number, notBefore?: number): number;
}

export function isZone(zone: string): boolean {
  try {
    zoneOffsets(zone);
    return true;
  } catch {
    return false;
  }
}

/** Currency brokers run their clocks seven hours ahead of New York's all year, so that a day ends at midnight. */
export const BROKER_CLOCK = 'America/New_York+7';

/** The clock of a file's times: a zone's, or the brokers'. */
export function fileClock(name: string): ZoneClock {
  if (name !== BROKER_CLOCK) return zoneClock(name);
  const { toLocal, toInstant } = zoneClock('America/New_York');
  return {
    toLocal: (instant) => toLocal(instant) + 7 * HOUR,
    toInstant: (local, notBefore) => toInstant(local - 7 * HOUR, notBefore),
  };
}

export function zoneClock(zone: string): ZoneClock {
  if (!isZone(zone)) {
    throw new InputError(
      `"${zone}" is not a known time zone.`,
      'Give an IANA name, such as America/New_York, Europe/London or UTC.',
    );
  }
  const offsetAt = zoneOffsets(zone);
  return {
    toLocal: (instant) => instant + offsetAt(instant),
    toInstant(local, notBefore = -Infinity) {
      const before = offsetAt(local - DAY);
      const after = offsetAt(local + DAY);
      if (before === after || offsetAt(local - after) !== after) return local - before;
      const fitsEarlier = offsetAt(local - before) === before && local - before >= notBefore;
      return local - (fitsEarlier ? before : after);
    },
  };
}

/** The weekday of a date at 00:00 UTC, or of a local time: 0 is Monday. */
export function weekdayOf(date: number): number {
  return (((Math.floor(date / DAY) + 3) % 7) + 7) % 7;
}
