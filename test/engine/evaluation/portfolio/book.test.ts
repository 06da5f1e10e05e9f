import { expect, test } from 'vitest';
import { parseTrade } from '../../../../src-engine/core/wording/trades.ts';
import { valueBook } from '../../../../src-engine/evaluation/portfolio/book.ts';
import type { Position } from '../../../../src-engine/market/positions.ts';

const priced = (name: string, close: number) => ({ name, series: { columns: { close: Float64Array.of(1, close) } } });
const symbols = [priced('BRK-B', 400), priced('ibm_daily', 200), priced('SAP', 100), priced('NOK', 5)];
const bookOf = (positions: Partial<Position>[], rates = [], settings = {}) =>
  valueBook(
    { kind: 'positions', currency: null, positions: positions.map((one) => ({ type: 'asset', ...one })) },
    symbols,
    rates,
    settings,
  );

test('weights are used as written, and the rest is cash', () => {
  expect(
    bookOf([
      { symbol: 'BRK.B', weight: 0.6 },
      { symbol: 'IBM', weight: -0.2 },
    ]),
  ).toMatchObject({
    value: 100_000,
    cash: 60_000,
    exposures: [
      { symbol: 'BRK-B', value: 60_000 },
      { symbol: 'ibm_daily', value: -20_000 },
    ],
  });
});

test('lots add up, and whatever cannot be forecast is named with its share', () => {
  const book = bookOf([
    { symbol: 'IBM', quantity: 10 },
    { symbol: 'IBM', value: 3000 },
    { symbol: 'XYZ', value: 2000 },
    { symbol: 'IBM 17JAN25 200 C', type: 'option', value: 500 },
    { symbol: 'Cash', type: 'cash', value: 2500 },
  ]);
  expect(book).toMatchObject({ value: 10_000, cash: 2500, exposures: [{ value: 5000 }] });
  expect(book.uncovered.map(({ symbol, share }) => [symbol, share])).toEqual([
    ['XYZ', 20],
    ['IBM 17JAN25 200 C', 5],
  ]);
});

test('a foreign position is converted and carries its exchange rate, whichever way that is quoted', () => {
  const positions = [
    { symbol: 'IBM', quantity: 10 },
    { symbol: 'SAP', quantity: 10, currency: 'EUR' },
  ];
  expect(bookOf(positions, [priced('EURUSD=X', 1.25)]).exposures.slice(1)).toEqual([
    { symbol: 'SAP', kind: 'asset', value: 1250 },
    { symbol: 'EURUSD=X', kind: 'currency', value: 1250 },
  ]);
  expect(bookOf(positions, [priced('usdeur', 0.8)]).exposures[2].value).toBe(-1250);
  expect(bookOf(positions, [priced('rates', 1.25)]).warnings).toEqual([expect.stringMatching(/uses .* "rates"/)]);
});

test('without an exchange rate, a position in yen is named with about its true share', () => {
  const book = bookOf([
    { symbol: 'IBM', value: 18_000 },
    { symbol: 'SAP', value: 300_000, currency: 'JPY' },
  ]);
  expect(book.value).toBe(18_000);
  expect(book.uncovered).toEqual([
    { symbol: 'SAP', part: 'position', share: expect.closeTo(10, 0), reason: expect.stringMatching(/no JPYUSD/) },
  ]);
});

test("pence are hundredths, and a value in the book's currency is not converted again", () => {
  const positions = [
    { symbol: 'IBM', value: 1000 },
    { symbol: 'SAP', quantity: 1000, currency: 'GBX' },
    { symbol: 'BRK-B', value: 700, valueCurrency: 'USD', currency: 'GBP' },
  ];
  expect(bookOf(positions, [priced('GBPUSD', 1.25)]).exposures.map(({ value }) => value)).toEqual([
    1000, 1250, 1950, 700,
  ]);
  expect(bookOf([positions[0], positions[2]])).toMatchObject({ value: 1700, uncovered: [{ part: 'currency' }] });
});

test("a ticker that looks like a currency is an asset, and a future's notional is no part of the value", () => {
  const book = bookOf([
    { symbol: 'NOK', type: 'cash', quantity: 100 },
    { symbol: 'USD', type: 'cash', quantity: 2000 },
    { symbol: 'SAP', type: 'future', value: 50_000 },
  ]);
  expect(book).toMatchObject({ value: 2500, cash: 2000, exposures: [{ value: 500 }, { value: 50_000 }] });
});

test('a book in euros stays one when its cash names no currency', () => {
  const book = bookOf([
    { symbol: 'SAP', value: 900, currency: 'EUR' },
    { symbol: 'Cash', type: 'cash', value: 100 },
  ]);
  expect(book).toMatchObject({ currency: 'EUR', value: 1000, uncovered: [] });
});

test('a neutral book is measured against its gross value, and mixed sizes need a capital', () => {
  expect(
    bookOf([
      { symbol: 'IBM', value: 500 },
      { symbol: 'SAP', value: -500 },
    ]),
  ).toMatchObject({ value: 0, capital: 1000 });
  const mixed = [
    { symbol: 'IBM', value: 500 },
    { symbol: 'SAP', weight: 0.5 },
  ];
  expect(() => bookOf(mixed)).toThrow(/same way/);
  expect(bookOf(mixed, [], { value: 2000 }).exposures.map(({ value }) => value)).toEqual([500, 1000]);
});

test('a trade is read as it is typed', () => {
  expect(parseTrade('AAPL -5,000, buy BRK B 3k; sell 7203.T 1.5m')).toEqual([
    { symbol: 'AAPL', value: -5000 },
    { symbol: 'BRK B', value: 3000 },
    { symbol: '7203.T', value: -1_500_000 },
  ]);
  expect([parseTrade('AAPL'), parseTrade('')]).toEqual([null, []]);
});
