import { mean, median } from '../../numeric/statistics.ts';
import type { CleaningLog } from './cleaning-log.ts';
import type { Stretch } from './stretch.ts';
import type { TradingDay } from './trading-days.ts';

export const GROSS_RATIO = 50;
const REACH = 25;
// In mean absolute deviations. The fraction keeps a price that is exactly on the limit on one side of it in any unit.
const LIMIT = 10.000001;
/** Seen from one side, or by few, a bad bar looks like a jump. It must then be this many typical moves off as well. */
const MOVES_ON_LITTLE_EVIDENCE = 75;
const FEW_NEIGHBOURS = 10;
const LEAST_NEIGHBOURS = 3;
/** Only a price that moved by this many typical moves is looked at, which spares nearly all the medians. */
const SUSPECT_MOVE = 4;
const MOVE_MEMORY = 200;

interface Neighbours {
  before: Float64Array;
  after: Float64Array;
  /** The price before, as the file had it. */
  previous: number;
}

export interface CleanedDays extends Pick<CleaningLog, 'grossErrors' | 'outliers'> {
  days: TradingDay[];
}

/** Takes the sessions in order, and remembers the mean relative size of the price changes that were not zero. */
class PriceCleaner {
  readonly grossErrors: CleanedDays['grossErrors'] = [];
  readonly outliers: CleanedDays['outliers'] = [];
  private readonly hasBars: boolean;
  private typicalMove = 0;
  private moveCount = 0;

  constructor(hasBars: boolean) {
    this.hasBars = hasBars;
  }

  /** A price is judged by those up to the first of the `horizons` that it does not pass. */
  clean(stretch: Stretch, horizons: Float64Array): Stretch {
    const { open, time, price: raw } = stretch;
    let price = raw;
    for (let i = 0, horizon = 0; i < raw.length; i++) {
      if (i === 0 || Math.abs(raw[i] / price[i - 1] - 1) > SUSPECT_MOVE * this.typicalMove) {
        while (horizons[horizon] < Math.max(time[i], open + 1)) horizon++;
        let end = i + 1;
        while (end <= i + REACH && time[end] <= horizons[horizon]) end++;
        const before = price.subarray(Math.max(0, i - REACH), i);
        const now = this.judge(time[i], raw[i], { before, after: raw.subarray(i + 1, end), previous: raw[i - 1] });
        if (now !== raw[i]) {
          if (price === raw) price = raw.slice();
          price[i] = now;
        }
      }
      const move = i === 0 ? 0 : Math.abs(Math.log(price[i] / price[i - 1]));
      if (move > 1e-12) this.typicalMove += (move - this.typicalMove) / Math.min(++this.moveCount, MOVE_MEMORY);
    }
    return { open, time, price };
  }

  private judge(time: number, was: number, neighbours: Neighbours): number {
    const { before } = neighbours;
    const isGross =
      before.length >= LEAST_NEIGHBOURS && Math.abs(Math.log(was / median(before))) > Math.log(GROSS_RATIO);
    const now = isGross ? before[before.length - 1] : this.medianIfOutlier(was, neighbours);
    if (now !== was) (isGross ? this.grossErrors : this.outliers).push({ time, was, now });
    return now;
  }

  private medianIfOutlier(price: number, { before, after, previous }: Neighbours): number {
    const window = new Float64Array(before.length + after.length);
    if (window.length < LEAST_NEIGHBOURS) return price;
    window.set(before);
    window.set(after, before.length);
    const centre = median(window);
    const deviation = mean(window.map((value) => Math.abs(value - centre)));
    const isOneSided = before.length === 0 || after.length === 0;
    const isDoubtful = window.length < FEW_NEIGHBOURS || (this.hasBars && isOneSided);
    const move = this.typicalMove * centre || deviation;
    const limit = Math.max(LIMIT * deviation, (isDoubtful ? MOVES_ON_LITTLE_EVIDENCE : LIMIT) * move);
    const distance = Math.abs(price - centre);
    if (limit === 0 || distance <= limit) return price;
    // A level that held before, or holds on after, is one side of a jump.
    const levels = [median(before), after.length > 0 ? median(after) : previous];
    return levels.some((level) => Math.abs(price - level) < 0.499 * distance) ? price : centre;
  }
}

/**
 * The two rules of Anzarut and Mena (C.1) against bad prices. The rolling median looks 25 prices each way, but never
 * past the end of the price's own day or slot, so that the row of that day or slot uses no later data.
 */
export function replaceOutliers(days: TradingDay[], horizon: 'day' | 'slot', hasBars: boolean): CleanedDays {
  const cleaner = new PriceCleaner(hasBars);
  const cleaned = days.map((day) => {
    const horizons = horizon === 'slot' ? day.slotEnds : day.slotEnds.subarray(-1);
    return { ...day, stretches: day.stretches.map((stretch) => cleaner.clean(stretch, horizons)) };
  });
  return { days: cleaned, grossErrors: cleaner.grossErrors, outliers: cleaner.outliers };
}
