import { InputError } from '../../core/errors.ts';
import { isMissing, isNumber } from '../cells/numbers.ts';
import type { TextRow } from '../cells/split.ts';
import { parseStamp } from '../cells/stamps.ts';
import { listOf, quote } from '../notes.ts';
import { filledWidth, mostCommon, spread } from './sample.ts';
import { type Meaning, meaningOf } from './vocabulary.ts';

export interface Column extends Meaning {
  index: number;
  /** Unique, and "Column 3" where the file gives none. */
  name: string;
  named: boolean;
}

/** The head of a file, parted into what describes the data and the data. */
export interface Outline {
  columns: Column[];
  /** As written; empty without a header. */
  header: string[];
  rows: TextRow[];
}

const isValue = (cell: string) => isNumber(cell) || parseStamp(cell) !== null;
const isTimeName = (cell: string) => /^(date|time)$/.test(meaningOf(cell).role ?? '');

/** Data rows have numbers or times in the same columns as most rows have. */
function firstDataRow(rows: TextRow[]): number {
  const withValues = spread(rows, 60).filter(({ cells }) => cells.slice(0, 40).some(isValue));
  const width = mostCommon(withValues.map(({ cells }) => cells.length)) ?? 0;
  const probe = withValues.filter(({ cells }) => cells.length === width);
  const mostly = (test: (cell: string) => unknown) =>
    Array.from({ length: Math.min(width, 40) }, (_, column) => column).filter(
      (column) => probe.filter(({ cells }) => test(cells[column])).length > probe.length / 2,
    );
  const typed = mostly(isValue);
  const fits = ({ cells }: TextRow) => {
    const values = typed.filter((column) => isValue(cells[column] ?? '')).length;
    const texts = typed.filter((column) => !isMissing(cells[column] ?? '')).length - values;
    return (2 * cells.length > width || values > 1) && isValue(cells[typed[0]] ?? '') && texts <= values / 2;
  };
  const isHeader = (row?: TextRow) => row && !fits(row) && row.cells.filter((cell) => meaningOf(cell).role).length > 1;
  const first = rows.findIndex(fits);
  // A title can look like data, as a date on its own does, but then the header is still to come.
  const late =
    first < 0 || rows.slice(0, first).some(isHeader) ? -1 : rows.slice(first, first + 30).findIndex(isHeader);
  return late < 0
    ? first
    : Math.max(
        first,
        rows.findIndex((row, index) => index > first + late && fits(row)),
      );
}

function chooseHeader(above: TextRow[], width: number): TextRow | undefined {
  const merit = ({ cells }: TextRow) => {
    const words = cells.filter((cell) => /[\p{L}\d]/u.test(cell));
    const roles = new Set(words.map((cell) => meaningOf(cell).role).filter(Boolean));
    if (words.length === 0 || (2 * cells.length <= width && roles.size < 2)) return 0;
    if (words.length === 1 && width > 2) return 0;
    const valueShare = words.filter(isValue).length / words.length;
    const leadsWithTime = cells[0] === '' || isTimeName(cells[0]);
    return (
      1 +
      (valueShare < 0.5 ? roles.size : 0) +
      Number(leadsWithTime) / 4 +
      Math.min(words.length, width) / width +
      Number(cells.length === width) / 2
    );
  };
  const merits = above.map(merit);
  const best = Math.max(0, ...merits);
  return best > 0 ? above[merits.lastIndexOf(best)] : undefined;
}

/** Mends a header that has fewer or more cells than the rows because of row names or separators within cells. */
function align(header: string[], row: string[]): string[] {
  const names = header.map((name, index) => (index === 0 ? name.replace(/^#\s*/, '') : name));
  while (filledWidth(names) > row.length) {
    const first = names.findIndex(
      (name, index) => /^(adj|prev)\.?$/i.test(name) || (index === 0 && name === '' && header[0] === '#'),
    );
    if (first < 0) break;
    names.splice(first, 2, `${names[first]} ${names[first + 1]}`.trim());
  }
  const missing = filledWidth(row) - names.length;
  if (missing <= 0) return names;
  const blanks = Array<string>(missing).fill('');
  const isDate = (cell: string) => !Number.isNaN(parseStamp(cell)?.date ?? NaN);
  const timeName = names.findIndex(isTimeName);
  if (timeName > 0 && isDate(row[timeName])) return names;
  if (timeName !== 0) return isDate(row[0]) || (missing === 1 && !/[.,]/.test(row[0])) ? [...blanks, ...names] : names;
  if (!isDate(row[0]) && isDate(row[missing])) return [...blanks, ...names];
  const named = isTimeName(names[1] ?? '') ? 2 : 1;
  const timeGoesOn = !isNumber(row[named]) || /\p{L}/u.test(row.slice(0, 2).join('').replace(/[TZ]/g, ''));
  return timeGoesOn ? [...names.slice(0, named), ...blanks, ...names.slice(named)] : names;
}

/**
 * Where a header repeats its names, another header row tells whose each is. A merged cell covers those to its right.
 */
function subjectsOf(names: string[], others: TextRow[]): string[] {
  const repeated = (name: string, index: number) => name !== '' && names.indexOf(name) !== index;
  const distinct = (subjects: string[]) => new Set(names.map((name, index) => `${subjects[index]}\n${name}`)).size;
  if (!names.some(repeated)) return [];
  const candidates = others.map(({ cells }) => {
    let last = '';
    return names.map((_, index) => (last = cells[index] || last));
  });
  return candidates.reduce((best, subjects) => (distinct(subjects) > distinct(best) ? subjects : best), []);
}

function describeColumns(names: string[], subjects: string[], width: number): Column[] {
  const taken = new Set<string>();
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return Array.from({ length: width }, (_, index) => {
    const written = (names[index] ?? '').replace(/\s+/g, ' ');
    const subject = counts.get(names[index]) === 1 ? '' : (subjects[index] ?? '');
    let name = written ? `${subject} ${written}`.trim() : `Column ${index + 1}`;
    if (taken.has(name)) name = `${name} (${index + 1})`;
    taken.add(name);
    const meaning = meaningOf(written);
    return { ...meaning, subject: subject || meaning.subject.toUpperCase(), index, name, named: written !== '' };
  });
}

function noData(file: string, rows: TextRow[]): InputError {
  const hasHeader = rows.slice(-3).some(
    ({ cells }) =>
      cells
        .join(' ')
        .split(/[,;|\s]+/)
        .filter((cell) => meaningOf(cell).role).length > 1,
  );
  if (rows.length <= 1 || (hasHeader && rows.length < 8)) {
    const what = hasHeader ? 'has a header but no rows of data' : 'has no rows of data';
    return new InputError(`${quote(file)} ${what}.`, 'Export it again, for a period that holds data.');
  }
  return new InputError(
    `${quote(file)} is not a table of market data: it has no column of numbers. It starts ${quote(rows[0].cells.join(' '))}.`,
    'Choose a CSV or .xlsx file with dates and prices.',
  );
}

export function outlineOf(file: string, rows: TextRow[]): Outline {
  let first = firstDataRow(rows);
  if (first < 0) throw noData(file, rows);
  const usual = mostCommon(rows.slice(first).map(({ cells }) => cells.length)) ?? 1;
  const typical = rows.findLast(({ cells }) => cells.length === usual)?.cells ?? [];
  // A faulty row right under the header is still a row, to be counted as skipped.
  const isFaultyRow = ({ cells }: TextRow) =>
    cells.length === usual &&
    !cells.some(isTimeName) &&
    (isValue(cells[0]) || 2 * cells.filter(isValue).length >= usual);
  const above = rows.slice(Math.max(0, first - 30), first);
  const header = chooseHeader(above, Math.max(1, filledWidth(typical)));
  while (first > 0 && rows[first - 1] !== header && isFaultyRow(rows[first - 1])) first--;
  const names = header ? align(header.cells, typical) : [];
  const others = above.filter((row) => row !== header).reverse();
  const columns = describeColumns(names, subjectsOf(names, others), Math.max(usual, filledWidth(names)));
  // In a short file, a footer would count against the columns' kinds.
  const end = 1 + rows.findLastIndex(({ cells }) => cells.some(isValue));
  return { columns, header: header?.cells ?? [], rows: rows.slice(first, end) };
}

/** Names that differ in case and punctuation alone are the same. */
export function sameName(a: string, b: string): boolean {
  const key = (name: string) => name.toLowerCase().replace(/[^\p{L}\d]/gu, '');
  return key(a) === key(b);
}

/** By name, or else by number from 1. */
export function findColumn(columns: Column[], wanted: string, file: string): Column {
  const found =
    columns.find(({ name }) => name === wanted) ??
    columns.find(({ name }) => sameName(name, wanted)) ??
    columns[Number(wanted) - 1];
  if (found) return found;
  const names = listOf(
    columns.map(({ name }) => name),
    20,
  );
  throw new InputError(`${quote(file)} has no column ${quote(wanted)}.`, `Choose one of ${names}.`);
}
