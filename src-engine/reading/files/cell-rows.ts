/** Formats that hold typed cells reach the scanner as tab-separated text, so that every format is judged alike. */
import { InputError, messageOf } from '../../core/errors.ts';
import type { StreamPiece } from './chunks.ts';

const ROWS_PER_PIECE = 2000;

export function cellText(value: unknown): string {
  if (typeof value === 'string')
    return /^"|[\t\r\n]/.test(value) ? `"${value.replace(/[\t\r\n]/g, ' ').replaceAll('"', '""')}"` : value;
  return ['number', 'bigint', 'boolean'].includes(typeof value) ? String(value) : '';
}

/** `rowAt` gives the cells of each of `count` rows. The pieces' shares of the stream run from `from` to `to`. */
export function* rowPieces(count: number, rowAt: (row: number) => unknown[], from = 0, to = 1): Iterable<StreamPiece> {
  const encoder = new TextEncoder();
  for (let start = 0; start < count; start += ROWS_PER_PIECE) {
    const end = Math.min(count, start + ROWS_PER_PIECE);
    let text = '';
    for (let row = start; row < end; row++) text += `${Array.from(rowAt(row), cellText).join('\t')}\n`;
    yield { bytes: encoder.encode(text), done: from + ((to - from) * end) / count };
  }
}

/** Runs a library's decoder, whose every failure on a file means that the file is not what it claims to be. */
export function decoding<Value>(name: string, format: string, decode: () => Value): Value {
  try {
    return decode();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const reason =
      error instanceof TypeError
        ? ''
        : ` (${messageOf(error)
            .replace(/\p{Cc}/gu, ' ')
            .slice(0, 120)})`;
    throw new InputError(`"${name}" is a damaged or incomplete ${format}${reason}.`, 'Download or export it again.');
  }
}
