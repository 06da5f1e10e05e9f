/** The cells of the grid of positions. */
import type { Position } from '../../../src-engine/market/positions.ts';

export const GRID_COLUMNS = ['symbol', 'weight', 'quantity', 'value', 'currency'] as const;
export type GridColumn = (typeof GRID_COLUMNS)[number];
/** `type` is not shown. It keeps what a broker's file said of a line until its symbol is changed. */
export type GridRow = Record<GridColumn | 'type', string>;

export const emptyRow = (): GridRow => ({ symbol: '', weight: '', quantity: '', value: '', currency: '', type: '' });
export const isEmpty = (row: GridRow): boolean => GRID_COLUMNS.every((column) => row[column].trim() === '');

export function rowOf({ symbol, weight, quantity, value, valueCurrency, currency = '', type }: Position): GridRow {
  const text = (size: number | undefined) => (size === undefined ? '' : String(Number(size.toPrecision(13))));
  const amount = valueCurrency && currency ? `${text(value)} ${valueCurrency}` : text(value);
  return {
    symbol,
    weight: text(weight),
    quantity: text(quantity),
    value: amount,
    currency: currency || (valueCurrency ?? ''),
    type,
  };
}

/** A new quantity outdates the value beside it, and the other way round. */
export function editCell(row: GridRow, column: GridColumn, text: string): void {
  const sizes: GridColumn[] = ['weight', 'quantity', 'value'];
  if (sizes.includes(column) && text.trim() !== '') for (const size of sizes) row[size] = '';
  if (column === 'symbol') row.type = '';
  row[column] = text;
}

/** Pastes a block without headings from a spreadsheet at a cell. */
export function pasteBlock(rows: GridRow[], text: string, first: number, column: GridColumn): void {
  const separator = ['\t', ';'].find((mark) => text.includes(mark)) ?? (column === 'symbol' ? ',' : '\t');
  const columns = GRID_COLUMNS.slice(GRID_COLUMNS.indexOf(column));
  const lines = text.split(/\r?\n/).filter((line) => line.trim() !== '');
  lines.forEach((line, i) => {
    const row = (rows[first + i] ??= emptyRow());
    const cells = line.split(separator, columns.length).map((cell) => cell.trim());
    cells.forEach((cell, at) => editCell(row, columns[at], cell));
    // Each edit clears the sizes beside it, but those that were pasted with it stay.
    cells.forEach((cell, at) => (row[columns[at]] = cell));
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
