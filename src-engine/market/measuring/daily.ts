import { median } from '../../numeric/statistics.ts';
import { isTradingDay } from '../calendar.ts';
import type { DailyMeasures, VarianceProxy } from '../history.ts';
import type { MarketSeries } from '../series.ts';
import { DAY, weekdayOf } from '../zone.ts';
import type { CleaningLog } from './cleaning-log.ts';
import type { PreparationOptions } from './options.ts';
import { GROSS_RATIO } from './outliers.ts';
import { missingDays } from './rows.ts';
import { logReturn } from './stretch.ts';

type Measured = { days: DailyMeasures; proxy: VarianceProxy };

/** A file does not say how its measure was made; five-minute returns over 6.5 hours are the custom. */
const REALIZED_RETURN_COUNT = 78;
/** The efficiency of Garman and Klass's estimator against a squared return. */
const RANGE_RETURN_COUNT = 7.4;
const USUAL_RANGES = 25;
const LEAST_RANGES = 10;

const REALIZED: VarianceProxy = {
  kind: 'realized',
  description:
    "The file's own realized measure, unchanged: if it is made from 5-minute returns, a day's figure has a standard error of 16% or more.",
};
const RANGE: VarianceProxy = {
  kind: 'range',
  description:
    "The Garman-Klass estimator from each day's open, high, low and close: a day's figure has a standard error of 52% or more.",
};
const SQUARED_RETURNS: VarianceProxy = {
  kind: 'squared-returns',
  description:
    "Squared daily returns, the noisiest measure: a day's figure has a standard error of 141% or more, so only averages say much.",
};

function positive(column: Float64Array | undefined, row: number): number {
  return column && column[row] > 0 ? column[row] : NaN;
}

function datedRows({ time, columns }: MarketSeries, rows: number[]): DailyMeasures {
  const days = missingDays(rows.length);
  rows.forEach((row, day) => {
    days.time[day] = time[row];
    days.weekday[day] = weekdayOf(time[row]);
    days.close[day] = positive(columns.close, row);
  });
  return days;
}

function setVariance(days: DailyMeasures, day: number, variance: number, returnCount: number): void {
  days.variance[day] = days.continuous[day] = variance;
  days.returnCount[day] = Number.isNaN(variance) ? 0 : returnCount;
}

function setSquaredReturn(days: DailyMeasures, day: number, value: number): void {
  days.returns[day] = value;
  setVariance(days, day, value * value, 1);
}

function fromRealized(series: MarketSeries, options: PreparationOptions): Measured {
  const { columns } = series;
  const days = datedRows(series, [...series.time.keys()]);
  if (columns.bipowerVariation) days.bipower.set(columns.bipowerVariation);
  if (columns.quarticity) days.quarticity.set(columns.quarticity);
  if (columns.downsideSemivariance) days.downside.set(columns.downsideSemivariance);
  let previous = NaN;
  days.close.forEach((close, day) => {
    setVariance(days, day, positive(columns.realizedVariance, day), REALIZED_RETURN_COUNT);
    const bipower = options.jumps === 'none' ? NaN : positive(days.bipower, day);
    if (bipower < days.variance[day]) days.continuous[day] = bipower;
    const start = positive(columns.open, day) || previous;
    days.returns[day] = columns.returns ? columns.returns[day] : logReturn(start, close);
    days.gapReturns[day] = logReturn(previous, close) - days.returns[day] || 0;
    previous = close || previous;
  });
  return { days, proxy: REALIZED };
}

function fromReturns(series: MarketSeries, returns: Float64Array): Measured {
  const days = datedRows(series, [...series.time.keys()]);
  returns.forEach((value, day) => setSquaredReturn(days, day, value));
  return { days, proxy: SQUARED_RETURNS };
}

function hasRange({ columns }: MarketSeries, row: number): boolean {
  return positive(columns.high, row) > positive(columns.low, row);
}

/** A currency week opens on Sunday evening, and files whose days end at midnight give those hours a row. */
function isSundayStub({ time, market }: MarketSeries, row: number, rowBefore: number): boolean {
  return market.calendar !== 'everyday' && weekdayOf(time[row]) === 6 && time[row] - time[rowBefore] === 2 * DAY;
}

/** The rows with a price, but for closed days that repeat the one before, and stubs. */
function tradedRows(series: MarketSeries, log: CleaningLog): number[] {
  const rows: number[] = [];
  let previous = NaN;
  series.time.forEach((date, row) => {
    const close = positive(series.columns.close, row);
    const isFilledIn = close === previous && !hasRange(series, row) && !isTradingDay(date, series.market.calendar);
    if (Number.isNaN(close)) log.unusable++;
    else if (series.dated && (isFilledIn || isSundayStub(series, row, rows[rows.length - 1])))
      log.closedDays.push(date);
    else rows.push(row);
    previous = close || previous;
  });
  return rows;
}

/** Garman and Klass (1980), equation 19a. The range is widened to hold the open and close, so it is never negative. */
function garmanKlass(open: number, high: number, low: number, close: number): number {
  const range = logReturn(Math.min(low, open, close), Math.max(high, open, close));
  return 0.5 * range ** 2 - (2 * Math.LN2 - 1) * logReturn(open, close) ** 2;
}

/**
 * Judges the open, high or low of each day in turn. It is bad if it lies beyond both the day's close and the one before
 * by over ten usual ranges and over three times the move between them, and the nearer close then stands in for it.
 */
function barCleaner(log: CleaningLog): (bar: number[], closes: number[], time: number) => number[] {
  const ranges: number[] = [];
  return (bar, closes, time) => {
    const [least, most] = [Math.min(...closes), Math.max(...closes)];
    const usual = ranges.length < LEAST_RANGES ? Infinity : median(Float64Array.from(ranges.slice(-USUAL_RANGES)));
    const limit = Math.min(Math.log(GROSS_RATIO), Math.max(10 * usual, 3 * Math.log(most / least)));
    ranges.push(Math.log(bar[1] / bar[2]));
    return bar.map((was) => {
      const now = Math.max(least, Math.min(most, was));
      if (!(Math.abs(Math.log(was / now)) > limit)) return was;
      log.outliers.push({ time, was, now });
      return now;
    });
  };
}

function fromPrices(series: MarketSeries, options: PreparationOptions, log: CleaningLog): Measured {
  const { columns } = series;
  const rows = tradedRows(series, log);
  // A first close alone measures nothing: it only starts the first return.
  const startsWithBar = hasRange(series, rows[0]) && positive(columns.open, rows[0]) > 0;
  let previous = startsWithBar ? NaN : positive(columns.close, rows.shift() ?? 0);
  const days = datedRows(series, rows);
  const clean = barCleaner(log);
  rows.forEach((row, day) => {
    const close = days.close[day];
    if (hasRange(series, row)) {
      const bar = [positive(columns.open, row) || previous, positive(columns.high, row), positive(columns.low, row)];
      const [open, high, low] = options.clean ? clean(bar, [previous || close, close], days.time[day]) : bar;
      days.returns[day] = logReturn(open, close);
      days.gapReturns[day] = logReturn(previous, open) || 0;
      setVariance(days, day, garmanKlass(open, high, low, close), RANGE_RETURN_COUNT);
    } else setSquaredReturn(days, day, logReturn(previous, close));
    previous = close;
  });
  return { days, proxy: days.returnCount.includes(RANGE_RETURN_COUNT) ? RANGE : SQUARED_RETURNS };
}

/** A daily file's variance: its own realized measure, else the range, else the squared return. */
export function measureDaily(series: MarketSeries, options: PreparationOptions, log: CleaningLog): Measured {
  if (series.kind === 'realized') return fromRealized(series, options);
  if (series.kind === 'returns' && series.columns.returns) return fromReturns(series, series.columns.returns);
  return fromPrices(series, options, log);
}
