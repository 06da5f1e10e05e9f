import { createRequire } from 'node:module';
import type * as SheetJs from '@e965/xlsx';
import { InputError } from '../../src-engine/core/errors.ts';
import type { Table } from '../../src-engine/core/report.ts';
import { countRows, formatCell } from '../../src-engine/presentation/cells.ts';
import { csvLines } from '../../src-engine/presentation/csv.ts';

const MOST_SHEET_ROWS = 1_048_575;
const LONGEST_CELL = 32_767;

/** Text is stored as text, so nothing in it can run as a formula. */
function workbookOf(table: Table): Uint8Array {
  if (countRows(table) > MOST_SHEET_ROWS)
    throw new InputError('The table has more rows than a sheet can hold.', 'Write it as CSV.');
  const { utils, write } = createRequire(import.meta.url)('@e965/xlsx') as typeof SheetJs;
  const rows = Array.from({ length: countRows(table) }, (_, row) =>
    table.columns.map((column) => {
      const value = column.format?.startsWith('date') ? formatCell(table, column, row) : column.values[row];
      return typeof value === 'string' ? value.slice(0, LONGEST_CELL) || null : Number.isFinite(value) ? value : null;
    }),
  );
  const sheet = utils.aoa_to_sheet([table.columns.map(({ key }) => key), ...rows]);
  sheet['!cols'] = table.columns.map(({ key }) => ({ wch: Math.max(11, key.length + 1) }));
  return write(utils.book_new(sheet, 'Volscope'), {
    type: 'buffer',
    bookType: 'xlsx',
    compression: true,
  }) as Uint8Array;
}

/** A table as the content of a file: a workbook if its name ends in .xlsx, and else CSV. */
export function tableFile(table: Table, name: string): Iterable<string | Uint8Array> {
  return name.toLowerCase().endsWith('.xlsx') ? [workbookOf(table)] : csvLines(table);
}
