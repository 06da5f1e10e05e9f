import { InputError } from '../../core/errors.ts';
import { formatFixed } from '../../core/wording/numbers.ts';
import { median } from '../../numeric/statistics.ts';
import { earlyClose } from '../calendar.ts';
import type { DailyMeasures, SlotMeasures, VarianceProxy } from '../history.ts';
import { formatHours, openMinutes, SLOT_MINUTES } from '../hours.ts';
import type { MarketSeries } from '../series.ts';
import { MINUTE } from '../zone.ts';
import type { CleaningLog } from './cleaning-log.ts';
import { IntradayRows, type Jump, type Sampling, USUAL_DAYS } from './intraday-rows.ts';
import { type JumpDetector, localJumpDetector, paperJumpDetector } from './jumps.ts';
import { describeInterval, type PreparationOptions, samplingInterval } from './options.ts';
import { type CleanedDays, replaceOutliers } from './outliers.ts';
import type { PointScale } from './points.ts';
import { lastOf } from './stretch.ts';
import { cutIntoDays, knownAt, type TradingDay } from './trading-days.ts';

/** The cleaned prices behind a history. The last day may be unfinished. */
export interface IntradayPrices extends Sampling {
  days: TradingDay[];
  /** Where the prices stand in for a level that is measured in points. */
  scale?: PointScale;
}

export interface IntradayMeasures {
  /** Both still hold the whole of the last day; `finishedSlots` says how many slots were over. */
  days: DailyMeasures;
  slots: SlotMeasures;
  slotsPerDay: number;
  finishedSlots: number;
  hasSlots: boolean;
  proxy: VarianceProxy;
  jumps: Jump[];
  prices: IntradayPrices;
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

function samplingOf({ barLength, columns }: MarketSeries, options: PreparationOptions): Sampling {
  const interval = samplingInterval(options.interval, barLength);
  const step = Math.max(barLength, greatestCommonDivisor(interval, MINUTE));
  return { interval, step, averagedOver: options.priceBasis === 'average' && columns.open ? barLength : 0 };
}

function detectorOf(options: PreparationOptions, slotsPerDay: number, returnsPerDay: number): JumpDetector | null {
  const rule = options.jumps ?? (options.priceBasis === 'average' ? 'paper' : 'local');
  if (rule === 'none') return null;
  return rule === 'paper' ? paperJumpDetector() : localJumpDetector(slotsPerDay, returnsPerDay);
}

/** How many slots of the last day were over when the data end. All are, once trading has reached its usual end. */
function finishedSlotsOfLastDay(series: MarketSeries, days: TradingDay[]): number {
  const { date, slotEnds } = days[days.length - 1];
  // The last trade of a slot comes some seconds before its end.
  const end = knownAt(series, series.time.length - 1) + (series.barLength === 0 ? MINUTE - 1 : 0);
  const margins = Float64Array.from(
    days.slice(-USUAL_DAYS - 1, -1),
    (day) => lastOf(day.slotEnds) - lastOf(day.stretches[day.stretches.length - 1].time),
  );
  const usualEnd = lastOf(slotEnds) - (margins.length >= 3 ? median(margins) : 0);
  if (end >= Math.min(usualEnd, earlyClose(date, series.market.calendar))) return slotEnds.length;
  return slotEnds.filter((slotEnd) => slotEnd <= end).length;
}

function describeProxy({ interval, step }: Sampling, minutes: number): VarianceProxy {
  const grids = interval / step;
  const count = Math.max(1, (minutes * MINUTE) / interval);
  const error = 100 * Math.sqrt((2 / count) * ((2 * grids ** 2 + 1) / (3 * grids ** 2)));
  const source = `${describeInterval(interval)} returns${grids >= 1.5 ? ', averaged over shifted grids' : ''}`;
  return {
    kind: 'realized',
    description: `Realized variance from ${source}: a day's figure has a standard error of ${formatFixed(error)}% or more.`,
  };
}

function noTrading(series: MarketSeries, log: CleaningLog): InputError {
  const { sessions, zone } = series.market;
  if (log.outsideHours === series.time.length) {
    return new InputError(
      `No row lies within the trading hours, ${formatHours(sessions)} in ${zone}.`,
      'Import the file again with the right hours and time zone.',
    );
  }
  return new InputError(
    `The price in "${series.valueColumn}" is constant within each trading day, so there is no volatility to measure.`,
    'Check that the right column and trading hours were chosen.',
  );
}

function replacementsOf({ grossErrors, outliers }: CleanedDays): string {
  return JSON.stringify([grossErrors, outliers]);
}

export function measureIntraday(series: MarketSeries, options: PreparationOptions, log: CleaningLog): IntradayMeasures {
  const { close = new Float64Array(series.time.length), open } = series.columns;
  const sampling = samplingOf(series, options);
  const averaged = (price: number, row: number): number => (open && open[row] > 0 ? (open[row] + price) / 2 : price);
  const days = cutIntoDays(series, sampling.averagedOver > 0 ? close.map(averaged) : close, log);
  if (days.length === 0) throw noTrading(series, log);
  const minutes = openMinutes(series.market.sessions);
  const slotsPerDay = days[0].slotEnds.length;
  const hasSlots = series.barLength <= SLOT_MINUTES * MINUTE;
  const cleanBy = (horizon: 'day' | 'slot'): CleanedDays =>
    options.clean ? replaceOutliers(days, horizon, series.barLength > 0) : { days, grossErrors: [], outliers: [] };
  const rowsOf = (cleaned: CleanedDays): IntradayRows => {
    const detector = detectorOf(options, slotsPerDay, (minutes * MINUTE) / sampling.step);
    return new IntradayRows(cleaned.days, series.market, sampling, detector);
  };
  // A day's row may judge a price by the rest of that day, and a slot's may not. Mostly they come to the same.
  const byDay = cleanBy('day');
  const bySlot = hasSlots ? cleanBy('slot') : byDay;
  const rows = rowsOf(byDay);
  const { slots } = replacementsOf(bySlot) === replacementsOf(byDay) ? rows : rowsOf(bySlot);
  Object.assign(log, { grossErrors: byDay.grossErrors, outliers: byDay.outliers, shortDays: rows.shortDays });
  return {
    days: rows.days,
    slots,
    jumps: rows.jumps,
    slotsPerDay,
    hasSlots,
    finishedSlots: (days.length - 1) * slotsPerDay + finishedSlotsOfLastDay(series, days),
    proxy: describeProxy(sampling, minutes),
    prices: { ...sampling, days: byDay.days },
  };
}
