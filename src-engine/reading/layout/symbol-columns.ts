/** The column that tells the symbols of a long file apart. */
import { isMissing, isNumber } from '../cells/numbers.ts';
import type { TextRow } from '../cells/split.ts';
import { parseStamp } from '../cells/stamps.ts';
import type { Column } from './header.ts';
import { columnOf, shareOf, spread } from './sample.ts';

export interface SymbolColumn {
  index: number;
  /** Its name marks it as the symbol's. Otherwise it only might be. */
  named: boolean;
}

const MOST_GUESSES = 4;

/** Codes in digits stay the same over long runs of rows, or come round again and again. */
function holdsCodes(cells: string[]): boolean {
  if (cells.length < 4 || !cells.every((cell) => /^\d{1,12}(\.0)?$/.test(cell) || isMissing(cell))) return false;
  const changes = cells.filter((cell, row) => row > 0 && cell !== cells[row - 1]).length;
  const distinct = new Set(cells).size;
  if (changes < distinct) return distinct <= cells.length / 2 && cells.some((cell) => Number(cell) > 0);
  return (
    distinct <= cells.length / 2 &&
    cells.filter((cell, row) => cell === cells[row - distinct]).length > 0.4 * cells.length &&
    changes > 0.9 * cells.length - 1
  );
}

/** The likeliest first. A column of text or of codes names the symbols only if the scan finds repeated dates. */
export function findSymbolColumns(free: Column[], rows: TextRow[]): SymbolColumn[] {
  const probe = spread(rows, 20);
  const isNoDecimal = (cell: string): boolean => !/^-?\d+[.,]\d+$/.test(cell);
  const [named] = free
    .filter(
      ({ role, subject, index }) => role === 'symbol' && !subject && shareOf(columnOf(probe, index), isNoDecimal) > 0.9,
    )
    .sort((a, b) => a.rank - b.rank);
  // A company's name can change while its shares stay the same, so a name is only a guess.
  const first = named ? [{ index: named.index, named: named.words.at(-1) !== 'name' }] : [];
  const isText = (cell: string): boolean => !isNumber(cell) && !parseStamp(cell);
  const others = free.slice(0, 40).filter((column) => column !== named);
  const texts = others.filter(
    ({ index, words }) => words.join('') === 'id' || shareOf(columnOf(probe, index), isText) > 0.9,
  );
  const codes = others.filter(
    (column) =>
      !texts.includes(column) &&
      /^(|other|symbol)$/.test(column.role ?? '') &&
      holdsCodes(columnOf(rows, column.index)),
  );
  const guesses = [...texts, ...codes].slice(0, MOST_GUESSES).map(({ index }) => ({ index, named: false }));
  return [...first, ...guesses];
}
