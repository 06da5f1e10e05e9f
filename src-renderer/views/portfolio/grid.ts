/** The cells of the grid of positions. */
import type { Position } from '../../../src-engine/market/positions.ts';

export const GRID_COLUMNS = ['symbol', 'weight', 'quantity', 'value', 'currency'] as const;
export type GridColumn = (typeof GRID_COLUMNS)[number];
/** `type` is not shown. It keeps what a broker's file said of a line until its symbol is changed. */
export type GridRow = Record<GridColumn | 'type', string>;

const PASTED_HEADINGS: Record<GridColumn, RegExp> = {
  symbol: /^(symbol|ticker|asset|stock)s?\b/i,
  weight: /^(weight|allocation)/i,
  quantity: /^(quantity|qty|shares|units)\b/i,
  value: /^((current|market|mkt) )?(value|val|amount)\b/i,
  currency: /^(currency|ccy)$/i,
};

export const emptyRow = (): GridRow => ({ symbol: '', weight: '', quantity: '', value: '', currency: '', type: '' });
export const isEmpty = (row: GridRow): boolean => GRID_COLUMNS.every((column) => row[column].trim() === '');

export function rowOf({ symbol, weight, quantity, value, currency = '', type }: Position): GridRow {
  const text = (size: number | undefined) => (size === undefined ? '' : String(Number(size.toPrecision(13))));
  return { symbol, weight: text(weight), quantity: text(quantity), value: text(value), currency, type };
}

/** A new quantity outdates the value beside it, and the other way round. */
export function editCell(row: GridRow, column: GridColumn, text: string): void {
  const sizes: GridColumn[] = ['weight', 'quantity', 'value'];
  if (sizes.includes(column) && text.trim() !== '') for (const size of sizes) row[size] = '';
  if (column === 'symbol') row.type = '';
  row[column] = text;
}

/** Pastes a block from a spreadsheet at a cell, or under its own headings if it has them. */
export function pasteBlock(rows: GridRow[], text: string, first: number, column: GridColumn): void {
  const separator = ['\t', ';'].find((mark) => text.includes(mark)) ?? (column === 'symbol' ? ',' : '\t');
  const lines = text
    .split(/\r?\n/)
    .filter((line) => line.trim() !== '')
    .map((line) => line.split(separator).map((cell) => cell.trim()));
  const named = (lines[0] ?? []).map((heading) => GRID_COLUMNS.find((name) => PASTED_HEADINGS[name].test(heading)));
  const hasHeadings = named.includes('symbol');
  const columns = hasHeadings ? named : GRID_COLUMNS.slice(GRID_COLUMNS.indexOf(column));
  const inPercent = hasHeadings && /%|percent/i.test(lines[0][named.indexOf('weight')] ?? '');
  lines.slice(hasHeadings ? 1 : 0).forEach((cells, i) => {
    const row = (rows[first + i] ??= emptyRow());
    const pasted = columns.flatMap((name, at) => (name && cells[at] !== undefined ? { name, cell: cells[at] } : []));
    for (const { name, cell } of pasted) editCell(row, name, cell);
    for (const { name, cell } of pasted)
      row[name] = inPercent && name === 'weight' ? cell.replace(/(?<=\d)$/, '%') : cell;
  });
}

/** Headings first, as the reader of positions takes them. */
export function cellsOf(rows: GridRow[]): string[][] {
  const filled = rows.filter((row) => !isEmpty(row));
  return [
    [...GRID_COLUMNS, 'type'],
    ...filled.map((row) => [...GRID_COLUMNS.map((column) => row[column].trim()), row.type]),
  ];
}
