import { zoneOffsets } from '../zone-offsets.ts';

const LENGTHS = { date: 10, dateTime: 16, seconds: 19 };

/** `YYYY-MM-DD`, `YYYY-MM-DD HH:MM` and `YYYY-MM-DD HH:MM:SS`. */
export type InstantFormat = keyof typeof LENGTHS;

/** An instant on the clock of `zone`, whatever the machine's zone and locale. Daily rows stand in UTC. NaN is empty. */
export function formatInstant(instant: number, format: InstantFormat, zone = 'UTC'): string {
  if (!Number.isFinite(instant)) return '';
  const local = new Date(instant + zoneOffsets(zone)(instant));
  return local.toISOString().slice(0, LENGTHS[format]).replace('T', ' ');
}

const MONTHS = 'January February March April May June July August September October November December'.split(' ');

/** "3 February 2026", or without the year, of a date at 00:00 UTC. */
export function dateInWords(date: number, withYear = true): string {
  const parts = new Date(date);
  return `${parts.getUTCDate()} ${MONTHS[parts.getUTCMonth()]}${withYear ? ` ${parts.getUTCFullYear()}` : ''}`;
}
