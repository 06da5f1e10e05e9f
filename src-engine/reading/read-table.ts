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
import { inFileOrder, judgeSigns, persists, type Unsigned } from './signs.ts';
import type { SkipLog } from './skipped.ts';
import type { SymbolChoice } from './symbol-filter.ts';

/** One file's valid rows, in its own order. Until the dates are settled, `time` counts from each row's written date. */
export interface Table extends Rows {
  name: string;
  layout: Layout;
  runs: DateRuns;
  skipped: SkipLog;
  /** How many rows lack a value before the first valid row, and after the last. */
  missingAtEnds: { top: number; bottom: number };
  unsigned: Unsigned;
  /** The head of the file; for one symbol among many, the lines above the rows and that symbol's first. */
  rawLines: Layout['rawLines'];
  symbols: string[];
  symbol: string | undefined;
  decimalMark: DecimalMark;
  /** The IANA zone that the stamps name, if any. */
  zone: string;
}

const SMALL_BYTES = 2 ** 13;

type Progress = (fraction: number) => void;

/** Feeds the scanner from one buffer. It stays a longest line short of the buffer's end, so no row is ever cut. */
function feed(stream: Stream, encoding: string, scanner: Scanner, progress: Progress): void {
  // A day's append reads thousands of tiny tables, so the whole buffer is made only once it is needed.
  let buffer = new Uint8Array(SMALL_BYTES);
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
    if (buffer.length === SMALL_BYTES && received >= SMALL_BYTES - 1) {
      const small = buffer;
      (buffer = new Uint8Array(CHUNK_BYTES + LIMITS.lineBytes + 1)).set(small);
    }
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

/** Whether many rows share their time with another of a different value, as those of several symbols do. */
function hasClashes({ store, names }: Scanner, layout: Layout): boolean {
  if (!layout.date) return false;
  const { firstRow, code } = store.dateRuns();
  const [time] = store.columns;
  const value = store.columns[1 + names.indexOf(layout.values.main)];
  const seen = new Map<number, Map<number, number>>();
  let clashes = 0;
  const count = Math.min(store.length, 200_000);
  for (let row = 0, run = 0; row < count; row++) {
    if (row === firstRow[run + 1]) run++;
    const day = seen.get(code[run]) ?? new Map<number, number>();
    if (Math.abs(value[row] / (day.get(time[row]) ?? NaN) - 1) > 0.02) clashes++;
    seen.set(code[run], day.set(time[row], value[row]));
  }
  return clashes > 0.1 * count;
}

/** The longest history, and of equally long ones the last. */
function defaultSymbol(counts: Map<string, number>): string {
  return [...counts].reduce((a, b) => (b[1] >= a[1] ? b : a))[0];
}

/** A scan of one symbol, and the layout whose symbol column it went by. */
interface SymbolScan {
  scanner: Scanner;
  layout: Layout;
  symbol?: string;
}

function scanWanted(stream: Stream, layout: Layout, wanted: string, progress: Progress): SymbolScan {
  const asked = wanted.toUpperCase();
  let offered: string[] = [];
  for (const symbolColumn of [layout.symbolColumn, ...layout.otherSymbolColumns]) {
    const tried = { ...layout, symbolColumn };
    const scanner = scanTable(stream, tried, { symbol: asked }, progress);
    const symbols = [...scanner.symbols.counts.keys()];
    if (symbols.includes(asked)) return { scanner, layout: tried, symbol: asked };
    // A spreadsheet drops the zeros that lead a code.
    const symbol = symbols.find((one) => sameName(one, asked) || Number(one) === Number(asked));
    if (symbol) return { scanner: scanTable(stream, tried, { symbol }, progress), layout: tried, symbol };
    if (offered.length < 2 && symbols.length > offered.length) offered = symbols;
  }
  throw new InputError(`${quote(stream.name)} has no symbol ${quote(asked)}.`, `Choose one of ${listOf(offered, 20)}.`);
}

/** A column of unknown meaning names the symbols if times repeat in the file, and no longer among one symbol's rows. */
function scanGuessed(stream: Stream, layout: Layout, mixed: Scanner, progress: Progress): SymbolScan | undefined {
  for (const symbolColumn of [layout.symbolColumn, ...layout.otherSymbolColumns].filter((one) => !one?.named)) {
    const tried = { ...layout, symbolColumn };
    const { counts } = (symbolColumn === layout.symbolColumn ? mixed : scanTable(stream, tried, 'all', progress))
      .symbols;
    if (counts.size < 2 || counts.size > mixed.store.length / 2) continue;
    const symbol = defaultSymbol(counts);
    const scanner = scanTable(stream, tried, { symbol }, progress);
    if (!hasClashes(scanner, tried)) return { scanner, layout: tried, symbol };
  }
  return undefined;
}

function scanSymbol(stream: Stream, layout: Layout, wanted: string | undefined, progress: Progress): SymbolScan {
  const { symbolColumn, otherSymbolColumns } = layout;
  if (symbolColumn && wanted) return scanWanted(stream, layout, wanted, progress);
  const scanner = scanTable(stream, layout, symbolColumn?.named ? 'first' : 'all', progress);
  if (!symbolColumn) return { scanner, layout };
  const { counts } = scanner.symbols;
  if (symbolColumn.named && counts.size > 1) {
    const symbol = defaultSymbol(counts);
    const isFirst = symbol === [...counts.keys()][0];
    return { scanner: isFirst ? scanner : scanTable(stream, layout, { symbol }, progress), layout, symbol };
  }
  const mayBeMixed = (counts.size > 1 || otherSymbolColumns.length > 0) && hasClashes(scanner, layout);
  const guessed = mayBeMixed ? scanGuessed(stream, layout, scanner, progress) : undefined;
  return guessed ?? { scanner, layout, symbol: symbolColumn.named ? [...counts.keys()][0] : undefined };
}

/** The layout to scan again with, if the values that were set aside for their sign prove to be no faults. */
function withSigns({ unsigned, store, names }: Scanner, layout: Layout): Layout | undefined {
  const { values, date } = layout;
  if (unsigned.count === 0 || values.signs || (values.main !== 'close' && values.main !== 'bid')) return undefined;
  const column = mainColumn(values);
  const kept = store.columns[1 + names.indexOf(values.main)].subarray(0, store.length);
  const signs = judgeSigns(kept, unsigned, column.words.includes('prc'));
  if (signs === 'faults' || (signs === 'levels' && values.isPositive)) return undefined;
  // A column of unknown meaning that is often negative and forgets its last value holds returns.
  const negatives = (unsigned.count * unsigned.values.filter((value) => value < 0).length) / unsigned.values.length;
  const isOftenNegative = negatives > (date ? 0.15 : 0.005) * (negatives + store.length);
  const isReturns = values.isGuess && signs === 'levels' && isOftenNegative && !persists(inFileOrder(kept, unsigned));
  const returns = { ...values, main: 'returns' as const, columns: { returns: column }, isGuess: false };
  return { ...layout, values: isReturns ? returns : { ...values, signs } };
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
  given: Layout,
  wanted: string | undefined,
  notes: Notes,
  progress: Progress,
): Table {
  const { scanner, layout, symbol: longSymbol } = scanSymbol(stream, given, wanted, progress);
  const signed = withSigns(scanner, layout);
  if (signed) return readTable(stream, signed, wanted, notes, progress);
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
      `The file holds ${formatFixed(symbols.length)} ${what}, and ${quote(symbol)} was read. The others are ${others}. To import them all, add --each.`,
    );
  }
  const { top, bottom, keptBefore } = scanner.skippedAtEnds;
  const [time, ...columns] = store.columns.map((column) => column.subarray(0, store.length));
  return {
    name: stream.name,
    layout,
    time,
    skipped,
    missingAtEnds: { top, bottom: keptBefore === store.length ? bottom : 0 },
    unsigned: scanner.unsigned,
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
