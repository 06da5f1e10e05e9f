import { dateOf, easter, MONDAY, onOrAfter, SATURDAY, SUNDAY, THURSDAY } from './holidays/rules.ts';
import { DAY, weekdayOf } from './zone.ts';

/** Storms, the attacks of 2001 and days of mourning, since 1985. */
const SPECIAL_CLOSURES = [
  '1985-09-27',
  '1994-04-27',
  '2001-09-11',
  '2001-09-12',
  '2001-09-13',
  '2001-09-14',
  '2004-06-11',
  '2007-01-02',
  '2012-10-29',
  '2012-10-30',
  '2018-12-05',
  '2025-01-09',
].map(Date.parse);
const SPECIAL_EARLY_CLOSES = ['1997-12-26', '1999-12-31', '2003-12-26'].map(Date.parse);

/** 13:00 in New York, in minutes after midnight. */
export const NYSE_EARLY_CLOSE = 780;

/** A Saturday's holiday is kept on the Friday, a Sunday's on the Monday. */
function observed(date: number): number {
  const weekday = weekdayOf(date);
  if (weekday === SATURDAY) return date - DAY;
  return weekday === SUNDAY ? date + DAY : date;
}

function thanksgiving(year: number): number {
  return onOrAfter(dateOf(year, 11, 22), THURSDAY);
}

export function nyseHolidays(year: number): number[] {
  return [
    // A Saturday's New Year falls out of this year's list, and rightly: the exchange opens on 31 December.
    observed(dateOf(year, 1, 1)),
    ...(year >= 1998 ? [onOrAfter(dateOf(year, 1, 15), MONDAY)] : []),
    onOrAfter(dateOf(year, 2, 15), MONDAY),
    easter(year) - 2 * DAY,
    onOrAfter(dateOf(year, 5, 25), MONDAY),
    ...(year >= 2022 ? [observed(dateOf(year, 6, 19))] : []),
    observed(dateOf(year, 7, 4)),
    onOrAfter(dateOf(year, 9, 1), MONDAY),
    thanksgiving(year),
    observed(dateOf(year, 12, 25)),
    ...SPECIAL_CLOSURES,
  ];
}

function earlyClosesOf(year: number): number[] {
  // Before 2013 a Thursday's Independence Day shortened the Friday after it, not the Wednesday before.
  const julyDay = year < 2013 && weekdayOf(dateOf(year, 7, 4)) === THURSDAY ? 5 : 3;
  return [dateOf(year, 7, julyDay), thanksgiving(year) + DAY, dateOf(year, 12, 24), ...SPECIAL_EARLY_CLOSES];
}

const years = new Map<number, { holidays: number[]; earlyCloses: number[] }>();

function yearOf(date: number): { holidays: number[]; earlyCloses: number[] } {
  const year = new Date(date).getUTCFullYear();
  let entry = years.get(year);
  if (!entry) years.set(year, (entry = { holidays: nyseHolidays(year), earlyCloses: earlyClosesOf(year) }));
  return entry;
}

/** Dates stand at 00:00 UTC. */
export function isNyseOpen(date: number): boolean {
  return weekdayOf(date) < SATURDAY && !yearOf(date).holidays.includes(date);
}

export function closesEarlyOnNyse(date: number): boolean {
  return yearOf(date).earlyCloses.includes(date) && isNyseOpen(date);
}
