import { nyseHolidays } from '../nyse.ts';
import { weekdayOf } from '../zone.ts';
import { hongKongHolidays, LAST_LUNAR_YEAR } from './hong-kong.ts';
import { FRIDAY, SATURDAY, SUNDAY, THURSDAY, yearOf } from './rules.ts';
import { tokyoHolidays } from './tokyo.ts';
import {
  euronextHolidays,
  londonHolidays,
  sydneyHolidays,
  torontoHolidays,
  xetraHolidays,
  zurichHolidays,
} from './western.ts';

export interface Calendar {
  label: string;
  /** The weekdays without trading; 0 is Monday. */
  weekend: number[];
  /** Absent where only the week is known. The list may hold dates of other years. */
  holidaysOf?: (year: number) => number[];
  /** The last year for which all regular holidays are known, if the rules do not hold for ever. */
  lastYear?: number;
}

/** Closures that follow no rule, such as days of mourning, are listed up to this year. */
export const LAST_YEAR_OF_CLOSURES = 2025;

const weekend = [SATURDAY, SUNDAY];

const calendars = {
  nyse: { label: 'New York Stock Exchange', weekend, holidaysOf: nyseHolidays },
  weekdays: { label: 'Monday to Friday', weekend },
  everyday: { label: 'Every day', weekend: [] },
  'sunday-thursday': { label: 'Sunday to Thursday', weekend: [FRIDAY, SATURDAY] },
  'saturday-wednesday': { label: 'Saturday to Wednesday', weekend: [THURSDAY, FRIDAY] },
  london: { label: 'London Stock Exchange', weekend, holidaysOf: londonHolidays },
  xetra: { label: 'Xetra', weekend, holidaysOf: xetraHolidays },
  euronext: { label: 'Euronext', weekend, holidaysOf: euronextHolidays },
  zurich: { label: 'SIX Swiss Exchange', weekend, holidaysOf: zurichHolidays },
  toronto: { label: 'Toronto Stock Exchange', weekend, holidaysOf: torontoHolidays },
  sydney: { label: 'Australian Securities Exchange', weekend, holidaysOf: sydneyHolidays },
  tokyo: { label: 'Tokyo Stock Exchange', weekend, holidaysOf: tokyoHolidays, lastYear: 2099 },
  'hong-kong': { label: 'Hong Kong Stock Exchange', weekend, holidaysOf: hongKongHolidays, lastYear: LAST_LUNAR_YEAR },
} satisfies Record<string, Calendar>;

export type CalendarName = keyof typeof calendars;

export const CALENDARS: Record<CalendarName, Calendar> = calendars;
export const CALENDAR_NAMES = Object.keys(calendars) as [CalendarName, ...CalendarName[]];

export function isWeekend(date: number, name: CalendarName): boolean {
  return CALENDARS[name].weekend.includes(weekdayOf(date));
}

const known = new Map<CalendarName, Map<number, Set<number>>>(CALENDAR_NAMES.map((name) => [name, new Map()]));

export function holidaysIn(year: number, name: CalendarName): Set<number> {
  const years = known.get(name);
  const dates = years?.get(year) ?? new Set(CALENDARS[name].holidaysOf?.(year).filter((date) => yearOf(date) === year));
  years?.set(year, dates);
  return dates;
}

/** The year last asked about, since dates mostly come in order. */
let latest = { name: '', start: 0, end: 0, holidays: new Set<number>() };

export function isHoliday(date: number, name: CalendarName): boolean {
  if (CALENDARS[name].holidaysOf === undefined) return false;
  if (name !== latest.name || !(date >= latest.start && date < latest.end)) {
    const year = yearOf(date);
    latest = { name, start: Date.UTC(year, 0), end: Date.UTC(year + 1, 0), holidays: holidaysIn(year, name) };
  }
  return latest.holidays.has(date);
}
