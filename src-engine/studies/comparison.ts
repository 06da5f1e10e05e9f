import { formatFixed } from '../core/wording/numbers.ts';
import type { Table } from '../core/report.ts';
import type { Cell, StudyTable } from './study.ts';

/** A right cell is this many standard errors from print about once in 370. */
export const TOLERANCE = 3;
export const DISAGREEMENT_MARK = '≠';

export interface JudgedCell extends Omit<Cell, 'printedError'> {
  panel: string;
  /** Null where nothing is printed. */
  agrees: boolean | null;
  /** The standard error of ours less print, from both Monte Carlo errors and the print's rounding. */
  differenceError: number;
}

/** `errorRatio` turns our standard error into that of the printed value: sqrt(our replications / the paper's). */
export function judgeCells({ title, decimals, cells }: StudyTable, errorRatio: number): JudgedCell[] {
  return cells.map(({ printedError, reason, ...cell }) => {
    const error = Math.hypot(cell.standardError, printedError ?? cell.standardError * errorRatio);
    const allowance = TOLERANCE * error + 0.5000001 * 10 ** -decimals;
    const agrees = Number.isNaN(cell.printed) ? null : Math.abs(cell.value - cell.printed) <= allowance;
    const differenceError = agrees === null ? NaN : Math.hypot(error, 10 ** -decimals / Math.sqrt(12));
    return { panel: title, ...cell, agrees, differenceError, ...(agrees === false && reason ? { reason } : {}) };
  });
}

/** The paper's layout, with each of its rows as up to four: ours, its Monte Carlo error, theory and print. */
export function comparisonTable(id: string, comparison: StudyTable, cells: JudgedCell[]): Table {
  const { title, caption, rowLabel, decimals } = comparison;
  const sources = [
    {
      name: 'Volscope',
      applies: (): boolean => true,
      text: (cell: JudgedCell) =>
        (cell.agrees === false ? `${DISAGREEMENT_MARK} ` : '') + formatFixed(cell.value, decimals),
    },
    {
      name: 'Monte Carlo error',
      applies: (cell: JudgedCell) => cell.standardError > 0,
      text: (cell: JudgedCell) => `±${formatFixed(cell.standardError, decimals)}`,
    },
    {
      name: 'Theory',
      applies: (cell: JudgedCell) => cell.theory !== undefined,
      text: (cell: JudgedCell) => formatFixed(cell.theory ?? NaN, decimals),
    },
    {
      name: 'Printed',
      applies: (cell: JudgedCell) => cell.agrees !== null,
      text: (cell: JudgedCell) => formatFixed(cell.printed, decimals),
    },
  ];
  const lines = [...new Set(cells.map((cell) => cell.row))].flatMap((row) =>
    sources
      .map((source) => ({ row, source, cells: cells.filter((cell) => cell.row === row && source.applies(cell)) }))
      .filter((line) => line.cells.length > 0),
  );
  const isOurs = (line: (typeof lines)[number]): boolean => line.source === sources[0];
  const valueColumns = [...new Set(cells.map((cell) => cell.column))].map((column) => ({
    key: column,
    label: column,
    values: lines.map((line) => {
      const cell = line.cells.find((candidate) => candidate.column === column);
      return cell ? line.source.text(cell) : '';
    }),
  }));
  return {
    kind: 'table',
    id,
    title,
    caption,
    columns: [
      { key: 'row', label: rowLabel, values: lines.map((line) => (isOurs(line) ? line.row : '')) },
      { key: 'source', label: 'Source', values: lines.map((line) => line.source.name) },
      ...valueColumns,
    ],
    marksFaults: true,
    markedRows: lines.flatMap((line, index) =>
      isOurs(line) && line.cells.some((cell) => cell.agrees === false) ? index : [],
    ),
  };
}

/** One row a cell, in full precision. */
export function cellTable(id: string, title: string, cells: JudgedCell[]): Table {
  const numbers = (pick: (cell: JudgedCell) => number): Float64Array => Float64Array.from(cells, pick);
  const verdict = ({ agrees }: JudgedCell): string => (agrees === null ? '' : agrees ? 'yes' : 'no');
  return {
    kind: 'table',
    id,
    title,
    columns: [
      { key: 'panel', label: 'Panel', values: cells.map((cell) => cell.panel) },
      { key: 'row', label: 'Row', values: cells.map((cell) => cell.row) },
      { key: 'column', label: 'Column', values: cells.map((cell) => cell.column) },
      { key: 'value', label: 'Volscope', values: numbers((cell) => cell.value) },
      { key: 'standard_error', label: 'Monte Carlo error', values: numbers((cell) => cell.standardError) },
      { key: 'printed', label: 'Printed', values: numbers((cell) => cell.printed) },
      { key: 'agrees', label: 'Agrees', values: cells.map(verdict) },
      { key: 'difference', label: 'Difference', values: numbers((cell) => cell.value - cell.printed) },
      { key: 'difference_error', label: 'Its error', values: numbers((cell) => cell.differenceError) },
      { key: 'theory', label: 'Theory', values: numbers((cell) => cell.theory ?? NaN) },
    ],
  };
}
