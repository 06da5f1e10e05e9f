import { describe, expect, test } from 'vitest';
import { prepareHistory } from '../../../src-engine/market/prepare-history.ts';
import { DAY, MINUTE } from '../../../src-engine/market/zone.ts';
import { type Bar, columnOf, csvOf, linesOf, makeBars, read, spell } from '../../support/tables.ts';

const daily = makeBars();
const intraday = makeBars({ minutes: 30, days: 4 });

function expectBars(lines: string[], bars: Bar[]) {
  const { time, columns } = read(lines).series;
  expect(time).toEqual(columnOf(bars, 'time'));
  for (const name of ['open', 'high', 'low', 'close'] as const) expect(columns[name]).toEqual(columnOf(bars, name));
}

describe('times that are easily misread', () => {
  test.each(['%d%b%y:%H:%M:%S', '%Y%m%d %H%M%S 0000000', '%Y.%m.%d,0D%H:%M:%S.000', '%Y-%m-%d,0 days %H:%M:%S'])(
    '%s',
    (pattern) => expectBars(linesOf(intraday, `${pattern},{o},{h},{l},{c}`), intraday),
  );

  test('a few days stamped at 23:59:59 from a Sunday on keep their dates', () => {
    const bars = makeBars({ calendar: 'everyday', from: '2021-03-07', days: 3 });
    expectBars(['time,open,high,low,close', ...linesOf(bars, '%Y-%m-%dT23:59:59.999Z,{o},{h},{l},{c}')], bars);
  });

  test('a footer does not hide the dates of three rows', () => {
    const bars = daily.slice(0, 3);
    expectBars([',Open,High,Low,Close', ...linesOf(bars, '%Y%m%d,{o},{h},{l},{c}'), 'Copyright 2021 Example'], bars);
  });

  test('rising prices that could be serials or short dates are prices', () => {
    const lines = ['2021-03-01,43000.5,43210,42950,43100.5', '2021-03-02,43101.5,43900,43050,43800.5'];
    expect(read(lines).series.columns.open).toEqual(Float64Array.of(43000.5, 43101.5));
  });
});

describe('columns that are easily misread', () => {
  const withAverage = (bars: Bar[], template: string) =>
    linesOf(bars, template).map((line, row) => line.replace('{a}', String((bars[row].high + bars[row].low) / 2)));

  test.each(['{o},{h},{l},{a},{c}', '{o},{h},{l},{c},{a}'])('an average price is not the close in %s', (template) =>
    expectBars(withAverage(daily, `%Y-%m-%d,${template}`), daily),
  );

  test('a close before the open shows in six rows', () => {
    const bars = daily.slice(0, 6);
    expectBars(linesOf(bars, '%Y-%m-%d,{c},{h},{l},{o}'), bars);
  });

  test('an open of unknown name is found, and an average is not taken for it', () => {
    expectBars(['Date,Avg,Anfang,High,Low,Close', ...withAverage(daily, '%Y-%m-%d,{a},{o},{h},{l},{c}')], daily);
    const without = read(['Date,Avg,High,Low,Close', ...withAverage(daily, '%Y-%m-%d,{a},{h},{l},{c}')]);
    expect(without.series.columns.open).toBeUndefined();
  });

  test("a rolling volatility beside prices is not the day's realized measure", () => {
    const lines = linesOf(daily, '%Y-%m-%d,{o},{h},{l},{c}').map((line, row) => `${line},${16 + Math.sin(row / 9)}`);
    expectBars(['date,open,high,low,close,realized_vol_20d', ...lines], daily);
  });

  test("a statistical office's observations are preferred to its codes", () => {
    const { series } = read(['FREQ,TIME_PERIOD,OBS_VALUE,DECIMALS', ...linesOf(daily, 'D,%Y-%m-%d,{c},4')]);
    expect(series.columns.close).toEqual(columnOf(daily, 'close'));
  });
});

describe('rows on which nothing traded', () => {
  /** As resampling does: a row every `step`, with the last close where there was none. */
  function filled(bars: Bar[], step: number) {
    const closes = new Map(bars.map(({ local, close }) => [local, close]));
    const lines = ['Date,Close'];
    for (let local = bars[0].local, close = NaN; local <= bars[bars.length - 1].local; local += step) {
      close = closes.get(local) ?? close;
      lines.push(`${spell(local, '%Y-%m-%d %H:%M')},${close}`);
    }
    return lines;
  }
  const varianceOf = (lines: string | string[]) => prepareHistory(read(lines).series).history.days.variance;

  test.each([
    ['weekends and holidays', makeBars({ days: 120 }), DAY],
    ['nights', makeBars({ minutes: 30, days: 12 }), 30 * MINUTE],
  ])('filled %s change no measure', (_, bars, step) => {
    expect(read(filled(bars, step)).detected.calendar).toBe('nyse');
    expect(varianceOf(filled(bars, step))).toEqual(varianceOf(['Date,Close', ...linesOf(bars, '%Y-%m-%d %H:%M,{c}')]));
  });

  test("the Sunday evening of a currency week is no day, unlike a Sunday-to-Thursday market's", () => {
    const without = (days: RegExp) =>
      makeBars({ calendar: 'everyday', days: 70 }).filter(({ time }) => !days.test(spell(time, '%a')));
    expect(varianceOf(csvOf(without(/Sat/)))).toEqual(varianceOf(csvOf(without(/Sat|Sun/))));
    const gulf = without(/Fri|Sat/);
    const { series } = read(linesOf(gulf, '%Y-%m-%d 15:20,{o},{h},{l},{c}'));
    expect(prepareHistory(series).history.days.time).toEqual(columnOf(gulf, 'time'));
  });
});

describe('units', () => {
  test('a market that never closes is expected to be the more volatile', () => {
    const bars = makeBars({ calendar: 'everyday' });
    const lines = bars.map(({ time, volume }) => `${spell(time, '%Y-%m-%d')},${4 + volume / 3000}`);
    expect(read(['date,rv', ...lines]).detected.unit).toBe('percent');
  });

  test('returns in basis points give a warning', () => {
    const lines = daily.map(({ open, close }) => (1e4 * Math.log(close / open)).toFixed(1));
    expect(read(['return', ...lines]).warnings.join()).toContain('check the column and its unit');
  });
});

describe('faults that are said on reading and again on measuring', () => {
  const closes = (change: (close: number, row: number) => number) => [
    'Date,Close',
    ...linesOf(
      daily.map((bar, row) => ({ ...bar, close: change(bar.close, row) })),
      '%Y-%m-%d,{c}',
    ),
  ];

  test.each<[string, string | string[], RegExp]>([
    ['a bad close', closes((close, row) => (row === 30 ? 900 : close)), /900 on 2021-04-06/],
    ['a bad last close', closes((close, row) => (row === 59 ? 12.5 : close)), /12.5 on 2021-05-17/],
    ['a split', closes((close, row) => (row < 30 ? 2 * close : close)), /2021-04-06 looks like an unadjusted 2-for-1/],
  ])('%s', (_, lines, expected) => {
    const { series, warnings } = read(lines);
    expect(warnings.join()).toMatch(expected);
    expect(prepareHistory(series).warnings).toEqual(warnings);
  });

  test('a crash that lasts, and an adjusted split, are none', () => {
    expect(read(closes((close, row) => (row < 30 ? close : 0.78 * close))).warnings).toEqual([]);
    const split = closes((close, row) => (row < 30 ? 2 * close : close));
    expect(prepareHistory(read(split, { adjustSplits: true }).series).warnings).toEqual([]);
  });
});
