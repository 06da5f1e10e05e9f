import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/wording/numbers.ts';
import { MINUTES_PER_DAY, openMinutes, tradingDay } from '../../market/hours.ts';
import type { Market, MarketSeries } from '../../market/series.ts';
import { DAY, weekdayOf, zoneClock } from '../../market/zone.ts';
import { finite, mean, median } from '../../numeric/statistics.ts';

const LEAST_CYCLES = 5;
/** A step may be this much longer than the usual one, as months are, and still count as one. */
const STEP_SLACK = 0.2;

/** A date as a count of days, without the weekends unless they trade. Holidays count, as they keep their weekday. */
function dayNumber(date: number, { calendar }: Market): number {
  if (calendar === 'everyday') return date / DAY;
  const weekday = weekdayOf(date);
  return 5 * Math.floor((date / DAY - weekday) / 7) + Math.min(weekday, 4);
}

/**
 * Each row's place in the calendar, in days. Null where rows can only be counted: without dates, and for trades, quotes
 * and the bars of a market that closes at night.
 */
function calendarTimes(series: MarketSeries, times: Float64Array, daily: boolean): Float64Array | null {
  const { dated, market, barLength, stamp } = series;
  if (!dated) return null;
  if (daily) return times.map((date) => dayNumber(date, market));
  if (barLength === 0 || openMinutes(market.sessions) < MINUTES_PER_DAY) return null;
  const clock = zoneClock(market.zone);
  return times.map((time) => {
    const local = clock.toLocal(stamp === 'end' ? time - barLength : time);
    const date = tradingDay(local, market.sessions);
    return dayNumber(date, market) + (local - date) / DAY;
  });
}

/** Each row's place in the cycle. An absent row, a holiday or a change of the clocks must not shift those after it. */
export function phasesOf(series: MarketSeries, times: Float64Array, daily: boolean, period: number): Float64Array {
  const days = calendarTimes(series, times, daily);
  if (!days) return times.map((_, row) => row % period);
  const usual = median(days.subarray(1).map((day, row) => day - days[row])) || 1;
  const phases = new Float64Array(days.length);
  for (let row = 1; row < days.length; row++) {
    const steps = Math.ceil((days[row] - days[row - 1]) / usual - STEP_SLACK);
    phases[row] = (((phases[row - 1] + steps) % period) + period) % period;
  }
  return phases;
}

/** Evens out the means of the phases. */
export function withoutSeason(values: Float64Array, phases: Float64Array, period: number): Float64Array {
  if (values.length < LEAST_CYCLES * period) {
    throw new InputError(
      `A seasonal period of ${period} needs ${formatCount(LEAST_CYCLES * period, 'observation')}, and there are ${values.length}.`,
      'Choose a shorter period, or none.',
    );
  }
  const [totals, counts] = [new Float64Array(period), new Float64Array(period)];
  values.forEach((value, row) => {
    if (Number.isNaN(value)) return;
    totals[phases[row]] += value;
    counts[phases[row]]++;
  });
  const overall = mean(finite(values));
  return values.map((value, row) => value - totals[phases[row]] / counts[phases[row]] + overall);
}
