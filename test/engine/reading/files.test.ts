import { gunzipSync } from 'node:zlib';
import { gzipSync, strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { readSeries } from '../../../src-engine/reading/read-series.ts';
import { columnOf, csvOf, linesOf, makeBars, read, refusalOf, sourceOf } from '../../support/tables.ts';
import { type Cell, makeWorkbook } from '../../support/workbook.ts';

const bars = makeBars({ minutes: 30, days: 15 });
const text = csvOf(bars);
const bytes = strToU8(text);
const clean = read(text).series;

function expectClean(content: Uint8Array | string) {
  const { time, columns, market } = read(content).series;
  expect({ time, columns, market }).toEqual({ time: clean.time, columns: clean.columns, market: clean.market });
}

describe('containers', () => {
  test.each<[string, () => Uint8Array]>([
    ['gzip', () => gzipSync(bytes)],
    ['gzip of two members', () => Buffer.concat([gzipSync(bytes.subarray(0, 999)), gzipSync(bytes.subarray(999))])],
    ['a stored zip', () => zipSync({ 'a.csv': bytes }, { level: 0 })],
    [
      'a zip with notes',
      () => zipSync({ 'a.txt': strToU8('Gap of 64 s'), 'a.csv': bytes, '__MACOSX/._a.csv': strToU8('x') }),
    ],
    ['gzip within zip', () => zipSync({ 'a.csv.gz': gzipSync(bytes) })],
    [
      'a zip of overlapping parts',
      () => zipSync({ 'b.csv': strToU8(csvOf(bars.slice(90))), 'a.csv': strToU8(csvOf(bars.slice(0, 100))) }),
    ],
  ])('%s', (_, make) => expectClean(make()));

  test('an archive of several instruments asks which', () => {
    const archive = zipSync({
      'a.csv': strToU8(csvOf(makeBars({ minutes: 30, days: 15, price: 50 }))),
      'b.csv': bytes,
    });
    expect(refusalOf(() => read(archive)).question).toMatchObject({
      field: 'sheet',
      choices: [{ value: 'a.csv' }, { value: 'b.csv' }],
    });
    expect(read(archive, { sheet: 'b.csv' }).series.columns).toEqual(clean.columns);
  });

  test("the host's gunzip gives the same", () => {
    const source = { ...sourceOf(gzipSync(bytes)), gunzip: (packed: Uint8Array) => gunzipSync(packed) };
    expect(readSeries([source]).series).toEqual(clean);
  });

  test('one changed digit in an archive is found by its checksum', () => {
    for (const packed of [gzipSync(bytes, { level: 0 }), zipSync({ 'a.csv': bytes }, { level: 0 })]) {
      packed[packed.indexOf('7'.charCodeAt(0), 500)]++;
      expect(refusalOf(() => read(packed)).problem).toMatch(/damaged/);
      expect(refusalOf(() => read(packed.subarray(0, 2000))).problem).toMatch(/cut short/);
    }
  });
});

describe('workbooks', () => {
  const rows: Cell[][] = bars.map(({ local, open, high, low, close, volume }) => [
    new Date(local),
    open,
    high,
    low,
    close,
    volume,
  ]);
  const table = [['Date', 'Open', 'High', 'Low', 'Close', 'Volume'], ...rows];

  test.each([{}, { from1904: true }, { inline: true }])('with %o', (settings) =>
    expectClean(makeWorkbook({ Prices: table }, settings)),
  );

  test('the table is found on a later sheet, away from the corner', () => {
    const moved = [['R&D prices'], [], ...table.map((row) => [null, ...row])];
    const workbook = makeWorkbook({ Notes: [['Rows', 195]], Empty: [], 'P&L': moved });
    expectClean(workbook);
    expect(read(workbook)).toMatchObject({ sheets: ['Notes', 'Empty', 'P&L'], detected: { sheet: 'P&L' } });
    expect(refusalOf(() => read(workbook, { sheet: 'Other' })).remedy).toContain('"P&L"');
  });

  test("a skipped row is named by the sheet's row number", () => {
    const faulty = [[], ...table.map((row, index) => (index === 5 ? [...row.slice(0, 4), 'closed', 0] : row))];
    expect(read(makeWorkbook({ Prices: faulty })).written.skipped).toMatchObject([{ count: 1, lines: [7] }]);
  });

  test('CSV lines pasted into one column', () =>
    expectClean(makeWorkbook({ Prices: text.split('\n').map((line) => [line]) })));
});

describe('encodings', () => {
  const utf16 = (content: string) => Buffer.from(content, 'utf16le');

  test.each<[string, () => Uint8Array]>([
    ['UTF-8 with a mark', () => strToU8(`\ufeff${text}`)],
    ['UTF-16LE with a mark', () => utf16(`\ufeff${text}`)],
    ['UTF-16LE without', () => utf16(text)],
    ['UTF-16BE without', () => utf16(text).swap16()],
    ['UTF-32LE', () => new Uint8Array(Uint32Array.from(`\ufeff${text}`, (letter) => letter.charCodeAt(0)).buffer)],
  ])('%s', (_, make) => expectClean(make()));

  // The header "date,open,close" in each language, as Python's codecs write it.
  test.each([
    ['windows-1252', '446174652c4f75766572747572652c436cf474757265', 'Clôture'],
    ['windows-1251', 'c4e0f2e02ccef2eaf0fbf2e8e52cc7e0eaf0fbf2e8e5', 'Закрытие'],
    ['gbk', 'c8d5c6da2cbfaac5cc2ccad5c5cc', '收盘'],
    ['shift_jis', '93fa95742c8e6e926c2c8f49926c', '終値'],
    ['euc-kr', 'b3afc2a52cbdc3b0a12cc1beb0a1', '종가'],
  ])('%s is told by its column names', (encoding, header, close) => {
    const rows = linesOf(bars, '\n%Y-%m-%d %H:%M,{o},{c}').join('');
    const { detected, series } = read(Buffer.concat([Buffer.from(header, 'hex'), strToU8(rows)]));
    expect(detected).toMatchObject({ encoding, column: close });
    expect(series.columns.close).toEqual(columnOf(bars, 'close'));
  });

  test.each(['\r\n', '\r', '\r\r\n', '\n\n'])('line ends %j', (end) => expectClean(text.replaceAll('\n', end) + end));
});

describe('refusals', () => {
  test.each<[string, string | Uint8Array, RegExp]>([
    ['an empty file', '', /is empty/],
    ['blank lines', '\ufeff \r\n\r\n', /is empty/],
    ['an empty gzip', gzipSync(new Uint8Array()), /is empty/],
    ['an empty zip', zipSync({}), /empty archive/],
    ['a header alone', 'Date,RV1,RV5,BPV1,Close\n', /header but no rows/],
    ['binary', Uint8Array.from({ length: 3000 }, (_, i) => (i * i * 31 + i) % 251), /binary file/],
    ['a PDF', '%PDF-1.7\n1 0 obj', /PDF/],
    ['an old workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex'), /\.xls/],
    ['a web page', '<!DOCTYPE html><p>Log in</p>', /web page/],
    ['JSON without a table', '{"error": "Limit reached"}', /JSON document that holds no table/],
    ['prose', 'Dear all,\nthe prices follow tomorrow.\nRegards', /not a table/],
    ['times without dates', 'Time,Price\n09:30:01,10\n09:30:05,11', /no column holds the date/],
    ['dates that cannot be read', 'Date,Close\n2021-W01-1,10\n2021-W01-2,11', /"2021-W01-1" on line 2/],
    ['no values', 'Date,Close\n2021-01-04,\n2021-01-05,null', /no row with .* "Close"\. The value is missing/],
    ['unquoted commas in numbers', 'Date,Close\n2021-01-04,1,234.5\n2021-01-05,1,240.5', /more cells than the header/],
    ['a header that changes', `${text}\nDate,Close,High,Low,Open,Volume\n`, /Line 197 .* another order/],
    [
      'dates across the top',
      `Name,${linesOf(makeBars(), '%Y-%m-%d').join()}\nXYZ${',10'.repeat(60)}`,
      /run across line 1/,
    ],
    ['one endless line', '1'.repeat(600_000), /Line 1 .* longer than 256 KB/],
    ['a long line later', `${text}\n${'x'.repeat(300_000)}\n${text.repeat(40)}`, /Line 197 .* longer than 256 KB/],
    ['endless blank lines', text + '\n'.repeat(2_100_000), /lines .* are blank/],
    ['too many columns', '1,'.repeat(10_001), /10,000 columns/],
  ])('%s', (_, content, cause) => expect(refusalOf(() => read(content)).problem).toMatch(cause));

  test('a file or an archive past the size limit is refused unread', () => {
    const unread = () => expect.unreachable();
    expect(refusalOf(() => readSeries([{ name: 'a.csv', size: 5e9, read: unread }])).problem).toMatch(/more than 4 GB/);
    const archive = Buffer.from(zipSync({ 'a.csv': bytes, 'b.csv': bytes }));
    for (const at of [archive.indexOf('PK\x01\x02'), archive.lastIndexOf('PK\x01\x02')])
      archive.writeUInt32LE(3e9, at + 24);
    expect(refusalOf(() => read(archive)).problem).toMatch(/unpacks to more than 4 GB/);
  });

  test.each([
    [{ zone: 'Mars/Olympus' }, /time zone/],
    [{ hours: '9 to 5' }, /trading hours/],
    [{ encoding: 'runes' }, /encoding/],
    [{ column: 'Settle' }, /no column "Settle"/],
    [{ column: 'Date' }, /holds times/],
    [{ symbol: 'XYZ' }, /no symbol "XYZ"/],
    [{ kind: 'quotes' as const }, /no bid and ask/],
  ])('the option %o', (options, cause) => expect(refusalOf(() => read(text, options)).problem).toMatch(cause));
});

test('rows that straddle the chunks of a long file are whole, and progress rises', () => {
  const many = makeBars({ minutes: 1, days: 25 });
  const lines = linesOf(many, `%Y-%m-%d %H:%M,"${'é'.repeat(120)}\r\nnote",{c}`);
  const fractions: number[] = [];
  const { series, written } = readSeries(
    [sourceOf(['Date,Note,Close', ...lines, 'Total,,1'].join('\r\n'))],
    {},
    (done) => fractions.push(done),
  );
  expect(series.columns.close?.join()).toBe(columnOf(many, 'close').join());
  expect(written.skipped).toMatchObject([{ lines: [2 * many.length + 2] }]);
  expect(fractions.length).toBeGreaterThan(0);
  expect(fractions.every((done, index) => done > (fractions[index - 1] ?? 0) && done <= 1)).toBe(true);
});
