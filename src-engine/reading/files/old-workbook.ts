import type { CellObject, WorkBook } from '@e965/xlsx';
import { InputError, messageOf } from '../../core/errors.ts';
import type { ByteSource } from '../../market/series.ts';
import { LIMITS, tooLarge } from '../limits.ts';
import { decoding, rowPieces } from './cell-rows.ts';
import type { Stream } from './chunks.ts';
import { DAYS_FROM_1900_TO_1904, isTimeFormat, serialText } from './workbook.ts';

const SECTOR_BYTES = 512;

function parse(source: ByteSource): WorkBook {
  const { name, size, parseOldWorkbook } = source;
  if (!parseOldWorkbook)
    throw new InputError(`"${name}" is an .xls workbook, which cannot be read here.`, 'Save it as .xlsx.');
  if (size > LIMITS.heldBytes) throw tooLarge(name, 'holds', LIMITS.heldBytes);
  return decoding(name, '.xls workbook', () => {
    // The library reads what there is of a file that was cut short, which would lose the newest rows in silence.
    if (size % SECTOR_BYTES !== 0) throw new Error('it is cut short');
    try {
      return parseOldWorkbook(source.read(0, size));
    } catch (error) {
      if (!/password|encrypt/i.test(messageOf(error))) throw error;
      throw new InputError(`"${name}" is protected by a password.`, 'Save it without one.');
    }
  });
}

function valueOf(cell: CellObject | undefined, serialShift: number): unknown {
  if (cell?.t === 'e') return '#N/A';
  const isTime = typeof cell?.v === 'number' && cell.v >= 0 && cell.v < 2e6 && isTimeFormat(String(cell.z ?? ''));
  return isTime ? serialText(Number(cell.v), serialShift) : cell?.v;
}

/** The sheets of an Excel 97 to 2003 workbook by name, the visible ones first. Line numbers are the sheet's own. */
export function oldSheetsOf(source: ByteSource): Map<string, Stream> {
  const { SheetNames: names, Sheets: sheets, Workbook: settings } = parse(source);
  const serialShift = settings?.WBProps?.date1904 ? DAYS_FROM_1900_TO_1904 : 0;
  const isHidden = (sheet: string): number => Number(!!settings?.Sheets?.[names.indexOf(sheet)]?.Hidden);
  const streamOf = (sheet: string): Stream => {
    const rows: (CellObject[] | undefined)[] = sheets[sheet]?.['!data'] ?? [];
    const rowAt = (row: number): unknown[] => Array.from(rows[row] ?? [], (cell) => valueOf(cell, serialShift));
    return { name: source.name, chunks: () => rowPieces(rows.length, rowAt) };
  };
  if (names.length === 0)
    throw new InputError(`"${source.name}" has no sheets.`, 'Choose a workbook with market data.');
  return new Map([...names].sort((a, b) => isHidden(a) - isHidden(b)).map((sheet) => [sheet, streamOf(sheet)]));
}
