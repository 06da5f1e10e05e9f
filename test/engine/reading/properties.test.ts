import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { gzipSync, strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { InputError } from '../../../src-engine/core/errors.ts';
import { NumberReader } from '../../../src-engine/reading/cells/number-reader.ts';
import { CellSplitter } from '../../../src-engine/reading/cells/split.ts';
import { StampReader } from '../../../src-engine/reading/cells/stamp-reader.ts';
import { parseStamp } from '../../../src-engine/reading/cells/stamps.ts';
import { columnOf, csvOf, linesOf, makeBars, read, spell } from '../../support/tables.ts';
import { makeWorkbook } from '../../support/workbook.ts';

// FUZZ_RUNS=100 makes each property a hundred times as long.
const runs = (count: number) => ({ seed: 20_240_131, numRuns: count * Number(process.env.FUZZ_RUNS ?? 1) });
const splitter = new CellSplitter({ delimiter: 59, quoted: true });

const NUMBER_STYLES = [
  (value: number) => String(value),
  (value: number) => value.toFixed(4),
  (value: number) => String(value).replace('.', ','),
  (value: number) => `$${value.toFixed(2).replace(/\B(?=(\d{3})+\.)/g, ',')}`,
  (value: number) =>
    value
      .toFixed(2)
      .replace('.', ',')
      .replace(/\B(?=(\d{3})+,)/g, '.'),
  (value: number) =>
    `${value
      .toFixed(2)
      .replace('.', ',')
      .replace(/\B(?=(\d{3})+,)/g, '\u00a0')} €`,
];

const dialects = fc.record({
  seed: fc.nat(),
  price: fc.constantFrom(40, 990, 25_000),
  intraday: fc.boolean(),
  delimiter: fc.constantFrom(',', ';', '\t', '|', ' '),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  encode: fc.constantFrom(
    strToU8,
    (text: string) => strToU8(`\ufeff${text}`),
    (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  ),
  quoteAll: fc.boolean(),
  date: fc.constantFrom(
    '%Y-%m-%d',
    '%d/%m/%Y',
    '%n/%e/%Y',
    '%d.%m.%y',
    '%Y%m%d',
    '%e %b %Y',
    '%b %e, %Y',
    '%d-%b-%y',
    '%Y.%m.%d',
  ),
  clock: fc.constantFrom('%H:%M', '%k:%M:%S', '%l:%M %p', '%H:%M:%S.%f', '%H%M%S'),
  clockApart: fc.boolean(),
  number: fc.constantFrom(...NUMBER_STYLES),
  names: fc.constantFrom(
    null,
    'Date Time Open High Low Close Volume',
    'DATUM UHRZEIT ERÖFFNUNG HOCH TIEF SCHLUSS VOLUMEN',
    'fecha hora apertura máximo mínimo cierre volumen',
  ),
  columnOrder: fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 }),
  rowOrder: fc.constantFrom('oldest', 'newest', 'shuffled', 'repeated'),
  title: fc.boolean(),
  footer: fc.boolean(),
  trailing: fc.boolean(),
  blankRows: fc.boolean(),
});

test('a table in any dialect reads back as it was written', () => {
  fc.assert(
    fc.property(dialects, (dialect) => {
      const { delimiter, names, intraday, rowOrder } = dialect;
      const bars = makeBars({
        seed: String(dialect.seed),
        price: dialect.price,
        ...(intraday ? { minutes: 30, days: 8 } : { days: 45 }),
      });
      const order = names ? dialect.columnOrder : [0, 1, 2, 3, 4];
      const times = !intraday
        ? [dialect.date]
        : dialect.clockApart
          ? [dialect.date, dialect.clock]
          : [`${dialect.date} ${dialect.clock}`];
      const line = (cells: string[]) =>
        cells.map((cell) => (dialect.quoteAll || cell.includes(delimiter) ? `"${cell}"` : cell)).join(delimiter) +
        (dialect.trailing ? delimiter : '');
      let rows = bars.map((bar) => {
        const values = [...[bar.open, bar.high, bar.low, bar.close].map(dialect.number), String(bar.volume)];
        return line([...times.map((pattern) => spell(bar.local, pattern)), ...order.map((index) => values[index])]);
      });
      if (rowOrder === 'newest') rows.reverse();
      if (rowOrder === 'repeated') rows.push(...rows.slice(10, 20));
      // Without names, only the sequence of the rows tells the open from the close and a time from a price.
      if (rowOrder === 'shuffled' && names) rows = rows.map((_, row) => rows[(row * 7) % rows.length]);
      if (dialect.blankRows) rows.splice(5, 0, '', line(['', '', '']));
      const words = names?.split(' ') ?? [];
      if (names) rows.unshift(line([...words.slice(0, times.length), ...order.map((index) => words[2 + index])]));
      if (dialect.title) rows.unshift('Made-up prices, 2021', '');
      if (dialect.footer) rows.push('', 'End of report');

      const { series, written } = read(dialect.encode(rows.join(dialect.lineEnd)));
      expect(series.time.join()).toBe(columnOf(bars, 'time').join());
      for (const name of ['open', 'high', 'low', 'close', 'volume'] as const) {
        expect(series.columns[name]?.join()).toBe(columnOf(bars, name).join());
      }
      expect(written.skippedCount).toBe(Number(dialect.footer));
    }),
    runs(100),
  );
});

test('the byte reader of numbers agrees with Number to the last bit', () => {
  const reader = new NumberReader('point', splitter);
  const printed = fc.double({ min: -1e9, max: 1e9, noNaN: true }).map(String);
  const digits = fc.stringMatching(/^-?\d{1,9}\.\d{1,13}$/);
  fc.assert(
    fc.property(fc.oneof(printed, digits), (text) => {
      return reader.read(strToU8(`${text};\n`), 0) === text.length && reader.value === Number(text);
    }),
    runs(3000),
  );
});

test('the byte reader of stamps agrees with the text parser, whatever came before', () => {
  const patterns = [
    '%Y-%m-%d %H:%M',
    '%Y-%m-%d %k:%M:%S',
    '%Y-%m-%d %H:%M:%S.%f',
    '%Y-%m-%d %l:%M %p',
    '%Y-%m-%d',
    '%Y%m%d %H%M%S%f',
    '%Y%m%d %H%M',
    '"%Y-%m-%dT%H:%M:%S+01:00"',
    '%Y-%m-%d 25:%M',
    '%Y-%m-%d %H:%M:7%S',
  ];
  const stamps = fc.tuple(fc.integer({ min: 1.6e12, max: 1.6e12 + 1e8 }), fc.constantFrom(...patterns));
  fc.assert(
    fc.property(fc.array(stamps, { minLength: 10 }), (cells) => {
      const reader = new StampReader(splitter, 1, ' ');
      for (const text of cells.map(([time, pattern]) => spell(time, pattern))) {
        const stamp = parseStamp(text);
        expect(reader.read(strToU8(`${text};1\n`), 0)).toBe(text.length);
        expect(reader.time, text).toBe(stamp?.time ?? NaN);
        if (stamp) expect([reader.date, reader.offset]).toEqual([stamp.date, stamp.offset]);
      }
    }),
    runs(100),
  );
});

function readsOrRefuses(bytes: Uint8Array) {
  try {
    const { time, columns, kind } = read(bytes).series;
    const values = columns.realizedVariance ?? columns.close ?? columns.returns ?? [];
    expect(time.length).toBeGreaterThan(0);
    expect(time.every((instant, row) => Math.abs(instant) < 1e13 && !(instant < time[row - 1]))).toBe(true);
    expect(Object.values(columns).every((column) => column.length === time.length)).toBe(true);
    expect(values.length === time.length && values.every((value) => kind === 'returns' || value > 0)).toBe(true);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

test('damaged files give a sound series or a refusal, never a crash', () => {
  const bars = makeBars({ minutes: 60, days: 2 });
  const text = strToU8(csvOf(bars));
  const originals = [
    text,
    strToU8(linesOf(bars, '"A" %d.%m.%y %l:%M %p {o} {h} {l} {c}').join('\r\n')),
    strToU8(['symbol;date;rv;ret', ...linesOf(makeBars({ days: 9 }), 'A;%Y%m%d;0,{v};-0,{v}')].join('\n')),
    gzipSync(text, { mtime: 0 }),
    zipSync({ 'a.csv': text }, { mtime: '2021-01-01' }),
    makeWorkbook({ Prices: bars.map(({ local, close }) => [new Date(local), close, 'x']) }),
  ];
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...strToU8('"\n\r,;.:-0 9e')));
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), fc.array(byte, { maxLength: 4 })), {
    minLength: 1,
    maxLength: 8,
  });
  fc.assert(
    fc.property(fc.constantFrom(...originals), edits, fc.boolean(), (original, changes, keepLength) => {
      const bytes = [...original];
      for (const [at, cut, added] of changes)
        bytes.splice(at % bytes.length, keepLength ? added.length : cut, ...added);
      readsOrRefuses(Uint8Array.from(bytes));
    }),
    runs(200),
  );
});

test('heaps of table-like scraps give a sound series or a refusal', () => {
  const scraps = [
    'Date',
    'Close',
    'time',
    'bid',
    'ask',
    'rv',
    'return',
    'symbol',
    'high',
    'low',
    'year',
    '2021-01-04',
    '01/02/03',
    '09:30',
    '24:00',
    '1e300',
    '1612137600',
    '44200.5',
    '0',
    '-1',
    '1,5',
    '3.25',
    'NA',
    '"',
    '',
  ];
  const table = fc.array(fc.array(fc.constantFrom(...scraps), { maxLength: 5 }), { maxLength: 8 });
  fc.assert(
    fc.property(table, fc.constantFrom(',', ';', ' '), (rows, delimiter) =>
      readsOrRefuses(strToU8(rows.map((cells) => cells.join(delimiter)).join('\n'))),
    ),
    runs(300),
  );
});

test("the machine's zone and locale change nothing", () => {
  const text = [
    'TIME;HIGH;LOW;PRICE',
    ...linesOf(makeBars({ minutes: 30, days: 20 }), '%d-%b-%Y %H:%M;{h};{l};{c}'),
  ].join('\n');
  const script = `import { read } from ${JSON.stringify(new URL('../../support/tables.ts', import.meta.url).href)};
    console.log(JSON.stringify(read(${JSON.stringify(text)})));`;
  const env = { ...process.env, TZ: 'Pacific/Chatham', LC_ALL: 'tr_TR.UTF-8' };
  const elsewhere = execFileSync(process.execPath, ['--input-type=module'], { input: script, env, encoding: 'utf8' });
  expect(elsewhere.trim()).toBe(JSON.stringify(read(text)));
});
