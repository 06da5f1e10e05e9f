import { formatFixed } from '../core/wording/numbers.ts';
import { median } from '../numeric/statistics.ts';
import type { MarketSeries } from './series.ts';
import { DAY } from './zone.ts';
import { dateOfRow } from './splits.ts';

const NEIGHBOURS = 20;
/** A bad close moves the log price by this much at least, and by this many median moves of the days around it. */
const LEAST_MOVE = 0.05;
const USUAL_MOVES = 15;
const MOST_LISTED = 5;

/** Closes that leap and come straight back. The last has no day after it to tell, so it must leap much further. */
function findBadCloses(close: Float64Array): number[] {
  const moves = close.map((price, row) => Math.log(price / close[row - 1]));
  return [...moves.keys()].filter((row) => {
    const size = Math.abs(moves[row]);
    const isLast = row === moves.length - 1;
    const stands = isLast ? size > 10 * LEAST_MOVE : Math.abs(moves[row] + moves[row + 1]) < 0.2 * size;
    if (!(size > LEAST_MOVE && stands)) return false;
    const around = moves.subarray(Math.max(1, row - NEIGHBOURS), row + NEIGHBOURS).map(Math.abs);
    return size > USUAL_MOVES * median(around.filter((move) => move > 0));
  });
}

function badCloseWarnings(series: MarketSeries): string[] {
  const { close } = series.columns;
  const rows = close ? findBadCloses(close) : [];
  if (rows.length === 0) return [];
  const listed = rows.slice(-MOST_LISTED).map((row) => `${close?.[row]} on ${dateOfRow(series, row)}`);
  const more = rows.length > MOST_LISTED ? ` and ${formatFixed(rows.length - MOST_LISTED)} earlier ones` : '';
  return [
    `Far from the closes around it: ${listed.join(', ')}${more}. A wrong close inflates volatility, so check it and correct or delete its row.`,
  ];
}

function coarseRowWarnings({ time }: MarketSeries): string[] {
  const step = median(time.subarray(1).map((date, row) => (date - time[row]) / DAY));
  if (!(step > 4)) return [];
  return [
    `The rows are about ${formatFixed(step)} days apart, but each is taken as one trading day, so annualised figures and horizons will be wrong. Use daily or finer data.`,
  ];
}

/** Faults of daily rows that no rule mends, since only later rows or the user can tell. */
export function doubtsAbout(series: MarketSeries): string[] {
  return series.frequency === 'daily' ? [...coarseRowWarnings(series), ...badCloseWarnings(series)] : [];
}
