import type { Table, TableColumn } from '../core/report.ts';
import { formatInstant } from '../core/wording/instants.ts';
import { formatFixed, formatNumber } from '../core/wording/numbers.ts';

/** A cell as it is shown on screen, in the terminal and in the report. */
export function formatCell(table: Table, column: TableColumn, row: number): string {
  const value = column.values[row];
  if (typeof value === 'string') return value;
  if (value === undefined || Number.isNaN(value)) return '';
  switch (column.format) {
    case 'date':
    case 'dateTime':
      return formatInstant(value, column.format, table.zone);
    case 'integer':
      return formatFixed(value);
    case 'percent':
      return `${formatFixed(value, column.decimals ?? 1)}%`;
    case 'probability':
      return value < 0.001 ? '< 0.001' : formatFixed(value, 3);
    default:
      return column.decimals === undefined ? formatNumber(value) : formatFixed(value, column.decimals);
  }
}

/** Such columns are set flush right. Text counts if it is all figures, such as "±0.006". */
export function holdsNumbers({ values, format }: TableColumn): boolean {
  if (Array.isArray(values)) return values.every((text) => /^([≠±<> ]*-?\d[\d.,]*%?)?$/.test(text));
  return format !== 'date' && format !== 'dateTime';
}

export function countRows(table: Table): number {
  return table.columns[0]?.values.length ?? 0;
}
