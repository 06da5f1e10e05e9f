/** The header is read as bytes, because SQLite may write to a file that it merely opens, to recover its journal. */
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { InputError } from '../../src-engine/core/errors.ts';
import { DamageError } from './file-errors.ts';
import { APPLICATION_ID } from './schema.ts';

/** Null unless it is an SQLite file. Closing a file drops this process's locks on it, so no connection may be open. */
export function readHeader(path: string): { isProject: boolean; version: number } | null {
  // Opening a pipe would wait for a writer.
  if (!statSync(path).isFile()) return null;
  const header = Buffer.alloc(100);
  const descriptor = openSync(path, 'r');
  try {
    readSync(descriptor, header, 0, header.length, 0);
  } finally {
    closeSync(descriptor);
  }
  if (header.toString('latin1', 0, 16) !== 'SQLite format 3\0') return null;
  return { isProject: header.readUInt32BE(68) === APPLICATION_ID, version: header.readInt32BE(60) };
}

export function checkHeader(path: string, knownVersion: number): void {
  const header = readHeader(path);
  const remedy = 'Choose a .volscope file that Volscope made, or a new name for a new project.';
  if (!header) throw new InputError(`"${path}" is not a Volscope project, or its start is damaged.`, remedy);
  const { isProject, version } = header;
  if (!isProject) {
    throw new InputError(`"${path}" is another program's SQLite database, not a Volscope project.`, remedy);
  }
  if (version < 1) throw new DamageError('it does not name its format');
  if (version > knownVersion) {
    throw new InputError(
      `"${path}" was saved by a newer version of Volscope (format ${version}; this one reads up to ${knownVersion}).`,
      'Update Volscope to open it.',
    );
  }
}
