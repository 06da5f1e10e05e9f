import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, parse } from 'node:path';
import { InputError } from '../../src-engine/core/errors.ts';
import { explainFileError } from './file-errors.ts';
import { readHeader } from './header.ts';
import { isAlive } from './is-alive.ts';
import { firstAcceptedName, isProjectPath } from './names.ts';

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

/** Fails as `writeWholeFile` would, and changes nothing. Only trying shows that Windows has the file open in Excel. */
export function checkWritable(path: string): void {
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new InputError(`"${path}" is a folder.`, 'Give the name of a file to write.');
    if (existing && !existing.isFile()) return;
    if (existing) fs.closeSync(fs.openSync(path, 'r+'));
    const probe = startPartFile(existing ? fs.realpathSync(path) : path);
    fs.closeSync(fs.openSync(probe, 'wx'));
    fs.rmSync(probe);
  } catch (error) {
    throw explainFileError(error, fs.existsSync(dirname(path)) ? path : dirname(path));
  }
}

/** Writes under a free name like `path`: beside it, or else in a private temporary folder. Null if neither can be done. */
export function writeSpareFile(path: string, pieces: () => Pieces): string | null {
  const { dir, name, ext } = parse(path);
  const temporaryFolder = (): string => fs.mkdtempSync(join(tmpdir(), 'volscope-'));
  const isDevice = fs.existsSync(path) && !fs.statSync(path).isFile();
  for (const findFolder of isDevice ? [temporaryFolder] : [() => dir, temporaryFolder]) {
    try {
      const spare = firstAcceptedName(join(findFolder(), name), (stem) => !fs.existsSync(stem + ext)) + ext;
      writeWholeFile(spare, pieces());
      return spare;
    } catch {
      // The next place may do.
    }
  }
  return null;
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
