import { median } from '../numeric/statistics.ts';
import type { MarketSeries } from './series.ts';
import { DAY } from './zone.ts';

/** What one row of a file that is not intraday may stand for. `days` is its mean length in calendar days. */
export const PERIODS = {
  day: { adjective: 'daily', days: 1 },
  week: { adjective: 'weekly', days: 7 },
  fortnight: { adjective: 'fortnightly', days: 14 },
  month: { adjective: 'monthly', days: 365.25 / 12 },
  quarter: { adjective: 'quarterly', days: 365.25 / 4 },
  year: { adjective: 'yearly', days: 365.25 },
};

export type Period = keyof typeof PERIODS;

const LATEST_ROWS = 60;

/** The period nearest to a distance in calendar days. A long weekend still parts two days. */
export function periodNear(days: number): Period {
  if (!(days > 4)) return 'day';
  const distance = (period: Period): number => Math.abs(Math.log(days / PERIODS[period].days));
  return (Object.keys(PERIODS) as Period[]).reduce((best, period) =>
    distance(period) < distance(best) ? period : best,
  );
}

/** The spacing of most rows, or that of the latest rows where it is finer. */
export function periodOf({ frequency, dated, time }: Pick<MarketSeries, 'frequency' | 'dated' | 'time'>): Period {
  if (frequency !== 'daily' || !dated || time.length < 3) return 'day';
  const usualDays = (dates: Float64Array): number =>
    median(dates.subarray(1).map((date, row) => date - dates[row])) / DAY;
  const latest = periodNear(usualDays(time.subarray(-LATEST_ROWS)));
  return latest === 'day' ? latest : periodNear(Math.min(PERIODS[latest].days, usualDays(time)));
}

/** How many periods make a year; undefined for days, whose number depends on the calendar. */
export function periodsPerYear(period: Period): number | undefined {
  return period === 'day' ? undefined : Math.round(365.25 / PERIODS[period].days);
}
