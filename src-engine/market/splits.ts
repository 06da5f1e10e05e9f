import { formatInstant } from '../core/wording/instants.ts';
import { median } from '../numeric/statistics.ts';
import type { MarketSeries } from './series.ts';
import { HOUR } from './zone.ts';

const FORWARD_RATIOS = [1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 25, 30, 40, 50, 100];
const NEIGHBOURS = 20;

interface Split {
  /** The first row at the new price. */
  row: number;
  /** New shares for one old. */
  ratio: number;
}

/** The first row of each stretch of trading. */
function openingRows({ time }: MarketSeries): number[] {
  const rows = [];
  for (let row = 1; row < time.length; row++) if (time[row] - time[row - 1] > 6 * HOUR) rows.push(row);
  return rows;
}

/**
 * A split is a move from one day's close to the next open that lies near a usual ratio, far beyond the moves of the
 * days around it, and that is not undone as a bad price would be.
 */
export function findSplits(series: MarketSeries): Split[] {
  const { close, open } = series.columns;
  if (!close) return [];
  const openings = openingRows(series);
  const closeBefore = (day: number) => close[(openings[day] ?? close.length) - 1];
  return openings.flatMap((row, day) => {
    const fall = Math.log(close[row - 1] / (open?.[row] || close[row]));
    if (!(Math.abs(fall) > 0.35)) return [];
    const moves = [];
    for (let other = Math.max(0, day - NEIGHBOURS); other < Math.min(openings.length, day + NEIGHBOURS); other++) {
      if (other !== day) moves.push(Math.abs(Math.log(closeBefore(other + 1) / closeBefore(other))));
    }
    const usual = median(Float64Array.from(moves).filter((move) => move > 0)) || 0.01;
    const errorOf = (ratio: number) => Math.abs(Math.abs(fall) - Math.log(ratio));
    const ratio = FORWARD_RATIOS.reduce((best, other) => (errorOf(other) < errorOf(best) ? other : best));
    // A fall by a third may also be a crash, so it has to lie closer to the ratio and further from the usual.
    const isNear = errorOf(ratio) < (ratio === 1.5 ? 0.03 : Math.min(0.12, 0.04 + 3 * usual));
    const level = (first: number) => median(Float64Array.from([0, 1, 2], (i) => closeBefore(Math.max(0, first + i))));
    const lasts = Math.abs(Math.log(level(day - 2) / level(day + 1)) - fall) < Math.abs(fall) / 2;
    return isNear && lasts && Math.abs(fall) > (ratio === 1.5 ? 20 : 14) * usual
      ? { row, ratio: fall > 0 ? ratio : 1 / ratio }
      : [];
  });
}

/** Restates earlier prices and volumes in today's shares, in place. */
export function adjustForSplits({ columns }: MarketSeries, splits: Split[]): void {
  const { open, high, low, close, volume } = columns;
  for (const { row: end, ratio } of splits) {
    for (const prices of [open, high, low, close]) for (let row = 0; prices && row < end; row++) prices[row] /= ratio;
    for (let row = 0; volume && row < end; row++) volume[row] *= ratio;
  }
}

/** "2-for-1", "3-for-2", "1-for-10". */
export function termsOf(ratio: number): string {
  const halves = Math.round(2 * Math.max(ratio, 1 / ratio));
  const terms = halves % 2 === 0 ? [halves / 2, 1] : [halves, 2];
  return (ratio > 1 ? terms : terms.reverse()).join('-for-');
}

export function dateOfRow({ time, dated, frequency, market }: MarketSeries, row: number): string {
  return dated ? formatInstant(time[row], 'date', frequency === 'daily' ? 'UTC' : market.zone) : `row ${row + 1}`;
}

export function splitWarning(series: MarketSeries, { row, ratio }: Split): string {
  return `The price move on ${dateOfRow(series, row)} looks like an unadjusted ${termsOf(ratio)} split. If it is one, it distorts volatility and risk: choose to adjust for splits when reading the file.`;
}
