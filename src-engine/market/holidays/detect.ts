import { DAY, weekdayOf } from '../zone.ts';
import { CALENDAR_NAMES, type CalendarName, CALENDARS, holidaysIn, isWeekend } from './calendars.ts';
import { yearOf } from './rules.ts';

/** Holidays and working weeks change over the decades, and it is the coming days that matter. */
const YEARS_JUDGED = 5;
const DAYS_JUDGED_FOR_WEEK = 56;
const LEAST_HOLIDAYS = 3;
/** A vendor may give a row to a holiday now and then, and leave one out on a trading day. */
const MOST_TRADED_SHARE = 0.08;
const LEAST_EXPLAINED_SHARE = 0.6;
/** A longer run of weekdays without rows is a hole in the file, which says nothing of holidays. */
const LONGEST_CLOSURE = 7;

/** Tells whether the file shows trading on a date. */
export type Trades = (date: number) => boolean;

/** The week that ends on a Thursday or a Wednesday, if the latest rows keep one. `dates` ascend. */
export function detectEasternWeek(dates: number[], trades: Trades): CalendarName | undefined {
  const end = dates[dates.length - 1];
  const counts = new Array<number>(7).fill(0);
  for (const date of dates) if (date > end - DAYS_JUDGED_FOR_WEEK * DAY && trades(date)) counts[weekdayOf(date)]++;
  const most = Math.max(...counts);
  return (['sunday-thursday', 'saturday-wednesday'] as const).find((name) =>
    counts.every((count, weekday) =>
      CALENDARS[name].weekend.includes(weekday) ? count <= 0.15 * most : count > 0.4 * most,
    ),
  );
}

function closedWeekdays(first: number, last: number, trades: Trades): { closed: Set<number>; holes: Set<number> } {
  const [closed, holes] = [new Set<number>(), new Set<number>()];
  let run: number[] = [];
  for (let date = first; date <= last; date += DAY) {
    if (isWeekend(date, 'weekdays')) continue;
    if (!trades(date)) run.push(date);
    else {
      for (const day of run) (run.length > LONGEST_CLOSURE ? holes : closed).add(day);
      run = [];
    }
  }
  return { closed, holes };
}

/** The exchange whose holidays are the weekdays on which a file shows no trading, if one stands out. `dates` ascend. */
export function detectExchange(dates: number[], trades: Trades): CalendarName | undefined {
  const last = dates[dates.length - 1];
  const first = Math.max(dates[0], last - YEARS_JUDGED * 365 * DAY);
  const { closed, holes } = closedWeekdays(first, last, trades);
  const years = Array.from({ length: yearOf(last) - yearOf(first) + 1 }, (_, index) => yearOf(first) + index);
  const fits = CALENDAR_NAMES.flatMap((name) => {
    const holidays = years
      .flatMap((year) => [...holidaysIn(year, name)])
      .filter((date) => date > first && date < last && !isWeekend(date, name) && !holes.has(date));
    const kept = holidays.filter((date) => closed.has(date)).length;
    const traded = holidays.length - kept;
    const suits =
      kept >= LEAST_HOLIDAYS && traded <= MOST_TRADED_SHARE * kept && kept >= LEAST_EXPLAINED_SHARE * closed.size;
    return suits ? { name, merit: kept - 2 * traded } : [];
  });
  const most = Math.max(...fits.map(({ merit }) => merit));
  const best = fits.filter(({ merit }) => merit === most).map(({ name }) => name);
  // Of equal fits one will do only if the others keep all its holidays too, as Xetra does those of Euronext.
  const keeps = (other: CalendarName, name: CalendarName): boolean =>
    [...holidaysIn(yearOf(last), name)].every((date) => holidaysIn(yearOf(last), other).has(date));
  return best.find((name) => best.every((other) => keeps(other, name)));
}
