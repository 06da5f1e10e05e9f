import { formatCount } from '../../core/wording/numbers.ts';
import { lastKnownYear } from '../calendar.ts';
import { CALENDARS, LAST_YEAR_OF_CLOSURES } from '../holidays/calendars.ts';
import { detectEasternWeek, detectExchange } from '../holidays/detect.ts';
import { yearOf } from '../holidays/rules.ts';
import type { Market, MarketSeries } from '../series.ts';
import { DAY, zoneClock } from '../zone.ts';
import { valuesOf } from './editing.ts';
import type { Review } from './review.ts';

/** Data sets of project format 1 knew no calendars but New York's, so theirs is looked for again. */
export function withDetectedCalendar(series: MarketSeries): MarketSeries {
  const { market, time, frequency } = series;
  if (series.findings || series.simulated || !series.dated || market.calendar !== 'weekdays') return series;
  const values = valuesOf(series);
  const clock = zoneClock(frequency === 'daily' ? 'UTC' : market.zone);
  const traded = new Set<number>();
  for (let row = 0, next = -Infinity; row < time.length; row++) {
    if (time[row] < next || values[row] === (series.kind === 'returns' ? 0 : values[row - 1])) continue;
    traded.add(Math.floor(clock.toLocal(time[row]) / DAY) * DAY);
    next = time[row] + DAY / 4;
  }
  const [dates, trades] = [[...traded], (date: number) => traded.has(date)];
  const calendar = dates.length > 1 && (detectEasternWeek(dates, trades) ?? detectExchange(dates, trades));
  return calendar ? { ...series, market: { ...market, calendar } } : series;
}

/** A warning if the date lies beyond the holidays that are known. */
export function calendarWarning(market: Market, date: number): string | undefined {
  const year = lastKnownYear(market);
  if (yearOf(date) <= year) return undefined;
  return `This market's holidays are known only up to the end of ${year}, so later dates may be off. Give a file of holidays that goes further.`;
}

export function noteCalendar({ market }: MarketSeries, review: Review): void {
  const { label, holidaysOf, lastYear } = CALENDARS[market.calendar];
  const { holidays = [] } = market;
  const regular = lastYear ? `Its holidays are known up to ${lastYear}` : 'Its holidays follow from rules';
  const known = holidaysOf
    ? `${regular}, and its unscheduled closures are listed up to ${LAST_YEAR_OF_CLOSURES}.`
    : holidays.length === 0 &&
      market.calendar !== 'everyday' &&
      'No holidays are known, so forecasts count them as trading days.';
  const given =
    holidays.length > 0 &&
    `You gave ${formatCount(holidays.length, 'holiday')}, up to ${review.nameOf(holidays[holidays.length - 1])}.`;
  review.add({
    kind: 'calendar',
    warns: false,
    dates: [],
    found: `The calendar is: ${label}.`,
    done: [known, given].filter(Boolean).join(' ') || undefined,
  });
}
