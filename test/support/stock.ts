import { formatInstant } from '../../src-engine/core/wording/instants.ts';
import { nextTradingDay } from '../../src-engine/market/calendar.ts';
import type { EventTime } from '../../src-engine/market/events.ts';
import type { NamedEvents } from '../../src-engine/market/outside/schedule.ts';
import type { MarketSeries } from '../../src-engine/market/series.ts';
import { createStream } from '../../src-engine/random/stream.ts';
import { dailySeries } from './daily-data.ts';

interface StockDesign {
  days: number;
  /** Of the daily shock to log variance, which is AR(1) with coefficient 0.97. */
  deviation?: number;
  /** The night's variance over that of the open hours, which is 1 on average. */
  night?: number | ((day: number) => number);
  /** The standard deviation, in percent, of the overnight move after each quarter's report. */
  reportMove?: number;
  seed?: string;
}

const STEPS_A_DAY = 60;
const QUARTER = 63;

/**
 * Seeded daily bars of a stock on New York's calendar, with an implied volatility that knows the next day's variance.
 * Reports come after the close of every 63rd day, and `reportDates` runs a year past the bars.
 */
export function madeUpStock({ days, deviation = 0.15, night = 0.5, reportMove = 0, seed = 'stock' }: StockDesign) {
  const random = createStream(seed);
  const dates = [Date.parse('2015-01-02')];
  while (dates.length < days + 252) dates.push(nextTradingDay(dates[dates.length - 1], 'nyse'));
  const [open, high, low, close, implied] = [0, 1, 2, 3, 4].map(() => new Float64Array(days));
  let [price, logVariance] = [100, 0];
  for (let day = 0; day < days; day++) {
    const scale = Math.exp(logVariance / 2) / 100;
    const ofNight = Math.sqrt(typeof night === 'number' ? night : night(day)) * scale * random.normal();
    const ofReport = (day % QUARTER === 31 ? reportMove / 100 : 0) * random.normal();
    open[day] = high[day] = low[day] = price *= Math.exp(ofNight + ofReport);
    for (let step = 0; step < STEPS_A_DAY; step++) {
      price *= Math.exp((scale * random.normal()) / Math.sqrt(STEPS_A_DAY));
      [high[day], low[day]] = [Math.max(high[day], price), Math.min(low[day], price)];
    }
    close[day] = price;
    logVariance = 0.97 * logVariance + deviation * random.normal();
    implied[day] = 22 * Math.exp(logVariance / 2 + 0.01 * random.normal());
  }
  const time = Float64Array.from(dates.slice(0, days));
  const seriesOf = (kind: MarketSeries['kind'], columns: MarketSeries['columns']): MarketSeries => ({
    ...dailySeries({ days: 1 }),
    kind,
    time,
    columns,
    market: { zone: 'UTC', sessions: [{ open: 0, close: 1440 }], calendar: 'nyse' },
  });
  return {
    series: seriesOf('bars', { open, high, low, close }),
    implied: seriesOf('closes', { close: implied }),
    reportDates: dates.filter((_, day) => day % QUARTER === 30),
  };
}

export function dailyCsv({ time, columns }: MarketSeries): string {
  const entries = Object.entries(columns);
  const rows = Array.from(time, (date, row) => [
    formatInstant(date, 'date'),
    ...entries.map(([, values]) => values[row].toFixed(4)),
  ]);
  return [['date', ...entries.map(([name]) => name)], ...rows].join('\n');
}

export function reportsOf(dates: number[], time: EventTime | null = null, symbol = ''): NamedEvents {
  return {
    name: 'reports',
    list: { kind: 'events', zone: null, events: dates.map((date) => ({ date, symbol, kind: 'earnings', time })) },
  };
}
