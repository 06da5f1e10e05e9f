/** The events within a forecast's horizon, and what it cannot know of them. */
import { formatInstant } from '../../core/wording/instants.ts';
import { EARNINGS } from '../../market/events.ts';
import { stepsPerDay } from '../../market/history.ts';
import { probableReportDate } from '../../market/outside/probable-report.ts';
import { DAY } from '../../market/zone.ts';
import type { EventEffect } from '../../models/events/effects.ts';
import { hasCloseReturns } from '../../models/returns/close-link.ts';
import type { ForecastPaths } from './paths.ts';

export interface ComingEvent {
  kind: string;
  /** It concerns this symbol alone. */
  own: boolean;
  /** As announced. */
  date: string;
  /** The step on which the market most probably reacts, counted from 1, and its date. */
  step: number;
  target: string | number;
  /** That it reacts on that step, in percent. Below 100 where no time of day was given. */
  chance: number;
  /** One standard deviation of the return of the reaction, in percent. */
  move: number;
  /** The variance of the reaction over that of the same step without the event. */
  varianceRatio: number;
}

/** A quarter after a report, less a fortnight, the next may come. */
const EARLIEST_NEXT_REPORT = 77 * DAY;
const REPORT_REACH = 8 * DAY;

export function comingEvents({
  history,
  step,
  effects,
  ordinary,
  basis,
  timeline,
  origin,
}: ForecastPaths): ComingEvent[] {
  const firsts = effects.filter(({ isFirst }) => isFirst);
  const chanceOf = ({ from, to }: EventEffect) => to - from;
  const likeliest = firsts.filter(
    (effect) =>
      effect ===
      firsts.filter(({ event }) => event === effect.event).sort((one, other) => chanceOf(other) - chanceOf(one))[0],
  );
  return likeliest.map((effect) => {
    const usual = ordinary[effect.step] / stepsPerDay(history, step);
    const variance = basis === 'close-to-close' ? usual * effect.closeFactor + effect.variance : usual * effect.factor;
    const { kind, own, date } = effect.event;
    const when = {
      date: formatInstant(date, 'date'),
      step: effect.step + 1,
      target: timeline.value(origin + effect.step),
    };
    return {
      kind,
      own,
      ...when,
      chance: 100 * chanceOf(effect),
      move: Math.sqrt(variance),
      varianceRatio: variance / usual,
    };
  });
}

/** A report that is probably due within the horizon, where no dates of reports were given. */
export function probableReport({ history, future }: ForecastPaths): number | null {
  if (history.period || history.inPoints) return null;
  if (history.outside?.schedule.some(({ kind }) => kind === EARNINGS) || !hasCloseReturns(history)) return null;
  const date = probableReportDate(history);
  return date !== null && date - REPORT_REACH <= future.time[future.time.length - 1] ? date : null;
}

/** Where the horizon runs past the last known event, later ones may be missing. */
export function calendarWarnings({ history, future }: ForecastPaths): string[] {
  const schedule = history.outside?.schedule ?? [];
  const [today, end] = [history.days.time[history.days.time.length - 1], future.time[future.time.length - 1]];
  const lastReport = schedule.findLast(({ kind }) => kind === EARNINGS)?.date ?? Infinity;
  const lastOther = schedule.findLast(({ own }) => !own)?.date ?? Infinity;
  const past = (last: number, what: string) =>
    `The horizon runs past the end of the ${what}, whose last date is ${formatInstant(last, 'date')}. Later ones are not in the forecast: add them.`;
  return [
    ...(lastReport < today || lastReport + EARLIEST_NEXT_REPORT < end ? [past(lastReport, 'calendar of reports')] : []),
    ...(lastOther + DAY <= end ? [past(lastOther, 'calendar of events')] : []),
  ];
}
