import type { TableColumn } from './report.ts';

/** Makes the columns of a table that has a row for each of `rows`. */
export function columnsOver<Row>(rows: Row[]): {
  text(key: string, label: string, valueOf: (row: Row) => string): TableColumn;
  number(key: string, label: string, valueOf: (row: Row) => number, style?: Partial<TableColumn>): TableColumn;
} {
  return {
    text: (key, label, valueOf) => ({ key, label, values: rows.map(valueOf) }),
    number: (key, label, valueOf, style) => ({ key, label, ...style, values: Float64Array.from(rows, valueOf) }),
  };
}

export const AS_PERCENT = { format: 'percent' } as const;

export const AS_INTEGER = { format: 'integer' } as const;

export const AS_P_VALUE = { format: 'probability' } as const;

export const AS_RATIO = { decimals: 3 };
