import { formatInstant } from '../../src-engine/core/wording/instants.ts';
import { earlyClose, nextTradingDay } from '../../src-engine/market/calendar.ts';
import { openMinutes, parseHours } from '../../src-engine/market/hours.ts';
import type { Market, MarketSeries } from '../../src-engine/market/series.ts';
import { DAY, MINUTE, zoneClock } from '../../src-engine/market/zone.ts';
import { createStream } from '../../src-engine/random/stream.ts';

const defaults = {
  seed: 'bars' as string | number,
  days: 60,
  start: '2021-01-04',
  barMinutes: 1,
  zone: 'America/New_York',
  hours: '09:30-16:00',
  calendar: 'nyse' as Market['calendar'],
  /** The mean variance, in percent squared a day. */
  variance: 1,
  /** Log variance is constant within a day and AR(1) between days, with this standard deviation and coefficient. */
  logVarianceDeviation: 0.5,
  persistence: 0.9,
  /** Variance at the open and close is about (1 + this) times that at midday. */
  smile: 2,
  jumpsPerDay: 0,
  /** Jumps are of this size, up or down. It and the two standard deviations below are in percent. */
  jumpSize: 1,
  noise: 0,
  overnight: 0.5,
};

export type BarOptions = Partial<typeof defaults>;

export interface MadeUpBars {
  series: MarketSeries;
  /** One entry a day: the date at 00:00 UTC, integrated variance without jumps, and the gap before the open. */
  dates: Float64Array;
  variance: Float64Array;
  overnight: Float64Array;
  /** `time` is the end of the jump's bar. */
  jumps: { day: number; time: number; size: number }[];
}

/** The start of each bar of a date, and how far through the whole day's hours its middle is. */
function barsOfDay(date: number, market: Market, barMinutes: number) {
  const clock = zoneClock(market.zone);
  const starts = market.sessions.flatMap(({ open, close }) => {
    const [from, to] = [open, close].map((minutes) => clock.toInstant(date + minutes * MINUTE));
    return Array.from(
      { length: Math.ceil((to - from) / MINUTE / barMinutes) },
      (_, i) => from + i * barMinutes * MINUTE,
    );
  });
  const end = earlyClose(date, market.calendar);
  return starts.map((time, i) => ({ time, position: (i + 0.5) / starts.length })).filter(({ time }) => time < end);
}

/** Seeded OHLC bars, stamped at their start, whose true variance, jumps and gaps are known. */
export function madeUpBars(options: BarOptions = {}): MadeUpBars {
  const design = { ...defaults, ...options };
  const { days, barMinutes, smile, persistence, logVarianceDeviation: deviation } = design;
  const market = { zone: design.zone, sessions: parseHours(design.hours), calendar: design.calendar };
  const random = createStream(design.seed, 'made-up-bars');
  const barShare = barMinutes / openMinutes(market.sessions);
  const [dates, variance, overnight] = [days, days, days].map((length) => new Float64Array(length));
  const jumps: MadeUpBars['jumps'] = [];
  const [time, open, high, low, close, volume]: number[][] = [[], [], [], [], [], []];
  let [level, state, date] = [0, random.normal(), Date.parse(design.start) - DAY];
  const observe = () => 100 * Math.exp((level + design.noise * random.normal()) / 100);
  for (let day = 0; day < days; day++) {
    dates[day] = date = nextTradingDay(date, market.calendar);
    state = persistence * state + Math.sqrt(1 - persistence ** 2) * random.normal();
    const dayVariance = design.variance * Math.exp(deviation * state - deviation ** 2 / 2);
    level += overnight[day] = day === 0 ? 0 : design.overnight * random.normal();
    let price = observe();
    for (const bar of barsOfDay(date, market, barMinutes)) {
      const barVariance = (dayVariance * barShare * (1 + smile * (2 * bar.position - 1) ** 2)) / (1 + smile / 3);
      variance[day] += barVariance;
      level += Math.sqrt(barVariance) * random.normal();
      if (random.uniform() < design.jumpsPerDay * barShare) {
        const size = random.uniform() < 0.5 ? design.jumpSize : -design.jumpSize;
        jumps.push({ day, time: bar.time + barMinutes * MINUTE, size });
        level += size;
      }
      const next = observe();
      // The extremes of a Brownian bridge between the two prices.
      const reach = () => Math.sqrt(Math.log(next / price) ** 2 + 2e-4 * barVariance * random.exponential()) / 2;
      time.push(bar.time);
      open.push(price);
      high.push(Math.sqrt(price * next) * Math.exp(reach()));
      low.push(Math.sqrt(price * next) * Math.exp(-reach()));
      close.push((price = next));
      volume.push(100 * (1 + random.integer(50)));
    }
  }
  const column = (values: number[]) => Float64Array.from(values);
  const series: MarketSeries = {
    kind: 'bars',
    frequency: 'intraday',
    time: column(time),
    dated: true,
    market,
    barLength: barMinutes * MINUTE,
    stamp: 'start',
    valueColumn: 'Close',
    unitFactor: 1,
    simulated: true,
    columns: { open: column(open), high: column(high), low: column(low), close: column(close), volume: column(volume) },
  };
  return { series, dates, variance, overnight, jumps };
}

/** `Date,Time,Open,High,Low,Close,Volume` on the market's own clock, with prices to four decimals. */
export function barsAsCsv({ time, market, columns }: MarketSeries): string {
  const { open, high, low, close, volume } = columns;
  const rows = Array.from(time, (instant, row) => {
    const stamp = formatInstant(instant, 'dateTime', market.zone).replace(' ', ',');
    return [stamp, ...[open, high, low, close].map((prices) => prices?.[row].toFixed(4)), volume?.[row]].join(',');
  });
  return `Date,Time,Open,High,Low,Close,Volume\n${rows.join('\n')}\n`;
}

/** The rows for which `keep` holds. */
export function keepRows(series: MarketSeries, keep: (time: number, row: number) => boolean): MarketSeries {
  const kept = (values: Float64Array) => values.filter((_, row) => keep(series.time[row], row));
  const columns = Object.entries(series.columns).map(([name, values]) => [name, kept(values)]);
  return { ...series, time: kept(series.time), columns: Object.fromEntries(columns) };
}

/** A copy with every open, high, low and close passed through `change`. */
export function changePrices(
  series: MarketSeries,
  change: (price: number, time: number, row: number) => number,
): MarketSeries {
  const columns = { ...series.columns };
  for (const name of ['open', 'high', 'low', 'close'] as const) {
    const prices = columns[name];
    if (prices) columns[name] = prices.map((price, row) => change(price, series.time[row], row));
  }
  return { ...series, columns };
}

/** The closes of bars as trades, each half a second before its bar's end. */
export function asTrades(series: MarketSeries): MarketSeries {
  const time = series.time.map((start) => start + series.barLength - 500);
  return { ...series, kind: 'trades', time, barLength: 0, columns: { close: series.columns.close } };
}
