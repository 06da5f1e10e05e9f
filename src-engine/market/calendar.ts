import type { FutureSteps, MarketHistory, Step } from './history.ts';
import { openMinutes, slotEnds, slotsOf, tradingDay } from './hours.ts';
import { closesEarlyOnNyse, isNyseOpen, NYSE_EARLY_CLOSE } from './nyse.ts';
import type { Market, MarketSeries } from './series.ts';
import { DAY, MINUTE, weekdayOf, zoneClock } from './zone.ts';

type Calendar = Market['calendar'];

/** Dates stand at 00:00 UTC. */
export function isTradingDay(date: number, calendar: Calendar): boolean {
  if (calendar === 'nyse') return isNyseOpen(date);
  return calendar === 'everyday' || weekdayOf(date) < 5;
}

export function nextTradingDay(date: number, calendar: Calendar): number {
  let next = date + DAY;
  while (!isTradingDay(next, calendar)) next += DAY;
  return next;
}

export function previousTradingDay(date: number, calendar: Calendar): number {
  let previous = date - DAY;
  while (!isTradingDay(previous, calendar)) previous -= DAY;
  return previous;
}

/** The instant at which a scheduled half day ends; Infinity on any other day. */
export function earlyClose(date: number, calendar: Calendar): number {
  if (calendar !== 'nyse' || !closesEarlyOnNyse(date)) return Infinity;
  return zoneClock('America/New_York').toInstant(date + NYSE_EARLY_CLOSE * MINUTE);
}

/** 365 for a market that never closes, 260 for one that trades round the clock on weekdays, else the usual 252. */
export function daysPerYear({ market, frequency }: Pick<MarketSeries, 'market' | 'frequency'>): number {
  if (market.calendar === 'everyday') return 365;
  const roundTheClock = frequency === 'intraday' && openMinutes(market.sessions) >= 22 * 60;
  return market.calendar === 'weekdays' && roundTheClock ? 260 : 252;
}

function emptySteps(count: number): FutureSteps {
  return { time: new Float64Array(count), weekday: new Float64Array(count), slot: new Float64Array(count) };
}

function futureDays({ days, market }: MarketHistory, count: number): FutureSteps {
  const steps = emptySteps(count);
  let date = days.time[days.time.length - 1];
  for (let i = 0; i < count; i++) {
    steps.time[i] = date = nextTradingDay(date, market.calendar);
    steps.weekday[i] = weekdayOf(date);
  }
  return steps;
}

function futureSlots({ zone, sessions, calendar }: Market, origin: number, count: number): FutureSteps {
  const steps = emptySteps(count);
  const clock = zoneClock(zone);
  const slots = slotsOf(sessions);
  let date = tradingDay(clock.toLocal(origin - 1), sessions);
  let last = origin;
  for (let filled = 0; filled < count; date = nextTradingDay(date, calendar)) {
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
