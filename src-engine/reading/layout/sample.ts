import { isMissing, isNumber } from '../cells/numbers.ts';
import { type Dialect, SPACE, splitRows, type TextRow } from '../cells/split.ts';
import { parseStamp } from '../cells/stamps.ts';
import type { ReadingOptions } from '../../market/reading-options.ts';

export const DELIMITER_BYTES = { semicolon: 59, tab: 9, bar: 124, comma: 44, space: SPACE };

/** The share of the cells, missing ones aside, that pass the test; 0 if all are missing. */
export function shareOf(cells: string[], test: (cell: string) => boolean): number {
  const present = cells.filter((cell) => !isMissing(cell));
  return present.filter(test).length / Math.max(1, present.length);
}

export function columnOf(rows: TextRow[], column: number): string[] {
  return rows.map(({ cells }) => cells[column] ?? '');
}

/** The number of cells up to the last that is not empty. */
export function filledWidth(cells: string[]): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

/** Of equally common values, the one that got there last. */
export function mostCommon<Value>(values: Iterable<Value>): Value | undefined {
  const counts = new Map<Value, number>();
  let best: Value | undefined;
  let most = 0;
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count >= most) [best, most] = [value, count];
  }
  return best;
}

/** At most `count` items, evenly spaced. */
export function spread<Item>(items: Item[], count: number): Item[] {
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, i) => items[Math.floor((i * items.length) / count)]);
}

const sizeOf = (cells: string[]) => cells.join('').length;

/** The characters of a row that lie in numbers and times. A wrong separator leaves cells that are neither. */
function typedSize(cells: string[]): number {
  const typed = cells.filter((cell) => isNumber(cell) || (cells.length > 1 && parseStamp(cell)));
  return typed.length > 0 ? sizeOf(typed) + sizeOf(cells.filter(isMissing)) : 0;
}

function fitOf(bytes: Uint8Array, dialect: Dialect): number {
  const rows = splitRows(bytes, dialect, 160, 20_000);
  const start = Math.max(Math.floor(rows.length / 3), Math.floor(0.8 * rows.length) - 16);
  const probe = rows.slice(start, start + 16).map(({ cells }) => cells.slice(0, 40));
  const width = mostCommon(probe.map(({ length }) => length)) ?? 1;
  const typed = probe.reduce((total, cells) => total + typedSize(cells), 0) / Math.max(1, sizeOf(probe.flat()));
  if (width > 1) return typed * (dialect.delimiter === SPACE ? 0.9 : 1) * (dialect.quoted ? 1 : 0.8);
  // One column of decimal commas looks like two columns, unless the header or a date before the comma tells.
  const hasSecondColumn = /^\d{5,},|^(?![-+\d]).*,/.test(rows[0]?.cells[0] ?? '');
  return typed * (hasSecondColumn ? 0.5 : 1);
}

/** `bytes` is the head of a file, and ends with a line feed. */
export function detectDialect(bytes: Uint8Array, chosen: ReadingOptions['delimiter']): Dialect {
  const delimiters = chosen ? [DELIMITER_BYTES[chosen]] : Object.values(DELIMITER_BYTES);
  const present = delimiters.filter((delimiter, index) => index === 0 || bytes.includes(delimiter));
  const quotings = bytes.includes(34) ? [true, false] : [true];
  const dialects = quotings.flatMap((quoted) => present.map((delimiter) => ({ delimiter, quoted })));
  const fits = dialects.map((dialect) => fitOf(bytes, dialect));
  return dialects[fits.indexOf(Math.max(...fits))];
}
