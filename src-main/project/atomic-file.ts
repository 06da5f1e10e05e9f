import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../src-engine/core/errors.ts';
import { explainFileError } from './file-errors.ts';
import { readHeader } from './header.ts';
import { isProjectPath } from './names.ts';
import { isAlive } from './is-alive.ts';

type Pieces = Iterable<string | Uint8Array>;

const BATCH_LENGTH = 1 << 20;

/** Removes what killed writers left beside `path`. Tidying is a courtesy, so it never fails. */
export function removePartFiles(path: string, isInUse: (processId: number) => boolean = () => false): void {
  try {
    for (const name of fs.readdirSync(dirname(path))) {
      const [, target, processId] = /^(.*)\.volscope-(\d+)\.part$/s.exec(name) ?? [];
      if (target === basename(path) && !isInUse(Number(processId))) fs.rmSync(join(dirname(path), name));
    }
  } catch {
    // See above.
  }
}

/** A free name beside `path`, under which this process may prepare it. */
export function startPartFile(path: string): string {
  removePartFiles(path, (processId) => processId !== process.pid && isAlive(processId));
  return `${path}.volscope-${process.pid}.part`;
}

function writePieces(descriptor: number, pieces: Pieces, durable: boolean): void {
  try {
    let text = '';
    for (const piece of pieces) {
      if (typeof piece === 'string') text += piece;
      if (typeof piece === 'string' && text.length < BATCH_LENGTH) continue;
      fs.writeFileSync(descriptor, text);
      text = '';
      if (typeof piece !== 'string') fs.writeFileSync(descriptor, piece);
    }
    fs.writeFileSync(descriptor, text);
    if (durable) fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Writes beside `path` and then moves into place, so that a failure never leaves half a file or harms an older one. */
export function writeWholeFile(path: string, pieces: Pieces, moveIntoPlace = fs.renameSync): void {
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    // A device or a pipe must not be replaced by a file.
    if (existing && !existing.isFile()) return writePieces(fs.openSync(path, 'w'), pieces, false);
    // A rename heeds neither the older file's protection nor its privacy.
    if (existing) fs.accessSync(path, fs.constants.W_OK);
    const target = existing ? fs.realpathSync(path) : path;
    const temporary = startPartFile(target);
    try {
      writePieces(fs.openSync(temporary, 'wx', existing?.mode), pieces, true);
      moveIntoPlace(temporary, target);
    } finally {
      fs.rmSync(temporary, { force: true });
    }
  } catch (error) {
    throw explainFileError(error, path);
  }
}

function holdsProject(path: string): boolean {
  try {
    return readHeader(path)?.isProject ?? false;
  } catch {
    return false;
  }
}

/** Writes a file that the user named. It never takes the place of a project, under whatever name, or of its journal. */
export function writeExportFile(path: string, pieces: Pieces): void {
  if (isProjectPath(path.replace(/-journal$/, '')) || holdsProject(path)) {
    throw new InputError(`"${path}" is a project's file, and an export never replaces one.`, 'Choose another name.');
  }
  writeWholeFile(path, pieces);
}
