import { formatNumber } from '../../core/wording/numbers.ts';
import { zoneOffsets } from '../../core/zone-offsets.ts';
import type { VisibleRange } from './positions.ts';

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

interface Stamp {
  position: number;
  /** The local clock, read with the UTC getters. */
  clock: Date;
}

interface Period {
  /** Changes when a new period begins. */
  key(clock: Date): number;
  label(clock: Date, previous: Date | undefined): string;
  /** Up to this many ticks may be merged into one before the next longer period is tried. */
  stride: number;
}

const dayOf = (clock: Date) => Math.floor(clock.getTime() / DAY);
const monthName = (clock: Date) => MONTHS[clock.getUTCMonth()];

function dayLabel(clock: Date, previous: Date | undefined): string {
  const year = clock.getUTCFullYear();
  return `${clock.getUTCDate()} ${monthName(clock)}${previous?.getUTCFullYear() === year ? '' : ` ${year}`}`;
}

function timeLabel(clock: Date, previous: Date | undefined): string {
  const time = clock.toISOString().slice(11, 16);
  return previous && dayOf(previous) === dayOf(clock) ? time : `${dayLabel(clock, previous)} ${time}`;
}

const minutes = (count: number): Period => ({
  key: (clock) => Math.floor(clock.getTime() / (count * MINUTE)),
  label: timeLabel,
  stride: 1,
});
const months = (count: number): Period => ({
  key: (clock) => Math.floor((12 * clock.getUTCFullYear() + clock.getUTCMonth()) / count),
  label: (clock) => `${count < 12 ? `${monthName(clock)} ` : ''}${clock.getUTCFullYear()}`,
  stride: 1,
});

const CLOCK_PERIODS = [1, 5, 15, 30, 60, 120, 240, 360].map(minutes);
const CALENDAR_PERIODS: Period[] = [
  { key: dayOf, label: dayLabel, stride: 3 },
  // Day 0 was a Thursday, and weeks begin on Sunday so that an evening session belongs to the week it opens.
  { key: (clock) => Math.floor((dayOf(clock) + 4) / 7), label: dayLabel, stride: 3 },
  ...[1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200].map(months),
  { ...months(1200), stride: Infinity },
];

/** Null as soon as there are too many. */
function periodStarts(stamps: Stamp[], { key, stride }: Period, most: number): Stamp[] | null {
  const starts = [];
  for (let index = 1; index < stamps.length; index++) {
    const begins = key(stamps[index].clock) !== key(stamps[index - 1].clock);
    if (begins && starts.push(stamps[index]) > most * stride) return null;
  }
  return starts;
}

/** Labels by position, at the first point of each hour, day, month or year: the shortest period that gives few enough. */
export function timeTicks(
  axis: { format: 'date' | 'dateTime'; zone: string; values: Float64Array },
  positions: Float64Array,
  span: VisibleRange,
  most: number,
): Map<number, string> {
  const offsetAt = zoneOffsets(axis.zone);
  const stamps: Stamp[] = [];
  axis.values.forEach((instant, index) => {
    const position = positions[index];
    if (position < span.from || position > span.to || !Number.isFinite(instant)) return;
    stamps.push({ position, clock: new Date(instant + offsetAt(instant)) });
  });
  const periods = axis.format === 'date' ? CALENDAR_PERIODS : [...CLOCK_PERIODS, ...CALENDAR_PERIODS];
  for (const period of periods) {
    const starts = periodStarts(stamps, period, most);
    if (!starts) continue;
    const stride = Math.ceil(starts.length / most);
    const ticks = starts.length > 0 ? starts.filter((_, index) => index % stride === 0) : stamps.slice(0, 1);
    return new Map(ticks.map((tick, index) => [tick.position, period.label(tick.clock, ticks[index - 1]?.clock)]));
  }
  return new Map();
}

function evenTicks({ from, to }: VisibleRange): number[] {
  const decade = 10 ** Math.floor(Math.log10((to - from) / 3));
  const step = decade * ([5, 2].find((multiple) => 3 * multiple * decade <= to - from) ?? 1);
  const first = Math.ceil(from / step);
  const length = Math.floor(to / step) - first + 1;
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(12)));
}

/** Round values for a logarithmic axis, denser the fewer decades it spans. */
export function logTicks({ from, to }: VisibleRange): number[] {
  const decades = Math.log10(to / from);
  if (decades < 0.5) return evenTicks({ from, to });
  const multiples = decades < 1 ? [1, 1.5, 2, 3, 4, 5, 7] : decades < 3 ? [1, 2, 5] : [1];
  const stride = Math.max(1, Math.ceil(decades / 7));
  const ticks = [];
  for (let power = Math.floor(Math.log10(from)); power <= Math.log10(to) + 1; power += stride) {
    ticks.push(...multiples.map((multiple) => Number(`${multiple}e${power}`)));
  }
  return ticks;
}

/** A round number without its trailing zeros. */
export function formatTick(value: number): string {
  return formatNumber(value, 7)
    .replace(/(\.\d*?)0+(?=e|$)/, '$1')
    .replace(/\.(?=e|$)/, '');
}
