import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type * as SheetJs from '@e965/xlsx';
import { InputError } from '../../src-engine/core/errors.ts';
import type { ByteSource } from '../../src-engine/market/series.ts';
import { explainFileError } from '../project/file-errors.ts';

function readRange(path: string, offset: number, length: number): Uint8Array {
  const bytes = Buffer.allocUnsafeSlow(length);
  const descriptor = openSync(path, 'r');
  try {
    let filled = 0;
    while (filled < length) {
      const count = readSync(descriptor, bytes, filled, length - filled, offset + filled);
      if (count === 0) break;
      filled += count;
    }
    return new Uint8Array(bytes.buffer, 0, filled);
  } finally {
    closeSync(descriptor);
  }
}

function parseOldWorkbook(bytes: Uint8Array): SheetJs.WorkBook {
  const { read } = createRequire(import.meta.url)('@e965/xlsx') as typeof SheetJs;
  return read(bytes, {
    type: 'array',
    dense: true,
    cellNF: true,
    cellText: false,
    cellFormula: false,
    cellHTML: false,
  });
}

/** Lends a file to the engine. It is opened for each read, so there is nothing to close. */
export function fileSource(path: string): ByteSource {
  const explained = <Value>(action: () => Value): Value => {
    try {
      return action();
    } catch (error) {
      throw explainFileError(error, path);
    }
  };
  const status = explained(() => statSync(path));
  if (!status.isFile()) {
    const what = status.isDirectory() ? 'a folder' : 'a pipe or a device';
    throw new InputError(`"${path}" is ${what}, not a file.`, 'Choose a data file on disk.');
  }
  const { size } = status;
  return {
    name: basename(path),
    size,
    read: (offset, length) => explained(() => readRange(path, offset, Math.max(0, Math.min(length, size - offset)))),
    parseOldWorkbook,
    gunzip: (bytes, maxOutputLength) =>
      gunzipSync(bytes, { maxOutputLength, chunkSize: Math.max(64, maxOutputLength + 1) }),
  };
}
