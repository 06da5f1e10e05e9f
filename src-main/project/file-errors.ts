import { InputError } from '../../src-engine/core/errors.ts';

/** A project's contents are not what Volscope writes. The message completes "it is damaged: ...". */
export class DamageError extends Error {}

/** A file that could not be read or written, whatever was to go into it. */
export class FileError extends InputError {
  /** The system's or SQLite's. */
  readonly code: string;

  constructor(problem: string, remedy: string, code: string) {
    super(problem, remedy);
    this.code = code;
  }
}

const DISK_FULL = /^(ENOSPC|EDQUOT|EFBIG|SQLITE_FULL|SQLITE_IOERR_WRITE)$/;
const BUSY = /^(EBUSY|SQLITE_BUSY)/;
const RESTORE = 'Restore it from a backup, or import the data into a new project.';

export function errorCode(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

export function isDiskFull(error: unknown): boolean {
  return DISK_FULL.test(errorCode(error));
}

export function isBusy(error: unknown): boolean {
  return BUSY.test(errorCode(error));
}

/** Codes of the system and of SQLite, each with what is wrong with the file and the cure. The first match counts. */
const EXPLANATIONS: [RegExp, string, string][] = [
  [/^(ENOENT|ENOTDIR)$/, 'was not found', 'Check its name and folder; it may have been moved or deleted.'],
  [/^EISDIR$/, 'is a folder, not a file', 'Give the name of a file.'],
  [/^ENAMETOOLONG$/, 'has too long a name', 'Choose a shorter one.'],
  [
    DISK_FULL,
    'could not be written: the disk is full or failing',
    'Free some space and try again. Earlier work is unharmed.',
  ],
  [/^SQLITE_READONLY_DBMOVED$/, 'was moved or deleted while it was open', 'Open it again from its new place.'],
  [
    /^(EROFS|SQLITE_READONLY)/,
    'cannot be changed: it or its folder is read-only',
    'Copy it, with its -journal file if it has one, to a folder that you can write to.',
  ],
  // Windows answers thus when a file to be replaced is open, as an earlier export often is in a spreadsheet.
  [
    /^EPERM$/,
    'cannot be used: it is open in another program, read-only or closed to you',
    'Close it there, or choose another name or folder.',
  ],
  [
    /^(EACCES|SQLITE_CANTOPEN|SQLITE_PERM)/,
    'cannot be used: it or its folder is read-only or closed to you',
    'Check the permissions, or use another folder.',
  ],
  [BUSY, 'is held by another program', 'Let that program finish, or close it, and try again.'],
  [/^SQLITE_(CORRUPT|NOTADB|IOERR_SHORT_READ)/, 'is damaged', RESTORE],
  [/^(EIO|SQLITE_IOERR)/, 'could not be read or written', 'Check that its drive is connected, and try again.'],
];

/** Turns a failure of the file system or of SQLite into words. Any other error comes back as it is. */
export function explainFileError(error: unknown, path: string): unknown {
  if (error instanceof InputError) return error;
  if (error instanceof DamageError) return new FileError(`"${path}" is damaged: ${error.message}.`, RESTORE, '');
  const code = errorCode(error);
  const explanation = EXPLANATIONS.find(([codes]) => codes.test(code));
  return explanation ? new FileError(`"${path}" ${explanation[1]}.`, explanation[2], code) : error;
}
