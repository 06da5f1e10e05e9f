import { median, sum } from '../../numeric/statistics.ts';
import { earlyClose } from '../calendar.ts';
import type { DailyMeasures, SlotMeasures } from '../history.ts';
import { openMinutes } from '../hours.ts';
import type { Market } from '../series.ts';
import { MINUTE, weekdayOf } from '../zone.ts';
import type { JumpDetector } from './jumps.ts';
import {
  bipowerVariation,
  downsideSemivariance,
  equivalentCount,
  realizedQuarticity,
  realizedVariance,
  shiftedGrids,
  subsampled,
} from './realized.ts';
import { missingDays, missingSlots } from './rows.ts';
import { type SlotReturns, sortIntoSlots } from './slot-returns.ts';
import { activeTime, cutAt, lastOf, sampleEvery, type Stretch } from './stretch.ts';
import type { TradingDay } from './trading-days.ts';

/** Lengths in milliseconds. */
export interface Sampling {
  /** Of the returns behind a day's variance. */
  interval: number;
  /** Of the finest returns, which make the slots. */
  step: number;
  /** The bar's length if its open and close were averaged, else 0. */
  averagedOver: number;
}

export interface Jump {
  /** The date of its trading day. */
  date: number;
  time: number;
  /** The log return in percent. */
  size: number;
}

/** A day that is active for less than this share of the usual time is short; under the second, it is missing. */
const SHORT_SHARE = 0.75;
const LEAST_SHARE = 0.3;
const CHANCE = 0.01;
/** The usual hours are the median of this many days before. */
export const USUAL_DAYS = 21;
const LEVEL_MEMORY = 60; // days

/** Averaging a bar's open and close takes half a bar's variance out of every return; this puts it back. */
function averagingFactor(length: number, { averagedOver }: Sampling): number {
  return length / (length - averagedOver / 2);
}

/** The prices as they would have been without the returns that have an excess. */
function withoutJumps(stretches: Stretch[], { values }: SlotReturns, excess: Float64Array): Stretch[] {
  let index = 0;
  return stretches.map((stretch) => {
    const price = stretch.price.slice();
    for (let i = 1; i < price.length; i++, index++) {
      price[i] = price[i - 1] * (excess[index] > 0 ? 1 : Math.exp(values[index] / 100));
    }
    return { ...stretch, price };
  });
}

/** Fills the rows of days and slots one day after another, carrying forward only what was known by then. */
export class IntradayRows {
  readonly days: DailyMeasures;
  readonly slots: SlotMeasures;
  readonly jumps: Jump[] = [];
  readonly shortDays: number[] = [];
  private readonly market: Market;
  private readonly sampling: Sampling;
  private readonly detectJumps: JumpDetector | null;
  private readonly activeTimes: Float64Array;
  private row = 0;
  private lastPrice = NaN;
  /** The running mean of daily variance over that of the finest returns. It takes their noise out of the slots. */
  private slotLevel: number;

  constructor(days: TradingDay[], market: Market, sampling: Sampling, detector: JumpDetector | null) {
    this.days = missingDays(days.length);
    this.slots = missingSlots(days.length * days[0].slotEnds.length);
    this.activeTimes = new Float64Array(days.length);
    this.market = market;
    this.sampling = sampling;
    this.detectJumps = detector;
    this.slotLevel = averagingFactor(sampling.step, sampling);
    for (const day of days) this.add(day);
  }

  private add(day: TradingDay): void {
    const { step } = this.sampling;
    const traded = cutAt(day.stretches, earlyClose(day.date, this.market.calendar));
    const stretches = step > MINUTE ? traded : traded.map((stretch) => sampleEvery(stretch, step));
    const returns = sortIntoSlots(stretches, day.slotEnds, step, this.lastPrice);
    const excess = this.detectJumps?.(returns) ?? new Float64Array(returns.values.length);
    this.addSlots(day, returns, excess);
    this.addReturns(day.date, returns, excess);
    this.addVariance(stretches, returns, excess);
    this.lastPrice = lastOf(returns.closes);
    this.row++;
  }

  private addSlots({ date, slotEnds }: TradingDay, returns: SlotReturns, excess: Float64Array): void {
    const { slots } = this;
    const { values, starts } = returns;
    let spanned = 0;
    for (let slot = 0, row = this.row * slotEnds.length; slot < slotEnds.length; slot++, row++) {
      slots.time[row] = slotEnds[slot];
      slots.weekday[row] = weekdayOf(date);
      slots.slot[row] = slot;
      slots.close[row] = returns.closes[slot];
      slots.gapReturns[row] = returns.gaps[slot];
      // The first move after empty slots holds their variance too, so the slot gets only its share.
      spanned = returns.opens[slot] ? Math.min(1, starts[slot + 1] - starts[slot]) : spanned + 1;
      let [total, continuous, jumpVariance] = [0, 0, 0];
      for (let i = starts[slot]; i < starts[slot + 1]; i++) {
        total += values[i];
        continuous += values[i] * values[i] - excess[i];
        jumpVariance += excess[i];
        if (excess[i] > 0) slots.jumpReturns[row] += values[i];
      }
      if (continuous + jumpVariance === 0) continue;
      slots.continuous[row] = (slotEnds.length * this.slotLevel * continuous) / spanned;
      slots.variance[row] = slots.continuous[row] + slotEnds.length * jumpVariance;
      slots.returns[row] = total;
      slots.returnCount[row] = starts[slot + 1] - starts[slot];
      spanned = 0;
    }
  }

  private addReturns(date: number, { values, time, gaps, closes }: SlotReturns, excess: Float64Array): void {
    const { days, row } = this;
    days.time[row] = date;
    days.weekday[row] = weekdayOf(date);
    days.close[row] = lastOf(closes);
    days.returns[row] = sum(values);
    days.gapReturns[row] = sum(gaps);
    for (let i = 0; i < values.length; i++) {
      if (excess[i] === 0) continue;
      days.jumpReturns[row] += values[i];
      this.jumps.push({ date, time: time[i], size: values[i] });
    }
  }

  /** 1 for a whole day; for a short one its share of the usual hours, or NaN if that is too little to go by. */
  private shareOfDay(stretches: Stretch[], returnCount: number): number {
    const { activeTimes, row } = this;
    activeTimes[row] = activeTime(stretches);
    // The stated hours may be far wider than the real ones, so they serve only on the first day, and never to scale it.
    const recent = activeTimes.subarray(Math.max(0, row - USUAL_DAYS), row);
    const usual = row === 0 ? openMinutes(this.market.sessions) * MINUTE : median(recent);
    const share = activeTimes[row] / usual;
    // A handful of trades may well fall within a few hours of a whole day.
    const isSparse = 2 * returnCount * this.sampling.step < activeTimes[row];
    if (share >= SHORT_SHARE || (isSparse && returnCount * share ** (returnCount - 1) > CHANCE)) return 1;
    this.shortDays.push(this.days.time[row]);
    return row > 0 && share >= LEAST_SHARE ? share : NaN;
  }

  private addVariance(stretches: Stretch[], returns: SlotReturns, excess: Float64Array): void {
    const { days, row, sampling } = this;
    const gridsOf = (prices: Stretch[]): Float64Array[] => shiftedGrids(prices, sampling.interval, sampling.step);
    const share = this.shareOfDay(stretches, returns.values.length);
    if (Number.isNaN(share)) return;
    const scale = averagingFactor(sampling.interval, sampling) / share;
    const grids = gridsOf(stretches);
    const jumpVariance = sum(excess);
    const smoothGrids = jumpVariance > 0 ? gridsOf(withoutJumps(stretches, returns, excess)) : grids;
    const smooth = scale * subsampled(realizedVariance, smoothGrids);
    days.variance[row] = scale * subsampled(realizedVariance, grids);
    days.continuous[row] = Math.min(days.variance[row], smooth || Infinity);
    days.bipower[row] = scale * subsampled(bipowerVariation, grids);
    days.downside[row] = scale * subsampled(downsideSemivariance, grids);
    days.quarticity[row] = scale ** 2 * subsampled(realizedQuarticity, grids);
    days.returnCount[row] = equivalentCount(grids);
    if (share < 1) return;
    const { values, starts } = returns;
    const finest = realizedVariance(values);
    days.lateShare[row] = realizedVariance(values.subarray(starts[Math.round(0.75 * (starts.length - 1))])) / finest;
    const ratio = smooth / (jumpVariance > 0 ? realizedVariance(values.filter((_, i) => excess[i] === 0)) : finest);
    if (ratio > 0 && ratio < Infinity) this.slotLevel += (ratio - this.slotLevel) / Math.min(row + 2, LEVEL_MEMORY);
  }
}
