import { describe, expect, test } from 'vitest';
import { parseNumber } from '../../../src-engine/reading/cells/numbers.ts';
import { type Bar, columnOf, csvOf, linesOf, makeBars, read, refusalOf, spell } from '../../support/tables.ts';
import { expectNear } from './near.ts';

const bars = makeBars({ days: 120 });
const other = makeBars({ days: 120, seed: 'other', price: 50 });
const closes = columnOf(bars, 'close');
const day = ({ time }: Bar) => spell(time, '%Y-%m-%d');
const returns = bars.map(({ open, close }) => 100 * Math.log(close / open));

describe('numbers', () => {
  test.each<[string, number, number]>([
    ['1,234.5', 1234.5, NaN],
    ['1.234,5', NaN, 1234.5],
    ['1.234', 1.234, 1234],
    ['0,123', NaN, 0.123],
    ['12,34,567.5', 1234567.5, NaN],
    ['R$ 1.234,50', NaN, 1234.5],
    ['-$1.50', -1.5, NaN],
    ['(2.5%)', -2.5, NaN],
    ['2,5-', NaN, -2.5],
    ['−1,5E-3', NaN, -0.0015],
    ['8.73M', 8_730_000, NaN],
    ['１２．５', 12.5, NaN],
    ['102 9/16', 102.5625, 102.5625],
    ['110-165', 110.515625, 110.515625],
    ['1e999', NaN, NaN],
    ['0x10', NaN, NaN],
    ['1.2.3', NaN, NaN],
  ])('%s', (cell, withPoint, withComma) => {
    expect([parseNumber(cell, 'point'), parseNumber(cell, 'comma')]).toEqual([withPoint, withComma]);
  });

  test('a cell far beyond the sample settles the mark of all before it', () => {
    const days = makeBars({ days: 800 });
    const lines = days.map((bar, row) => `${day(bar)};1.${200 + row}${row === 799 ? ',5' : ''}`);
    const { series, written } = read(['Date;Close', ...lines]);
    expect([series.columns.close?.[0], series.columns.close?.[799], written.skippedCount]).toEqual([1200, 1999.5, 0]);
  });

  test('a price that crosses 1.000 shows the point to be a thousands mark', () => {
    const lines = ['998', '1.002', '999', '1.010'].map((price, row) => `${day(bars[row])};${price}`);
    expect([...(read(lines).series.columns.close ?? [])]).toEqual([998, 1002, 999, 1010]);
  });

  test('a mark that nothing settles is said, and can be set', () => {
    const lines = bars.map((bar, row) => `${day(bar)}\t1,${200 + row}`);
    expect(read(lines).assumptions.join()).toContain('"1,200" is taken for a thousands mark');
    expect(read(lines, { decimalMark: 'comma' }).written.first.value).toBe(1.2);
  });
});

describe('faulty rows', () => {
  test('are counted by reason, with their lines', () => {
    const lines = ['Date,Name,Close,Volume', ...linesOf(bars, '%Y-%m-%d,A,{c},{v}')];
    const faults = ['null,1', '#N/A,1', '0,1', '-3,1', '12x,1', '1,234.5,1'];
    faults.forEach((cells, index) => (lines[10 + index] = `${day(bars[9 + index])},A,${cells}`));
    lines[1] = '2021-02-30,A,10,1';
    lines.push(',,,', lines[0], 'Source: made up', '2021-12-01,A,12');
    const { written, series } = read(lines);
    expect(Object.fromEntries(written.skipped.map(({ reason, lines }) => [reason, lines]))).toEqual({
      'No valid date or time': [2, 124],
      'The value is missing': [11, 12],
      'The value is zero or negative': [13, 14],
      'The value is not a number': [15],
      'More cells than the other rows': [16],
      'The line is cut short': [125],
    });
    expect(series.time).toHaveLength(113);
  });

  test('a stray quote swallows no rows', () => {
    const lines = linesOf(bars, '%Y-%m-%d,{c},fine');
    lines[3] = lines[3].replace('fine', '"open');
    expect(read(['Date,Close,Note', ...lines]).series.columns.close).toEqual(closes);
  });

  test('values may start long after the dates do', () => {
    const lines = makeBars({ days: 800 }).map((bar, row) => `${day(bar)},${row < 700 ? '.' : bar.close}`);
    expect(read(['DATE,SERIES1', ...lines]).written).toMatchObject({ rows: 100, skippedCount: 700 });
  });

  test('of repeated times the last is kept, with a warning if they differ', () => {
    const { series, duplicates, warnings } = read(csvOf([...bars, { ...bars[5], close: bars[5].high }]));
    expect([series.time.length, duplicates, series.columns.close?.[5]]).toEqual([120, 1, bars[5].high]);
    expect(warnings.join()).toContain('another value');
  });

  test('a high and a low under the wrong names are exchanged', () => {
    const { series, warnings } = read(['Date,Open,High,Low,Close', ...linesOf(bars, '%Y-%m-%d,{o},{l},{h},{c}')]);
    expect(series.columns.high).toEqual(columnOf(bars, 'high'));
    expect(warnings.join()).toContain('exchanged');
  });
});

describe('kinds', () => {
  const ticks = makeBars({ minutes: 1, days: 2 }).map((bar, row) => ({
    ...bar,
    local: bar.local + ((row * row) % 59) * 1000,
  }));

  test('trades keep their ties in the order they happened', () => {
    const lines = ticks.flatMap((bar) =>
      linesOf([bar], '%Y-%m-%d %H:%M:%S,{o},100').concat(linesOf([bar], '%Y-%m-%d %H:%M:%S,{c},100')),
    );
    for (const rows of [lines, [...lines].reverse()]) {
      const { series } = read(['Time,Price,Size', ...rows]);
      expect(series).toMatchObject({ kind: 'trades', barLength: 0, market: { zone: 'America/New_York' } });
      expect(series.columns.close).toEqual(Float64Array.from(ticks.flatMap(({ open, close }) => [open, close])));
    }
  });

  test('trade numbers are neither times nor prices', () => {
    const lines = ticks.map((bar, row) => `${1_500_000_000 + row},${bar.close},0.5,${bar.close / 2},${bar.local},true`);
    expect(read(lines).detected).toMatchObject({ column: 'Column 2', timeColumn: 'Column 5', kind: 'trades' });
  });

  test('quotes give their middle, or one side if it is chosen', () => {
    const lines = linesOf(ticks, '%Y-%m-%d %H:%M:%S,{h},{l}');
    const middle = ticks.map(({ high, low }) => (high + low) / 2);
    expectNear(read(lines).series.columns.close, middle);
    expectNear(read(['Time,Ask,Bid', ...lines]).series.columns.close, middle);
    expectNear(read(['Time,Ask,Bid', ...lines], { column: 'ask' }).series.columns.close, columnOf(ticks, 'high'));
  });

  test.each<[string, string[], string]>([
    ['percent', returns.map(String), 'percent'],
    ['decimals', returns.map((value) => String(value / 100)), 'decimal'],
    ['decimal commas', returns.map((value) => String(value).replace('.', ',')), 'percent'],
    ['row names', ['"","x"', ...returns.map((value, row) => `"${row + 1}",${value / 100}`)], 'decimal'],
    ['ratios', ['gross_return', ...returns.map((value) => String(Math.exp(value / 100)))], 'decimal'],
    ['percent signs', ['Return', ...returns.map((value) => `${value}%`)], 'percent'],
  ])('returns without dates, in %s', (_, lines, unit) => {
    const { series, detected } = read(lines);
    expect([series.kind, series.dated, detected.unit]).toEqual(['returns', false, unit]);
    expectNear(series.columns.returns, returns);
  });

  test('an empty column of trades gives way to the quotes, whose spread bridges a missing ask', () => {
    const lines = linesOf(ticks, '%Y-%m-%d %H:%M:%S,100,102,').map((line, row) =>
      row % 2 ? line.replace(',102', ',') : line,
    );
    expectNear(
      read(['Time,Bid,Ask,Last', ...lines]).series.columns.close,
      ticks.map(() => 101),
    );
  });

  test('a time axis is not the value, and a signed series keeps every row', () => {
    const levels = bars.map(({ close }) => close - closes[60]);
    const { series, written, warnings } = read(['t,value', ...levels.map((level, row) => `${row / 252},${level}`)]);
    expect([series.valueColumn, written.rows]).toEqual(['value', 120]);
    expect(warnings.join()).toContain('crosses zero');
  });

  test('a series that turns negative only beyond the sample keeps every row too', () => {
    const levels = Array.from({ length: 1000 }, (_, row) => Math.cos(row / 500) + (row % 7) / 100);
    expect(read(levels.map(String)).written).toMatchObject({ rows: 1000, last: { value: levels[999] } });
  });

  test('logarithms are undone', () => {
    const { series } = read(['date,log_price', ...bars.map((bar) => `${day(bar)},${Math.log(bar.close / 1234)}`)]);
    expectNear(
      series.columns.close,
      closes.map((close) => close / 1234),
    );
  });

  test('intraday returns become an index', () => {
    const lines = makeBars({ minutes: 30, days: 5 }).map((bar, row) =>
      spell(bar.local, `%Y-%m-%d %H:%M,${row % 2 ? 0.002 : -0.001}`),
    );
    const { series } = read(['time,ret', ...lines]);
    expect(series.kind).toBe('closes');
    expect(series.columns.close?.[3]).toBeCloseTo(100 * Math.exp(0.002), 9);
  });

  const variances = bars.map(({ high, low }) => (100 * Math.log(high / low)) ** 2 / 2.77);

  test.each<[string, string, (variance: number) => number]>([
    ['RV', 'percent', (variance) => variance],
    ['XYZ', 'decimal', (variance) => variance / 1e4],
    ['rv5', 'decimal', (variance) => variance / 1e4],
    ['Realized volatility', 'annual-volatility-percent', (variance) => Math.sqrt(252 * variance)],
    ['realised_vol', 'annual-volatility-decimal', (variance) => Math.sqrt(252 * variance) / 100],
    ['volatility', 'daily-volatility-decimal', (variance) => Math.sqrt(variance) / 100],
    ['Realized volatility', 'decimal', (variance) => variance / 1e4],
  ])('%s in the unit %s', (name, unit, write) => {
    const { series, detected, assumptions } = read([
      `date,${name}`,
      ...bars.map((bar, row) => `${day(bar)},${write(variances[row])}`),
    ]);
    expect([series.kind, detected.unit]).toEqual(['realized', unit]);
    expectNear(series.columns.realizedVariance, variances);
    expect(assumptions.join()).toContain('typical volatility');
  });

  test('measures keep their closes and returns, and a stated unit wins', () => {
    const lines = [
      'date,ret,rv,bv,close',
      ...bars.map((bar, row) => [day(bar), returns[row] / 100, variances[row], variances[row] / 2, bar.close].join()),
    ];
    const { columns } = read(lines).series;
    expect(columns.close).toEqual(closes);
    expectNear(columns.returns, returns);
    expectNear(
      columns.bipowerVariation,
      variances.map((variance) => variance / 2),
    );
    expect(read(lines, { unit: 'decimal' }).series.unitFactor).toBe(1e4);
  });
});

describe('several symbols', () => {
  const pairs = (write: (a: Bar, b: Bar) => string) => bars.map((bar, row) => write(bar, other[row]));

  test.each<[string, string[]]>([
    [
      'stacked',
      ['Date,Ticker,Close', ...linesOf(other.slice(1), '%Y-%m-%d,BBB,{c}'), ...linesOf(bars, '%Y-%m-%d,AAA,{c}')],
    ],
    ['interleaved', ['symbol,date,close', ...pairs((a, b) => `BBB,${day(a)},${b.close}\nAAA,${day(a)},${a.close}`)]],
    ['stacked without a header', [...linesOf(other, 'BBB,%Y-%m-%d,{c}'), ...linesOf(bars, 'AAA,%Y-%m-%d,{c}')]],
    ['a column each', ['Date,AAA,BBB,C', ...pairs((a, b) => `${day(a)},${a.close},${b.close},${b.open}`)]],
    [
      'named fields',
      ['Date,AAA.Open,AAA.Close,Close_BBB', ...pairs((a, b) => `${day(a)},${a.open},${a.close},${b.close}`)],
    ],
    [
      'fields above symbols',
      [
        'Price,Close,Close,Open,Open',
        'Ticker,AAA,BBB,AAA,BBB',
        'Date,,,,',
        ...pairs((a, b) => [day(a), a.close, b.close, a.open, b.open].join()),
      ],
    ],
    [
      'merged symbols above fields',
      [
        ',AAA,,BBB,',
        'Date,Open,Close,Open,Close',
        ...pairs((a, b) => [day(a), a.open, a.close, b.open, b.close].join()),
      ],
    ],
  ])('%s', (_, lines) => {
    const { series, warnings, symbols } = read(lines);
    expect(series.columns.close).toEqual(closes);
    expect(warnings.join()).toContain('"AAA" was read');
    expect(symbols).toContain('BBB');
    expect(read(lines, { symbol: 'bbb' }).series.columns.close?.at(-1)).toBe(other[119].close);
    expect(refusalOf(() => read(lines, { symbol: 'ZZZ' })).remedy).toContain('"BBB"');
  });

  test("the raw lines of a long file are the chosen symbol's", () => {
    const { rawLines } = read([
      'Date,Ticker,Close',
      ...linesOf(other, '%Y-%m-%d,BBB,{c}'),
      ...linesOf(bars, '%Y-%m-%d,AAA,{c}'),
    ]);
    expect(rawLines.slice(0, 2)).toEqual([
      { line: 1, text: 'Date,Ticker,Close' },
      { line: 122, text: `2021-02-22,AAA,${closes[0]}` },
    ]);
  });

  test('four shares that keep their ranks are no bar', () => {
    const lines = bars.map((bar) => [day(bar), ...[1, 1.3, 0.8, 1.1].map((factor) => factor * bar.close)].join());
    expect(read(['Date,AAA,BBB,CCC,DDD', ...lines]).detected).toMatchObject({ kind: 'closes', symbol: 'AAA' });
  });

  test('tables side by side keep their own dates', () => {
    const later = makeBars({ from: '2022-01-03', days: 120 });
    const lines = [
      'AAA,,,BBB,',
      'Date,PX_LAST,,Date,PX_LAST',
      ...bars.map((bar, row) => `${day(bar)},${bar.close},,${day(later[row])},${later[row].close}`),
    ];
    expect(read(lines, { symbol: 'BBB' }).series.time).toEqual(columnOf(later, 'time'));
  });

  test('a column of flags, or a name that changes, is no symbol', () => {
    const lines = bars.map((bar, row) => `${day(bar)},${row % 3 ? 'Old Co' : 'New Co'},${bar.close}`);
    for (const name of ['Name', 'Status'])
      expect(read([`Date,${name},Close`, ...lines]).series.columns.close).toEqual(closes);
  });
});
