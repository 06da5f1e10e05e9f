import { DAY, HOUR, MINUTE } from '../../market/zone.ts';

const SERIAL_OF_1970 = 25_569;

/** How a number stands for a time of day. The digit styles lose their leading zeros, as 930 for 09:30. */
export type ClockStyle = 'hh' | 'hhmm' | 'hhmmss' | 'hhmmssfff' | 'seconds' | 'milliseconds' | 'fraction';

/** Serials are often saved with five or six decimals, so a time within half a second of a minute is that minute. */
function dayFractionToTime(days: number): number {
  const time = days * DAY;
  const minute = Math.round(time / MINUTE) * MINUTE;
  const second = Math.round(time / 1000) * 1000;
  return Math.abs(time - minute) < 500 ? minute : Math.abs(time - second) < 5 ? second : Math.round(time);
}

/** A spreadsheet's count of days from 1899-12-30. */
export function serialToLocal(serial: number): number {
  return dayFractionToTime(serial - SERIAL_OF_1970);
}

/** Seconds, milli-, micro- or nanoseconds by size. Near 1970 sizes say nothing, so the column's `largest` decides. */
export function epochToInstant(epoch: number, largest: number): number {
  const size = Math.abs(epoch) < 1e11 || largest >= 1e17 ? largest : Math.abs(epoch);
  if (size < 1e11) return Math.round(epoch * 1000);
  return Math.floor(size < 1e14 ? epoch : size < 1e17 ? epoch / 1e3 : Math.round(epoch / 1e3) / 1e3);
}

/** Milliseconds after midnight, or NaN. 24:00 is the end of the day. */
export function timeOfDay(hours: number, minutes: number, seconds: number): number {
  const time = hours * HOUR + minutes * MINUTE + Math.floor(seconds * 1000 + 1e-4);
  return minutes < 60 && seconds < 61 && time >= 0 && time <= DAY ? time : NaN;
}

export function clockToTime(value: number, style: ClockStyle): number {
  switch (style) {
    case 'hh':
      return timeOfDay(value, 0, 0);
    case 'hhmm':
      return timeOfDay(Math.floor(value / 100), value % 100, 0);
    case 'hhmmss':
      return timeOfDay(Math.floor(value / 10_000), Math.floor(value / 100) % 100, value % 100);
    case 'hhmmssfff':
      return clockToTime(value / 1000, 'hhmmss');
    case 'fraction':
      return value >= 0 && value <= 1 ? dayFractionToTime(value) : NaN;
    default: {
      const time = Math.round(style === 'seconds' ? value * 1000 : value);
      return time >= 0 && time <= DAY ? time : NaN;
    }
  }
}

/** The first day of a month written as YYYYMM; NaN for any other number. */
export function monthToDate(value: number): number {
  const month = value % 100;
  const isMonth = Number.isInteger(value) && value > 180_000 && value < 210_000 && month >= 1 && month <= 12;
  return isMonth ? Date.UTC(Math.floor(value / 100), month - 1) : NaN;
}

/** Whether the numbers run on by months or quarters. Days written as YYMMDD would pass the 12th within so many rows. */
export function runsByMonths(values: number[]): boolean {
  const dates = values.map(monthToDate).filter(Number.isFinite);
  const days = dates.slice(1).map((date, row) => Math.abs(date - dates[row]) / DAY);
  const isPaced = days.filter((count) => count <= 92).length >= 0.9 * days.length;
  return dates.length >= 0.9 * values.length && new Set(dates).size > 12 && isPaced;
}
