import { mean, median } from '../../numeric/statistics.ts';
import type { CleaningLog } from './cleaning-log.ts';
import type { Stretch } from './stretch.ts';
import type { TradingDay } from './trading-days.ts';

const GROSS_RATIO = 50;
const REACH = 25;
// In mean absolute deviations. The fraction keeps a price that is exactly on the limit on one side of it in any unit.
const LIMIT = 10.000001;
const LIMIT_ON_LITTLE_EVIDENCE = 25.000001;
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

/** The running mean size of the price changes that were not zero, relative to the price. */
interface TypicalMove {
  size: number;
  count: number;
}

function isGrossError(price: number, { before }: Neighbours): boolean {
  if (before.length < LEAST_NEIGHBOURS) return false;
  return Math.abs(Math.log(price / median(before))) > Math.log(GROSS_RATIO);
}

/** The rolling median if `price` is an outlier, else the price itself. */
function cleanedPrice(price: number, { before, after, previous }: Neighbours, typicalMove: number): number {
  const window = new Float64Array(before.length + after.length);
  if (window.length < LEAST_NEIGHBOURS) return price;
  window.set(before);
  window.set(after, before.length);
  const centre = median(window);
  const deviation = Math.max(mean(window.map((value) => Math.abs(value - centre))), typicalMove * centre);
  const isWellSeen = before.length > 0 && after.length > 0 && window.length >= FEW_NEIGHBOURS;
  const distance = Math.abs(price - centre);
  if (deviation === 0 || distance <= deviation * (isWellSeen ? LIMIT : LIMIT_ON_LITTLE_EVIDENCE)) return price;
  // A level that held before, or holds on after, is one side of a jump.
  const levels = [median(before), after.length > 0 ? median(after) : previous];
  return levels.some((level) => Math.abs(price - level) < 0.499 * distance) ? price : centre;
}

function cleanStretch(
  { open, time, price }: Stretch,
  horizons: Float64Array,
  move: TypicalMove,
  log: CleaningLog,
): void {
  let previous = NaN;
  let horizon = 0;
  for (let i = 0; i < price.length; i++) {
    const was = price[i];
    if (i === 0 || Math.abs(was / price[i - 1] - 1) > SUSPECT_MOVE * move.size) {
      while (horizons[horizon] < Math.max(time[i], open + 1)) horizon++;
      let end = i + 1;
      while (end <= i + REACH && time[end] <= horizons[horizon]) end++;
      const neighbours = {
        before: price.subarray(Math.max(0, i - REACH), i),
        after: price.subarray(i + 1, end),
        previous,
      };
      const isGross = isGrossError(was, neighbours);
      price[i] = isGross ? price[i - 1] : cleanedPrice(was, neighbours, move.size);
      if (price[i] !== was) (isGross ? log.grossErrors : log.outliers).push({ time: time[i], was, now: price[i] });
    }
    previous = was;
    const size = i === 0 ? 0 : Math.abs(Math.log(price[i] / price[i - 1]));
    if (size > 1e-12) move.size += (size - move.size) / Math.min(++move.count, MOVE_MEMORY);
  }
}

/**
 * The two rules of Anzarut and Mena (C.1) against bad prices, applied in place. The rolling median looks 25 prices each
 * way, but never past the end of the price's own slot, or of its day if `bySlot` is off, so that no row uses later data.
 */
export function replaceOutliers(days: TradingDay[], bySlot: boolean, log: CleaningLog): void {
  const move = { size: 0, count: 0 };
  for (const { stretches, slotEnds } of days) {
    for (const stretch of stretches) cleanStretch(stretch, bySlot ? slotEnds : slotEnds.subarray(-1), move, log);
  }
}
