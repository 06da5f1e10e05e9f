/** Finds a company's quarterly reports in its prices, for a user who has given no dates. */
import { finite, median } from '../../numeric/statistics.ts';
import { nextTradingDay } from '../calendar.ts';
import type { DailyMeasures, MarketHistory } from '../history.ts';
import { DAY } from '../zone.ts';

const YEAR_DAYS = 365.25;
const QUARTER_DAYS = YEAR_DAYS / 4;
const QUARTERS = 12;
const LEAST_QUARTERS = 6;
/** A company reports within this many days of its usual place in the quarter. */
const REACH_DAYS = 8;
/** A spike is an overnight move of this many times the median size of those around it. */
const SPIKE = 6;
const NEIGHBOURS = 30;

function spikeDates({ time, gapReturns, returns }: DailyMeasures): number[] {
  const first = time.findIndex((date) => date > time[time.length - 1] - QUARTERS * QUARTER_DAYS * DAY);
  const hasNights = gapReturns.subarray(first).filter((gap) => Math.abs(gap) > 0).length > (time.length - first) / 2;
  const sizes = (hasNights ? gapReturns : returns).map(Math.abs);
  const isSpike = (day: number) =>
    sizes[day] >
    (hasNights ? SPIKE : SPIKE * 0.75) *
      median(finite(sizes.subarray(Math.max(0, day - NEIGHBOURS), day + NEIGHBOURS)));
  const usual = median(finite(sizes.subarray(first)));
  return [...time.keys()]
    .filter((day) => day >= first && sizes[day] > 2 * usual && isSpike(day))
    .map((day) => time[day] / DAY);
}

/**
 * The date, at 00:00 UTC, about which the next report is due. Null unless most quarters have a spike at one place in
 * them, and that place, a fifth of the quarter, holds most of the spikes.
 */
export function probableReportDate({ days, dated }: MarketHistory): number | null {
  const today = days.time[days.time.length - 1] / DAY;
  const quarters = Math.min(QUARTERS, Math.floor((today - days.time[0] / DAY) / QUARTER_DAYS));
  if (!dated || quarters < LEAST_QUARTERS) return null;
  const spikes = spikeDates(days);
  const offset = (date: number, from: number) => date - from - QUARTER_DAYS * Math.round((date - from) / QUARTER_DAYS);
  const groups = spikes.map((centre) => spikes.filter((date) => Math.abs(offset(date, centre)) <= REACH_DAYS));
  const hits = groups.map((group) => new Set(group.map((date) => Math.round((date - group[0]) / QUARTER_DAYS))).size);
  const best = groups[hits.indexOf(Math.max(...hits))];
  if (!best || Math.max(...hits) < Math.max(LEAST_QUARTERS - 1, 0.55 * quarters) || best.length < spikes.length / 2.5)
    return null;
  const last = best[best.length - 1];
  let due = last + median(Float64Array.from(best, (date) => offset(date, last))) + QUARTER_DAYS;
  while (due < today - REACH_DAYS) due += QUARTER_DAYS;
  return nextTradingDay(Math.max(today, Math.round(due) - 1) * DAY, 'weekdays');
}
