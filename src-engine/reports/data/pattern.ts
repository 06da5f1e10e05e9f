import { formatFixed } from '../../core/wording/numbers.ts';
import type { Figure, Section } from '../../core/report.ts';
import type { MarketHistory } from '../../market/history.ts';
import { formatTimeOfDay, slotsOf } from '../../market/hours.ts';
import { estimatePeriodicity, type Periodicity } from '../../market/periodicity.ts';
import { mean } from '../../numeric/statistics.ts';
import type { DataView } from './view.ts';

const WEEKDAY_NAMES = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
const FACTOR_LABEL = 'Variance (1 = average)';
const LEAST_DAYS = 5;

function factorsOn({ factors, slotsPerDay }: Periodicity, weekday: number): Float64Array {
  return factors.subarray(weekday * slotsPerDay, (weekday + 1) * slotsPerDay);
}

/** Those with at least a quarter of the rows of an ordinary weekday. */
function tradedWeekdays({ days }: MarketHistory): number[] {
  const countOn = (weekday: number): number => days.weekday.filter((value) => value === weekday).length;
  return [...WEEKDAY_NAMES.keys()].filter((weekday) => countOn(weekday) > days.time.length / 28);
}

function timeOfDayFigure(
  history: MarketHistory,
  periodicity: Periodicity,
  weekdays: number[],
  times: string[],
): Figure {
  const values = Float64Array.from(times, (_, slot) =>
    mean(Float64Array.from(weekdays, (weekday) => factorsOn(periodicity, weekday)[slot])),
  );
  const describe = (factor: number): string => `${times[values.indexOf(factor)]} (${formatFixed(factor, 2)})`;
  const extremes = `The busiest slot starts at ${describe(Math.max(...values))} and the quietest at ${describe(Math.min(...values))}.`;
  return {
    kind: 'figure',
    id: 'time-of-day',
    title: 'By time of day',
    caption: periodicity.weekly ? extremes : `${extremes} The data are too short to tell the weekdays apart.`,
    x: { scale: 'category', label: `Start of slot (${history.market.zone})`, values: times },
    panels: [{ label: FACTOR_LABEL, series: [{ mark: 'bars', name: 'Periodic factor', tone: 'accent', values }] }],
    width: periodicity.weekly ? 'half' : 'full',
  };
}

function weekdayFigure(periodicity: Periodicity, weekdays: number[]): Figure {
  const values = Float64Array.from(weekdays, (weekday) => mean(factorsOn(periodicity, weekday)));
  return {
    kind: 'figure',
    id: 'weekday',
    title: 'By weekday',
    caption: 'Each day against the days around it. Differences that chance would explain are shrunk away.',
    x: { scale: 'category', label: 'Weekday', values: weekdays.map((weekday) => WEEKDAY_NAMES[weekday]) },
    panels: [{ label: FACTOR_LABEL, series: [{ mark: 'bars', name: 'Periodic factor', tone: 'accent', values }] }],
    width: periodicity.slotsPerDay > 1 ? 'half' : 'full',
  };
}

function weekFigure(history: MarketHistory, periodicity: Periodicity, weekdays: number[], times: string[]): Figure {
  const week = (pattern: Periodicity): Float64Array =>
    Float64Array.from(weekdays.flatMap((weekday) => [...factorsOn(pattern, weekday)]));
  const labels = weekdays.flatMap((weekday) => times.map((time) => `${WEEKDAY_NAMES[weekday]} ${time}`));
  const plain = week(estimatePeriodicity(history, 'paper'));
  return {
    kind: 'figure',
    id: 'week',
    title: 'Through the week',
    caption: "Jumps are left out. Anzarut and Mena's sample means give every weekday the same level, and are noisier.",
    x: { scale: 'category', label: 'Start of slot', values: labels },
    panels: [
      {
        label: FACTOR_LABEL,
        series: [
          { mark: 'line', name: 'Sample means', tone: 'neutral', values: plain },
          { mark: 'line', name: 'Periodic factor', tone: 'accent', values: week(periodicity) },
        ],
      },
    ],
  };
}

export function patternSections({ history }: DataView): Section[] {
  if (history.days.time.length < LEAST_DAYS) return [];
  const periodicity = estimatePeriodicity(history);
  const weekdays = tradedWeekdays(history);
  const times = slotsOf(history.market.sessions).map(({ open }) => formatTimeOfDay(open));
  const blocks: Figure[] = [];
  if (history.slots) blocks.push(timeOfDayFigure(history, periodicity, weekdays, times));
  if (periodicity.weekly) blocks.push(weekdayFigure(periodicity, weekdays));
  if (history.slots && periodicity.weekly) blocks.push(weekFigure(history, periodicity, weekdays, times));
  return blocks.length > 0 ? [{ title: 'Pattern', blocks }] : [];
}
