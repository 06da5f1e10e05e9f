import { describe, expect, test } from 'vitest';
import { prepareHistory } from '../../../../src-engine/market/prepare-history.ts';
import type { MarketSeries, SeriesColumns, SeriesKind } from '../../../../src-engine/market/series.ts';
import { DAY } from '../../../../src-engine/market/zone.ts';
import { mean, variance } from '../../../../src-engine/numeric/statistics.ts';
import { madeUpBars } from '../../../support/bars.ts';

/** Consecutive dates from a Monday. */
function daily(kind: SeriesKind, values: Partial<Record<keyof SeriesColumns, ArrayLike<number>>>): MarketSeries {
  const entries = Object.entries(values).map(([name, column]) => [name, Float64Array.from(column)] as const);
  return {
    kind,
    frequency: 'daily',
    dated: true,
    barLength: 0,
    stamp: 'start',
    valueColumn: 'x',
    unitFactor: 1,
    time: entries[0][1].map((_, row) => Date.UTC(2021, 0, 4) + row * DAY),
    market: { zone: 'UTC', sessions: [{ open: 570, close: 960 }], calendar: 'weekdays' },
    columns: Object.fromEntries(entries),
    simulated: true,
  };
}

const change = (from: number, to: number) => 100 * Math.log(to / from);
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 10));

describe('daily data', () => {
  test('the range gives the variance, as precisely as it claims', () => {
    const truth = madeUpBars({ days: 3000, barMinutes: 30, calendar: 'weekdays' });
    const { open = [], high = [], low = [], close = [] } = truth.series.columns;
    const byDay = (pick: (start: number) => number) => truth.dates.map((_, day) => pick(13 * day));
    const { history } = prepareHistory(
      daily('bars', {
        open: byDay((start) => open[start]),
        high: byDay((start) => Math.max(...high.slice(start, start + 13))),
        low: byDay((start) => Math.min(...low.slice(start, start + 13))),
        close: byDay((start) => close[start + 12]),
      }),
    );
    const ratios = history.days.variance.map((value, day) => value / truth.variance[day]);
    expect(history.proxy.kind).toBe('range');
    expect(Math.abs(mean(ratios) - 1)).toBeLessThan((4 * 0.52) / Math.sqrt(3000));
    expect(Math.abs((variance(ratios) * history.days.returnCount[0]) / 2 - 1)).toBeLessThan(0.2);
    expect([...history.days.gapReturns]).toEqual(near([...truth.overnight]));
  });

  test('a bar without a range leans on its squared return, and a wild low is dropped', () => {
    const prices = { open: [99.5, 102, 102.5], high: [101, 102, 103], low: [99, 102, 0.01], close: [100, 102, 102] };
    const { history, cleaning } = prepareHistory(daily('bars', prices));
    const garmanKlass = (range: number, body: number) => range ** 2 / 2 - (2 * Math.LN2 - 1) * body ** 2;
    const first = garmanKlass(change(99, 101), change(99.5, 100));
    expect([...history.days.variance]).toEqual(
      near([first, 0.63 * first + 0.37 * change(100, 102) ** 2, garmanKlass(change(102, 103), change(102.5, 102))]),
    );
    expect(cleaning.outliers).toHaveLength(1);
  });

  test('an open at twice both closes is bad, and the low of a crash is not', () => {
    const calm = (price: number, ...then: number[]) => [...new Array(20).fill(price), ...then];
    const prices = {
      open: calm(100, 200, 100),
      high: calm(100.5, 200, 100),
      low: calm(99.5, 99.5, 68),
      close: calm(100, 100, 80),
    };
    const { outliers } = prepareHistory({ ...daily('bars', prices), dated: false }).cleaning;
    expect(outliers.map(({ was, now }) => `${was} ${now}`)).toEqual(['200 100', '200 100']);
  });

  test('closes give squared returns, without a weekend that repeats Friday', () => {
    const { history, cleaning } = prepareHistory(daily('closes', { close: [100, 101, 101, 99, 98, 98, 98, 97] }));
    const returns = [change(100, 101), 0, change(101, 99), change(99, 98), change(98, 97)];
    expect([...history.days.variance]).toEqual(near(returns.map((value) => value ** 2)));
    expect([...history.days.weekday]).toEqual([1, 2, 3, 4, 0]);
    expect([history.proxy.kind, cleaning.closedDays.length]).toEqual(['squared-returns', 2]);
  });

  test('realized measures pass through unchanged', () => {
    const values = { realizedVariance: [1.1, 0.7, 2.3], bipowerVariation: [0.9, 0.8, NaN], returns: [0.5, -1, 2] };
    const { days } = prepareHistory(daily('realized', { ...values, close: [100, 100, 103] })).history;
    expect([[...days.variance], [...days.bipower], [...days.returns]]).toEqual(Object.values(values));
    expect([...days.continuous]).toEqual([0.9, 0.7, 2.3]);
    expect([...days.gapReturns]).toEqual(near([0, 1, change(100, 103) - 2]));
  });

  test('returns without dates are squared', () => {
    const { history } = prepareHistory({ ...daily('returns', { returns: [0.5, -2, 0] }), dated: false });
    expect([[...history.days.variance], history.dated]).toEqual([[0.25, 4, 0], false]);
  });

  test('a constant column or a single price is named as the cause', () => {
    expect(() => prepareHistory(daily('closes', { close: [5, 5, 5, 5] }))).toThrow(/price in "x" is constant/);
    expect(() => prepareHistory(daily('realized', { realizedVariance: [1, 1, 1] }))).toThrow(
      /value in "x" is constant/,
    );
    expect(() => prepareHistory(daily('closes', { close: [5] }))).toThrow(/too few days/);
  });
});
