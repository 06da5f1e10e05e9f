import zlib, { gzipSync } from 'node:zlib';
import { utils, write } from '@e965/xlsx';
import fc from 'fast-check';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src-engine/core/errors.ts';
import { type Reading, readSeries } from '../../../src-engine/reading/read-series.ts';
import { summariseReading } from '../../../src-engine/tasks/inspect.ts';
import { fileSource } from '../../../src-main/jobs/file-source.ts';
import { hasMarketData, marketFile } from '../../support/market-data.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { columnOf, makeBars, read, refusalOf, spell } from '../../support/tables.ts';

const bars = makeBars({ days: 60 });
const NAMES = ['open', 'high', 'low', 'close'] as const;
const dates = bars.map(({ time }) => spell(time, '%Y-%m-%d'));
const records = bars.map(({ open, high, low, close }, row) => ({ date: dates[row], open, high, low, close }));
const rows = records.map(Object.values);
const folder = scratchFolder();

function expectBars({ series }: Reading) {
  expect(series.time).toEqual(Float64Array.from(dates, Date.parse));
  for (const name of NAMES) expect(series.columns[name]).toEqual(columnOf(bars, name));
}

describe('JSON', () => {
  const byDate = (value: (row: number) => unknown) => Object.fromEntries(dates.map((date, row) => [date, value(row)]));
  const columns = Object.fromEntries(NAMES.map((name) => [name[0], [...columnOf(bars, name)]]));

  test.each<[string, unknown]>([
    ['records', records],
    [
      'records whose keys change order',
      records.map(({ close, ...rest }, row) => (row % 2 ? { close, ...rest } : { ...rest, close })),
    ],
    ['rows under a header', [['Date', ...NAMES], ...rows]],
    ['rows of strings after an epoch', rows.map(([date, ...prices]) => [Date.parse(date), ...prices.map(String)])],
    ['records within a reply', { status: 'ok', tags: ['a', 'b'], result: { symbol: 'X', values: records } }],
    [
      'nested prices',
      records.map(({ date, open, high, low, close }) => ({ time: date, mid: { o: open, h: high, l: low, c: close } })),
    ],
    ['columns and data', { columns: NAMES, index: dates, data: rows.map((row) => row.slice(1)) }],
    ['an array for each column', { s: 'ok', t: dates.map((date) => Date.parse(date) / 1000), ...columns }],
    [
      'records by date',
      {
        meta: { note: 'x' },
        series: byDate((row) => Object.fromEntries(NAMES.map((name, i) => [`${i + 1}. ${name}`, bars[row][name]]))),
      },
    ],
    ['columns by date', Object.fromEntries(NAMES.map((name) => [name, byDate((row) => bars[row][name])]))],
  ])('%s', (_, document) => expectBars(read(JSON.stringify(document, null, 1))));

  test('one record a line, in a gzip file, with NaN as Python writes it', () => {
    const lines = [...records.map((record) => JSON.stringify(record)), '{"date": "2021-12-01", "close": NaN}'];
    expectBars(read(gzipSync(lines.join('\n'))));
  });

  test('a document that is cut short is refused', () => {
    expect(refusalOf(() => read(JSON.stringify(records).slice(0, -40))).problem).toMatch(/damaged or incomplete JSON/);
  });
});

describe('Parquet', () => {
  const parquetOf = (nameOf: (name: string) => string, offset = 0, more = {}) =>
    new Uint8Array(
      parquetWriteBuffer({
        columnData: [
          ...NAMES.map((name) => ({ name: nameOf(name), data: [...columnOf(bars, name)], type: 'DOUBLE' as const })),
          { name: 'Date', data: dates.map((date) => new Date(Date.parse(date) - offset)), type: 'TIMESTAMP' },
        ],
        rowGroupSize: 25,
        ...more,
      }),
    );
  const plain = parquetOf((name) => name);

  test('row groups are read in turn, under Snappy or gzip', () => {
    expectBars(read(plain));
    expectBars(read(parquetOf((name) => name, 0, { codec: 'GZIP', compressors: { GZIP: gzipSync } })));
  });

  test('row groups are read under Zstandard', ({ skip }) => {
    skip(!zlib.zstdCompressSync, 'Node 22.14 cannot write Zstandard.');
    expectBars(read(parquetOf((name) => name, 0, { codec: 'ZSTD', compressors: { ZSTD: zlib.zstdCompressSync } })));
  });

  test('a frame of pandas keeps its names, and the dates of its own zone', () => {
    const notes = { index_columns: ['Date'], columns: [{ field_name: 'Date', metadata: { timezone: 'Asia/Tokyo' } }] };
    const kvMetadata = [{ key: 'pandas', value: JSON.stringify(notes) }];
    expectBars(read(parquetOf((name) => `('${name}', 'LOW')`, 9 * 3_600_000, { kvMetadata })));
  });

  test('damage gives a refusal or a reading, never a fault of ours', () => {
    expect(refusalOf(() => read(plain.slice(0, -100))).problem).toMatch(/damaged or incomplete Parquet/);
    const property = fc.property(fc.nat(plain.length - 1), fc.nat(255), (at, byte) => {
      try {
        expect(read(plain.map((old, index) => (index === at ? byte : old))).series.time.length).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(property, { seed: 15, numRuns: 150 });
  });
});

describe('.xls', () => {
  const book = utils.book_new();
  utils.book_append_sheet(book, utils.aoa_to_sheet([['Contents'], ['See the next sheet']]), 'Notes');
  const cells = rows.map(([date, ...prices]) => [
    { t: 'n', v: Date.parse(date) / 86_400_000 + 25_569, z: 'd-mmm-yy' },
    ...prices,
  ]);
  utils.book_append_sheet(book, utils.aoa_to_sheet([['Prices'], [], ['Date', ...NAMES], ...cells]), 'Data');
  const bytes: Uint8Array = write(book, { bookType: 'biff8', type: 'buffer' });
  const readBytes = (content: Uint8Array) => readSeries([fileSource(folder.write('prices.xls', content))]);

  test('the sheet with the dated table is read', () => {
    expectBars(readBytes(bytes));
    expect(readBytes(gzipSync(bytes)).sheets).toEqual(['Notes', 'Data']);
  });

  test.each([700, 2048, 4096])('a workbook without its last %i bytes is refused', (count) => {
    expect(refusalOf(() => readBytes(bytes.subarray(0, -count))).problem).toMatch(/damaged or incomplete \.xls/);
  });
});

test.skipIf(!hasMarketData).each([
  ['spy_yfinance_2009_2024.parquet', { rows: 4026, last: '2024-12-31 00:00:00', valueColumn: 'Close', warnings: [] }],
  // The price of 20 April 2020 was below zero.
  ['wti_eia_RWTCd.xls', { rows: 9836, skipped: 1, first: '1986-01-02 00:00:00', last: '2025-01-27 00:00:00' }],
])('the real file %s is read whole', (name, expected) => {
  expect(summariseReading(readSeries([fileSource(marketFile('formats', name))]))).toMatchObject(expected);
});
