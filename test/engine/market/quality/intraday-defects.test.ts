import { describe, expect, test } from 'vitest';
import { type PreparedHistory, prepareHistory } from '../../../../src-engine/market/prepare-history.ts';
import type { MarketSeries } from '../../../../src-engine/market/series.ts';
import { HOUR } from '../../../../src-engine/market/zone.ts';
import { type BarOptions, changePrices, keepRows, madeUpBars } from '../../../support/bars.ts';
import { movesOf } from '../../../support/daily-bars.ts';

const made = (options: BarOptions = {}) => {
  const { series, dates } = madeUpBars({ days: 40, barMinutes: 5, jumpsPerDay: 0, ...options });
  return { series: { ...series, simulated: false, findings: [] } as MarketSeries, dates };
};
const said = ({ warnings }: PreparedHistory) => warnings.join(' ');
const named = (date: number) => new Date(date).toISOString().slice(0, 10);
const expectSame = (a: Float64Array, b: Float64Array) =>
  expect([...a]).toEqual(Array.from(b, (value) => expect.closeTo(value, 7)));

const { series, dates } = made();
const sound = prepareHistory(series);

describe('adjustments', () => {
  test.each([
    ['a split overnight', 10, 78 * 36],
    ['a switch to pounds at midday', 100, 78 * 36 + 30],
  ])('%s is no move', (_, ratio, end) => {
    const result = prepareHistory(changePrices(series, (price, _time, row) => (row < end ? ratio * price : price)));
    expectSame(result.history.days.variance, sound.history.days.variance);
    expectSame(movesOf(result), movesOf(sound));
    expect(said(result)).toContain(named(dates[36]));
  });

  const futures = made({ barMinutes: 30, hours: '18:00-17:00', calendar: 'weekdays', overnight: 0 });
  const gapAt = (bar: number) =>
    prepareHistory(changePrices(futures.series, (price, _, row) => (row < 46 * 37 + bar ? price : 1.03 * price)));

  test.each([
    ['midnight', 12],
    ['the daily pause', 0],
  ])('a roll at %s is no move', (_, bar) => {
    expectSame(movesOf(gapAt(bar)), movesOf(prepareHistory(futures.series)));
    expect(said(gapAt(bar))).toContain(named(futures.dates[37]));
  });

  test('a gap at another time stays, with a warning', () => {
    expect(gapAt(29).history.days.variance[37]).toBeGreaterThan(8);
    expect(said(gapAt(29))).toContain(named(futures.dates[37]));
  });
});

describe('hours', () => {
  test.each([
    [5, 35],
    [-1, 37],
    [8, 39],
  ])('a clock that moves by %i hours from day %i is set back', (hours, day) => {
    const result = prepareHistory({
      ...series,
      time: series.time.map((time, row) => time + (row >= 78 * day ? hours * HOUR : 0)),
    });
    expect(result.history).toEqual(sound.history);
    expect(said(result)).toContain(named(dates[day]));
  });

  const long = made({ hours: '09:00-21:00', zone: 'Europe/Berlin', calendar: 'weekdays' });
  const shortBefore = (day: number) => keepRows(long.series, (_, row) => row % 144 < 72 || row >= 144 * day);
  const stated = (rows: MarketSeries) => ({
    ...rows,
    market: { ...rows.market, sessions: [{ open: 540, close: 900 }] },
  });

  test('a session that has grown is measured whole, unless the hours were given', () => {
    const result = prepareHistory(stated(shortBefore(35)));
    expectSame(
      result.history.days.variance.subarray(35),
      prepareHistory(long.series).history.days.variance.subarray(35),
    );
    expect(said(result)).toContain(`change on ${named(long.dates[35])}, from 09:00-15:00 to 09:00-21:00`);
    expect(said(prepareHistory({ ...stated(shortBefore(35)), corrections: { fixedHours: true } }))).toContain(
      'left out',
    );
  });

  test('a session that has shrunk is named', () => {
    expect(said(prepareHistory(keepRows(long.series, (_, row) => row % 144 < 72 || row < 144 * 30)))).toContain(
      named(long.dates[30]),
    );
  });

  test('daily rows after the bars are not dropped in silence', () => {
    const rows = keepRows(series, (_, row) => row < 78 * 35 || row % 78 === 77);
    const time = rows.time.map((at, row) => (row < 78 * 35 ? at : dates[row - 78 * 35 + 35] + 5 * HOUR));
    expect(said(prepareHistory({ ...rows, time }))).toContain(`results end on ${named(dates[34])}`);
  });

  test('bars that become longer are named', () => {
    const hourly = keepRows(series, (_, row) => row < 78 * 35 || (row % 78) % 12 === 0);
    expect(said(prepareHistory(hourly))).toContain(`From ${named(dates[35])} on the rows are 1-hour bars`);
  });

  test('the move across missing weeks is unknown', () => {
    const result = prepareHistory(keepRows(series, (_, row) => row < 78 * 20 || row >= 78 * 35));
    expect([movesOf(result)[20], result.history.days.variance[20] > 0]).toEqual([NaN, true]);
  });
});

test('a coarse tick is named with the interval that mends it', () => {
  const first = series.columns.close?.[0] ?? NaN;
  const rounded = changePrices(series, (price) => Math.round((600 * price) / first) / 100);
  const input = prepareHistory(rounded).findings.find(({ kind }) => kind === 'tick')?.otherwise?.input;
  expect(input?.interval).toMatch(/^\d+m$/);
  expect([sound.warnings, prepareHistory({ ...rounded, corrections: input }).warnings]).toEqual([[], []]);
});
