import { finite, median } from '../../numeric/statistics.ts';
import { earlyClose } from '../calendar.ts';
import { type Period, PERIODS } from '../period.ts';
import type { MarketSeries } from '../series.ts';
import { DAY } from '../zone.ts';
import { withoutRows } from './editing.ts';
import { whenOf } from './finding.ts';
import type { Review } from './review.ts';

const DAYS_BEFORE = 60;

/** The last row's volume and range over the median and the least of the rows before; NaN where there is none. */
export function lastRowActivity({
  columns: { high, low, volume },
}: Pick<MarketSeries, 'columns'>): Record<'volume' | 'range', { ofUsual: number; ofLeast: number }> {
  const latest = (column?: Float64Array): Float64Array => column?.slice(-DAYS_BEFORE - 1) ?? new Float64Array();
  const compare = (values: Float64Array) => {
    const before = finite(values.subarray(0, -1)).filter((value) => value > 0);
    const last = before.length >= 10 ? values[values.length - 1] || NaN : NaN;
    return { ofUsual: last / median(before), ofLeast: last / Math.min(...before) };
  };
  const lows = latest(low);
  return { volume: compare(latest(volume)), range: compare(latest(high).map((price, row) => price - lows[row])) };
}

function causeOf(series: MarketSeries, period: Period): string | undefined {
  const { time, market, unfinishedDate } = series;
  const last = time[time.length - 1];
  if (period !== 'day') {
    const days = (last - time[time.length - 2]) / DAY;
    return days < 0.85 * PERIODS[period].days ? `It covers only part of a ${period}` : undefined;
  }
  if (last === unfinishedDate) return 'It is stamped with a time of day before the usual close';
  const { volume, range } = lastRowActivity(series);
  const isThin = Number.isNaN(volume.ofUsual)
    ? range.ofUsual < 0.15 && range.ofLeast < 0.5
    : volume.ofUsual < 0.25 && volume.ofLeast < 0.6 && !(range.ofUsual > 0.7);
  return isThin && !series.simulated && earlyClose(last, market.calendar) === Infinity
    ? 'It shows far less trading than any row before it'
    : undefined;
}

/** A download made during trading ends with a row whose day, week or month is not over. */
export function dropUnfinishedRow(series: MarketSeries, period: Period, review: Review): MarketSeries {
  const row = series.time.length - 1;
  const dates = [series.time[row]];
  const cause = row >= 2 && !review.isRestored(dates[0]) && causeOf(series, period);
  if (!cause) return series;
  const names = review.namesOf(dates);
  review.add({
    kind: 'unfinished',
    warns: true,
    dates: names,
    found: `The last row, ${whenOf(names)}, seems unfinished. ${cause}.`,
    done: 'It is left out, so results end with the row before.',
    cure: 'If it is complete, restore it.',
    otherwise: review.restoring(dates, 'It is complete'),
  });
  return withoutRows(series, [row]);
}
