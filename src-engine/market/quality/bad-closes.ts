import { formatFixed } from '../../core/wording/numbers.ts';
import { rowsWhere } from '../../numeric/rows-where.ts';
import { median } from '../../numeric/statistics.ts';
import type { MarketSeries } from '../series.ts';
import { whenOf } from './finding.ts';
import type { Review } from './review.ts';

const NEIGHBOURS = 20;
/** A bad close moves the log price by this much at least, and by this many median moves of the days around it. */
const LEAST_MOVE = 0.05;
const USUAL_MOVES = 15;
const MOST_LISTED = 5;

/** Closes that leap and come straight back. The last has no day after it to tell, so it must leap much further. */
function findBadCloses(close: Float64Array): number[] {
  const moves = new Float64Array(close.length).fill(NaN);
  for (let row = 1; row < close.length; row++) moves[row] = Math.log(close[row] / close[row - 1]);
  return rowsWhere(moves.length, (row) => {
    const size = Math.abs(moves[row]);
    const isLast = row === moves.length - 1;
    const stands = isLast ? size > 10 * LEAST_MOVE : Math.abs(moves[row] + moves[row + 1]) < 0.2 * size;
    if (!(size > LEAST_MOVE && stands)) return false;
    const around = moves.subarray(Math.max(1, row - NEIGHBOURS), row + NEIGHBOURS).map(Math.abs);
    return size > USUAL_MOVES * median(around.filter((move) => move > 0));
  });
}

/** Only the next row shows a bad close, so it is flagged and not replaced. */
export function noteBadCloses(series: MarketSeries, steps: Float64Array, review: Review): void {
  const { close = new Float64Array(), high, low } = series.columns;
  if (series.frequency !== 'daily' || series.inPoints) return;
  // A close far outside its bar is among the defects of bars.
  const isOutside = (row: number): boolean =>
    !!high &&
    !!low &&
    high[row] > low[row] &&
    Math.abs(2 * close[row] - high[row] - low[row]) > 2 * (high[row] - low[row]);
  const counts = (row: number): boolean => steps[row] === 1 && !isOutside(row) && !review.isExcluded(series.time[row]);
  const rows = findBadCloses(close).filter((row) => counts(row) && !review.isRestored(series.time[row]));
  if (rows.length === 0) return;
  const names = review.namesOf(rows.map((row) => series.time[row]));
  const listed = rows.map((row, index) => `${Number(close[row].toPrecision(8))} ${whenOf([names[index]])}`);
  const more = rows.length > MOST_LISTED ? ` and ${formatFixed(rows.length - MOST_LISTED)} earlier ones` : '';
  const spoiled = new Set(rows.flatMap((row) => [...series.time.subarray(row, row + 2)]));
  review.add({
    kind: 'bad-close',
    warns: true,
    dates: names,
    found: `Far from the closes around it: ${listed.slice(-MOST_LISTED).join(', ')}${more}.`,
    cure: 'A wrong close inflates volatility, so check it, and if it is wrong exclude its day and the next.',
    otherwise: review.excluding([...spoiled]),
  });
}
