import { InputError } from '../core/errors.ts';
import { formatCount, formatFixed } from '../core/wording/numbers.ts';
import { type DecimalMark, otherMark } from './cells/numbers.ts';
import { LINE_FEED } from './cells/split.ts';
import { CHUNK_BYTES, type Stream } from './files/chunks.ts';
import { utf8Chunks } from './files/encoding.ts';
import type { MarkChoice } from './layout/decimal-marks.ts';
import { sameName } from './layout/header.ts';
import { type Layout, mainColumn } from './layout/layout.ts';
import { LIMITS } from './limits.ts';
import { listOf, type Notes, quote } from './notes.ts';
import type { DateRuns } from './row-store.ts';
import type { Rows } from './rows.ts';
import { Scanner } from './scanner.ts';
import type { SkipLog } from './skipped.ts';
import type { SymbolChoice } from './symbol-filter.ts';

/** One file's valid rows, in its own order. Until the dates are settled, `time` counts from each row's written date. */
export interface Table extends Rows {
  name: string;
  layout: Layout;
  runs: DateRuns;
  skipped: SkipLog;
  /** The head of the file; for one symbol among many, the lines above the rows and that symbol's first. */
  rawLines: Layout['rawLines'];
  symbols: string[];
  symbol: string | undefined;
  decimalMark: DecimalMark;
  /** The IANA zone that the stamps name, if any. */
  zone: string;
}

type Progress = (fraction: number) => void;

/** Feeds the scanner from one buffer. It stays a longest line short of the buffer's end, so no row is ever cut. */
function feed(stream: Stream, encoding: string, scanner: Scanner, progress: Progress): void {
  const buffer = new Uint8Array(CHUNK_BYTES + LIMITS.lineBytes + 1);
  let length = 0;
  let passed = 0;
  let received = 0;
  let share = 0;
  const doneAt = (index: number) => (share * (passed + index)) / received;
  const drain = (limit: number) => {
    buffer[length] = LINE_FEED;
    const hasMark = passed === 0 && length >= 3 && buffer[0] === 0xef && buffer[1] === 0xbb && buffer[2] === 0xbf;
    const next = scanner.scan(buffer.subarray(0, length + 1), hasMark ? 3 : 0, limit, doneAt);
    buffer.copyWithin(0, next, length);
    length = Math.max(0, length - next);
    passed += next;
  };
  for (const { bytes, done } of utf8Chunks(stream, encoding)) {
    received += bytes.length;
    share = done;
    for (let at = 0; at < bytes.length;) {
      const part = bytes.subarray(at, at + buffer.length - 1 - length);
      buffer.set(part, length);
      length += part.length;
      at += part.length;
      if (length < buffer.length - 1) continue;
      drain(CHUNK_BYTES);
      // A small file reports none, since a run that reports progress is on record even if its input proves bad.
      progress(doneAt(0));
    }
  }
  drain(length);
}

const conflictsOf = ({ valueReaders }: Scanner) => valueReaders.reduce((total, { conflicts }) => total + conflicts, 0);

/** The sample may not have shown the decimal mark. If later rows speak against the guess, the other is tried. */
function scanTable(stream: Stream, layout: Layout, choice: SymbolChoice, progress: Progress): Scanner {
  const scan = (markOf: (guess: MarkChoice) => DecimalMark) => {
    const scanner = new Scanner(stream.name, layout, markOf, choice);
    feed(stream, layout.encoding, scanner, progress);
    return scanner;
  };
  const first = scan(({ mark }) => mark);
  if (conflictsOf(first) === 0 || Object.values(layout.marks).every(({ proven }) => proven)) return first;
  const second = scan(({ mark, proven }) => (proven ? mark : otherMark(mark)));
  return conflictsOf(second) < conflictsOf(first) ? second : first;
}

/** A column of unknown meaning names symbols if prices leap between its values, or if they share their times. */
function holdsSeveralSymbols({ store, symbols, names }: Scanner, layout: Layout): boolean {
  if (symbols.counts.size < 2 || symbols.counts.size > store.length / 2 || !layout.date) return false;
  const { firstRow, code } = store.dateRuns();
  const [time] = store.columns;
  const value = store.columns[1 + names.indexOf(layout.values.main)];
  const seen = new Map<string, number>();
  let clashes = 0;
  const count = Math.min(store.length, 200_000);
  for (let row = 0, run = 0; row < count; row++) {
    if (row === firstRow[run + 1]) run++;
    const key = `${code[run]} ${time[row]}`;
    if (Math.abs(value[row] / (seen.get(key) ?? NaN) - 1) > 0.02) clashes++;
    seen.set(key, value[row]);
  }
  return clashes > 0.1 * count;
}

/** The longest history, and of equally long ones the last. */
function defaultSymbol(counts: Map<string, number>): string {
  return [...counts].reduce((a, b) => (b[1] >= a[1] ? b : a))[0];
}

function scanSymbol(
  stream: Stream,
  layout: Layout,
  wanted: string | undefined,
  progress: Progress,
): [Scanner, string?] {
  const scan = (choice: SymbolChoice) => scanTable(stream, layout, choice, progress);
  if (!layout.symbolColumn) return [scan('all')];
  const asked = wanted?.toUpperCase();
  const scanner = scan(asked ? { symbol: asked } : layout.symbolColumn.named ? 'first' : 'all');
  const { counts } = scanner.symbols;
  const symbols = [...counts.keys()];
  if (asked) {
    if (counts.has(asked)) return [scanner, asked];
    const symbol = symbols.find((one) => sameName(one, asked));
    if (symbol) return [scan({ symbol }), symbol];
    throw new InputError(
      `${quote(stream.name)} has no symbol ${quote(asked)}.`,
      `Choose one of ${listOf(symbols, 20)}.`,
    );
  }
  if (layout.symbolColumn.named ? symbols.length < 2 : !holdsSeveralSymbols(scanner, layout)) {
    return [scanner, layout.symbolColumn.named ? symbols[0] : undefined];
  }
  const symbol = defaultSymbol(counts);
  return [layout.symbolColumn.named && symbol === symbols[0] ? scanner : scan({ symbol }), symbol];
}

/** A column of unknown meaning that spends long below zero is a signed series, and no price with a few faults. */
function provesSigned({ negatives, store }: Scanner, { values, date }: Layout): boolean {
  return values.isGuess === true && negatives > (date ? 0.15 : 0.005) * (negatives + store.length);
}

export function noValidRows({ name, layout, skipped }: Pick<Table, 'name' | 'layout' | 'skipped'>): InputError {
  const [commonest] = skipped.list();
  const cause = commonest
    ? ` ${commonest.reason} on ${formatCount(commonest.count, 'line')}, from line ${commonest.lines[0]}.`
    : '';
  return new InputError(
    `${quote(name)} has no row with a valid time and a valid ${quote(mainColumn(layout.values).name)}.${cause}`,
    'Check the file, or choose another column or kind of data.',
  );
}

export function readTable(
  stream: Stream,
  layout: Layout,
  wanted: string | undefined,
  notes: Notes,
  progress: Progress,
): Table {
  const [scanner, longSymbol] = scanSymbol(stream, layout, wanted, progress);
  if (provesSigned(scanner, layout)) {
    const values = {
      ...layout.values,
      main: 'returns' as const,
      columns: { returns: mainColumn(layout.values) },
      isGuess: false,
    };
    return readTable(stream, { ...layout, values }, wanted, notes, progress);
  }
  const { store, names, skipped, valueReaders } = scanner;
  if (store.length === 0) throw noValidRows({ name: stream.name, layout, skipped });
  const isWide = layout.values.symbols.length > 0;
  const symbol = isWide ? layout.values.symbol : longSymbol;
  const symbols = isWide ? layout.values.symbols : longSymbol ? [...scanner.symbols.counts.keys()] : [];
  if (symbols.length > 1 && symbol && !wanted) {
    const others = listOf(
      symbols.filter((other) => other !== symbol),
      5,
    );
    const what = isWide ? 'series side by side' : 'symbols';
    notes.warnings.add(
      `The file holds ${formatFixed(symbols.length)} ${what}, and ${quote(symbol)} was read. The others are ${others}.`,
    );
  }
  const [time, ...columns] = store.columns.map((column) => column.subarray(0, store.length));
  return {
    name: stream.name,
    layout,
    time,
    skipped,
    symbols,
    symbol,
    runs: store.dateRuns(),
    zone: scanner.dates.zone,
    values: Object.fromEntries(names.map((name, index) => [name, columns[index]])),
    rawLines:
      symbols.length > 1 && !isWide
        ? [...layout.rawLines.filter(({ line }) => line < layout.firstLine), ...scanner.firstLines]
        : layout.rawLines,
    decimalMark: valueReaders[names.indexOf(layout.values.main)].mark,
  };
}
