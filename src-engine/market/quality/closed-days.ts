import { formatCount } from '../../core/wording/numbers.ts';
import { rowsWhere } from '../../numeric/rows-where.ts';
import { finite } from '../../numeric/statistics.ts';
import { isTradingDay } from '../calendar.ts';
import { CALENDARS } from '../holidays/calendars.ts';
import type { MarketSeries } from '../series.ts';
import { DAY, weekdayOf } from '../zone.ts';
import { valuesOf } from './editing.ts';
import { whenOf } from './finding.ts';
import type { Review } from './review.ts';

/** No market has more holidays than this share of its weekdays. */
const MOST_HOLIDAYS = 0.09;
const LEAST_STILL_RUN = 10;

/** Each row's move in size; exactly 0 for a row that may only fill its date. */
function sizesOf(series: MarketSeries): Float64Array {
  const { high, low } = series.columns;
  const values = valuesOf(series);
  if (series.kind === 'returns') return values.map(Math.abs);
  const sizes = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) {
    const repeatsBar =
      !high || !low || !(high[row] > low[row]) || (high[row] === high[row - 1] && low[row] === low[row - 1]);
    sizes[row] = Math.abs(values[row] - values[row - 1]) / Math.abs(values[row]) || (repeatsBar && row > 0 ? 0 : NaN);
  }
  return sizes;
}

/**
 * The share of rows that rounding alone would leave unmoved: half the share that move by one tick. The tick is the
 * commonest small move, which need not be the smallest where the grid has changed over the years.
 */
function chanceOfNoMove(series: MarketSeries): number {
  const values = valuesOf(series);
  const sizes = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++)
    sizes[row] = Math.abs(series.kind === 'returns' ? values[row] : values[row] - values[row - 1]) || NaN;
  const moved = finite(sizes).sort();
  let most = 1;
  for (let start = 0, end = 0; start < moved.length / 2; start = end) {
    while (moved[end] <= 1.001 * moved[start]) end++;
    most = Math.max(most, end - start);
  }
  return most / 2 / moved.length;
}

/** A currency week opens on Sunday evening, and files whose days end at midnight give those hours a row. */
function isSundayStub({ time, market }: MarketSeries, row: number, isFilled: boolean[]): boolean {
  if (weekdayOf(time[row]) !== 6 || !CALENDARS[market.calendar].weekend.includes(6)) return false;
  return time[row] - time[isFilled[row - 1] ? row - 2 : row - 1] === 2 * DAY;
}

/** Marks the runs of rows without a move that are too long for chance: a suspension, or padding after a delisting. */
function markStillRuns(sizes: Float64Array, isFilled: boolean[], chance: number): void {
  for (let start = 0, end = 0; start < sizes.length; start = ++end) {
    while (sizes[end] === 0) end++;
    if (end - start >= LEAST_STILL_RUN && chance < 0.05) isFilled.fill(true, start, end);
  }
}

/** The daily rows that stand for no trading: they repeat the row before, or hold a zero return, on a closed day. */
export function findClosedRows(series: MarketSeries, review: Review): number[] {
  const { time, market, dated } = series;
  if (!dated) return [];
  const sizes = sizesOf(series);
  const isFilled = new Array<boolean>(sizes.length).fill(false);
  const unmoved = rowsWhere(sizes.length, (row) => sizes[row] === 0);
  for (const row of unmoved) isFilled[row] = !isTradingDay(time[row], market);
  const still = unmoved.filter((row) => !isFilled[row]);
  if (still.length >= 4 && !series.simulated) {
    const chance = chanceOfNoMove(series);
    // Where the holidays are not known, rows without a move show them if they are far more than rounding explains.
    const showsHolidays = !CALENDARS[market.calendar].holidaysOf && market.calendar !== 'everyday';
    const share = still.length / time.length;
    if (showsHolidays && share > 5 * chance && share < MOST_HOLIDAYS) for (const row of still) isFilled[row] = true;
    const known = rowsWhere(sizes.length, (row) => sizes[row] >= 0);
    if (2 * unmoved.length <= known.length) markStillRuns(sizes, isFilled, chance);
  }
  const hasPrices = series.kind !== 'returns' && series.kind !== 'realized';
  const rows = rowsWhere(
    time.length,
    (row) => (isFilled[row] || (hasPrices && isSundayStub(series, row, isFilled))) && !review.isRestored(time[row]),
  );
  if (rows.length === 0 || rows.length >= time.length - 1) return [];
  const dates = rows.map((row) => time[row]);
  const names = review.namesOf(dates);
  const what =
    series.kind === 'returns'
      ? 'a zero return'
      : rows.every((row) => isFilled[row])
        ? 'no move'
        : 'no move or only a Sunday evening';
  const padsEnd = rows.at(-3) === time.length - 3 && rows.slice(-3).some((row) => isTradingDay(time[row], market));
  review.add({
    kind: 'closed-days',
    warns: padsEnd || rows.length > 0.2 * time.length,
    dates: names,
    found: `${formatCount(rows.length, 'row')} ${whenOf(names)} ${rows.length > 1 ? 'hold' : 'holds'} ${what}, on days when the market seems to have been closed.`,
    done: `Such rows are left out${padsEnd ? ', the newest among them' : ''}.`,
    otherwise: review.restoring(dates),
  });
  return rows;
}
