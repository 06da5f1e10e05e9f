/** The one calendar on which a book of several markets is counted. */
import { groupsOf } from '../../core/groups.ts';
import { daysPerYear } from '../../market/calendar.ts';
import { closeOf, closingInstants } from '../../market/outside/closing-times.ts';
import type { MarketSeries } from '../../market/series.ts';
import { MINUTE } from '../../market/zone.ts';
import type { Exposure } from './book.ts';

export interface BookCalendar {
  /** The assets of the market that holds most of the book, whose days are the book's. */
  leaders: number[];
  market: MarketSeries['market'];
  daysPerYear: number;
  isSynchronous: boolean;
}

const LARGEST_CLOSING_GAP = 90 * MINUTE;
/** Any date serves to compare closing times. */
const SOME_DATE = Float64Array.of(Date.UTC(2024, 0, 10));

/** Daily files rarely give an hour. Where one is unknown, only the same holidays speak for the same exchange. */
function closeTogether(series: MarketSeries[]): boolean {
  const instants = series.map(closeOf).map((close) => (close ? closingInstants(SOME_DATE, close)[0] : NaN));
  if (instants.some(Number.isNaN)) return new Set(series.map(({ market }) => market.calendar)).size === 1;
  return Math.max(...instants) - Math.min(...instants) <= LARGEST_CLOSING_GAP;
}

export function calendarOf(exposures: Exposure[], series: MarketSeries[]): BookCalendar {
  const sizeOf = (group: number[]) =>
    group.reduce((total, i) => total + (exposures[i].kind === 'asset' ? Math.abs(exposures[i].value) : 0), 0);
  const [leaders] = [...groupsOf(series.keys(), (i) => series[i].market.calendar).values()].sort(
    (one, other) => sizeOf(other) - sizeOf(one),
  );
  const { market, frequency } = series[leaders[0]];
  return { leaders, market, daysPerYear: daysPerYear({ market, frequency }), isSynchronous: closeTogether(series) };
}

/** Every date on which one of the leaders traded. */
export function unionOfDates(times: Float64Array[]): Float64Array {
  let dates = times[0];
  for (const time of times) {
    // Most assets end with the same dates, which is quicker to check than to merge.
    const offset = dates.length - time.length;
    let same = 0;
    while (same < time.length && time[same] === dates[offset + same]) same++;
    if (same < time.length) dates = Float64Array.from(new Set([...dates, ...time])).sort();
  }
  return dates;
}
