import { InputError } from '../../../core/errors.ts';
import { ALL_ORDERS, resolveDate } from '../cells/dates.ts';
import { isMissing, isNumber, parseNumber } from '../cells/numbers.ts';
import { type Dialect, splitRows, type TextRow } from '../cells/split.ts';
import { parseStamp } from '../cells/stamps.ts';
import { headOf, type Stream } from '../files/chunks.ts';
import { decodeHead, detectEncoding } from '../files/encoding.ts';
import { refuseBinaryFormats, refuseOtherText } from '../files/signatures.ts';
import { LIMITS, lineTooLong, tooMany } from '../limits.ts';
import { quote } from '../notes.ts';
import type { ReadingOptions } from '../options.ts';
import { decimalMarks, type MarkChoice } from './decimal-marks.ts';
import { type Column, findColumn, type Outline, outlineOf } from './header.ts';
import { columnOf, DELIMITER_BYTES, detectDialect, filledWidth, shareOf, spread } from './sample.ts';
import { type ClockSpan, type DateSpan, findTimeColumns } from './time-columns.ts';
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
  symbolColumn: { index: number; named: boolean } | null;
  values: ValueColumns;
  markOf(column: number): MarkChoice;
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

function isNewestFirst(rows: TextRow[], date: DateSpan | undefined, clock: ClockSpan | null): boolean {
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

function findSymbolColumn(free: Column[], probe: TextRow[]): Layout['symbolColumn'] {
  const [named] = free
    .filter(
      ({ role, subject, index }) =>
        role === 'symbol' && !subject && shareOf(columnOf(probe, index), (cell) => !/^-?\d+[.,]\d+$/.test(cell)) > 0.9,
    )
    .sort((a, b) => a.rank - b.rank);
  // A company's name can change while its shares stay the same, so a name is only a guess.
  if (named) return { index: named.index, named: named.words.at(-1) !== 'name' };
  const isText = (cell: string) => !isNumber(cell) && !parseStamp(cell);
  const guess = free
    .slice(0, 40)
    .find(({ index, words }) => words.join('') === 'id' || shareOf(columnOf(probe, index), isText) > 0.9);
  return guess ? { index: guess.index, named: false } : null;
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

export function detectLayout(stream: Stream, options: ReadingOptions): Layout {
  const file = stream.name;
  const { encoding, text } = readHead(stream, options.encoding);
  const bytes = new TextEncoder().encode(`${text}\n`);
  const dialect = detectDialect(bytes, options.delimiter);
  const sample = splitRows(bytes, dialect, SAMPLE_ROWS, SAMPLE_CELLS);
  if (sample.some(({ cells }) => filledWidth(cells) > LIMITS.columns)) throw tooMany(file, 'columns');
  const outline = outlineOf(file, sample);
  const { columns, header, rows } = outline;
  const { dates, clock } = findTimeColumns(file, outline, options.timeColumn);

  const spans = clock ? [...dates, clock] : dates;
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
  const symbolColumn = findSymbolColumn(
    free.filter((column) => column !== chosen),
    probe,
  );
  const candidates = free.filter(({ index }) => {
    const cells = columnOf(probe, index);
    return index !== symbolColumn?.index && (shareOf(cells, isNumber) > 0.5 || cells.every(isMissing));
  });

  const detectedMark = decimalMarks(
    rows,
    candidates.map(({ index }) => index),
    dialect.delimiter,
  );
  const markOf = (column: number) =>
    options.decimalMark ? { mark: options.decimalMark, proven: true } : detectedMark(column);
  const oldestFirst = isNewestFirst(rows, dates[0], clock) ? [...rows].reverse() : rows;
  const values = findValueColumns({
    ...{ file, candidates, chosen, kind: options.kind },
    symbol: symbolColumn ? undefined : options.symbol,
    sample: ({ index }) => ({
      index,
      values: Float64Array.from(columnOf(oldestFirst, index), (cell) => parseNumber(cell, markOf(index).mark)),
    }),
  });
  const value = mainColumn(values);
  if (dialect.delimiter === DELIMITER_BYTES.comma && columns[0].named) refuseSplitNumbers(file, outline, value);

  // Tables side by side repeat the name of the date column, and each value belongs to the date on its left.
  const twins = dates.filter(({ column }) => columns[column].words.join() === columns[dates[0].column].words.join());
  const own = twins.filter(({ column }) => column < value.index && columns[column].named && !clock).at(-1);
  const firstLine = rows[0].line;
  return {
    ...{ encoding, dialect, columns, header, firstLine, clock, symbolColumn, values, markOf },
    date: own ?? dates[0] ?? null,
    rawLines: rawLinesOf(text, firstLine),
  };
}

export function mainColumn({ main, columns }: ValueColumns): Column {
  const column = columns[main];
  if (!column) throw new Error('The main value has no column.');
  return column;
}
