import { type DecimalMark, parseNumber } from '../cells/numbers.ts';
import type { TextRow } from '../cells/split.ts';
import { columnOf, DELIMITER_BYTES, spread } from './sample.ts';

export interface MarkChoice {
  mark: DecimalMark;
  /** The column's own cells settle it. Otherwise rows beyond the sample may yet overturn it. */
  proven: boolean;
  /** A cell that reads differently under the other mark, where nothing in the table tells which is right. */
  doubtful?: string;
}

/** Cells that are numbers with a decimal point only, less those that are with a decimal comma only. */
function leadOfPoint(cells: string[]): number {
  const reads = (cell: string, mark: DecimalMark) => Number(!Number.isNaN(parseNumber(cell, mark)));
  return cells.reduce(
    (lead, cell) => (/[.,]/.test(cell) ? lead + reads(cell, 'point') - reads(cell, 'comma') : lead),
    0,
  );
}

/** Under the wrong mark, 998 followed by 1.002 is a thousandfold jump. */
function countJumps(cells: string[], mark: DecimalMark): number {
  const sizes = cells.map((cell) => Math.abs(parseNumber(cell, mark))).filter((size) => size > 0);
  return sizes.filter((size, row) => Math.abs(Math.log10(size / sizes[row - 1])) > 2).length;
}

/** Gives the decimal mark of any of `columns`: by its own cells, else by its continuity, else by the other columns. */
export function decimalMarks(rows: TextRow[], columns: number[], delimiter: number): (column: number) => MarkChoice {
  const probe = spread(rows, 40);
  const tableLead = columns.slice(0, 60).reduce((lead, column) => lead + leadOfPoint(columnOf(probe, column)), 0);
  const markOf = (lead: number): DecimalMark => (lead < 0 ? 'comma' : 'point');
  const choose = (column: number): MarkChoice => {
    const cells = columnOf(rows, column);
    const lead = leadOfPoint(columnOf(probe, column)) || leadOfPoint(cells);
    if (lead !== 0) return { mark: markOf(lead), proven: true };
    const marked = cells.find((cell) => /\d[.,]\d/.test(cell));
    const hint = (marked ? countJumps(cells, 'comma') - countJumps(cells, 'point') : 0) || tableLead;
    if (hint !== 0 || !marked) return { mark: markOf(hint), proven: false };
    const isDecimalComma = marked.includes(',') && delimiter === DELIMITER_BYTES.semicolon;
    return { mark: isDecimalComma ? 'comma' : 'point', proven: false, doubtful: marked };
  };
  const chosen = new Map<number, MarkChoice>();
  return (column) => {
    const choice = chosen.get(column) ?? choose(column);
    chosen.set(column, choice);
    return choice;
  };
}
