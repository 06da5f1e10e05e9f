/** Intraday files whose clock or trading hours change part of the way through. */
import { formatCount, formatFixed } from '../../core/wording/numbers.ts';
import { median } from '../../numeric/statistics.ts';
import { formatHours, formatTimeOfDay, MINUTES_PER_DAY, openMinutes } from '../hours.ts';
import { describeInterval } from '../measuring/options.ts';
import type { MarketSeries } from '../series.ts';
import { DAY, HOUR, MINUTE, zoneClock } from '../zone.ts';
import { whenOf } from './finding.ts';
import type { Review } from './review.ts';

const LEAST_PAUSE = 4 * HOUR;
/** Minutes within which two starts or lengths count as the same. */
const SLACK = 10;
const LEAST_BLOCKS = 8;
const LEAST_DAYS_TO_WIDEN = 3;

/** The rows [start, end) between two long pauses: a day's trading, or a week's in a market open round the clock. */
interface Block {
  start: number;
  end: number;
  /** The local date of its first row, and its first and last minute after that midnight. */
  date: number;
  open: number;
  close: number;
}

function blocksOf({ time, market, stamp, barLength }: MarketSeries): Block[] {
  const clock = zoneClock(market.zone);
  const blocks: Block[] = [];
  for (let start = 0, end = 1; start < time.length; start = end++) {
    while (end < time.length && time[end] - time[end - 1] <= LEAST_PAUSE) end++;
    const local = clock.toLocal(time[start] - (stamp === 'end' ? barLength : 0));
    const date = Math.floor(local / DAY) * DAY;
    const open = (local - date) / MINUTE;
    blocks.push({ start, end, date, open, close: open + (time[end - 1] - time[start] + barLength) / MINUTE });
  }
  return blocks;
}

const lengthOf = ({ open, close }: Block): number => close - open;

/** A block with the commonest start and length, if a fair share have them. */
function usualBlock(blocks: Block[]): Block | undefined {
  const groups = new Map<number, Block[]>();
  for (const block of blocks) {
    const key = Math.round(block.open / 15) * 10_000 + Math.round(lengthOf(block) / 15);
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(block);
  }
  const largest = [...groups.values()].reduce((a, b) => (b.length > a.length ? b : a));
  return largest.length >= 0.3 * blocks.length ? largest[0] : undefined;
}

/** By block, the minutes by which it is stamped later than the usual block whose length it has; else 0. */
function shiftsOf(blocks: Block[], usual: Block, least: number): number[] {
  const offsets = blocks.map(({ open }) => {
    const offset = ((open - usual.open + 2.5 * MINUTES_PER_DAY) % MINUTES_PER_DAY) - MINUTES_PER_DAY / 2;
    const shift = 30 * Math.round(offset / 30);
    return Math.abs(shift) >= least && Math.abs(offset - shift) <= SLACK ? shift : 0;
  });
  const isWhole = (block: Block): boolean => Math.abs(lengthOf(block) - lengthOf(usual)) <= SLACK;
  for (let start = 0, end = 0; start < blocks.length; start = end) {
    while (offsets[end] === offsets[start]) end++;
    // Half days within a run are shifted with it. One day alone may have opened late and closed late.
    const whole = blocks.slice(start, end).filter(isWhole).length;
    const isPlain = whole >= 2 || (whole === 1 && (end === blocks.length || Math.abs(offsets[start]) >= 180));
    if (!isPlain || 2 * whole < end - start) offsets.fill(0, start, end);
  }
  return offsets;
}

function mendClock(series: MarketSeries, blocks: Block[], review: Review): MarketSeries {
  const usual = usualBlock(blocks);
  if (!usual) return series;
  // A currency week may start an hour off while America and Europe disagree about summer time.
  const shifts = shiftsOf(blocks, usual, lengthOf(usual) > MINUTES_PER_DAY ? 120 : 60);
  const moved = [...blocks.keys()].filter((index) => shifts[index] !== 0 && !review.isRestored(blocks[index].date));
  if (moved.length === 0) return series;
  const time = series.time.slice();
  for (const index of moved) {
    for (let row = blocks[index].start; row < blocks[index].end; row++) time[row] -= shifts[index] * MINUTE;
  }
  const isInOrder = blocks.every(({ start }) => !(time[start] <= time[start - 1]));
  const dates = moved.map((index) => blocks[index].date);
  const hours = shifts[moved[moved.length - 1]] / 60;
  const offset = `${formatFixed(Math.abs(hours), hours % 1 ? 1 : 0)} ${Math.abs(hours) === 1 ? 'hour' : 'hours'} ${hours > 0 ? 'later' : 'earlier'}`;
  review.add({
    kind: 'clock',
    warns: true,
    dates: review.namesOf(dates),
    found: `The file's clock seems to change: the rows ${whenOf(review.namesOf(dates))} are stamped ${offset} than the others.`,
    done: isInOrder ? 'They are moved to the usual hours.' : 'Those outside the trading hours are left out.',
    cure: 'To be sure, import each part with its own time zone and append one to the other.',
    otherwise: isInOrder ? review.restoring(dates) : undefined,
  });
  return isInOrder ? { ...series, time } : series;
}

/** The first block of the final run that is more like `recent` than like `earlier`, but for stray days. */
function changePoint(blocks: Block[], isRecent: (block: Block) => boolean): number {
  let [best, lead, bestLead] = [blocks.length, 0, 0];
  for (let index = blocks.length - 1; index >= 0; index--) {
    lead += isRecent(blocks[index]) ? 1 : -1;
    if (lead > bestLead) [best, bestLead] = [index, lead];
  }
  return best;
}

function typicalHours(blocks: Block[]): { open: number; close: number } {
  const middle = (name: 'open' | 'close'): number =>
    5 * Math.round(median(Float64Array.from(blocks, (block) => block[name])) / 5);
  return { open: middle('open'), close: middle('close') };
}

const describeHours = ({ open, close }: { open: number; close: number }): string =>
  [open, close > MINUTES_PER_DAY ? close - MINUTES_PER_DAY : close].map(formatTimeOfDay).join('-');

function followHours(series: MarketSeries, blocks: Block[], review: Review): MarketSeries {
  const { market, barLength } = series;
  const stated = { open: market.sessions[0].open, close: market.sessions[market.sessions.length - 1].close };
  const margin = 20 + barLength / MINUTE;
  const reachesOut = (block: Block): boolean =>
    block.open < stated.open - margin || block.close > stated.close + margin;
  const latest = typicalHours(blocks.slice(-7));
  const isLikeLatest = (block: Block): boolean => Math.abs(lengthOf(block) / (latest.close - latest.open) - 1) < 0.15;
  const grownAt = changePoint(blocks, reachesOut);
  const hasGrown =
    grownAt >= LEAST_BLOCKS &&
    grownAt < blocks.length &&
    blocks.slice(0, grownAt).filter(reachesOut).length < 0.1 * grownAt;
  const at = hasGrown ? grownAt : changePoint(blocks, isLikeLatest);
  const dayCount = blocks.length - at;
  if (at < LEAST_BLOCKS || dayCount < (hasGrown ? 1 : 5)) return series;
  const [before, after] = [typicalHours(blocks.slice(Math.max(0, at - 20), at)), typicalHours(blocks.slice(at))];
  const inside = ({ open, close }: typeof before): number =>
    Math.min(close, stated.close) - Math.max(open, stated.open);
  if (!hasGrown && Math.abs(inside(after) / inside(before) - 1) < 0.15) return series;

  const dates = blocks.slice(at).map(({ date }) => date);
  const isExtendedHours = market.calendar === 'nyse' && formatHours(market.sessions) === '09:30-16:00';
  const mayWiden = hasGrown && dayCount >= LEAST_DAYS_TO_WIDEN && after.close <= MINUTES_PER_DAY && stated.open >= 0;
  const widens = mayWiden && !isExtendedHours && !review.corrections.fixedHours && !review.isRestored(dates[0]);
  const sessions = market.sessions.map(({ open, close }) => ({
    open: open === stated.open ? Math.min(open, after.open) : open,
    close: close === stated.close ? Math.max(close, after.close) : close,
  }));
  const leftOut = `Rows outside ${formatHours(market.sessions)} are left out.`;
  review.add({
    kind: 'hours',
    warns: hasGrown || dayCount < 250,
    dates: review.namesOf(dates.slice(0, 1)),
    found: `The hours of the rows change on ${review.nameOf(dates[0])}, from ${describeHours(before)} to ${describeHours(after)} in ${market.zone}, for the last ${formatCount(dayCount, 'day')}.`,
    done:
      hasGrown && !widens
        ? leftOut
        : 'Each day is measured over the hours that it has, so the level of volatility may step there.',
    cure: 'To measure the same hours throughout, or others, give the trading hours when reading the file.',
    otherwise: widens ? review.restoring(dates.slice(0, 1), 'Keep the earlier hours') : undefined,
  });
  return widens ? { ...series, market: { ...market, sessions } } : series;
}

/** Thin trading leaves out some bars, but only longer bars leave no two rows a bar apart all day. */
function noteBarLengths({ time, barLength }: MarketSeries, blocks: Block[], review: Review): void {
  const lengthIn = ({ start, end }: Block): number => {
    let least = Infinity;
    for (let row = start + 1; row < end && least !== barLength; row++)
      least = Math.min(least, time[row] - time[row - 1]);
    return least;
  };
  const latest = lengthIn(blocks[blocks.length - 1]);
  const at =
    barLength > 0 && latest !== barLength && latest < Infinity
      ? changePoint(blocks, (block) => lengthIn(block) === latest)
      : blocks.length;
  if (blocks.length - at < 2) return;
  const dates = review.namesOf([blocks[at].date]);
  review.add({
    kind: 'spacing',
    warns: true,
    dates,
    found: `From ${dates[0]} on the rows are ${describeInterval(latest)} bars, where most are ${describeInterval(barLength)} bars.`,
    done: 'Those days are measured no more finely than the longer of the two allows, and their slots are unreliable.',
    cure: 'Use bars of one length.',
  });
}

/** Moves rows on another clock back to the usual hours, and widens the hours where the session has lately grown. */
export function settleHours(series: MarketSeries, review: Review): MarketSeries {
  if (series.simulated || series.barLength > LEAST_PAUSE) return series;
  const blocks = blocksOf(series);
  if (blocks.length < 3) return series;
  noteBarLengths(series, blocks, review);
  const mended = mendClock(series, blocks, review);
  const isRoundTheClock = openMinutes(series.market.sessions) >= 20 * 60;
  return isRoundTheClock ? mended : followHours(mended, mended === series ? blocks : blocksOf(mended), review);
}
