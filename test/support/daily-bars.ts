import { nextTradingDay } from '../../src-engine/market/calendar.ts';
import type { CalendarName } from '../../src-engine/market/holidays/calendars.ts';
import {
  type PreparationOptions,
  type PreparedHistory,
  prepareHistory,
} from '../../src-engine/market/prepare-history.ts';
import type { ReadingOptions } from '../../src-engine/market/reading-options.ts';
import { finite, mean } from '../../src-engine/numeric/statistics.ts';
import { createStream } from '../../src-engine/random/stream.ts';
import { read } from './tables.ts';

export interface DayBar {
  date: string;
  open: number;
  high: number;
  low: number;
  close: number;
  volume: number;
}

const STEPS = 50;

/** Daily bars of a Brownian price with a volatility of 20% a year, of whose variance a share falls overnight. */
export function dayBars({
  days = 600,
  calendar = 'nyse' as CalendarName,
  overnight = 0.25,
  seed = 'bars',
} = {}): DayBar[] {
  const random = createStream(seed);
  const deviation = 0.2 / Math.sqrt(252);
  let [date, price] = [Date.parse('2021-12-31'), 100];
  return Array.from({ length: days }, () => {
    const path = [(price *= Math.exp(deviation * Math.sqrt(overnight) * random.normal()))];
    while (path.length <= STEPS)
      path.push((price *= Math.exp(deviation * Math.sqrt((1 - overnight) / STEPS) * random.normal())));
    date = nextTradingDay(date, calendar);
    const volume = Math.round(1e6 * Math.exp(0.2 * random.normal()));
    return {
      date: new Date(date).toISOString().slice(0, 10),
      open: path[0],
      high: Math.max(...path),
      low: Math.min(...path),
      close: price,
      volume,
    };
  });
}

export function withPrices(bar: DayBar, change: (price: number) => number): DayBar {
  return { ...bar, open: change(bar.open), high: change(bar.high), low: change(bar.low), close: change(bar.close) };
}

/** One bar for each run of bars with the same key, dated by its first or its last day. */
export function joinBars(bars: DayBar[], keyOf: (date: string) => unknown, stamp: 0 | -1): DayBar[] {
  return [...Map.groupBy(bars, ({ date }) => keyOf(date)).values()].map((group) => ({
    date: group.at(stamp)?.date ?? '',
    open: group[0].open,
    high: Math.max(...group.map(({ high }) => high)),
    low: Math.min(...group.map(({ low }) => low)),
    close: group[group.length - 1].close,
    volume: group.reduce((total, { volume }) => total + volume, 0),
  }));
}

export function barLines(bars: DayBar[], decimals = 4): string[] {
  const line = ({ date, open, high, low, close, volume }: DayBar) =>
    [date, ...[open, high, low, close].map((price) => price.toFixed(decimals)), volume].join();
  return ['Date,Open,High,Low,Close,Volume', ...bars.map(line)];
}

export function closeLines(bars: DayBar[], name = 'Close', decimals = 4): string[] {
  return [`Date,${name}`, ...bars.map(({ date, close }) => `${date},${close.toFixed(decimals)}`)];
}

export function prepared(
  lines: string[],
  options: Partial<PreparationOptions> = {},
  reading: ReadingOptions = {},
): PreparedHistory {
  return prepareHistory(read(lines, reading).series, options);
}

/** The annualised volatility that the rows [start, end) measure. */
export function volatilityOf({ history }: PreparedHistory, start = 0, end?: number): number {
  return Math.sqrt(history.daysPerYear * mean(finite(history.days.variance.subarray(start, end))));
}

/** The close-to-close returns. */
export function movesOf({ history: { days } }: PreparedHistory): Float64Array {
  return days.returns.map((value, row) => value + days.gapReturns[row]);
}
