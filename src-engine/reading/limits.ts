import { InputError } from '../core/errors.ts';
import { formatFixed } from '../core/wording/numbers.ts';

const GIGABYTE = 2 ** 30;

export const LIMITS = {
  /** Of one file, on disk and unpacked. */
  bytes: 4 * GIGABYTE,
  /** Of what has to be held whole: an archive within an archive, or a workbook's shared texts. */
  heldBytes: 2 ** 28,
  lineBytes: 2 ** 18,
  columns: 10_000,
  rows: 30_000_000,
  symbols: 100_000,
  /** Lines that hold no row. A spreadsheet can leave a million of them after its data. */
  idleLines: 2_000_000,
  /** Of such lines, one after another. */
  idleBytes: 2 ** 27,
};

const SPLIT_IT = 'Export a shorter period, fewer symbols or coarser bars.';

export function tooLarge(name: string, state: 'holds' | 'unpacks to', limit = LIMITS.bytes): InputError {
  const size = limit >= GIGABYTE ? `${limit / GIGABYTE} GB` : `${limit / 2 ** 20} MB`;
  return new InputError(`"${name}" ${state} more than ${size}, which is the limit.`, SPLIT_IT);
}

export function tooMany(name: string, what: 'columns' | 'rows' | 'symbols'): InputError {
  return new InputError(`"${name}" has more than ${formatFixed(LIMITS[what])} ${what}, which is the limit.`, SPLIT_IT);
}

export function lineTooLong(name: string, line: number): InputError {
  return new InputError(
    `Line ${formatFixed(line)} of "${name}" is longer than ${LIMITS.lineBytes / 1024} KB, which is the limit.`,
    'Check that it is a table with one row a line.',
  );
}

export function mostlyBlank(name: string, lines: number): InputError {
  return new InputError(
    `Nearly all of the first ${formatFixed(lines)} lines of "${name}" are blank or hold no row of data.`,
    'Check that it is the right file, or take those lines out.',
  );
}
