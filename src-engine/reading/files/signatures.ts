import { InputError } from '../../core/errors.ts';

const EXPORT_IT = 'Export the table as CSV or .xlsx, and choose that file.';
const UNPACK_IT = 'Unpack it, and choose the file inside. Of archives, .gz and .zip are read.';

const BINARY_FORMATS: [RegExp, string, string][] = [
  [/^%PDF/, 'a PDF document', EXPORT_IT],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a)/, 'an image', EXPORT_IT],
  [/^SQLite format 3/, 'an SQLite database or a project', EXPORT_IT],
  [/^(ARROW1|\x89HDF)/, 'an Arrow or HDF5 file', EXPORT_IT],
  [/^(BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!|\(\xb5\/\xfd|[^]{257}ustar)/, 'an archive of another kind', UNPACK_IT],
];

const TEXT_FORMATS: [RegExp, string][] = [
  [/^\s*<(!doctype|html|head|body|table)\b/i, 'a web page'],
  [/^\s*<\?xml/i, 'an XML document'],
  [/^\{\\rtf/, 'a rich text document'],
];

function bytesAsText(head: Uint8Array): string {
  return String.fromCharCode(...head.subarray(0, 512));
}

export function containerOf(head: Uint8Array): 'gzip' | 'zip' | 'parquet' | 'xls' | null {
  const start = bytesAsText(head.subarray(0, 4));
  if (start === 'PAR1') return 'parquet';
  if (start === '\xd0\xcf\x11\xe0') return 'xls';
  if (head[0] === 0x1f && head[1] === 0x8b) return 'gzip';
  return head[0] === 0x50 && head[1] === 0x4b && head[2] < 8 && head[3] < 9 ? 'zip' : null;
}

export function refuseBinaryFormats(name: string, head: Uint8Array): void {
  const start = bytesAsText(head);
  const format = BINARY_FORMATS.find(([signature]) => signature.test(start));
  if (format) throw new InputError(`"${name}" is ${format[1]}, not a CSV file.`, format[2]);
}

/** Refuses decoded text that cannot be a delimited table. */
export function refuseOtherText(name: string, text: string): void {
  if (text.trim() === '') throw new InputError(`"${name}" is empty.`, 'Choose a file with rows of market data.');
  const start = text.slice(0, 4096).replace(/\0+$/, '');
  const controls = Array.from(start).filter((character) => character < ' ' && !/\s/.test(character)).length;
  if (start === '' || controls > 1 + start.length / 50) {
    throw new InputError(`"${name}" is a binary file, not a CSV or other text table.`, EXPORT_IT);
  }
  const format = TEXT_FORMATS.find(([signature]) => signature.test(start));
  if (format) throw new InputError(`"${name}" is ${format[1]}, not a CSV file.`, EXPORT_IT);
}
