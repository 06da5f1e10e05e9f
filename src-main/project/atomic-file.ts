import { closeSync, fsyncSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { explainFileError } from './file-errors.ts';

type Pieces = Iterable<string | Uint8Array>;

const BATCH_LENGTH = 1 << 20;

function writePieces(path: string, pieces: Pieces, durable: boolean): void {
  const descriptor = openSync(path, 'w');
  try {
    let text = '';
    for (const piece of pieces) {
      if (typeof piece === 'string') text += piece;
      if (typeof piece === 'string' && text.length < BATCH_LENGTH) continue;
      writeFileSync(descriptor, text);
      text = '';
      if (typeof piece !== 'string') writeFileSync(descriptor, piece);
    }
    writeFileSync(descriptor, text);
    if (durable) fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Writes beside `path` and then moves into place, so that a failure never leaves half a file or harms an older one. */
export function writeWholeFile(path: string, pieces: Pieces, moveIntoPlace = renameSync): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe must not be replaced by a file.
    if (existing && !existing.isFile()) return writePieces(path, pieces, false);
    const target = existing ? realpathSync(path) : path;
    const temporary = `${target}.${process.pid}.part`;
    try {
      writePieces(temporary, pieces, true);
      moveIntoPlace(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  } catch (error) {
    throw explainFileError(error, path);
  }
}
