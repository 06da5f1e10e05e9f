import { describe, expect, test } from 'vitest';
import { createContext } from '../../../src-engine/core/work.ts';
import { prepareHistory } from '../../../src-engine/market/prepare-history.ts';
import { correctTask } from '../../../src-engine/tasks/correct.ts';
import { expectNear } from './near.ts';
import { appendFiles } from '../../../src-engine/reading/append.ts';
import { barLines, closeLines, dayBars, withPrices } from '../../support/daily-bars.ts';
import { read, sourceOf } from '../../support/tables.ts';

const all = ['a', 'b', 'c', 'd', 'e'].map((seed, index) =>
  dayBars({ days: 700, seed }).map((bar) => withPrices(bar, (price) => price * [1, 0.4, 2.3, 0.1, 1.5][index])),
);
const [bars] = all;
const lastClose = (index: number) => Number(all[index][699].close.toFixed(4));

describe('series side by side', () => {
  const wide = (names: string[], starts: number[] = []) => [
    ['Date', ...names].join(),
    ...bars.map(({ date }, row) =>
      [date, ...names.map((_, index) => (row < starts[index] ? '' : all[index][row].close.toFixed(4)))].join(),
    ),
  ];

  test.each([
    ['AAA,C,LOW,OPEN,V'],
    ['C,LOW,OPEN'],
    ['LOW,HD'],
    ['C,JPM'],
    ['O,H,L,C'],
    ['DD,MAX,BID,R,PX'],
    ['aapl,c,low,msft'],
    ['SP500,Gold Price,Oil,10Y Rate'],
    ['Stocks,High Yield,Dividend Growth,Low Volatility Fund'],
    ['7203,6758,9984'],
  ])('%s are all listed, and each can be read', (header) => {
    const names = header.split(',');
    const { symbols, series } = read(wide(names));
    expect([symbols, series.valueColumn, series.kind]).toEqual([names, names[0], 'closes']);
    const symbol = names[names.length - 1];
    expect(read(wide(names), { symbol }).written.last.value).toBe(lastClose(names.length - 1));
  });

  test('one that starts late is listed', () => {
    expect(read(wide(['NEW', 'OLD', 'LATE'], [650, 0, 650])).symbols).toEqual(['NEW', 'OLD', 'LATE']);
  });

  test.each(['DATE,OPEN,HIGH,LOW,CLOSE,VOL', 'T,O,H,L,C,V'])('%s is still a bar', (header) => {
    expect(read([header, ...barLines(bars).slice(1)]).series.kind).toBe('bars');
  });
});

describe('a symbol column of unknown name', () => {
  const rowsOf = (codes: string[], before = '') =>
    codes.flatMap((code, index) =>
      barLines(all[index])
        .slice(1)
        .map((line) => `${before}${code},${line}`),
    );
  const byDate = (lines: string[]) =>
    lines.toSorted(
      (a, b) => Date.parse(/\d{4}-\d\d-\d\d/.exec(a)?.[0] ?? '') - Date.parse(/\d{4}-\d\d-\d\d/.exec(b)?.[0] ?? ''),
    );

  test.each<[string, string, string[]]>([
    ['codes, stacked', 'Idx,Day,Open,High,Low,Close,Volume', rowsOf(['000300', '399001'])],
    ['codes, by date', 'Idx,Day,P1,P2,P3,P4,N', byDate(rowsOf(['000300', '399001', '000905']))],
    [
      'after a column of constant text',
      'Venue,Papier,Day,Open,High,Low,Close,Volume',
      rowsOf(['ABC', '399001'], 'XETR,'),
    ],
  ])('is found by its repeated dates: %s', (_, header, lines) => {
    const { symbols, duplicates } = read([header, ...lines]);
    expect([symbols.includes('399001'), duplicates]).toEqual([true, 0]);
    expect(read([header, ...lines], { symbol: '399001' }).written).toMatchObject({
      rows: 700,
      last: { value: lastClose(1) },
    });
  });

  test('a constant code beside one price is not taken for the price', () => {
    const lines = [0, 1].flatMap((index) =>
      all[index].map(({ date, close }) => `${5000 + index},${date},${close.toFixed(4)}`),
    );
    expect(read(['Fonds,Day,Wert', ...lines], { symbol: '5001' }).written.last.value).toBe(lastClose(1));
  });
});

test.each([0.02, 0.5, 1])("CRSP's minus sign on a share of %d of the prices is dropped", (share) => {
  const marked = bars.map((bar, row) => ({ ...bar, close: (row * 0.618) % 1 < share ? -bar.close : bar.close }));
  expect(read(closeLines(marked, 'PRC')).series).toEqual(read(closeLines(bars, 'PRC')).series);
});

test.each([1, 2, 3, 4, 5, 8])('a file of %i rows keeps its columns and rows', (count) => {
  for (const start of [0, 7, 20, 33, 41]) {
    const few = bars.slice(start, start + count);
    const close = Number(few[count - 1].close.toFixed(4));
    const indexed = closeLines(few, 'Fund').map((line, row) => `${row === 0 ? '' : row - 1},${line}`);
    for (const lines of [
      barLines(few),
      barLines(few).slice(1),
      closeLines(few),
      closeLines(few, 'Fund'),
      closeLines(few).slice(1),
      indexed,
    ]) {
      const { written, series, warnings } = read(lines);
      expect([written.rows, written.last.value, series.frequency, warnings], lines.join('\n')).toEqual([
        count,
        close,
        'daily',
        [],
      ]);
    }
  }
});

describe('the unit of returns', () => {
  const returns = (unit: number, suffix = '') => [
    'Date,Return',
    ...bars
      .slice(1)
      .map(({ date, close }, row) => `${date},${(unit * Math.log(close / bars[row].close)).toFixed(6)}${suffix}`),
  ];

  test('is said both ways where both are plausible', () => {
    expect(read(returns(5)).warnings.join()).toMatch(
      /percent, with a volatility of (0\.9|1\.0)\d+% a year, or decimal, with (9|10)\d/,
    );
  });

  test('is doubted in a data set of format 1 too, and can be corrected there', async () => {
    const series = { ...read(returns(5)).series, findings: undefined };
    expect(prepareHistory(series).warnings).toEqual(read(returns(5)).warnings);
    const resources = { datasets: { series: [{ name: 'Fund', series }] }, files: [], earlierRuns: [] };
    const { dataset, summary } = await correctTask.run({ unit: 'percent' }, resources, createContext('1'));
    const expected = read(returns(5), { unit: 'percent' }).series.columns.returns;
    expectNear(dataset.series.columns.returns.map(Math.exp), expected.map(Math.exp));
    expect(summary.warnings).toEqual([]);
  });

  test('is not doubted where it is given, written or plain', () => {
    const readings = [
      read(returns(5), { unit: 'percent' }),
      read(returns(6, '%')),
      read(returns(100)),
      read(returns(1)),
    ];
    expect(readings.map(({ warnings, series }) => [warnings.length, series.unitFactor])).toEqual([
      [0, 1],
      [0, 1],
      [0, 1],
      [0, 100],
    ]);
  });
});

test('missing values at the newest end are named', () => {
  const [header, ...lines] = [...closeLines(bars.slice(0, 695)), ...bars.slice(695).map(({ date }) => `${date},`)];
  for (const rows of [lines, lines.toReversed()])
    expect(read([header, ...rows]).warnings.join()).toContain(`end on ${bars[694].date}`);
});

test('appending joins the payouts of downloads that were adjusted at different times', () => {
  const paid = bars.map((bar, row) => ({ ...bar, close: bar.close * (row < 100 ? 1.05 : 1) * (row < 500 ? 1.02 : 1) }));
  const download = (start: number, end: number) => {
    const scale = paid[end - 1].close / bars[end - 1].close;
    return [
      'Date,Close,Adj Close',
      ...paid.slice(start, end).map(({ date, close }, row) => [date, close, scale * bars[start + row].close].join()),
    ];
  };
  const older = { name: 'X', series: read(download(0, 400)).series };
  const { reading } = appendFiles(older, [sourceOf(download(390, 700))], {}, () => {});
  expect(reading.findings.find(({ kind }) => kind === 'adjustment')?.dates).toEqual([bars[100].date, bars[500].date]);
});

test.each(['', 'Date'])('months written as YYYYMM under the heading "%s" are monthly rows', (heading) => {
  const lines = Array.from({ length: 120 }, (_, row) => {
    const month = 200_001 + 100 * Math.floor(row / 12) + (row % 12);
    return `${month},${(100 * Math.log(bars[5 * row + 5].close / bars[5 * row].close)).toFixed(2)}`;
  });
  const { history } = prepareHistory(read([`${heading},Mkt-RF`, ...lines]).series);
  expect([history.period, history.days.time[119]]).toEqual(['month', Date.parse('2009-12-01')]);
});
