import { InputError } from '../../core/errors.ts';
import { DAY } from '../../market/zone.ts';
import { ALL_ORDERS, resolveDate } from '../cells/dates.ts';
import { type DecimalMark, isMissing, isNumber, parseNumber } from '../cells/numbers.ts';
import { type ClockStyle, clockToTime, epochToInstant, runsByMonths } from '../cells/numeric-times.ts';
import type { TextRow } from '../cells/split.ts';
import { parseStamp } from '../cells/stamps.ts';
import { quote } from '../notes.ts';
import { countReversals } from '../rows.ts';
import { type Column, findColumn, type Outline } from './header.ts';
import { columnOf, shareOf, spread } from './sample.ts';

/** One cell of each row, or `width` neighbours that are read as one. */
export interface CellRange<Style> {
  column: number;
  width: number;
  style: Style;
  /** Of a time written as a number. */
  mark?: DecimalMark;
}

export interface DateSpan extends CellRange<'text' | 'epoch' | 'serial' | 'month'> {
  /** The largest epoch in the sample. */
  largest: number;
}

/** `parts` is hours, minutes and perhaps seconds in columns of their own, or with points between them. */
export type ClockSpan = CellRange<'text' | 'parts' | ClockStyle>;

interface Candidate {
  span: DateSpan;
  merit: number;
  hasClock: boolean;
}

const CLOCK_SUFFIX = /^([AaPp][Mm]|[+-]\d\d:?(00|30|45)|UTC|GMT|[ECMP][SD]T|CES?T)$/;
const DATE_LIKE = /\d[:/-]\d+[:/-]\d|^\d\d?:\d\d|^(19|20)\d{6}[ T_]\d|\b\d\d?\W+\p{L}+\W+(19|20)\d\d\b/u;
const MOST = 0.7;

const isClock = (cell: string) => Number.isNaN(parseStamp(cell)?.date ?? 0);
const isTimeName = ({ role }: Column) => role === 'date' || role === 'time';
const textsOf = (rows: TextRow[], column: number, width: number) =>
  rows.map(({ cells }) => cells.slice(column, column + width).join(' '));

/** Three digits after a comma may be a thousands group; any other number of them is a fraction. */
function markOf(cells: string[]): DecimalMark {
  return cells.some((cell) => /,(?!\d{3}\b)/.test(cell)) ? 'comma' : 'point';
}

function numbersOf(cells: string[]): number[] {
  const mark = markOf(cells);
  return cells.map((cell) => parseNumber(cell, mark)).filter((value) => !Number.isNaN(value));
}

/** Whether nearly all steps go one way, and some do. */
function isOrdered(values: number[]): boolean {
  const steps = values.filter((value, index) => Math.abs(value - values[index - 1]) > 0).length;
  return steps > 0 && countReversals(Float64Array.from(values)) <= 0.1 * steps;
}

function suffixWidth(probe: TextRow[], column: number): number {
  let width = 0;
  while (width < 2 && shareOf(columnOf(probe, column + width + 1), (cell) => CLOCK_SUFFIX.test(cell)) > MOST) width++;
  return width;
}

/** A date spread over cells, as year, month and day, or as "Jan 2" and "2020". */
function spreadDate(probe: TextRow[], { index, role }: Column): Candidate | null {
  const isWholeDate = (width: number) => (text: string) =>
    !/\d[.,:/-]\d/.test(text) &&
    (/\p{L}{3}/u.test(text) || role === 'year' || (width === 3 && /\b\d{4}\b/.test(text))) &&
    parseStamp(text)?.clockStart === text.length;
  const width = [3, 2].find(
    (count) =>
      shareOf(columnOf(probe, index + count - 1), (cell) => /^\d+$/.test(cell)) > MOST &&
      shareOf(textsOf(probe, index, count), isWholeDate(count)) > 0.9,
  );
  return width ? { span: { column: index, width, style: 'text', largest: 0 }, merit: 3.5, hasClock: false } : null;
}

function textDate(probe: TextRow[], column: Column, trusted: boolean): Candidate | null {
  const cells = columnOf(probe, column.index).filter((cell) => !isMissing(cell));
  const stamps = cells.flatMap((cell) => parseStamp(cell) ?? []).filter(({ date }) => !Number.isNaN(date));
  const digitsOnly = shareOf(cells, (cell) => /^\d+(\.0+)?$/.test(cell)) > MOST;
  if (stamps.length <= (digitsOnly ? 0.85 : trusted ? 0.3 : MOST) * cells.length) return null;
  const short = digitsOnly && shareOf(cells, (cell) => cell.length < 8) > MOST;
  if (digitsOnly && !trusted) {
    const ordered = ALL_ORDERS.some((order) => isOrdered(stamps.map(({ date }) => resolveDate(date, order))));
    if (column.role === 'volume' || (short && (!ordered || column.role !== null))) return null;
  }
  const hasClock = stamps.some(({ time }) => time !== 0);
  const width = 1 + (hasClock ? suffixWidth(probe, column.index) : 0);
  const span = { column: column.index, width, style: 'text' as const, largest: 0 };
  return { span, merit: short ? 1 : digitsOnly ? 2.6 : 3, hasClock };
}

function numericDate(probe: TextRow[], column: Column, trusted: boolean): Candidate | null {
  const cells = columnOf(probe, column.index);
  const values = numbersOf(cells);
  if (shareOf(cells, isNumber) < MOST || (!trusted && column.role !== null && column.named)) return null;
  const largest = Math.max(...values.map(Math.abs));
  const smallest = Math.min(...values);
  const span = { column: column.index, width: 1, largest, mark: markOf(cells) };
  if (
    smallest > (trusted ? 3000 : 20_000) &&
    largest < 66_000 &&
    (trusted || (column.index < 2 && isOrdered(values)))
  ) {
    const hasClock = values.some((value) => value % 1 !== 0);
    return { span: { ...span, style: 'serial' }, merit: 1.5, hasClock };
  }
  const instants = values.map((value) => epochToInstant(value, largest));
  const isRecent = Math.min(...instants) > Date.UTC(1980, 0) && (column.index === 0 || isOrdered(instants));
  const latest = Math.max(...instants.map(Math.abs));
  if (latest < Date.UTC(1973, 0) || latest > Date.UTC(2100, 0) || !(trusted || isRecent)) return null;
  const hasClock = instants.some((instant) => instant % DAY !== 0);
  // A trade number can look like epoch seconds, but hardly like milliseconds.
  return { span: { ...span, style: 'epoch' }, merit: largest < 1e11 ? 2 : 2.5, hasClock };
}

function dateCandidate(rows: TextRow[], column: Column, trusted: boolean): Candidate | null {
  const probe = spread(rows, 40);
  const hasSixDigits = shareOf(columnOf(probe, column.index), (cell) => /^\d{6}$/.test(cell)) > MOST;
  if (hasSixDigits && runsByMonths(numbersOf(columnOf(rows.slice(0, 60), column.index)))) {
    return { span: { column: column.index, width: 1, style: 'month', largest: 0 }, merit: 3, hasClock: false };
  }
  const numeric = numericDate(probe, column, trusted);
  if (numeric?.span.style === 'serial') return numeric;
  return spreadDate(probe, column) ?? textDate(probe, column, trusted) ?? numeric;
}

function clockStyleOf(cells: string[], column: Column): ClockStyle | undefined {
  const values = numbersOf(cells);
  const digits = Math.max(...cells.filter(isNumber).map((cell) => cell.split(/[.,]/)[0].length));
  if (values.length === 0) return undefined;
  if (values.every((value) => value < 1) && values.some((value) => value > 0)) return 'fraction';
  const styles: ClockStyle[] = digits <= 4 ? ['hhmm', 'seconds'] : ['hhmmss', 'seconds', 'hhmmssfff', 'milliseconds'];
  if (digits <= 2 && (column.role === 'hour' || values.length > 60)) styles.unshift('hh');
  return styles.find((style) => values.every((value) => !Number.isNaN(clockToTime(value, style))));
}

function clockAt({ columns, rows }: Outline, column: Column): ClockSpan | null {
  const { index, role } = column;
  const probe = spread(rows, 40);
  if (shareOf(columnOf(probe, index), isClock) > MOST) {
    return { column: index, width: 1 + suffixWidth(probe, index), style: 'text' };
  }
  const dotted = isTimeName(column) ? /^[0-2]?\d[.-][0-5]\d([.-][0-5]\d)?$/ : /^[0-2]?\d([.-][0-5]\d){2}$/;
  if (shareOf(columnOf(probe, index), (cell) => dotted.test(cell)) === 1)
    return { column: index, width: 1, style: 'parts' };
  if (role === 'hour' && /^min/.test(columns[index + 1]?.words[0] ?? '')) {
    return { column: index, width: /^sec/.test(columns[index + 2]?.words[0] ?? '') ? 3 : 2, style: 'parts' };
  }
  const cells = columnOf(rows, index);
  const style = clockStyleOf(cells, column);
  return style ? { column: index, width: 1, style, mark: markOf(cells) } : null;
}

/** A number is a time of day only where dates repeat and it runs through each date in order. */
function findClock(outline: Outline, date: DateSpan): ClockSpan | null {
  const { columns, rows } = outline;
  const next = date.column + date.width;
  const dates = textsOf(rows, date.column, date.width);
  const datesRepeat = new Set(dates).size < 0.7 * dates.length;
  const runsThroughDay = ({ index }: Column) => {
    const cells = columnOf(rows, index).filter((_, row) => dates[row] === dates[rows.length >> 1]);
    return shareOf(cells, (cell) => /^\d{1,9}$/.test(cell)) === 1 && isOrdered(numbersOf(cells));
  };
  const others = columns.slice(0, 100).filter(({ index }) => index < date.column || index >= next);
  for (const column of others.sort((a, b) => Math.abs(a.index - next) - Math.abs(b.index - next))) {
    const isNamed = isTimeName(column) || column.role === 'hour';
    if (!isNamed && column.index !== next && column.index !== date.column - 1) continue;
    const clock = clockAt(outline, column);
    if (clock?.style === 'text') return clock;
    if (clock && datesRepeat && (isNamed || (column.role === null && runsThroughDay(column)))) return clock;
  }
  return null;
}

function unreadableTimes(file: string, { rows }: Outline, { index, name }: Column): InputError {
  const { line, cells } = rows.find((row) => row.cells[index]) ?? rows[0];
  const text = cells[index] ?? '';
  const fault = isClock(text) ? 'is a time of day, and no column holds the date' : 'is not a date';
  return new InputError(
    `In ${quote(file)}, ${quote(text)} on line ${line} of the column ${quote(name)} ${fault}.`,
    'Export dates as 2024-01-31, choose another time column, or set it to "none" to read the rows as successive days.',
  );
}

export interface TimeColumns {
  /** The date in use first, then any others: side-by-side tables have one each. */
  dates: DateSpan[];
  clock: ClockSpan | null;
  /** The rows have times of day, in either. */
  timed: boolean;
}

const UNDATED: TimeColumns = { dates: [], clock: null, timed: false };

function withClock(outline: Outline, candidates: Candidate[]): TimeColumns {
  const [{ span, hasClock }] = candidates;
  const clock = hasClock ? null : findClock(outline, span);
  return { dates: candidates.map((candidate) => candidate.span), clock, timed: hasClock || clock !== null };
}

function chosenTimeColumns(file: string, outline: Outline, chosen: string): TimeColumns {
  const { columns, rows } = outline;
  const names = columns.some(({ name }) => name === chosen) ? [chosen] : chosen.split('+');
  const [first, second] = names.map((name) => findColumn(columns, name.trim(), file));
  const date = dateCandidate(rows, first, true);
  if (!date) throw unreadableTimes(file, outline, first);
  if (!second) return withClock(outline, [date]);
  const clock = clockAt(outline, second);
  if (!clock) throw new InputError(`The column ${quote(second.name)} holds no times of day.`, 'Choose another.');
  return { dates: [date.span], clock, timed: true };
}

export function findTimeColumns(file: string, outline: Outline, chosen: string | undefined): TimeColumns {
  if (chosen?.toLowerCase() === 'none') return UNDATED;
  if (chosen) return chosenTimeColumns(file, outline, chosen);
  const probe = spread(outline.rows, 40);
  const columns = outline.columns.filter((column) => column.index < 40 || isTimeName(column));
  const candidates = columns.flatMap((column) => {
    const candidate = dateCandidate(outline.rows, column, isTimeName(column));
    if (!candidate) return [];
    const named = isTimeName(column) ? (column.subject ? 1 : 2) - (column.role === 'time' ? 0.2 : 0) : 0;
    return { ...candidate, merit: candidate.merit + named + (candidate.hasClock ? 1.5 : 0) };
  });
  // Beside a real date, unnamed numbers that could be serials or dates of six digits are prices.
  const sure = candidates.filter(
    ({ span, merit }) => isTimeName(outline.columns[span.column]) || (span.style !== 'serial' && merit >= 2),
  );
  const likely = sure.length > 0 ? sure : candidates;
  if (likely.length > 0)
    return withClock(
      outline,
      likely.sort((a, b) => b.merit - a.merit),
    );
  // Dates that cannot be read must not pass for a file without dates.
  const suspect = columns.find((column) => {
    const cells = columnOf(probe, column.index);
    if (column.role === 'date' && !column.subject && cells.every(isMissing)) return true;
    const isCode = (cell: string) =>
      /\d/.test(cell) && (!isNumber(cell) || (column.role === 'date' && /^\d{8}/.test(cell)));
    return shareOf(cells, isTimeName(column) ? isCode : (cell) => DATE_LIKE.test(cell)) > MOST;
  });
  if (suspect) throw unreadableTimes(file, outline, suspect);
  return UNDATED;
}
