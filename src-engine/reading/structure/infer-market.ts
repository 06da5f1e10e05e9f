import { formatHours, MINUTES_PER_DAY, parseHours } from '../../market/hours.ts';
import { isNyseOpen } from '../../market/nyse.ts';
import type { Market, MarketSeries } from '../../market/series.ts';
import { DAY, fileClock, HOUR, MINUTE, weekdayOf, zoneClock } from '../../market/zone.ts';
import { spread } from '../layout/sample.ts';
import type { Notes } from '../notes.ts';
import { CALENDARS } from '../../market/holidays/calendars.ts';
import { detectEasternWeek, detectExchange } from '../../market/holidays/detect.ts';
import { periodOf } from '../../market/period.ts';
import type { ReadingOptions } from '../../market/reading-options.ts';
import { mainValues } from '../overlap.ts';
import { type Rows, searchTime } from '../rows.ts';
import { type Evidence, matchExchange, NEW_YORK, NEW_YORK_HOURS, type Schedule } from './exchanges.ts';
import { withoutFilling } from './filling.ts';
import { observedHours } from './observed-hours.ts';
import { type Cover, datesOf, profilerOf } from './profile.ts';
import { roundTheClock, tradesAllDay } from './round-the-clock.ts';
import type { Spacing } from './spacing.ts';

export interface Structure {
  market: Market;
  /** The clock that the rows' times are on. */
  fileZone: string;
  stamp: MarketSeries['stamp'];
}

type Stated = Pick<ReadingOptions, 'zone' | 'fileZone' | 'hours' | 'calendar' | 'stamp'> & {
  /** The largest that the file writes, in milliseconds ahead of UTC. */
  offset?: number;
};

/** `trades` tells whether a date has rows. Null where the span holds too few holidays to tell. */
function keepsNyseHolidays(dates: number[], trades: (date: number) => boolean): boolean | null {
  let kept = 0;
  let traded = 0;
  for (let date = dates[0]; date < dates[dates.length - 1]; date += DAY) {
    if (weekdayOf(date) >= 5 || isNyseOpen(date)) continue;
    // New Year, Good Friday and Christmas close most markets, and so tell nothing.
    if (trades(date)) traded++;
    else if (/-(01-[12]|02-|05-|06-|07-|09-|11-)/.test(new Date(date).toISOString())) kept++;
  }
  const hasRoom = dates.length > 0.5 * ((dates[dates.length - 1] - dates[0]) / DAY);
  return kept + traded === 0 || !hasRoom ? null : traded <= 0.1 * kept;
}

/** Whether most of the span's first and last Mondays of May and last of August have rows. */
function tradesOnBankHolidays(dates: number[], trades: (date: number) => boolean): boolean {
  let lead = 0;
  for (let date = dates[0] - weekdayOf(dates[0]) * DAY; date <= dates[dates.length - 1]; date += 7 * DAY) {
    if (date >= dates[0] && /-(05|08)-(2[5-9]|3)|-05-0[2-7]/.test(new Date(date).toISOString()))
      lead += trades(date) ? 1 : -1;
  }
  return lead > 0;
}

/** Whether most Saturdays and Sundays in the span have rows. */
function tradesOnWeekends(dates: number[], trades: (date: number) => boolean): boolean {
  const share = (weekday: number) => dates.filter((date) => weekdayOf(date) === weekday && trades(date)).length;
  const usual = [0, 1, 2, 3, 4].reduce((total, weekday) => total + share(weekday), 0) / 5;
  const isWeek = dates[dates.length - 1] - dates[0] >= 6 * DAY;
  return (isWeek ? Math.min(share(5), share(6)) : share(5)) > 0.4 * usual;
}

function largestOffset(dates: number[], zone: string): number {
  const noons = spread(dates, 12).map((date) => date + 12 * HOUR);
  return Math.max(...noons.map((noon) => zoneClock(zone).toLocal(noon) - noon));
}

function noteCalendar(calendar: Market['calendar'], stated: Stated, notes: Notes): Market['calendar'] {
  if (!stated.calendar) notes.assumptions.add(`The calendar of future trading days is: ${CALENDARS[calendar].label}.`);
  return stated.calendar ?? calendar;
}

function calendarOf(
  dates: number[],
  trades: (date: number) => boolean,
  everyday: boolean,
  isAmerican: boolean,
): Market['calendar'] {
  return (
    detectEasternWeek(dates, trades) ??
    (everyday ? 'everyday' : (detectExchange(dates, trades) ?? (isAmerican ? 'nyse' : 'weekdays')))
  );
}

/** The rows ascend, and stand at 00:00 UTC. One that repeats the value before it may only fill a closed day. */
export function inferDailyMarket(rows: Rows, dated: boolean, stated: Stated, notes: Notes): Market {
  const dates = datesOf(rows.time);
  const values = mainValues(rows);
  const { high, low } = rows.values;
  const traded = new Set(
    rows.time.filter(
      (_, row) =>
        values[row] !== (rows.values.returns === values ? 0 : values[row - 1]) ||
        (high && low && high[row] > low[row] && high[row] !== high[row - 1]),
    ),
  );
  const trades = (date: number) => traded.has(date);
  const isAmerican = dated && keepsNyseHolidays(dates, trades) === true;
  const isDaily = dated && periodOf({ frequency: 'daily', dated, time: Float64Array.from(dates) }) === 'day';
  const found = isDaily ? calendarOf(dates, trades, tradesOnWeekends(dates, trades), isAmerican) : 'weekdays';
  const calendar = isDaily ? noteCalendar(found, stated, notes) : (stated.calendar ?? found);
  const hours = stated.hours ?? (calendar === 'nyse' ? NEW_YORK_HOURS : null);
  const sessions = hours ? parseHours(hours) : [{ open: 0, close: MINUTES_PER_DAY }];
  return { zone: stated.zone ?? (calendar === 'nyse' ? NEW_YORK : 'UTC'), sessions, calendar };
}

/** Prices sampled at both ends of a session are best seen as closes; bars with both ends have a stub for the close. */
function coversOf({ values }: Rows, { step, regular }: Spacing, stamp: Stated['stamp']): Cover[] {
  const minutes = Math.round(step / MINUTE);
  // Trades may leave minutes empty, so each counts for a few.
  if (!regular) return [{ length: Math.max(3, Math.min(minutes + 1, 15)), stamp: 'start' }];
  if (step < MINUTE) return [{ length: 1, stamp: 'start' }];
  const stamps: Cover['stamp'][] = stamp ? [stamp] : values.high ? ['start', 'end'] : ['end', 'start'];
  return stamps.map((one) => ({ length: minutes, stamp: one }));
}

function findSchedule(time: Float64Array, dates: number[], evidence: Evidence, everyday: boolean): Schedule {
  if (tradesAllDay(evidence)) return roundTheClock(time, dates, evidence, everyday, 'since rows come round the clock');
  const isWeekend = dates.every((date) => weekdayOf(date) >= 5);
  const exchange = isWeekend ? null : matchExchange(evidence);
  if (exchange) return exchange;
  if (!evidence.partial) return observedHours(evidence);
  return roundTheClock(time, dates, evidence, everyday, 'since less than a day of rows cannot show them');
}

/**
 * The zone, hours and calendar of ascending intraday rows, whose times are still as written. `earlier` is how the data
 * set that they join was read, and holds where they cannot tell.
 */
export function inferIntradayMarket(
  rows: Rows,
  spacing: Spacing,
  stated: Stated,
  earlier: Stated,
  notes: Notes,
): Structure {
  const traded = withoutFilling(rows);
  const { time } = traded;
  const dates = datesOf(time);
  // No weekday market is open in these hours of a Saturday on any usual clock.
  const tradesAtMidday = (date: number) => time[searchTime(time, date + 9 * HOUR)] < date + 21 * HOUR;
  const everyday = tradesOnWeekends(dates, tradesAtMidday) || dates.every((date) => weekdayOf(date) === 5);
  const evidence: Evidence = {
    profile: profilerOf(traded, dates),
    covers: coversOf(rows, spacing, stated.stamp),
    zone: stated.zone,
    fileZone: stated.fileZone,
    partial: time[time.length - 1] - time[0] < 17 * HOUR,
    keepsNyseHolidays: keepsNyseHolidays(dates, tradesAtMidday),
    tradesOnBankHolidays: tradesOnBankHolidays(dates, tradesAtMidday),
    hasOffsetOf: (zone) => !!stated.offset && largestOffset(dates, zone) === stated.offset,
  };
  const { zone, reason, ...schedule } = findSchedule(time, dates, evidence, everyday);
  const inherited = schedule.recognised ? {} : earlier;
  const fileZone = stated.fileZone ?? inherited.fileZone ?? schedule.fileZone;
  const sessions = stated.hours ? parseHours(stated.hours) : schedule.sessions;
  const stamp = stated.stamp ?? inherited.stamp ?? schedule.stamp;
  if (!stated.hours) notes.assumptions.add(`The trading hours are ${formatHours(sessions)} in ${zone}, ${reason}.`);
  else if (!stated.zone) notes.assumptions.add(`The trading hours are taken to be in ${zone}.`);
  if (!stated.fileZone) notes.assumptions.add(`The file's times name no zone, and are read as ${fileZone} time.`);
  if (!stated.stamp && spacing.regular) notes.assumptions.add(`A row's time is the ${stamp} of its interval.`);
  const isAmerican =
    zone === NEW_YORK && formatHours(schedule.sessions) === NEW_YORK_HOURS && evidence.keepsNyseHolidays !== false;
  // A day's rows may all come before 09:00 on the file's clock, as those of Tokyo do in UTC.
  const { toInstant } = fileClock(fileZone);
  const { toLocal } = zoneClock(zone);
  const shift = toLocal(toInstant(time[time.length - 1])) - time[time.length - 1];
  const tradesLocally = (date: number) => time[searchTime(time, date + 9 * HOUR - shift)] < date + 16 * HOUR - shift;
  const found = everyday
    ? 'everyday'
    : isAmerican
      ? 'nyse'
      : calendarOf(datesOf(time, shift), tradesLocally, false, false);
  // New York's half days end at its own 13:00, which would cut short a market with other hours.
  const calendar = noteCalendar(found === 'nyse' && !isAmerican ? 'weekdays' : found, stated, notes);
  return { market: { zone, sessions, calendar }, fileZone, stamp };
}
