import { describe, expect, test } from 'vitest';
import { prepareHistory } from '../../../../src-engine/market/prepare-history.ts';
import type { MarketSeries } from '../../../../src-engine/market/series.ts';
import { asTrades, changePrices, madeUpBars } from '../../../support/bars.ts';

const { series } = madeUpBars({ days: 10 });
const sound = prepareHistory(series);

function withClose(row: number, factor: number): MarketSeries {
  const close = series.columns.close?.map((price, i) => (i === row ? price * factor : price));
  return { ...series, columns: { ...series.columns, close } };
}

describe('cleaning', () => {
  test('leaves sound prices, and the stored series, alone', () => {
    expect(sound.cleaning).toMatchObject({ outliers: [], grossErrors: [], outsideHours: 0, emptySlots: 0 });
    const spoilt = withClose(1000, 2);
    prepareHistory(spoilt);
    expect(spoilt).toEqual(withClose(1000, 2));
  });

  test.each([
    ['within a slot', 100, 1.03],
    ["at a slot's end", 104, 1.02],
    ['in the first bar', 0, 0.9],
    ['at the close', 389, 1.1],
  ])('replaces a bad price %s', (_, minute, factor) => {
    const row = 390 * 4 + minute;
    const { history, cleaning } = prepareHistory(withClose(row, factor));
    expect(cleaning.outliers.map(({ time }) => time)).toEqual([series.time[row] + series.barLength]);
    expect(history.days.variance[4] / sound.history.days.variance[4]).toBeLessThan(1.25);
    const { days } = prepareHistory(withClose(row, factor), { clean: false }).history;
    expect(days.variance[4] / sound.history.days.variance[4]).toBeGreaterThan(2);
  });

  test('restates a run of prices in the wrong unit, however long', () => {
    const { history, cleaning } = prepareHistory(
      changePrices(series, (price, _, row) => (row >= 500 && row < 540 ? price * 100 : price)),
    );
    expect(cleaning.grossErrors).toHaveLength(0);
    expect(history.days.returns[1]).toBeCloseTo(sound.history.days.returns[1], 9);
  });

  test('keeps a jump of any size, wherever in its slot it falls', () => {
    for (let minute = 90; minute < 105; minute++) {
      const first = 390 * 4 + minute;
      const { history, cleaning } = prepareHistory(
        changePrices(series, (price, _, row) => (row >= first ? price * 1.2 : price)),
      );
      expect(cleaning.outliers).toEqual([]);
      // A slot's last price has nothing yet to confirm it, so its jump shows in the next slot.
      expect(history.slots?.jumpReturns.findIndex((size) => size > 10)).toBe(26 * 4 + (minute === 104 ? 7 : 6));
      expect(Math.abs(history.days.jumpReturns[4] - 100 * Math.log(1.2))).toBeLessThan(0.5);
    }
  });

  test('merges trades of one instant into their median, and counts rows outside the hours', () => {
    const trades = asTrades(series);
    const thrice = (values: Float64Array = new Float64Array(), factors: number[]) =>
      Float64Array.from([...values].flatMap((value) => factors.map((factor) => value * factor)));
    const repeated = {
      ...trades,
      time: thrice(trades.time, [1, 1, 1]),
      columns: { close: thrice(trades.columns.close, [1, 0.99, 1.2]) },
    };
    const merged = prepareHistory(repeated);
    expect(merged.history).toEqual(prepareHistory(trades).history);
    expect(merged.cleaning.repeatedTimes).toBe(2 * 3900);
    const narrow = { ...series, market: { ...series.market, sessions: [{ open: 600, close: 900 }] } };
    expect(prepareHistory(narrow).cleaning.outsideHours).toBe(10 * 90);
  });
});

describe('jumps', () => {
  const hits = (found: { time: number }[], planted: { time: number }[]) =>
    found.filter(({ time }) => planted.some((jump) => jump.time === time)).length;

  test('nearly all are found, and next to nothing else, under a strong daily pattern', () => {
    const truth = madeUpBars({ days: 150, jumpsPerDay: 0.5, jumpSize: 0.8, smile: 6 });
    const { jumps } = prepareHistory(truth.series);
    expect(hits(jumps, truth.jumps)).toBeGreaterThan(0.9 * truth.jumps.length);
    expect(jumps.length - hits(jumps, truth.jumps)).toBeLessThan(4);
    expect(prepareHistory(truth.series, { jumps: 'none' }).jumps).toEqual([]);
  });

  test('a coarse tick is not a jump', () => {
    const coarse = changePrices(madeUpBars({ days: 40 }).series, (price) => Math.round(price * 4) / 4);
    expect(prepareHistory(coarse).jumps).toEqual([]);
  });

  test("the paper's rule takes the top 0.1% of slots twice, which finds rare jumps", () => {
    const truth = madeUpBars({ days: 500, jumpsPerDay: 0.016, logVarianceDeviation: 0 });
    const { jumps } = prepareHistory(truth.series, { jumps: 'paper' });
    expect(hits(jumps, truth.jumps)).toBeGreaterThanOrEqual(0.75 * truth.jumps.length);
    // In each pass, slot n is among the ceil(n / 1000) largest so far with probability ceil(n / 1000) / n.
    let expected = 0;
    for (let n = 100; n <= 500 * 26; n++) expected += (2 * Math.ceil(n / 1000)) / n;
    expect(Math.abs(jumps.length - expected)).toBeLessThan(4 * Math.sqrt(expected));
  });
});
