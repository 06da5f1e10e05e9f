import { nextTradingDay } from '../../src-engine/market/calendar.ts';
import type { MarketHistory } from '../../src-engine/market/history.ts';
import { prepareHistory } from '../../src-engine/market/prepare-history.ts';
import type { MarketSeries } from '../../src-engine/market/series.ts';
import { createStream } from '../../src-engine/random/stream.ts';

interface DailyDesign {
  days: number;
  /** Realized variance with closing prices, realized variance alone, or undated returns alone. */
  kind?: 'priced' | 'realized' | 'returns';
  /** Of the daily shock to log variance, which is AR(1) with coefficient 0.9. */
  deviation?: number;
  /** The correlation of that shock with the day's return, whose mean stays 0. */
  leverage?: number;
}

/** Seeded daily data on the weekdays from Monday 2021-01-04. */
export function dailySeries({ days, kind = 'priced', deviation = 0.35, leverage = 0 }: DailyDesign): MarketSeries {
  const random = createStream('daily data');
  const [time, realizedVariance, returns, close] = [days, days, days, days].map((length) => new Float64Array(length));
  let [date, logVariance, price] = [Date.parse('2021-01-01'), 0, 100];
  for (let day = 0; day < days; day++) {
    const shock = random.normal();
    time[day] = date = nextTradingDay(date, 'weekdays');
    realizedVariance[day] = Math.exp((logVariance = 0.9 * logVariance + deviation * shock));
    returns[day] =
      Math.sqrt(realizedVariance[day]) *
      (leverage * (shock - deviation / 2) + Math.sqrt(1 - leverage ** 2) * random.normal());
    close[day] = price *= Math.exp(returns[day] / 100);
  }
  return {
    kind: kind === 'returns' ? kind : 'realized',
    frequency: 'daily',
    time,
    dated: kind !== 'returns',
    barLength: 0,
    stamp: 'end',
    valueColumn: 'value',
    unitFactor: 1,
    simulated: true,
    market: { zone: 'UTC', sessions: [{ open: 0, close: 1440 }], calendar: 'weekdays' },
    columns: { priced: { realizedVariance, close }, realized: { realizedVariance }, returns: { returns } }[kind],
  };
}

export function dailyHistory(design: DailyDesign): MarketHistory {
  return prepareHistory(dailySeries(design)).history;
}
