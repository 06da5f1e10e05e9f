import { expect, test } from 'vitest';
import { memorySource } from '../../../src-engine/reading/files/chunks.ts';
import { looksLikePositions } from '../../../src-engine/reading/positions/columns.ts';
import { readPastedPositions } from '../../../src-engine/reading/positions/pasted.ts';
import { readPositions } from '../../../src-engine/reading/positions/read-positions.ts';
import { readTextTables } from '../../../src-engine/reading/text-table.ts';

const tablesOf = (text: string) => readTextTables([memorySource('book.csv', new TextEncoder().encode(text))], {});
const read = (text: string) => readPositions(tablesOf(text), {}, { assumptions: new Set(), warnings: new Set() });
const isRecognised = (text: string) => looksLikePositions(tablesOf(text)[0].rows.map(({ cells }) => cells));
const brief = (text: string) =>
  read(text).positions.map(({ symbol, type, quantity, value }) => [symbol, type, quantity, value]);

const FIDELITY = `Account Number,Account Name,Symbol,Description,Quantity,Last Price,Last Price Change,Current Value,Percent Of Account,Type
Z1,Individual,SPAXX**,HELD IN MONEY MARKET,,,,$1500.00,10%,Cash,
Z1,Individual,AAPL,APPLE INC,10,$200.00,+$1.00,$2000.00,20%,Cash,
Z1,Individual, -AAPL250117C200,AAPL JAN 17 2025 $200 CALL,-1,$5.00,,-$500.00,,Margin,
Z1,Individual,Pending Activity,,,,,-$20.00,,

"The data and information in this spreadsheet is provided to you solely for your use, and is not for distribution."
"Date downloaded Jan-05-2025 4:10 p.m ET"`;

const SCHWAB = `"Positions for account Individual ...123 as of 04:10 PM ET, 2025/01/05"

"Symbol","Description","Qty (Quantity)","Price","Price Chng % (Price Change %)","Mkt Val (Market Value)","Security Type"
"BRK/B","BERKSHIRE","1,200","$400.00","1%","$480,000.00","Equity"
"MSFT","MICROSOFT","-5","$400.00","1%","($2,000.00)","Equity"
"Cash & Cash Investments","--","--","--","--","$1,000.50","Cash and Money Market"
"Account Total","--","--","--","--","$479,000.50","--"`;

const INTERACTIVE_BROKERS = `Statement,Header,Field Name,Field Value
Account Information,Data,Base Currency,EUR
Mark-to-Market Performance Summary,Header,Asset Category,Symbol,Quantity,Value
Mark-to-Market Performance Summary,Data,Stocks,OLD,3,30
Cash Report,Data,Ending Cash,Base Currency Summary,190
Cash Report,Data,Ending Cash,USD,200
Open Positions,Header,DataDiscriminator,Asset Category,Currency,Symbol,Quantity,Mult,Cost Price,Cost Basis,Close Price,Value,Code
Open Positions,Data,Summary,Stocks,USD,AAPL,10,1,150,1500,200,2000,
Open Positions,Data,Lot,Stocks,USD,AAPL,10,1,150,1500,200,2000,
Open Positions,Total,,Stocks,USD,,,,,1500,,2000,
Open Positions,Data,Summary,Equity and Index Options,USD,AAPL 17JAN25 200 C,2,100,4,800,5,1000,`;

test("brokers' exports are read without their totals, lots and prose", () => {
  expect([FIDELITY, SCHWAB, INTERACTIVE_BROKERS].map(isRecognised)).toEqual([true, true, true]);
  expect(brief(FIDELITY)).toEqual([
    ['SPAXX**', 'cash', undefined, 1500],
    ['AAPL', 'asset', 10, 2000],
    ['-AAPL250117C200', 'option', -1, -500],
    ['Pending Activity', 'cash', undefined, -20],
  ]);
  expect(brief(SCHWAB)).toEqual([
    ['BRK/B', 'asset', 1200, 480_000],
    ['MSFT', 'asset', -5, -2000],
    ['Cash & Cash Investments', 'cash', undefined, 1000.5],
  ]);
  expect(brief(INTERACTIVE_BROKERS)).toEqual([
    ['AAPL', 'asset', 10, 2000],
    ['AAPL 17JAN25 200 C', 'option', 200, 1000],
    ['USD', 'cash', undefined, 200],
  ]);
  expect(read(INTERACTIVE_BROKERS)).toMatchObject({ currency: 'EUR', positions: [{ currency: 'USD' }, {}, {}] });
});

test.each([
  'symbol,weight\nA,0.25\nNA,-0.5',
  'Ticker;Weight (%)\nA;25,0\nNA;-50,0',
  'A\t25%\nNA\t-50%',
  'symbol,side,weight\nA,Long,0.25\nNA,Short,0.5\n,,-0.25',
])('weights are read from %j', (text) => {
  expect(read(text).positions).toMatchObject([
    { symbol: 'A', weight: 0.25 },
    { symbol: 'NA', weight: -0.5 },
  ]);
});

test('a size that cannot be read, or could be of either kind, is refused', () => {
  expect(() => read('symbol,weight\nA,half')).toThrow(/line 2 .* "half"/);
  expect(() => read('A,100\nB,200')).toThrow(/quantities or values/);
  expect(() => read('date,close\n2024-01-02,5')).toThrow(/no table of positions/);
});

test('kinds of security and currencies are told from the cells beside a symbol', () => {
  const text = `symbol,asset class,quantity,price,currency
NOK,,100,5,USD
ESU6,Futures,50,6000,USD
AAPL250117C00200000,,2,5,USD
VOD,,10,70,GBp`;
  expect(read(text).positions).toMatchObject([
    { type: 'asset', value: 500, currency: 'USD' },
    { type: 'future' },
    { type: 'option', value: 1000 },
    { currency: 'GBX' },
  ]);
  expect(read('symbol,Market Value (USD),currency\nSAP,2000,EUR')).toMatchObject({
    currency: 'USD',
    positions: [{ value: 2000, valueCurrency: 'USD', currency: 'EUR' }],
  });
  expect(read('symbol;value\nSAP;2.000,50 €').positions).toMatchObject([{ value: 2000.5, currency: 'EUR' }]);
});

test('a size that either decimal mark could read is doubted, and the mark can be chosen', () => {
  const [tables, notes] = [tablesOf('symbol;quantity\nSAP;1.500'), { assumptions: new Set(), warnings: new Set() }];
  expect(readPositions(tables, { decimalMark: 'comma' }, notes).positions[0].quantity).toBe(1500);
  expect(notes.warnings.size).toBe(0);
  readPositions(tables, {}, notes);
  expect([...notes.warnings]).toEqual([expect.stringMatching(/"1.500" is read as 1.5/)]);
});

test('a pasted block is read as a file if it has headings', () => {
  expect(readPastedPositions('Ticker\tAsset Class\tSide\tShares\nIBM\tEquity\tShort\t10')?.positions).toMatchObject([
    { symbol: 'IBM', quantity: -10 },
  ]);
  expect(readPastedPositions('IBM\t10')).toBeNull();
});

test('a stacked series is no book', () => {
  expect(isRecognised('date,symbol,value\n2024-01-02,A,5\n2024-01-03,A,6')).toBe(false);
});
