import { finite, median } from '../../numeric/statistics.ts';
import { searchTime } from '../search-time.ts';
import type { MarketSeries } from '../series.ts';
import { DAY, HOUR } from '../zone.ts';
import { PRICE_COLUMNS } from './editing.ts';
import { tradingDateOf } from './review.ts';

const REVERSE_RATIOS = [2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50, 100, 1000];
/** Rises by a half and by 150% are usual premiums in a takeover, and hardly ever reverse splits. */
const FORWARD_RATIOS = [1.5, 2.5, ...REVERSE_RATIOS];
/** Pence to pounds, cents to dollars and their like, which may come at any time of day. */
const UNIT_RATIOS = [10, 100, 1000];
const LEAST_JUMP = 1.38;
const DAYS_BEFORE = 40;
const LEAST_DAYS = 8;
/** News that moves a price this far brings several times the usual volume and range. A split brings neither. */
const SURGE = { volume: 3, range: 4.5 };

export interface Leap {
  /** The first row at the new price. */
  row: number;
  /** New shares for one old, by the nearest usual terms. */
  ratio: number;
  /** The new price over the old. */
  change: number;
  /** A `doubtful` leap fits a split, but as well fits real news, and stays in the data. */
  verdict: 'split' | 'doubtful' | 'real';
  /** It is one of two leaps, of which the second takes the first back within days. */
  isUndone: boolean;
}

interface DaySummary {
  close: number;
  /** NaN where the rows give none. */
  range: number;
  volume: number;
}

/** The range leaves out the longer of the two wicks, which one bad print may have made. */
function summarise(series: MarketSeries, start: number, end: number): DaySummary {
  const { open, high, low, close = new Float64Array(), volume } = series.columns;
  let [highest, lowest, total] = [0, Infinity, 0];
  for (let row = start; row < end; row++) {
    highest = Math.max(highest, high?.[row] || close[row]);
    lowest = Math.min(lowest, low?.[row] || close[row]);
    total += volume?.[row] || 0;
  }
  const ends = [open?.[start] || close[start], close[end - 1]];
  const range = Math.min(Math.log(highest / Math.min(...ends)), Math.log(Math.max(...ends) / lowest));
  return { close: ends[1], range: highest > lowest ? range : NaN, volume: total || NaN };
}

/** Up to `count` days before a row, the latest first, or with a positive count from that row on. */
function daysAround(series: MarketSeries, row: number, count: number): DaySummary[] {
  const { time } = series;
  const length = series.frequency === 'daily' ? 1 : DAY - 2 * HOUR;
  const days: DaySummary[] = [];
  for (let edge = row; days.length < Math.abs(count) && (count < 0 ? edge > 0 : edge < time.length);) {
    const next = searchTime(time, count < 0 ? time[edge - 1] - length + 1 : time[edge] + length);
    days.push(summarise(series, Math.min(edge, next), Math.max(edge, next)));
    edge = next;
  }
  return days;
}

function movesOf(days: DaySummary[]): Float64Array {
  return Float64Array.from(days.slice(1), ({ close }, day) => Math.abs(Math.log(close / days[day].close)));
}

function nearestRatio(fall: number): number {
  const errorOf = (ratio: number): number => Math.abs(Math.abs(fall) - Math.log(ratio));
  const usual = (fall > 0 ? FORWARD_RATIOS : REVERSE_RATIOS).reduce((a, b) => (errorOf(b) < errorOf(a) ? b : a));
  // No news lifts a price eightfold overnight, so such a rise is a reverse split whatever its terms.
  return fall < -Math.log(8) && errorOf(usual) > 0.05 ? Math.round(Math.exp(-fall)) : usual;
}

/** The log fall into a row. Intraday it has to hold for a few rows, or else it is a bad print for cleaning to replace. */
function fallAt({ columns: { open, close = new Float64Array() }, frequency }: MarketSeries, row: number): number {
  const fall = Math.log(close[row - 1] / (open?.[row] || close[row]));
  const reach = frequency === 'daily' ? 1 : 5;
  const held = Math.log(
    median(close.subarray(Math.max(0, row - reach), row)) / median(close.subarray(row, row + reach)),
  );
  return Math.abs(held - fall) < Math.abs(fall) / 2 ? fall : NaN;
}

function judge(series: MarketSeries, row: number, fall: number): Leap | null {
  const before = daysAround(series, row, -DAYS_BEFORE);
  const [own, ...after] = daysAround(series, row, 11);
  const usualDays = before.length > LEAST_DAYS ? before : [...before, ...after];
  const moves = movesOf(usualDays).filter((move) => move > 0 && move < Math.log(LEAST_JUMP));
  const usualMove = median(moves) || 0.01;
  const terms = nearestRatio(fall);
  if (!(Math.abs(fall) > Math.min(2, (terms < 2 && Number.isNaN(own.volume) ? 20 : 14) * usualMove))) return null;
  const ratio = fall > 0 ? terms : 1 / terms;
  const leap = { row, ratio, change: Math.exp(-fall), isUndone: false };

  const overUsual = (name: 'range' | 'volume'): number =>
    own[name] / median(finite(Float64Array.from(usualDays, (day) => day[name])));
  const [range, volume] = [overUsual('range'), overUsual('volume') / Math.max(1, ratio)];
  const hasOpen = series.frequency === 'intraday' || Number.isFinite(range);
  const tolerance = terms < 2 ? 0.005 + 2 * usualMove : 0.01 + (hasOpen && terms < 4 ? 3 : 4) * usualMove;
  const error = Math.abs(fall - Math.log(ratio));
  const isNear = error < Math.min(fall < 0 && terms < 4 ? 0.07 : 0.12, tolerance);
  if ((isNear && terms >= 100) || ratio < 1 / 8) return { ...leap, verdict: 'split' };
  // A bid pins the price. This looks at later days, but only ever to keep a move that makes forecasts worse.
  const isPinned = fall < 0 && after.length >= 3 && median(movesOf([own, ...after])) < usualMove / 3;
  // Power prices and volatility indices do double or halve in a day, and have no volume to show that it was news.
  const isWild = Number.isNaN(volume) && terms < 5 && usualMove > (fall < 0 ? 0.02 : 0.04);
  const surge = Math.max(range / SURGE.range || 0, volume / SURGE.volume || 0);
  if (surge > 1.5 || isPinned || isWild) return { ...leap, verdict: 'real' };
  if (surge > 1) return { ...leap, verdict: isNear && ratio >= 2 ? 'doubtful' : 'real' };
  // A split may fall on a day with a large move of its own.
  if (!isNear) return { ...leap, verdict: ratio >= 2 && error < 0.15 ? 'doubtful' : 'real' };
  if (terms >= 2 || hasOpen) return { ...leap, verdict: 'split' };
  return { ...leap, verdict: fall > 4 * Math.max(0, ...moves) ? 'doubtful' : 'real' };
}

/**
 * The moves of over 38% between two rows that stand far beyond those of the days before. One is a split if it lies near
 * usual terms, and its day shows no surge in volume or range.
 */
export function findLeaps(series: MarketSeries): Leap[] {
  const { close } = series.columns;
  const leaps: Leap[] = [];
  for (let row = 1; close && !series.inPoints && row < close.length; row++) {
    if (close[row] < LEAST_JUMP * close[row - 1] && close[row - 1] < LEAST_JUMP * close[row]) continue;
    const fall = fallAt(series, row);
    if (!(Math.abs(fall) > Math.log(LEAST_JUMP) && Math.abs(fall) < Infinity)) continue;
    const last = leaps.at(-1);
    const isSoon = last?.verdict === 'split' && !last.isUndone && series.time[row] - series.time[last.row] < 8 * DAY;
    if (isSoon && Math.abs(fall + Math.log(last.ratio)) < 0.12) {
      last.isUndone = true;
      leaps.push({ ...last, row, ratio: 1 / last.ratio, change: Math.exp(-fall) });
      continue;
    }
    const opensDay =
      tradingDateOf(series, row) > tradingDateOf(series, row - 1) || series.time[row] - series.time[row - 1] > 6 * HOUR;
    const leap = opensDay || UNIT_RATIOS.includes(nearestRatio(fall)) ? judge(series, row, fall) : null;
    if (leap) leaps.push(leap);
  }
  return leaps;
}

export function findSplits(series: MarketSeries): Leap[] {
  return findLeaps(series).filter(({ verdict, isUndone }) => verdict !== 'real' && !isUndone);
}

/** Restates earlier prices and volumes in today's shares, in place. */
export function adjustForSplits({ columns }: MarketSeries, splits: Leap[]): void {
  const { volume, adjustment } = columns;
  for (const { row: end, ratio } of splits) {
    for (const prices of PRICE_COLUMNS.map((name) => columns[name])) {
      for (let row = 0; prices && row < end; row++) prices[row] /= ratio;
    }
    for (let row = 0; volume && row < end; row++) volume[row] *= ratio;
    // The file's adjusted close may have allowed for this split too, which must not count twice.
    if (adjustment && Math.abs(Math.log(adjustment[end] * ratio)) < 0.12) adjustment[end] *= ratio;
  }
}

/** "2-for-1", "3-for-2", "1-for-10". */
export function termsOf(ratio: number): string {
  const halves = Math.round(2 * Math.max(ratio, 1 / ratio));
  const terms = halves % 2 === 0 ? [halves / 2, 1] : [halves, 2];
  return (ratio > 1 ? terms : terms.reverse()).join('-for-');
}
