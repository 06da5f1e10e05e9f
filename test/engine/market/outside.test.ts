import { describe, expect, test } from 'vitest';
import { attachOutside } from '../../../src-engine/market/outside/attach.ts';
import { alignPredictor } from '../../../src-engine/market/outside/predictors.ts';
import { probableReportDate } from '../../../src-engine/market/outside/probable-report.ts';
import type { NamedEvents } from '../../../src-engine/market/outside/schedule.ts';
import { prepareHistory } from '../../../src-engine/market/prepare-history.ts';
import type { Market, MarketSeries } from '../../../src-engine/market/series.ts';
import { DAY } from '../../../src-engine/market/zone.ts';
import { madeUpStock, reportsOf } from '../../support/stock.ts';

const stock = madeUpStock({ days: 700, reportMove: 8 });
const asset = { name: 'ACME', series: stock.series };
const { history } = prepareHistory(stock.series);
const on = (series: MarketSeries, calendar: Market['calendar']) => ({
  ...series,
  market: { ...series.market, calendar },
});
const rowsOfSeries = (series: MarketSeries, keep: (row: number) => boolean) => ({
  ...series,
  time: series.time.filter((_, row) => keep(row)),
  columns: { close: series.columns.close.filter((_, row) => keep(row)) },
});
const aligned = (series: MarketSeries, to = stock.series) =>
  alignPredictor(history, to, { name: 'VIX', series }, 'implied');

describe('a predictor', () => {
  const values = stock.implied.columns.close;

  test.each([
    ['nyse', 'nyse', 0],
    ['tokyo', 'nyse', 1],
    ['london', 'nyse', 1],
    ['nyse', 'london', 0],
    ['london', 'everyday', 1],
  ] as const)('of an asset on %s that closes with %s lags by %i', (ours, theirs, lag) => {
    expect(aligned(on(stock.implied, theirs), on(stock.series, ours)).aligned.level[100]).toBe(values[100 - lag]);
  });

  test('lags where the asset has no known close and other holidays', () => {
    const other = rowsOfSeries(stock.implied, (row) => row % 30 !== 5);
    expect(aligned(other, on(stock.series, 'weekdays')).aligned.level[100]).toBe(values[99]);
  });

  test('that starts late, has a hole and has gone stale is left out there, with a note for each', () => {
    const {
      aligned: { level, signals },
      notes,
    } = aligned(rowsOfSeries(stock.implied, (row) => row >= 50 && row < 650 && (row < 300 || row > 330)));
    expect([49, 50, 320, 331, 699].map((day) => Number.isNaN(level[day] + signals[0][day]))).toEqual([
      true,
      false,
      true,
      false,
      true,
    ]);
    expect(notes).toEqual([
      expect.stringMatching(/starts late/),
      expect.stringMatching(/missing or stale on 2\d days/),
      expect.stringMatching(/gone stale/),
    ]);
  });

  test('of another period is refused', () => {
    expect(() => aligned({ ...stock.implied, time: stock.implied.time.map((date) => date - 4000 * DAY) })).toThrow(
      /matches no date/,
    );
  });
});

describe('events', () => {
  const outsideOf = (events: NamedEvents, to = asset, eventKinds?: string[]) =>
    attachOutside(history, to, { events: [events], eventKinds }).history.outside;

  test('without a time of day are found to move the market on the day after', () => {
    const { reaction, lateChance } = outsideOf(reportsOf(stock.reportDates));
    const days = [...reaction.keys()].filter((day) => reaction[day] > 0 && day > 100);
    expect(days.filter((day) => day % 63 === 31).length).toBeGreaterThanOrEqual(8);
    expect(days.filter((day) => day % 63 !== 31).length).toBeLessThanOrEqual(1);
    expect(lateChance.at(-1)).toBeGreaterThan(0.95);
  });

  test('apply by symbol, however it is spelled, and a list of other symbols is refused', () => {
    const list = reportsOf(stock.reportDates, null, 'BRK.B');
    list.list.events.push({ ...list.list.events[0], symbol: 'IBM' });
    expect(outsideOf(list, { ...asset, name: 'brk-b_daily' }).schedule).toHaveLength(stock.reportDates.length);
    expect(() => outsideOf(list)).toThrow(/no event for the symbol in "ACME"/);
  });

  test("of New York's afternoon reach Tokyo on its next day, and the user picks the kinds", () => {
    const date = stock.series.time[10];
    const events = ['fomc_decision', 'cpi'].map((kind) => ({ date, symbol: '', kind, time: 14 * 60 }));
    const macro: NamedEvents = { name: 'macro', list: { kind: 'events', zone: 'America/New_York', events } };
    expect(outsideOf(macro, asset, ['FOMC']).schedule).toMatchObject([{ date, late: false, own: false }]);
    expect(outsideOf(macro, { ...asset, series: on(stock.series, 'tokyo') }).schedule[0]).toMatchObject({
      date: date + DAY,
      late: false,
    });
    expect(() => outsideOf(macro, asset, ['gdp'])).toThrow(/Choose from fomc_decision, cpi/);
  });
});

test('quarterly spikes tell when the next report is due, and a stock without them has none', () => {
  const next = stock.reportDates.find((date) => date > stock.series.time[699]);
  expect(Math.abs(probableReportDate(history) - next) / DAY).toBeLessThan(8);
  for (const seed of 'abcde')
    expect(probableReportDate(prepareHistory(madeUpStock({ days: 700, seed }).series).history)).toBeNull();
});
