/** The pieces that holiday rules are made of. Dates stand at 00:00 UTC. */
import { DAY, weekdayOf } from '../zone.ts';

export const [MONDAY, THURSDAY, FRIDAY, SATURDAY, SUNDAY] = [0, 3, 4, 5, 6];

/** January is month 1. */
export function dateOf(year: number, month: number, day: number): number {
  return Date.UTC(year, month - 1, day);
}

export function yearOf(date: number): number {
  return new Date(date).getUTCFullYear();
}

export function onOrAfter(date: number, weekday: number): number {
  return date + ((weekday - weekdayOf(date) + 7) % 7) * DAY;
}

export function nthMonday(year: number, month: number, nth: number): number {
  return onOrAfter(dateOf(year, month, 7 * nth - 6), MONDAY);
}

/** The Sunday after the Paschal full moon of the Gregorian calendar, by its epact. */
export function easter(year: number): number {
  const golden = year % 19;
  const century = Math.floor(year / 100);
  const shift = century - Math.floor(century / 4) - Math.floor((8 * century + 13) / 25);
  const moon = (19 * golden + 15 + shift) % 30;
  const correction = moon === 29 || (moon === 28 && golden > 10) ? 1 : 0;
  return onOrAfter(dateOf(year, 3, 22 + moon - correction), SUNDAY);
}

/** Good Friday and Easter Monday. */
export function easterHolidays(year: number): number[] {
  return [easter(year) - 2 * DAY, easter(year) + DAY];
}

/** Moves a holiday that falls from `restDay` to Sunday, or on another holiday, to the next free day. */
export function withSubstitutes(dates: number[], restDay = SATURDAY): number[] {
  const kept = new Set<number>();
  for (let date of dates) {
    while (weekdayOf(date) >= restDay || kept.has(date)) date += DAY;
    kept.add(date);
  }
  return [...kept];
}

/** Dates written as `YYYY-MM-DD` with spaces between them. */
export function listed(text: string): number[] {
  return text.split(' ').map(Date.parse);
}
