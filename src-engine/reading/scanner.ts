import { InputError } from '../core/errors.ts';
import { NumberReader } from './cells/number-reader.ts';
import { type DecimalMark, isNumber } from './cells/numbers.ts';
import { clockToTime, epochToInstant, monthToDate, serialToLocal } from './cells/numeric-times.ts';
import { CellSplitter, splitLine, textBetween } from './cells/split.ts';
import { StampReader } from './cells/stamp-reader.ts';
import { parseStamp } from './cells/stamps.ts';
import type { MarkChoice } from './layout/decimal-marks.ts';
import { type Layout, mainColumn } from './layout/layout.ts';
import { isLogarithm } from './layout/companions.ts';
import type { ValueName } from './layout/value-columns.ts';
import { LIMITS, lineTooLong, mostlyBlank } from './limits.ts';
import { quote } from './notes.ts';
import { RowStore } from './row-store.ts';
import type { Unsigned } from './signs.ts';
import { SkipLog, type SkipReason } from './skipped.ts';
import { type SymbolChoice, SymbolFilter } from './symbol-filter.ts';

const SKIP = 0;
const NUMBER = 1;
const DATE = 2;
const CLOCK = 3;
const SYMBOL = 4;

const FIRST_LINES = 10;
const UNSIGNED_KEPT = 5000;
/** A row may come with a few blank lines, rules or remarks. */
const LINES_PER_ROW = 10;
const EARLIEST = Date.UTC(1800, 0);
const LATEST = Date.UTC(2200, 0);

/** Reads rows from bytes in one pass, each cell by the reader of its column. It allocates nothing for a usual row. */
export class Scanner {
  readonly names: ValueName[];
  readonly store: RowStore;
  readonly skipped = new SkipLog();
  /** The text of the first rows kept, which in a long file may lie far from its top. */
  readonly firstLines: Layout['rawLines'] = [];
  readonly symbols: SymbolFilter;
  readonly dates: StampReader;
  /** In the order of `names`. */
  readonly valueReaders: NumberReader[];
  /** The rows skipped for a value that is not above zero. */
  readonly unsigned: Unsigned = { values: [], rows: [], count: 0 };
  /** The rows skipped for a missing value before the first row kept, and after the last. */
  readonly skippedAtEnds = { top: 0, bottom: 0, keptBefore: 0 };
  private readonly file: string;
  private readonly layout: Layout;
  private readonly splitter: CellSplitter;
  private readonly actions: Uint8Array;
  private readonly numbers: NumberReader[] = [];
  private readonly clocks: StampReader;
  private readonly main: NumberReader;
  /** How many cells a row needs to hold its time and value, and to hold all that is read. */
  private readonly needed: number;
  private readonly wanted: number;
  private readonly signed: boolean;
  private line = 1;
  private timedRows = 0;
  private bytesSinceTimedRow = 0;
  /**
   * Of the row being read: milliseconds after its written date, or after 1970 for an epoch or serial. NaN if invalid.
   */
  private time = NaN;

  constructor(file: string, layout: Layout, markOf: (guess: MarkChoice) => DecimalMark, choice: SymbolChoice) {
    const { date, clock, symbolColumn, values } = layout;
    this.file = file;
    this.layout = layout;
    this.splitter = new CellSplitter(layout.dialect);
    this.actions = new Uint8Array(layout.columns.length);
    this.symbols = new SymbolFilter(file, this.splitter, choice);
    this.dates = new StampReader(this.splitter, date?.width ?? 1, ' ');
    this.clocks = new StampReader(this.splitter, clock?.width ?? 1, clock?.style === 'parts' ? ':' : ' ');
    const readNumber = (column: number, mark: DecimalMark) => {
      this.actions[column] = NUMBER;
      return (this.numbers[column] = new NumberReader(mark, this.splitter));
    };
    if (date?.style === 'text') this.actions[date.column] = DATE;
    else if (date) readNumber(date.column, date.mark ?? 'point');
    if (clock?.style === 'text' || clock?.style === 'parts') this.actions[clock.column] = CLOCK;
    else if (clock) readNumber(clock.column, clock.mark ?? 'point');
    if (symbolColumn) this.actions[symbolColumn.index] = SYMBOL;
    const read = Object.entries(values.columns).flatMap(([name, column]) => (column ? { name, column } : []));
    this.names = read.map(({ name }) => name as ValueName);
    this.valueReaders = read.map(({ column }) => readNumber(column.index, markOf(layout.marks[column.index])));
    this.main = this.valueReaders[this.names.indexOf(values.main)];
    this.signed = values.main === 'returns' || isLogarithm(mainColumn(values)) || values.signs === 'levels';
    this.needed = 1 + Math.max(this.numbers.indexOf(this.main), date?.column ?? 0, clock?.column ?? 0);
    this.wanted = this.numbers.length;
    this.store = new RowStore(file, 1 + read.length);
  }

  /**
   * Reads the lines that start before `limit`, and gives where the next starts. `bytes` ends with an added line feed.
   * `doneAt` gives the share of the file that lies before an index.
   */
  scan(bytes: Uint8Array, start: number, limit: number, doneAt: (index: number) => number): number {
    const { splitter } = this;
    let at = start;
    while (at < limit) {
      const isData = this.line >= this.layout.firstLine;
      const next = isData ? this.readRow(bytes, at, doneAt) : splitLine(bytes, at, splitter).next;
      if (next - at > LIMITS.lineBytes) throw lineTooLong(this.file, this.line);
      this.bytesSinceTimedRow += next - at;
      if (this.isMostlyBlank()) throw mostlyBlank(this.file, this.line);
      this.line += 1 + splitter.innerLines;
      splitter.innerLines = 0;
      at = next;
    }
    return at;
  }

  /** A few megabytes can unpack to gigabytes of blank lines, which would take an hour to read through. */
  private isMostlyBlank(): boolean {
    return this.line > LIMITS.idleLines + LINES_PER_ROW * this.timedRows || this.bytesSinceTimedRow > LIMITS.idleBytes;
  }

  private readRow(bytes: Uint8Array, start: number, doneAt: (index: number) => number): number {
    const { splitter, actions, numbers } = this;
    let cells = 0;
    let end = start;
    let filled = 0;
    for (let at = splitter.firstCell(bytes, start); at >= 0; at = splitter.nextCell(bytes, end)) {
      const action = cells < actions.length ? actions[cells] : SKIP;
      if (action === NUMBER) end = numbers[cells].read(bytes, at);
      else if (action === SKIP) end = splitter.cellEnd(bytes, at);
      else if (action === SYMBOL) end = this.symbols.read(bytes, at);
      else {
        const reader = action === DATE ? this.dates : this.clocks;
        end = reader.read(bytes, at);
        cells += reader.width - 1;
      }
      cells++;
      if (end > at) filled = cells;
    }
    const next = splitter.nextLine(bytes, end);
    if (filled === 0) return next;
    for (let column = cells; column < this.wanted; column++) numbers[column]?.clear();
    const isLast = next >= bytes.length && end === bytes.length - 1;
    const fault = this.shapeFault(bytes, start, cells, filled, isLast) ?? this.keepRow(start, doneAt);
    if (fault) this.skip(bytes, start, fault);
    else if (this.firstLines.length < FIRST_LINES && this.symbols.keeps) {
      this.firstLines.push({ line: this.line, text: textBetween(bytes, start, Math.min(end, start + 400)) });
    }
    return next;
  }

  /** A number past the last column means that a separator within a cell has shifted the others. */
  private shapeFault(
    bytes: Uint8Array,
    start: number,
    cells: number,
    filled: number,
    isLast: boolean,
  ): SkipReason | null {
    const width = this.actions.length;
    if (filled > width) return this.cellsAt(bytes, start).slice(width).some(isNumber) ? 'tooWide' : null;
    return cells < width && (cells < this.needed || (isLast && cells === this.needed)) ? 'cutShort' : null;
  }

  /** Sets `time`, which is not returned since that would box it. */
  private readTime(): void {
    const { date, clock } = this.layout;
    if (!date) this.time = this.store.length;
    else if (date.style === 'text') this.time = Number.isNaN(this.dates.date) ? NaN : this.dates.time;
    else if (date.style === 'month') this.time = monthToDate(this.numbers[date.column].value);
    else {
      const { value } = this.numbers[date.column];
      const time = date.style === 'epoch' ? epochToInstant(value, date.largest) : serialToLocal(value);
      this.time = time > EARLIEST && time < LATEST && value !== 0 ? time : NaN;
    }
    if (clock?.style === 'text' || clock?.style === 'parts') this.time += this.clocks.time;
    else if (clock) this.time += clockToTime(this.numbers[clock.column].value, clock.style);
  }

  private storeDate(): void {
    const { dates, clocks, layout } = this;
    const style = layout.date?.style;
    const offset = style === 'epoch' ? 0 : layout.clock ? clocks.offset : dates.offset;
    this.store.setDate(style === 'text' ? dates.date : 0, offset, this.line);
    dates.changed = clocks.changed = false;
  }

  private keepRow(start: number, doneAt: (index: number) => number): SkipReason | null {
    const { store, valueReaders, layout, main } = this;
    this.readTime();
    if (Number.isNaN(this.time)) return 'time';
    this.timedRows++;
    this.bytesSinceTimedRow = 0;
    if (layout.symbolColumn) this.symbols.count();
    if (!this.symbols.keeps) return null;
    if (Number.isNaN(main.value)) return main.unreadable ? 'unreadable' : 'missing';
    if (main.value <= 0 && !this.signed) {
      if (main.value === 0 || layout.values.signs !== 'marks') return this.setAside(main.value);
      main.value = -main.value;
    }
    if (store.isFull()) store.grow(doneAt(start));
    if (this.dates.changed || this.clocks.changed) this.storeDate();
    const { columns } = store;
    const row = store.length++;
    columns[0][row] = this.time;
    for (let i = 0; i < valueReaders.length; i++) columns[i + 1][row] = valueReaders[i].value;
    return null;
  }

  private setAside(value: number): SkipReason {
    const { unsigned } = this;
    if (unsigned.count++ < UNSIGNED_KEPT) {
      unsigned.values.push(value);
      unsigned.rows.push(this.store.length);
    }
    return 'notPositive';
  }

  private countAtEnds(): void {
    const ends = this.skippedAtEnds;
    if (this.store.length === 0) ends.top++;
    ends.bottom = ends.keptBefore === this.store.length ? ends.bottom + 1 : 1;
    ends.keptBefore = this.store.length;
  }

  private cellsAt(bytes: Uint8Array, start: number): string[] {
    return splitLine(bytes, start, new CellSplitter(this.layout.dialect)).cells;
  }

  /** Blank rows, rules and the repeated headers of joined files are no rows of data, and so not skipped ones. */
  private skip(bytes: Uint8Array, start: number, reason: SkipReason): void {
    const { date, header } = this.layout;
    if (reason === 'missing') this.countAtEnds();
    if (date && reason !== 'time' && reason !== 'cutShort') return this.skipped.add(reason, this.line);
    const [cells, names] = [this.cellsAt(bytes, start), header].map((all) =>
      all.filter((cell) => /[\p{L}\d]/u.test(cell)),
    );
    if (cells.length === 0 || cells.join() === names.join()) return;
    if (cells.length === names.length && cells.every((cell) => names.includes(cell))) {
      throw new InputError(
        `Line ${this.line} of ${quote(this.file)} repeats the header with the columns in another order.`,
        'Import the two parts as separate files.',
      );
    }
    const isFooter = date && !cells.some((cell) => parseStamp(cell) ?? isNumber(cell));
    this.skipped.add(isFooter ? 'time' : reason, this.line);
  }
}
