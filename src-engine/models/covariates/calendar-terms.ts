import { nextTradingDay } from '../../market/calendar.ts';
import { CALENDARS, isWeekend } from '../../market/holidays/calendars.ts';
import type { Market } from '../../market/series.ts';
import { closesEarlyOnNyse, isNyseOpen } from '../../market/nyse.ts';
import { DAY, weekdayOf } from '../../market/zone.ts';
import type { CoefficientPrior } from '../../numeric/gamma-regression.ts';

export interface CalendarDay {
  date: number;
  /** The date of the row before. */
  previous: number;
  /** The next trading day of the market's calendar. */
  next: number;
  calendar: Market['calendar'];
  weekday: number;
  dayOfMonth: number;
  /** 1 is January. */
  month: number;
}

/** A kind of day that is known in advance. Its prior is for its effect on log variance. */
export interface CalendarTerm extends CoefficientPrior {
  name: string;
  label: string;
  holds(day: CalendarDay): boolean;
}

const FRIDAY = 4;
const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];

const isUsHoliday = (date: number): boolean => weekdayOf(date) <= FRIDAY && !isNyseOpen(date);
const nextWeekday = (date: number): number => nextTradingDay(date, 'weekdays');

/** Whether a day of the working week lies between two dates. */
function skipsWorkday(from: number, to: number, calendar: Market['calendar']): boolean {
  for (let date = from + DAY; date < to; date += DAY) if (!isWeekend(date, calendar)) return true;
  return false;
}

/** New York's holidays are in the list for every market, as trading thins out everywhere when it is shut. */
export const CALENDAR_TERMS: CalendarTerm[] = [
  ...WEEKDAYS.map((label, weekday) => ({
    name: label.toLowerCase(),
    label,
    mean: 0,
    deviation: weekday > FRIDAY ? 0.5 : 0.06,
    holds: (day: CalendarDay) => day.weekday === weekday,
  })),
  {
    name: 'afterHoliday',
    label: 'The day after a holiday',
    mean: 0.1,
    deviation: 0.1,
    holds: ({ date, previous, calendar }) => skipsWorkday(previous, date, calendar),
  },
  {
    name: 'usHoliday',
    label: 'A holiday in New York',
    mean: -0.3,
    deviation: 0.3,
    holds: ({ date }) => isUsHoliday(date),
  },
  {
    name: 'usHalfDay',
    label: 'A half day in New York',
    mean: -0.2,
    deviation: 0.3,
    holds: ({ date }) => closesEarlyOnNyse(date),
  },
  {
    name: 'beforeUsHoliday',
    label: 'The day before a holiday in New York',
    mean: 0,
    deviation: 0.1,
    holds: ({ date, weekday }) => weekday <= FRIDAY && isUsHoliday(nextWeekday(date)),
  },
  {
    name: 'yearEnd',
    label: '23 to 31 December',
    mean: -0.3,
    deviation: 0.15,
    holds: ({ month, dayOfMonth }) => month === 12 && dayOfMonth >= 23,
  },
  {
    name: 'monthStart',
    label: 'The first day of a month',
    mean: 0.05,
    deviation: 0.1,
    holds: ({ date, previous, dayOfMonth }) => date - previous >= dayOfMonth * DAY,
  },
  {
    name: 'monthEnd',
    label: 'The last trading day of a month',
    mean: 0,
    deviation: 0.1,
    holds: ({ next, dayOfMonth }) => new Date(next).getUTCDate() < dayOfMonth,
  },
  {
    name: 'beforeHoliday',
    label: 'The day before a holiday of its own',
    mean: 0,
    deviation: 0.1,
    holds: ({ date, next, calendar }) => skipsWorkday(date, next, calendar),
  },
];

/** The names of the terms that suit a market. New York's own holidays have their term among those of every market. */
export function calendarTermsFor({ calendar, holidays }: Market): string[] {
  const hasOwn = calendar !== 'nyse' && (CALENDARS[calendar].holidaysOf !== undefined || !!holidays?.length);
  return CALENDAR_TERMS.map(({ name }) => name).filter((name) => name !== 'beforeHoliday' || hasOwn);
}

/** Gives a number whose bit i says whether term i holds on a date. Dates stand at 00:00 UTC. */
export type DayClassifier = (date: number, previous: number) => number;

const classifiers = new Map<string, DayClassifier>();

export function calendarTerm(name: string): CalendarTerm {
  const term = CALENDAR_TERMS.find((candidate) => candidate.name === name);
  if (!term) throw new Error(`No calendar term is named ${name}.`);
  return term;
}

/** The classifier of these terms. It remembers its answers, since a backtest asks about each date many times. */
export function dayClassifier(names: string[], market: Pick<Market, 'calendar' | 'holidays'>): DayClassifier {
  const key = `${names} ${market.calendar} ${market.holidays}`;
  const shared = classifiers.get(key);
  if (shared) return shared;
  const terms = names.map(calendarTerm);
  const known = new Map<number, { previous: number; kinds: number }>();
  const classify: DayClassifier = (date, previous) => {
    const entry = known.get(date);
    if (entry?.previous === previous) return entry.kinds;
    const parts = new Date(date);
    const day = {
      date,
      previous,
      next: nextTradingDay(date, market),
      calendar: market.calendar,
      weekday: weekdayOf(date),
      dayOfMonth: parts.getUTCDate(),
      month: parts.getUTCMonth() + 1,
    };
    const kinds = terms.reduce((bits, term, i) => bits | (Number(term.holds(day)) << i), 0);
    known.set(date, { previous, kinds });
    return kinds;
  };
  classifiers.set(key, classify);
  return classify;
}

/** The summed effect on a day of these kinds. `effects` starts with one value a term. */
export function calendarEffect(kinds: number, effects: Float64Array): number {
  let total = 0;
  for (let rest = kinds, i = 0; rest !== 0; rest >>= 1, i++) if (rest & 1) total += effects[i];
  return total;
}
