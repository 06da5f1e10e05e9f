/** A continuous futures series steps from one contract to the next: a gap between two bars, with calm on both sides. */
import { formatCount, formatNumber } from '../../core/wording/numbers.ts';
import { finite, mean, median } from '../../numeric/statistics.ts';
import { openMinutes } from '../hours.ts';
import type { MarketSeries } from '../series.ts';
import { DAY, HOUR, zoneClock } from '../zone.ts';
import { restate } from './editing.ts';
import { whenOf } from './finding.ts';
import { type Review, tradingDateOf } from './review.ts';

const LEAST_GAP = 0.003;
const LARGEST_ROLL = 0.06;
const BARS_BEFORE = 100;
/** In mean moves of the bars before: the least gap, and the most that the bar after it may span. */
const GAP_MOVES = 10;
const CALM_MOVES = 4;
const MIDNIGHT_ZONES = ['UTC', 'America/New_York', 'America/Chicago'];

/** Vendors roll at midnight on some clock, or in the daily pause. News comes at any time. */
function isRollTime({ time, market, stamp, barLength }: MarketSeries, row: number): boolean {
  const start = time[row] - (stamp === 'end' ? barLength : 0);
  const minutesOn = (zone: string): number => (zoneClock(zone).toLocal(start) % DAY) / 60_000;
  const opensDay = minutesOn(market.zone) === (market.sessions[0].open + 1440) % 1440;
  return opensDay || [market.zone, ...MIDNIGHT_ZONES].some((zone) => minutesOn(zone) === 0);
}

/** A loop of its own, as it runs over every row of every round-the-clock file. */
function rowsAfterGaps(open: Float64Array, close: Float64Array): number[] {
  const rows = [];
  for (let row = 20; row < close.length; row++)
    if (Math.abs(open[row] - close[row - 1]) > LEAST_GAP * close[row]) rows.push(row);
  return rows;
}

function intradayGaps(series: MarketSeries): number[] {
  const { time, barLength, columns } = series;
  const { close = time, open = close, high = close, low = close } = columns;
  const rows: number[] = [];
  for (const row of rowsAfterGaps(open, close)) {
    if (time[row] - time[row - 1] > barLength + 2 * HOUR || (open === close && !isRollTime(series, row))) continue;
    const before = close.subarray(Math.max(0, row - BARS_BEFORE), row);
    const usual = mean(before.subarray(1).map((price, at) => Math.abs(price - before[at])));
    const [gap, spread] = [
      Math.abs(open[row] - close[row - 1]),
      Math.max(high[row] - low[row], high[row - 1] - low[row - 1]),
    ];
    const holds = Math.abs(close[row] - close[row - 2]) > gap / 2;
    if (gap > GAP_MOVES * usual && spread < Math.min(CALM_MOVES * usual, gap / 3) && holds) rows.push(row);
  }
  return rows;
}

/** The gaps of a daily file that are large, on calm days, where opens otherwise follow on from the close before. */
function dailyGaps({ time, columns: { open, high, low, close, volume } }: MarketSeries): number[] {
  if (!open || !high || !low || !close) return [];
  const gaps = new Float64Array(open.length).fill(NaN);
  for (let row = 1; row < open.length; row++) gaps[row] = Math.abs(Math.log(open[row] / close[row - 1]));
  const rows: number[] = [];
  for (let row = 20; row < time.length; row++) {
    if (!(gaps[row] > 0.01)) continue;
    const range = Math.log(high[row] / low[row]);
    if (!(gaps[row] > 0.8 * range)) continue;
    const start = Math.max(1, row - 60);
    let others = 0;
    for (let at = start; at < row; at++) others += Number(gaps[at] > gaps[row] / 8);
    if (others > 0.07 * (row - start)) continue;
    const usualRange = median(finite(high.slice(start, row).map((price, at) => Math.log(price / low[start + at]))));
    if (!(gaps[row] > 1.2 * usualRange && range < 2.5 * usualRange)) continue;
    const surges = volume && volume[row] > 3 * median(volume.subarray(start, row));
    if (!surges) rows.push(row);
  }
  return rows;
}

/** A gap of a roll's size within the last quarter, in the middle of a week, where no other row has any. */
function isLoneRecentGap({ time, columns: { open = time, close = time } }: MarketSeries, row: number): boolean {
  const gapAt = (at: number): number => Math.abs(Math.log(open[at] / close[at - 1]));
  const isAlone = time.subarray(row - 19, row).every((_, index) => gapAt(row - 19 + index) < gapAt(row) / 20);
  return row > time.length - 63 && time[row] - time[row - 1] === DAY && gapAt(row) < LARGEST_ROLL && isAlone;
}

/** Whether most of the dates lie one, two or three months after the one before. */
function recursMonthly(dates: number[]): boolean {
  const months = dates.slice(1).map((date, index) => (date - dates[index]) / DAY / (365.25 / 12));
  const regular = months.filter((span) => span > 0.8 && span < 6.2 && Math.abs(span - Math.round(span)) < 0.15);
  return regular.length >= 3 && regular.length >= 0.7 * months.length;
}

function noteRolls(series: MarketSeries, rows: number[], isRemoved: boolean, review: Review): void {
  if (rows.length === 0) return;
  const { close = series.time, open = close } = series.columns;
  const dates = [...new Set(rows.map((row) => tradingDateOf(series, row)))];
  const names = review.namesOf(dates);
  const sizes = rows.map((row) => 100 * Math.abs(Math.log(open[row] / close[row - 1])));
  const gaps = rows.length > 1 ? `${formatCount(rows.length, 'gap')} of up to` : 'A gap of';
  review.add({
    kind: 'roll',
    warns: true,
    dates: names,
    found: `${gaps} ${formatNumber(Math.max(...sizes), 2)}% between calm rows ${whenOf(names)} may come from a futures roll or a payout.`,
    done: isRemoved
      ? 'Earlier prices are restated, so that no such gap counts as a move.'
      : 'The prices are used as written.',
    cure: isRemoved ? 'If a move was real, restore its day.' : 'If no holder felt them, exclude those days.',
    otherwise: isRemoved ? review.restoring(dates) : review.excluding(dates),
  });
}

/** Removes the rolls that bars show plainly, and warns of those that only a pattern or a lone close suggests. */
export function removeRolls(series: MarketSeries, review: Review): MarketSeries {
  const { market, barLength, columns } = series;
  const { open, close } = columns;
  if (!close || series.simulated || series.inPoints || market.calendar === 'everyday') return series;
  const isOpen = (row: number): boolean => {
    const date = tradingDateOf(series, row);
    return !review.isRestored(date) && !review.isExcluded(date);
  };
  if (series.frequency === 'daily') {
    const rows = dailyGaps(series);
    const recurs = recursMonthly(rows.map((row) => series.time[row]));
    noteRolls(
      series,
      rows.filter((row) => (recurs || isLoneRecentGap(series, row)) && isOpen(row)),
      false,
      review,
    );
    return series;
  }
  if (barLength === 0 || openMinutes(market.sessions) < 17 * 60) return series;
  const rows = intradayGaps(series).filter(isOpen);
  const plain = rows.filter((row) => open && isRollTime(series, row));
  noteRolls(series, plain, true, review);
  noteRolls(
    series,
    rows.filter((row) => !plain.includes(row)),
    false,
    review,
  );
  return restate(
    series,
    plain.map((row) => ({ row, factor: (open ?? close)[row] / close[row - 1] })),
  );
}
