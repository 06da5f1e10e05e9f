import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatInstant } from '../../../src-engine/core/wording/instants.ts';
import { volatilityRatioOf } from '../../../src-engine/presentation/trade.ts';
import { volscope, volscopeJson } from '../../support/command-line.ts';
import { madeUpPanel, stackedCsv } from '../../support/panel.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { madeUpStock } from '../../support/stock.ts';

const { at, write } = scratchFolder();
const panel = madeUpPanel(['AAA', 'BBB', 'CCC'], 600);
const QUICK = ['--model', 'multiscale', '--horizon', '5'];
const total = (rows: Record<string, number>[], key: string) => rows.reduce((sum, row) => sum + row[key], 0);

test('a stored book adds up, names what it leaves out, and answers a trade', async () => {
  const [prices, book] = [
    write('prices.csv', stackedCsv(panel)),
    write('book.csv', 'symbol,value\nAAA,6000\nBBB,-2000\nCCC,3000\nXYZ,1000\nCASH,2000'),
  ];
  const before = await volscopeJson([
    'portfolio',
    prices,
    '--positions',
    book,
    ...QUICK,
    '--save',
    at('desk.volscope'),
    '--out',
    at('matrix.csv'),
  ]);
  expect(before).toMatchObject({ value: 10_000, cash: 2000, uncovered: [{ symbol: 'XYZ', share: 10 }] });
  expect(before.warnings[0]).toMatch(/"XYZ" \(10.0% of the book\)/);
  const { forecast } = before.terms[4];
  expect(total(before.contributions, 'volatility')).toBeCloseTo(forecast, 8);
  expect(total(before.contributions, 'expectedShortfall')).toBeCloseTo(before.risk.at(-1).expectedShortfall, 6);
  const weights = [0.6, -0.2, 0.3];
  const matrix = readFileSync(at('matrix.csv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').slice(1));
  const variance = matrix
    .flatMap((row, i) => row.map((cell, j) => weights[i] * weights[j] * Number(cell)))
    .reduce((a, b) => a + b);
  expect(Math.sqrt(252 * variance)).toBeCloseTo(forecast, 8);

  const after = await volscopeJson([
    'portfolio',
    at('desk.volscope'),
    '--positions',
    'book',
    ...QUICK,
    '--trade',
    'AAA -4k',
  ]);
  expect(after.beforeTrade.volatility).toBeCloseTo(forecast, 8);
  expect(after.terms[4].forecast / forecast).toBeCloseTo(
    volatilityRatioOf(before, [{ symbol: 'aaa', value: -4000 }]) as number,
    5,
  );
}, 120_000);

test("a book of one asset is that asset's forecast, report included", async () => {
  const stock = madeUpStock({ days: 595, reportMove: 6 });
  const prices = write('one.csv', stackedCsv([{ name: 'AAA', series: stock.series }]));
  const reports = write(
    'reports.csv',
    ['symbol,date,time', ...stock.reportDates.map((date) => `AAA,${formatInstant(date, 'date')},AMC`)].join('\n'),
  );
  const words = [prices, '--events', reports, ...QUICK];
  const alone = await volscopeJson(['forecast', ...words]);
  const book = await volscopeJson(['portfolio', ...words, '--positions', write('all.csv', 'symbol,weight\nAAA,1')]);
  expect(book.events).toMatchObject([{ symbol: 'AAA', step: alone.events[0].step }]);
  expect(book.terms[4].forecast).toBeCloseTo(alone.terms[4].forecast, 6);
  expect(book.terms[4].bands[1].upper).toBeCloseTo(alone.terms[4].bands[1].upper, 4);
  expect(book.risk.at(-1).valueAtRisk).toBeCloseTo(alone.position.risk.at(-1).valueAtRisk, 2);
}, 120_000);

test('weekly rows and levels in points are named and left out, and a foreign position brings its exchange rate', async () => {
  const { time, columns } = panel[2].series;
  const closes = (name: string, valueOf: (close: number) => number, keeps = Number.isFinite) => {
    const lines = [...time].flatMap((date, row) =>
      keeps(date) ? `${formatInstant(date, 'date')},${valueOf(columns.close[row])}` : [],
    );
    return write(`${name}.csv`, ['date,close', ...lines].join('\n'));
  };
  const last = columns.close.at(-1);
  const summary = await volscopeJson([
    'portfolio',
    write('two.csv', stackedCsv(panel.slice(0, 2))),
    closes(
      'WEEKLY',
      (close) => close,
      (date) => new Date(date).getUTCDay() === 3,
    ),
    closes('SPREAD', (close) => close - columns.close[300] + 0.001),
    '--fx',
    closes('EURUSD', (close) => (1.25 * close) / last),
    '--positions',
    write('mixed.csv', 'symbol,value,currency\nAAA,2000,\nBBB,4000,EUR\nWEEKLY,2000,\nSPREAD,1000,'),
    ...QUICK,
  ]);
  expect(summary.uncovered).toMatchObject([
    { symbol: 'WEEKLY', share: expect.closeTo(20), reason: expect.stringMatching(/^it has one row a week/) },
    { symbol: 'SPREAD', share: expect.closeTo(10), reason: expect.stringMatching(/in points/) },
  ]);
  expect(summary.contributions).toMatchObject([
    { symbol: 'AAA' },
    { symbol: 'BBB', value: expect.closeTo(5000) },
    { symbol: 'EURUSD', kind: 'currency', value: expect.closeTo(5000) },
  ]);
}, 120_000);

test('the backtest of a book scores its own returns, and no forecast sees later days', async () => {
  const book = write('pair.csv', 'symbol,weight\nAAA,1\nBBB,-0.5');
  const run = async (days: number) => {
    const prices = write(`${days}.csv`, stackedCsv(panel, 0, days));
    const words = [
      '--models',
      'multiscale',
      '--window',
      '300',
      '--horizons',
      '1',
      '--refit',
      '100',
      '--out',
      at('forecasts.csv'),
    ];
    const summary = await volscopeJson(['backtest', prices, '--positions', book, ...words]);
    return { summary, lines: readFileSync(at('forecasts.csv'), 'utf8').split('\n') };
  };
  const [whole, part] = [await run(600), await run(450)];
  expect(whole.summary).toMatchObject({ benchmark: 'riskmetrics', target: 'close-to-close' });
  expect(whole.summary.trafficLights.map(({ model }) => model)).toEqual(['multiscale', 'historical', 'riskmetrics']);
  expect(part.lines.slice(0, 150)).toEqual(whole.lines.slice(0, 150));
  const [header, first] = whole.lines.map((line) => line.split(','));
  const row = panel[0].series.time.indexOf(Date.parse(first[header.indexOf('target')]));
  const [one, other] = panel.map(
    ({ series: { columns } }) => 100 * Math.log(columns.close[row] / columns.close[row - 1]),
  );
  expect(Number(first[header.indexOf('actual')])).toBeCloseTo((one - 0.5 * other) ** 2, 2);

  const { status, stderr } = await volscope([
    'portfolio',
    at('450.csv'),
    '--positions',
    write('none.csv', 'symbol,weight\nXYZ,1'),
  ]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/holds nothing .* "XYZ"/)]);
}, 120_000);
