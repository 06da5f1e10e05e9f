import { InputError } from '../../core/errors.ts';
import { ALL_ORDERS, resolveDate } from '../cells/dates.ts';
import { isMissing, isNumber, parseNumber } from '../cells/numbers.ts';
import { type Dialect, splitRows, type TextRow } from '../cells/split.ts';
import { parseStamp } from '../cells/stamps.ts';
import { headOf, type Stream } from '../files/chunks.ts';
import { decodeHead, detectEncoding } from '../files/encoding.ts';
import { refuseBinaryFormats, refuseOtherText } from '../files/signatures.ts';
import { LIMITS, lineTooLong, tooMany } from '../limits.ts';
import { quote } from '../notes.ts';
import { looksLikeCode } from '../../market/quality/missing-codes.ts';
import type { ReadingOptions } from '../../market/reading-options.ts';
import { decimalMarks, type MarkChoice } from './decimal-marks.ts';
import { type Column, findColumn, type Outline, outlineOf, sameName } from './header.ts';
import { columnOf, DELIMITER_BYTES, detectDialect, filledWidth, shareOf, spread } from './sample.ts';
import { findSymbolColumns, type SymbolColumn } from './symbol-columns.ts';
import { type ClockSpan, type DateSpan, findTimeColumns, type TimeColumns } from './time-columns.ts';
import { findValueColumns, type ValueColumns } from './value-columns.ts';

const SAMPLE_ROWS = 600;
const SAMPLE_CELLS = 200_000;
const RAW_LINES = 12;

/** How to read a table, as its head suggests. The scan checks it on every row. */
export interface Layout {
  encoding: string;
  dialect: Dialect;
  columns: Column[];
  header: string[];
  firstLine: number;
  date: DateSpan | null;
  clock: ClockSpan | null;
  /** A column that its name marks as the symbol's, or else one that might be. */
  symbolColumn: SymbolColumn | null;
  /** Those to try if that one leaves several rows to a date. */
  otherSymbolColumns: SymbolColumn[];
  /** The value column's cells end in a percent sign. */
  hasPercentSigns: boolean;
  values: ValueColumns;
  /** By the index of each value column. */
  marks: Record<number, MarkChoice>;
  rawLines: { line: number; text: string }[];
}

/** Whole lines from the top of a stream. */
function readHead(stream: Stream, chosenEncoding: string | undefined): { encoding: string; text: string } {
  const head = headOf(stream.chunks(), 2 * LIMITS.lineBytes);
  refuseBinaryFormats(stream.name, head);
  const encoding = chosenEncoding ?? detectEncoding(head);
  const text = decodeHead(head, encoding);
  refuseOtherText(stream.name, text);
  if (head.length < 2 * LIMITS.lineBytes) return { encoding, text };
  const end = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r'));
  if (end < text.length / 2) throw lineTooLong(stream.name, text.split(/\r\n?|\n/).length);
  return { encoding, text: text.slice(0, end) };
}

function isNewestFirst(rows: TextRow[], { dates: [date], clock }: TimeColumns): boolean {
  if (!date) return false;
  const keysOf = ({ cells }: TextRow) => {
    const text = cells.slice(date.column, date.column + date.width).join(' ');
    const stamp = date.style === 'text' ? parseStamp(text) : null;
    const time = clock?.style === 'text' ? (parseStamp(cells[clock.column] ?? '')?.time ?? 0) : 0;
    return ALL_ORDERS.map((order) => (stamp ? resolveDate(stamp.date, order) + stamp.time + time : parseFloat(text)));
  };
  const keys = rows.slice(0, 30).map(keysOf);
  const steps = keys
    .slice(1)
    .flatMap((key, row) => key.map((value, order) => Math.sign(value - keys[row][order]) || 0));
  return steps.reduce((total, step) => total + step, 0) < 0;
}

/** Commas that separate both columns and digits leave rows with more cells than the header has names. */
function refuseSplitNumbers(file: string, { header, rows }: Outline, value: Column): void {
  const isSplit = ({ cells }: TextRow) =>
    filledWidth(cells) > header.length &&
    /^\D?\d+$/.test(cells[value.index]) &&
    /^\d+(\.\d+)?$/.test(cells[value.index + 1]);
  const split = header.length > 0 && value.index < header.length ? rows.filter(isSplit) : [];
  if (split.length <= rows.length / 2) return;
  throw new InputError(
    `Line ${split[0].line} of ${quote(file)} has more cells than the header: its numbers seem to hold commas without being quoted.`,
    'Export it with quotes or semicolons, or with decimal points and no thousands marks.',
  );
}

function rawLinesOf(text: string, firstLine: number): Layout['rawLines'] {
  const lines = text.split(/\r\r\n|\r\n?|\n/, firstLine + RAW_LINES - 1);
  return lines
    .map((line, index) => ({ line: index + 1, text: line.slice(0, 400) }))
    .filter(({ line, text }) => (line < RAW_LINES || line >= firstLine - 3) && text !== '');
}

function refuseSideways(file: string, rows: TextRow[]): void {
  const isDate = (cell: string) => !isNumber(cell) && parseStamp(cell) !== null;
  const row = rows.slice(0, 10).find(({ cells }) => cells.length > 8 && shareOf(cells.slice(0, 40), isDate) > 0.7);
  if (!row) return;
  throw new InputError(
    `The dates of ${quote(file)} run across line ${row.line}.`,
    'Transpose the table, so that each date has a row.',
  );
}

/** Gives the roles of the columns that hold no times. */
function findValues(
  file: string,
  outline: Outline,
  times: TimeColumns,
  delimiter: number,
  options: ReadingOptions,
): Pick<Layout, 'symbolColumn' | 'otherSymbolColumns' | 'hasPercentSigns' | 'values' | 'marks'> {
  const { columns, rows } = outline;
  const { symbol, decimalMark, kind } = options;
  const spans = times.clock ? [...times.dates, times.clock] : times.dates;
  const free = columns.filter(
    ({ index }) => !spans.some(({ column, width }) => index >= column && index < column + width),
  );
  const chosen = options.column ? findColumn(columns, options.column, file) : undefined;
  if (chosen && !free.includes(chosen)) {
    throw new InputError(
      `The column ${quote(chosen.name)} of ${quote(file)} holds times.`,
      'Choose a column of prices.',
    );
  }
  const probe = spread(rows, 20);
  const namesColumn = symbol && free.some(({ name, subject }) => sameName(name, symbol) || sameName(subject, symbol));
  const numeric = free.filter(({ index }) => {
    const cells = columnOf(probe, index);
    return shareOf(cells, isNumber) > 0.5 || cells.every(isMissing);
  });
  // Codes stand before the values. After them, such a column is a volume or a price that does not move.
  const guesses = namesColumn
    ? []
    : findSymbolColumns(
        free.filter((column) => column !== chosen),
        rows,
      );
  const firstValue = numeric.find(({ index }) => !guesses.some((guess) => guess.index === index))?.index ?? -1;
  const isCertain = ({ index, named }: SymbolColumn) => named || columns[index].words.join('') === 'id';
  const candidates = numeric.filter(
    ({ index }) => !guesses.some((guess) => guess.index === index && (isCertain(guess) || index < firstValue)),
  );
  const detectedMark = decimalMarks(
    rows,
    candidates.map(({ index }) => index),
    delimiter,
  );
  const markOf = (column: number) => (decimalMark ? { mark: decimalMark, proven: true } : detectedMark(column));
  const oldestFirst = isNewestFirst(rows, times) ? [...rows].reverse() : rows;
  const values = findValueColumns({
    file,
    candidates,
    chosen,
    kind,
    intraday: times.timed,
    symbol: guesses.length > 0 ? undefined : symbol,
    changes: options.changes,
    sample: ({ index }) => ({
      index,
      values: Float64Array.from(columnOf(oldestFirst, index), (cell) => parseNumber(cell, markOf(index).mark)).map(
        (value) => (value < 0 && looksLikeCode(value) ? NaN : value),
      ),
    }),
  });
  const marks = Object.values(values.columns).flatMap((column) =>
    column ? [[column.index, markOf(column.index)]] : [],
  );
  const isRead = ({ index }: SymbolColumn) => Object.values(values.columns).some((column) => column?.index === index);
  const [symbolColumn = null, ...otherSymbolColumns] = guesses.filter((guess) => !isRead(guess));
  const hasPercentSigns = shareOf(columnOf(probe, mainColumn(values).index), (cell) => cell.endsWith('%')) > 0.5;
  return { symbolColumn, otherSymbolColumns, hasPercentSigns, values, marks: Object.fromEntries(marks) };
}

/** Tables side by side repeat the name of the date column, and each value belongs to the date on its left. */
function dateOfValue({ columns }: Outline, { dates, clock }: TimeColumns, value: Column): DateSpan | null {
  const nameOf = ({ column }: DateSpan) => columns[column].words.join();
  const twins = dates.filter((date) => !clock && nameOf(date) !== '' && nameOf(date) === nameOf(dates[0]));
  return twins.findLast(({ column }) => column < value.index) ?? dates.at(0) ?? null;
}

export function detectLayout(stream: Stream, options: ReadingOptions): Layout {
  const file = stream.name;
  const { encoding, text } = readHead(stream, options.encoding);
  const bytes = new TextEncoder().encode(`${text}\n`);
  const dialect = detectDialect(bytes, options.delimiter);
  const sample = splitRows(bytes, dialect, SAMPLE_ROWS, SAMPLE_CELLS);
  if (sample.some(({ cells }) => filledWidth(cells) > LIMITS.columns)) throw tooMany(file, 'columns');
  refuseSideways(file, sample);
  const outline = outlineOf(file, sample);
  const { columns, header, rows } = outline;
  const times = findTimeColumns(file, outline, options.timeColumn);
  const roles = findValues(file, outline, times, dialect.delimiter, options);
  const value = mainColumn(roles.values);
  if (dialect.delimiter === DELIMITER_BYTES.comma && columns[0].named) refuseSplitNumbers(file, outline, value);
  const firstLine = rows[0].line;
  return {
    encoding,
    dialect,
    columns,
    header,
    firstLine,
    rawLines: rawLinesOf(text, firstLine),
    date: dateOfValue(outline, times, value),
    clock: times.clock,
    ...roles,
  };
}

export function mainColumn({ main, columns }: ValueColumns): Column {
  const column = columns[main];
  if (!column) throw new Error('The main value has no column.');
  return column;
}
