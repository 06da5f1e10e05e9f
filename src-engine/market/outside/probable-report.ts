/** Finds a company's quarterly reports in its prices, for a user who has given no dates. */
import { FadingMean } from '../../numeric/fading-mean.ts';
import { mean, median } from '../../numeric/statistics.ts';
import { nextTradingDay } from '../calendar.ts';
import type { DailyMeasures, MarketHistory } from '../history.ts';
import { DAY } from '../zone.ts';

const QUARTER_DAYS = 365.25 / 4;
const MOST_QUARTERS = 12;
const LEAST_QUARTERS = 6;
/** A company reports within this many days of its usual place in the quarter. */
const REACH_DAYS = 7;
/** A report moves the night most, so the open hours count for only this share. */
const OPEN_SHARE = 0.3;
const LARGEST_SURPRISE = 30;
/** How far the mean log surprise at the best place must stand out, over twelve quarters. Indices and funds stay below it. */
const LEAST_CONTRAST = 0.9;

/** Each day's variance over its recent level, by calendar days before the last row. */
function surprisesByAge({ time, variance, gapReturns }: DailyMeasures, length: number): Float64Array {
  const surprises = new Float64Array(length);
  const level = new FadingMean(10);
  time.forEach((date, day) => {
    const value = (gapReturns[day] ** 2 || 0) + OPEN_SHARE * variance[day];
    const age = Math.round((time[time.length - 1] - date) / DAY);
    if (age < length) surprises[age] = value / level.value || 0;
    level.add(Math.min(value, 6 * level.value || Infinity));
  });
  return surprises;
}

/** The date, at 00:00 UTC, about which the next report is due. Null unless one place in the quarter keeps spiking. */
export function probableReportDate({ days, dated, period = 'day' }: MarketHistory): number | null {
  const today = days.time[days.time.length - 1];
  const quarters = Math.min(MOST_QUARTERS, Math.floor((today - days.time[0]) / DAY / QUARTER_DAYS));
  if (!dated || period !== 'day' || quarters < LEAST_QUARTERS) return null;
  const surprises = surprisesByAge(days, Math.ceil(quarters * QUARTER_DAYS) + REACH_DAYS + 1);
  const peakAges = (place: number) =>
    new Float64Array(quarters).map((_, quarter) => {
      const centre = Math.round(place + quarter * QUARTER_DAYS);
      const first = Math.max(0, centre - REACH_DAYS);
      const window = surprises.subarray(first, centre + REACH_DAYS + 1);
      return first + window.indexOf(Math.max(...window));
    });
  const scores = new Float64Array(Math.floor(QUARTER_DAYS)).map((_, place) =>
    mean(peakAges(place).map((age) => Math.log(Math.max(1, Math.min(LARGEST_SURPRISE, surprises[age]))))),
  );
  const best = scores.indexOf(Math.max(...scores));
  const elsewhere = scores.filter(
    (_, place) => Math.min(Math.abs(place - best), scores.length - Math.abs(place - best)) > 2 * REACH_DAYS,
  );
  if (!(scores[best] - median(elsewhere) > LEAST_CONTRAST * Math.sqrt(MOST_QUARTERS / quarters))) return null;
  const ages = peakAges(best);
  const usualAge = median(ages.map((age, quarter) => age - quarter * QUARTER_DAYS));
  // A report whose usual date has just passed without a spike is still to come.
  const isLate = usualAge < REACH_DAYS && surprises[ages[0]] < 6;
  return nextTradingDay(today + (isLate ? 0 : Math.max(0, Math.round(QUARTER_DAYS - usualAge) - 1)) * DAY, 'weekdays');
}
