import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { type MarketHistory, sliceHistory } from '../../../src-engine/market/history.ts';
import { type PreparationOptions, prepareHistory } from '../../../src-engine/market/prepare-history.ts';
import type { MarketSeries } from '../../../src-engine/market/series.ts';
import { HOUR, MINUTE } from '../../../src-engine/market/zone.ts';
import { finite, mean, variance } from '../../../src-engine/numeric/statistics.ts';
import { createStream } from '../../../src-engine/random/stream.ts';
import { asTrades, type BarOptions, changePrices, keepRows, madeUpBars } from '../../support/bars.ts';

const closesOnly = (series: MarketSeries): MarketSeries => ({
  ...series,
  kind: 'closes',
  columns: { close: series.columns.close },
});
const slotsOf = (history: MarketHistory) => history.slots ?? expect.unreachable('The history has no slots.');

/** The mean ratio is 1 within four standard errors and the allowed bias. */
function expectUnbiased(estimates: Float64Array, truth: Float64Array, bias = 0) {
  const ratios = finite(estimates.map((estimate, day) => estimate / truth[day]));
  expect(Math.abs(mean(ratios) - 1)).toBeLessThan(4 * Math.sqrt(variance(ratios) / ratios.length) + bias);
}

function slotMeans(history: MarketHistory): Float64Array {
  const { slotsPerDay } = history;
  return history.days.time.map((_, day) =>
    mean(slotsOf(history).continuous.subarray(day * slotsPerDay, (day + 1) * slotsPerDay)),
  );
}

describe('variance', () => {
  test.each<[string, BarOptions]>([
    ['minute bars', {}],
    ['5-minute bars', { barMinutes: 5 }],
    ['15-minute bars', { barMinutes: 15, jumpsPerDay: 0 }],
    ['hourly bars', { barMinutes: 60, hours: '09:00-16:00', jumpsPerDay: 0 }],
    ['a lunch break', { barMinutes: 5, hours: '09:00-11:30,12:30-15:00', zone: 'Asia/Tokyo', calendar: 'weekdays' }],
    ['a currency', { barMinutes: 5, hours: '17:00-17:00', calendar: 'weekdays' }],
    ['a market that never closes', { barMinutes: 5, hours: '00:00-24:00', zone: 'UTC', calendar: 'everyday' }],
  ])('is the integrated variance for %s, with jumps and nights kept apart', (_, options) => {
    const truth = madeUpBars({ days: 150, jumpsPerDay: 0.3, jumpSize: 1.5, ...options });
    const { history } = prepareHistory(truth.series);
    const { days } = history;
    const total = truth.variance.slice();
    for (const { day, size } of truth.jumps) total[day] += size ** 2;
    expect(days.time).toEqual(truth.dates);
    expectUnbiased(days.variance, total);
    expectUnbiased(days.continuous, truth.variance);
    expect(history.slots === null).toBe(options.barMinutes === 60);
    if (history.slots) expectUnbiased(slotMeans(history), truth.variance);
    days.gapReturns.forEach((gap, day) => expect(gap).toBeCloseTo(truth.overnight[day], 9));
    for (let day = 1; day < 150; day++) {
      expect(days.returns[day] + days.gapReturns[day]).toBeCloseTo(
        100 * Math.log(days.close[day] / days.close[day - 1]),
        8,
      );
    }
  });

  test('is as noisy as its return count says', () => {
    const truth = madeUpBars({ days: 220, smile: 0 });
    const { days } = prepareHistory(truth.series).history;
    const ratios = days.variance.map((value, day) => value / truth.variance[day]);
    expect(Math.abs((variance(ratios) * days.returnCount[0]) / 2 - 1)).toBeLessThan(4 * Math.sqrt(2 / 220));
  });

  test.each([1, 5])('keeps its level on the average price of %i-minute bars', (barMinutes) => {
    const truth = madeUpBars({ days: 150, barMinutes });
    const { history } = prepareHistory(truth.series, { priceBasis: 'average' });
    expectUnbiased(history.days.variance, truth.variance, 0.015);
    expectUnbiased(slotMeans(history), truth.variance, 0.015);
  });

  test('of slots follows the days, not the noisier minute returns', () => {
    const { history } = prepareHistory(madeUpBars({ days: 100, noise: 0.03, logVarianceDeviation: 0 }).series);
    // Minute returns alone would give 1.7, against 1.14 for the days.
    expectUnbiased(slotMeans(history).subarray(40), history.days.continuous.subarray(40), 0.02);
  });

  test('comes from trades and from closes alike', () => {
    const truth = madeUpBars({ days: 60 });
    for (const series of [asTrades(truth.series), closesOnly(truth.series)]) {
      const { days } = prepareHistory(series).history;
      expect(days.time).toHaveLength(60);
      expectUnbiased(days.variance, truth.variance, 0.01);
    }
  });

  test('does not depend on which end of a bar is stamped', () => {
    const { series } = madeUpBars({ days: 5, barMinutes: 5, hours: '17:00-17:00', calendar: 'weekdays' });
    const byEnd: MarketSeries = { ...series, stamp: 'end', time: series.time.map((time) => time + series.barLength) };
    expect(prepareHistory(byEnd).history).toEqual(prepareHistory(series).history);
  });

  test('loses no return at midnight in a market that never closes', () => {
    const { series } = madeUpBars({
      days: 5,
      barMinutes: 60,
      hours: '00:00-24:00',
      calendar: 'everyday',
      overnight: 0,
    });
    const [fromCloses, fromBars] = [closesOnly(series), series].map(
      (each) => prepareHistory(each).history.days.variance,
    );
    for (let day = 1; day < 5; day++) expect(fromCloses[day]).toBeCloseTo(fromBars[day], 10);
  });
});

describe('a row', () => {
  const random = createStream('bad-ticks');
  const made = (barMinutes: number) => madeUpBars({ days: 9, barMinutes, jumpsPerDay: 2, start: '2021-11-17' }).series;
  const spoil = (series: MarketSeries) =>
    changePrices(series, (price) => Math.round(price * (random.uniform() < 0.005 ? 103 : 100)) / 100);
  const samples = [made(1), made(5), made(15), closesOnly(made(1)), asTrades(made(1))].map(spoil);
  const recipes: Partial<PreparationOptions>[] = [{}, { priceBasis: 'average' }, { interval: '10m' }];
  const cases = [fc.constantFrom(...samples), fc.constantFrom(...recipes)] as const;

  test('uses nothing after its end, whether later rows are changed or cut off', () => {
    const property = fc.property(...cases, fc.integer({ min: 1, max: 9 * 26 }), (series, options, end) => {
      const { history } = prepareHistory(series, options);
      const origin = slotsOf(history).time[end - 1];
      const changed = changePrices(series, (price, time) =>
        time < origin ? price : price * (1.05 + random.uniform()),
      );
      for (const other of [changed, keepRows(series, (time) => time < origin)]) {
        expect(sliceHistory(prepareHistory(other, options).history, '15m', 0, end)).toEqual(
          sliceHistory(history, '15m', 0, end),
        );
      }
    });
    fc.assert(property, { seed: 3, numRuns: 80 });
  });

  test('does not depend on the unit of the prices', () => {
    const property = fc.property(...cases, fc.constantFrom(1e4, 1 / 7, 3e-6), (series, options, unit) => {
      const [plain, scaled] = [1, unit].map(
        (factor) =>
          prepareHistory(
            changePrices(series, (price) => price * factor),
            options,
          ).history,
      );
      for (const rows of ['days', 'slots'] as const) {
        for (const key of ['variance', 'continuous', 'jumpReturns'] as const) {
          const gaps = plain[rows]?.[key].map((value, row) => Math.abs((value || 0) - (scaled[rows]?.[key][row] || 0)));
          expect(Math.max(...(gaps ?? [Infinity]))).toBeLessThan(1e-7);
        }
      }
    });
    fc.assert(property, { seed: 4, numRuns: 40 });
  });
});

describe('gaps in trading', () => {
  const truth = madeUpBars({ days: 12, calendar: 'weekdays', smile: 0 });
  const { series } = truth;
  const at = (day: number, minute: number) => series.time[390 * day + minute];
  const missingSlots = (history: MarketHistory) =>
    [...slotsOf(history).variance.keys()].filter((row) => Number.isNaN(slotsOf(history).variance[row]));
  const range = (first: number, count: number) => Array.from({ length: count }, (_, i) => first + i);

  test('a half day, cut short or filled with a constant, has missing slots and a day scaled to full length', () => {
    const isAfternoon = (time: number) => time >= at(5, 210) && time < at(6, 0);
    const lastPrice = series.columns.close?.[390 * 5 + 209] ?? NaN;
    const cut = prepareHistory(keepRows(series, (time) => !isAfternoon(time)));
    const filled = prepareHistory(changePrices(series, (price, time) => (isAfternoon(time) ? lastPrice : price)));
    for (const { history, cleaning } of [cut, filled]) {
      expect(missingSlots(history)).toEqual(range(26 * 5 + 14, 12));
      expect(cleaning).toMatchObject({ shortDays: [truth.dates[5]], emptySlots: 12 });
      expect(Math.abs(history.days.variance[5] / truth.variance[5] - 1)).toBeLessThan(2 * Math.sqrt(2 / 60));
    }
    expect(filled.history.days.variance[5]).toBeCloseTo(cut.history.days.variance[5], 10);
  });

  test('trades after a scheduled early close do not count', () => {
    const { series: allDay } = madeUpBars({ days: 2, start: '2021-11-26', calendar: 'weekdays' });
    const { history } = prepareHistory({ ...allDay, market: { ...allDay.market, calendar: 'nyse' } });
    expect(missingSlots(history)).toEqual(range(14, 12));
  });

  test('a halt leaves missing slots and a whole day', () => {
    const { history, cleaning } = prepareHistory(keepRows(series, (time) => time < at(3, 60) || time >= at(3, 120)));
    expect(missingSlots(history)).toEqual(range(26 * 3 + 4, 4));
    expect(cleaning.shortDays).toEqual([]);
  });

  test('a file that ends at midday has its finished slots, and no row for that day', () => {
    const { history, cleaning } = prepareHistory(keepRows(series, (time) => time < at(11, 100)));
    expect([history.days.time.length, slotsOf(history).time.length]).toEqual([11, 11 * 26 + 6]);
    expect(cleaning.shortDays).toEqual([]);
  });

  test('hours that are stated too widely scale nothing and lose no last day', () => {
    const wide = { ...series, market: { ...series.market, sessions: [{ open: 240, close: 1200 }] } };
    const [stated, right] = [wide, series].map((each) => prepareHistory(each).history.days.variance.slice(1));
    expect(stated).toEqual(right);
  });

  test('a filled-in holiday and a stray Sunday hour are not days', () => {
    const holiday = changePrices(series, (price, time) => (time >= at(2, 0) && time < at(3, 0) ? 100 : price));
    expect(prepareHistory(holiday).cleaning.closedDays).toEqual([truth.dates[2]]);
    const currency = madeUpBars({ days: 10, barMinutes: 5, hours: '17:00-17:00', calendar: 'weekdays' });
    const early = { ...currency.series, time: currency.series.time.map((time) => time - HOUR) };
    const { history, cleaning } = prepareHistory(early);
    expect(cleaning.closedDays).toEqual(['2021-01-03', '2021-01-10'].map(Date.parse));
    expect(history.days.time.subarray(0, 9)).toEqual(currency.dates.subarray(0, 9));
  });

  test('a few trades a day make whole days, whenever they come', () => {
    const random = createStream('sparse');
    const coin = madeUpBars({
      days: 200,
      barMinutes: 15,
      hours: '00:00-24:00',
      zone: 'UTC',
      calendar: 'everyday',
      overnight: 0,
      smile: 0,
      logVarianceDeviation: 0,
    });
    const { history, cleaning } = prepareHistory(keepRows(asTrades(coin.series), () => random.uniform() < 0.06));
    expect(cleaning.shortDays.length).toBeLessThan(8);
    expectUnbiased(history.days.variance, coin.variance);
  });

  test('a file of one weekend hour is still measured', () => {
    const hour = madeUpBars({ days: 1, start: '2021-01-09', calendar: 'everyday' }).series;
    const { history } = prepareHistory(keepRows({ ...hour, market: series.market }, (_, row) => row < 60));
    expect(finite(slotsOf(history).variance)).toHaveLength(4);
  });

  test('a constant price, or no row in the hours, is named as the cause', () => {
    expect(() => prepareHistory(changePrices(series, () => 50))).toThrow(/price in "Close" is constant/);
    const atNight = { ...series, time: series.time.map((time) => time + 420 * MINUTE) };
    expect(() => prepareHistory(atNight)).toThrow(/No row lies within the trading hours, 09:30-16:00/);
    expect(() => prepareHistory(series, { interval: 'often' })).toThrow(/30s, 5m or 1h/);
  });
});
