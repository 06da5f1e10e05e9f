import { median } from '../numeric/statistics.ts';
import type { FutureSteps, MarketHistory, Step } from './history.ts';
import { type CalendarName, CALENDARS, isHoliday, isWeekend } from './holidays/calendars.ts';
import { yearOf } from './holidays/rules.ts';
import { openMinutes, slotEnds, slotsOf, tradingDay } from './hours.ts';
import { closesEarlyOnNyse, NYSE_EARLY_CLOSE } from './nyse.ts';
import { periodOf, PERIODS, periodsPerYear } from './period.ts';
import type { Market, MarketSeries } from './series.ts';
import { DAY, MINUTE, weekdayOf, zoneClock } from './zone.ts';

/** A calendar by name, or a market, which adds the holidays that the user gave. */
export type TradingDays = CalendarName | Pick<Market, 'calendar' | 'holidays'>;

/** Dates stand at 00:00 UTC. */
export function isTradingDay(date: number, days: TradingDays): boolean {
  if (typeof days === 'string') return !isWeekend(date, days) && !isHoliday(date, days);
  return isTradingDay(date, days.calendar) && !days.holidays?.includes(date);
}

export function nextTradingDay(date: number, days: TradingDays): number {
  let next = date + DAY;
  while (!isTradingDay(next, days)) next += DAY;
  return next;
}

export function previousTradingDay(date: number, days: TradingDays): number {
  let previous = date - DAY;
  while (!isTradingDay(previous, days)) previous -= DAY;
  return previous;
}

/** The trading days after `from`, up to and with `to`. */
export function countTradingDays(from: number, to: number, days: TradingDays): number {
  let count = 0;
  for (let date = from + DAY; date <= to; date += DAY) if (isTradingDay(date, days)) count++;
  return count;
}

/** The last year whose regular holidays are known; Infinity where rules give them all, or none is expected. */
export function lastKnownYear({ calendar, holidays = [] }: Market): number {
  const { holidaysOf, lastYear = Infinity } = CALENDARS[calendar];
  const lastGiven = holidays.length > 0 ? yearOf(holidays[holidays.length - 1]) : undefined;
  return holidaysOf ? Math.max(lastYear, lastGiven ?? 0) : (lastGiven ?? Infinity);
}

/** The instant at which a scheduled half day ends; Infinity on any other day. */
export function earlyClose(date: number, calendar: CalendarName): number {
  if (calendar !== 'nyse' || !closesEarlyOnNyse(date)) return Infinity;
  return zoneClock('America/New_York').toInstant(date + NYSE_EARLY_CLOSE * MINUTE);
}

/**
 * The rows in a year: 52 weeks or 12 months, 365 days for a market that never closes, 260 for one that trades round the
 * clock on weekdays, else the usual 252.
 */
export function daysPerYear(series: Pick<MarketSeries, 'market' | 'frequency'> & Partial<MarketSeries>): number {
  const { market, frequency, time, dated = true } = series;
  const periods = time && periodsPerYear(periodOf({ frequency, dated, time }));
  if (periods) return periods;
  if (market.calendar === 'everyday') return 365;
  const roundTheClock = frequency === 'intraday' && openMinutes(market.sessions) >= 22 * 60;
  return market.calendar === 'weekdays' && roundTheClock ? 260 : 252;
}

function emptySteps(count: number): FutureSteps {
  return { time: new Float64Array(count), weekday: new Float64Array(count), slot: new Float64Array(count) };
}

/** The date so many months on. One in the last days of its month leads to a month's end, and likewise at the start. */
function monthsLater(date: number, months: number): number {
  const parts = new Date(date);
  const [year, month, day] = [parts.getUTCFullYear(), parts.getUTCMonth() + months, parts.getUTCDate()];
  return day >= 26 ? Date.UTC(year, month + 1, 0) : Date.UTC(year, month, day <= 4 ? 1 : day);
}

/** A holiday moves a week's row off its usual weekday, to which the next row returns. */
function onUsualWeekday(time: Float64Array): number {
  const last = time[time.length - 1];
  const weekday = median(time.subarray(-9).map(weekdayOf));
  const shift = Math.round(weekday) - weekdayOf(last);
  return Math.abs(shift) <= 3 ? last + shift * DAY : last;
}

function futureDays({ days, market, period = 'day' }: MarketHistory, count: number): FutureSteps {
  const steps = emptySteps(count);
  const last = days.time[days.time.length - 1];
  const length = PERIODS[period].days;
  for (let i = 0, date = last; i < count; i++) {
    if (period === 'day') date = nextTradingDay(date, market);
    else if (length % 7 === 0) date = onUsualWeekday(days.time) + (i + 1) * length * DAY;
    else date = monthsLater(last, (i + 1) * Math.round(length / PERIODS.month.days));
    steps.time[i] = date;
    steps.weekday[i] = weekdayOf(date);
  }
  return steps;
}

function futureSlots(market: Market, origin: number, count: number): FutureSteps {
  const { zone, sessions, calendar } = market;
  const steps = emptySteps(count);
  const clock = zoneClock(zone);
  const slots = slotsOf(sessions);
  let date = tradingDay(clock.toLocal(origin - 1), sessions);
  let last = origin;
  for (let filled = 0; filled < count; date = nextTradingDay(date, market)) {
    const ends = slotEnds(date, slots, clock);
    const close = earlyClose(date, calendar);
    for (let slot = 0; slot < slots.length && filled < count; slot++) {
      if (ends[slot] <= last || ends[slot] > close) continue;
      steps.time[filled] = last = ends[slot];
      steps.weekday[filled] = weekdayOf(date);
      steps.slot[filled++] = slot;
    }
  }
  return steps;
}

/** The `count` steps after the last row of a history, without closed days and the afternoons of half days. */
export function futureSteps(history: MarketHistory, step: Step, count: number): FutureSteps {
  const { time } = step === 'day' ? history.days : (history.slots ?? emptySteps(0));
  if (time.length === 0) throw new Error(`This history has no ${step} rows to go on from.`);
  return step === 'day' ? futureDays(history, count) : futureSlots(history.market, time[time.length - 1], count);
}
