/** Which rows an event touches. */
import { type FutureSteps, type MarketHistory, measuresAt, type Step } from '../../market/history.ts';
import { firstAtLeast, type ScheduledEvent } from '../../market/outside/outside.ts';
import { LONGEST_WAIT } from '../../market/outside/schedule.ts';
import { DAY, MINUTE, zoneClock } from '../../market/zone.ts';

/** The rows from an event on that share one effect, counted from the first row that could react. `end` is excluded. */
export interface Phase {
  start: number;
  end: number;
}

/** By day: the day itself and the next. By slot: the slot itself, the rest of its hour, and the rest of a day. */
export function phasesOf(step: Step, slotsPerDay: number): Phase[] {
  const ends = step === 'day' ? [1, 2] : [1, 4, Math.max(5, slotsPerDay)];
  return ends.map((end, i) => ({ start: ends[i - 1] ?? 0, end }));
}

/** Where an event falls on some of the paths: those whose share, from 0 to 1, lies in [from, to). */
export interface Placement {
  event: ScheduledEvent;
  row: number;
  from: number;
  to: number;
}

/** The times of a history's rows, and then of the steps after it. */
export interface Rows {
  count: number;
  timeAt(row: number): number;
}

export function rowsOf(history: MarketHistory, step: Step, future?: FutureSteps): Rows {
  const { time } = measuresAt(history, step);
  return {
    count: time.length + (future?.time.length ?? 0),
    timeAt: (row) => (row < time.length || !future ? time[row] : future.time[row - time.length]),
  };
}

/** The first row that can react to an event; -1 if it lies before the rows, after them or in a hole. */
function firstRow(
  { market }: MarketHistory,
  step: Step,
  rows: Rows,
  { date, instant }: ScheduledEvent,
  late: boolean,
): number {
  const day = date + (late ? DAY : 0);
  const dayStart = () => zoneClock(market.zone).toInstant(day + market.sessions[0].open * MINUTE);
  const from = step === 'day' ? day : (instant ?? dayStart()) + 1;
  const row = firstAtLeast(rows.count, rows.timeAt, from);
  return row > 0 && row < rows.count && rows.timeAt(row) - from <= LONGEST_WAIT ? row : -1;
}

/** The events that can touch the rows from `start` on. A past report stands where the market was seen to react. */
export function placeEvents(history: MarketHistory, step: Step, rows: Rows, start: number): Placement[] {
  if (!history.outside || rows.count === 0) return [];
  const { schedule, reaction, lateChance } = history.outside;
  const { time } = history.days;
  const earliest = rows.timeAt(Math.max(0, Math.min(start, rows.count - 1))) - 2 * LONGEST_WAIT;
  const placements: Placement[] = [];
  for (
    let i = firstAtLeast(schedule.length, (at) => schedule[at].date, earliest);
    schedule[i]?.date <= rows.timeAt(rows.count - 1) + DAY;
    i++
  ) {
    const event = schedule[i];
    const day = firstAtLeast(time.length, (row) => time[row], event.date);
    let late = Number(event.late);
    if (event.late === null)
      late = day + 1 < time.length ? Number(reaction[day] !== i + 1) : lateChance[time.length - 1];
    const options = [
      { isLate: false, from: late, to: 1 },
      { isLate: true, from: 0, to: late },
    ];
    for (const { isLate, from, to } of options) {
      const row = to > from ? firstRow(history, step, rows, event, isLate) : -1;
      if (row >= 0) placements.push({ event, row, from, to });
    }
  }
  return placements;
}
