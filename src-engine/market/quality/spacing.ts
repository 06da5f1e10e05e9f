/** Rows that stand for more or less than one step: after a hole, or in a stretch of another frequency. */
import { formatCount } from '../../core/wording/numbers.ts';
import { median } from '../../numeric/statistics.ts';
import { countTradingDays, isTradingDay } from '../calendar.ts';
import { CALENDARS } from '../holidays/calendars.ts';
import { type Period, periodNear, PERIODS } from '../period.ts';
import type { Market } from '../series.ts';
import { DAY, weekdayOf } from '../zone.ts';
import { whenOf } from './finding.ts';
import type { Review } from './review.ts';

/** Up to this many trading days without rows may be a closure: a storm, or a week's festival where none is known. */
const LONGEST_CLOSURE = { known: 3, unknown: 9 };
const LEAST_COARSE_DAYS = 5;
const SPARSE_WINDOW = 40;

/** The rows [start, end). */
interface Stretch {
  start: number;
  end: number;
}

interface Hole {
  from: number;
  to: number;
}

export interface Spans {
  /** By row, the steps that the move since the row before covers. Infinity after a hole. */
  steps: Float64Array;
  /** The stretches that have another frequency, whose bars may cover all those steps too. */
  stretches: Stretch[];
}

function stepsBetween(dates: Float64Array, market: Market, period: Period): Float64Array {
  return dates.map((date, row) => {
    const days = row === 0 ? 0 : (date - dates[row - 1]) / DAY;
    if (period !== 'day') return row === 0 ? 1 : days / PERIODS[period].days;
    return days <= 1 ? 1 : countTradingDays(dates[row - 1], date, market) + Number(!isTradingDay(date, market));
  });
}

function findStretches(count: number, isOdd: (row: number) => boolean): Stretch[] {
  const stretches = [];
  for (let start = 1, end = 1; start < count; start = ++end) {
    while (end < count && isOdd(end)) end++;
    if (end - start >= (end === count ? 2 : 3)) stretches.push({ start, end });
  }
  return stretches;
}

/** A row dated by the Monday of its week, or the first of its month, covers the steps up to the next row. */
function isStampedAtStart(dates: Float64Array): boolean {
  const isWeekly = median(dates.subarray(1).map((date, row) => date - dates[row])) < 20 * DAY;
  const starts = dates.filter((date) =>
    isWeekly ? [0, 6].includes(weekdayOf(date)) : new Date(date).getUTCDate() <= 4,
  );
  return starts.length > 0.6 * dates.length;
}

const knowsHolidays = ({ calendar }: Market): boolean => calendar === 'everyday' || !!CALENDARS[calendar].holidaysOf;

/** Whether the rows before this one leave out so many days that holidays cannot explain it. */
function isSparse(steps: Float64Array, dates: Float64Array, row: number, market: Market): boolean {
  const start = Math.max(0, row - SPARSE_WINDOW);
  const gaps = steps.subarray(start + 1, row + 1).filter((count) => count > 1).length;
  const [leastGaps, leastRatio] = knowsHolidays(market) ? [5, 1.1] : [9, 1.2];
  return gaps >= leastGaps && countTradingDays(dates[start], dates[row], market) > leastRatio * (row - start);
}

function noteStretches(dates: Float64Array, stretches: Stretch[], period: Period, review: Review): void {
  for (const { start, end } of stretches.slice(-5)) {
    const own = [...dates.subarray(start, end)];
    const other = periodNear((dates[end - 1] - dates[start]) / DAY / (end - 1 - start));
    review.add({
      kind: 'spacing',
      warns: true,
      dates: review.namesOf(own),
      found: `The rows ${whenOf(review.namesOf(own))} are ${other === period ? 'spaced unevenly' : PERIODS[other].adjective}, where the others are ${PERIODS[period].adjective}.`,
      done: `Their variance is taken per ${period}, and their returns are left out.`,
      cure: 'A file of one frequency would say more.',
      otherwise: review.excluding(own),
    });
  }
}

function noteGaps(holes: Hole[], sparse: number[], end: number, review: Review): void {
  if (holes.length > 0) {
    const listed = holes.slice(-3).map(({ from, to }) => `between ${review.nameOf(from)} and ${review.nameOf(to)}`);
    const more = holes.length > 3 ? `, nor in ${formatCount(holes.length - 3, 'earlier hole')}` : '';
    const dates = holes.map(({ to }) => to);
    review.add({
      kind: 'hole',
      warns: holes.some(({ from, to }) => to - from > 28 * DAY || to > end - 365 * DAY),
      dates: review.namesOf(dates),
      found: `There are no rows with trading ${listed.join(', ')}${more}.`,
      done: 'The move across a hole is left out.',
      cure: 'Add the missing rows if you have them.',
      otherwise: review.restoring(dates, 'Count the move'),
    });
  }
  if (sparse.length === 0) return;
  review.add({
    kind: 'spacing',
    warns: sparse.length >= 10,
    dates: review.namesOf(sparse),
    found: `Rows are missing before ${formatCount(sparse.length, 'row')} ${whenOf(review.namesOf(sparse))}.`,
    done: 'The variance of a move across a gap is spread over its length, and its return is left out.',
    otherwise: review.restoring(sparse),
  });
}

/** Fills in the steps of a stretch of another frequency, and gives the rows that they belong to. */
function settleStretch(dates: Float64Array, lengths: Float64Array, start: number, steps: Float64Array): Stretch {
  const end = start + lengths.length;
  const shift = lengths[0] > 1 && isStampedAtStart(dates.subarray(start - 1, end)) ? 1 : 0;
  steps.set(lengths, start - shift);
  if (end < dates.length) return { start: start - shift, end: end - shift };
  steps[end - 1] = lengths[lengths.length - 1];
  return { start: start - shift, end };
}

/** The most steps that a move may span and still be no hole. */
function longestGap(between: Float64Array, market: Market, period: Period): number {
  if (period !== 'day') return 3.5;
  const hasNoHolidays = between.filter((count) => count > 1).length < between.length / 150;
  return 1 + LONGEST_CLOSURE[hasNoHolidays || knowsHolidays(market) ? 'known' : 'unknown'];
}

/** How many steps each of the ascending dates stands for. Rows without dates have no market. */
export function findSpans(dates: Float64Array, market: Market | null, period: Period, review: Review): Spans {
  const steps = new Float64Array(dates.length).fill(1);
  if (!market) return { steps, stretches: [] };
  const between = stepsBetween(dates, market, period);
  const isOdd = (row: number): boolean =>
    period === 'day'
      ? dates[row] - dates[row - 1] >= LEAST_COARSE_DAYS * DAY
      : between[row] < 0.6 || between[row] > 1.6;
  const found = findStretches(dates.length, (row) => isOdd(row) && !review.isRestored(dates[row]));
  const stretches = found.map(({ start, end }) => {
    // A weekend adds no variance, so each of a run of days counts as a fifth of a week.
    const lengths = between
      .slice(start, end)
      .map((count) => (count * PERIODS[period].days < 4.5 && count < 0.6 ? 1.4 / PERIODS[period].days : count));
    between.fill(1, start, end);
    return settleStretch(dates, lengths, start, steps);
  });

  const longest = longestGap(between, market, period);
  const holes: Hole[] = [];
  const sparse: number[] = [];
  for (let row = 1; row < dates.length; row++) {
    if (between[row] < 1.6 || review.isRestored(dates[row])) continue;
    if (between[row] > longest) {
      holes.push({ from: dates[row - 1], to: dates[row] });
      steps[row] = Infinity;
    } else if (period !== 'day' || isSparse(between, dates, row, market)) {
      sparse.push(dates[row]);
      steps[row] = between[row];
    }
  }
  noteStretches(dates, stretches, period, review);
  noteGaps(holes, sparse, dates[dates.length - 1], review);
  return { steps, stretches };
}
