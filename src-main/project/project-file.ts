import { closeSync, existsSync, linkSync, openSync, readSync, renameSync, rmSync } from 'node:fs';
import type { PathLike } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { InputError } from '../../src-engine/core/errors.ts';
import { writeWholeFile } from './atomic-file.ts';
import { DamageError, errorCode, explainFileError } from './file-errors.ts';
import { APPLICATION_ID, MIGRATIONS } from './schema.ts';

export type Database = Sqlite.Database;

/** Long enough to wait out another program's largest write. Only workers open projects, so waiting freezes nothing. */
const BUSY_TIMEOUT_MILLISECONDS = 120_000;

/** Reads the header as bytes, because SQLite may write to a file that it merely opens, to recover its journal. */
function checkHeader(path: string, knownVersion: number): void {
  const header = Buffer.alloc(100);
  const descriptor = openSync(path, 'r');
  try {
    readSync(descriptor, header, 0, header.length, 0);
  } finally {
    closeSync(descriptor);
  }
  const remedy = 'Choose a .volscope file that Volscope made, or a new name for a new project.';
  if (header.toString('latin1', 0, 16) !== 'SQLite format 3\0') {
    throw new InputError(`"${path}" is not a Volscope project, or its start is damaged.`, remedy);
  }
  if (header.readUInt32BE(68) !== APPLICATION_ID) {
    throw new InputError(`"${path}" is another program's SQLite database, not a Volscope project.`, remedy);
  }
  const version = header.readUInt32BE(60);
  if (version > knownVersion) {
    throw new InputError(
      `"${path}" was saved by a newer version of Volscope (format ${version}; this one reads up to ${knownVersion}).`,
      'Update Volscope to open it.',
    );
  }
}

function versionOf(database: Database): number {
  return database.pragma('user_version', { simple: true }) as number;
}

function applyMigrations(database: Database, migrations: readonly string[]): void {
  for (const statements of migrations.slice(versionOf(database))) database.exec(statements);
  database.pragma(`user_version = ${migrations.length}`);
}

function upgrade(database: Database, path: string, migrations: readonly string[]): void {
  const version = versionOf(database);
  const backup = `${path}.format-${version}.backup`;
  const unfinished = `${backup}.${process.pid}.part`;
  const migrate = database.transaction(() => {
    // Read again under the write lock: another program may have upgraded it meanwhile.
    if (versionOf(database) !== version) return;
    renameSync(unfinished, backup);
    applyMigrations(database, migrations);
  });
  try {
    // SQLite makes the copy, because closing any other handle on the file would drop this process's locks.
    database.prepare('VACUUM INTO ?').run(unfinished);
    migrate.immediate();
  } finally {
    rmSync(unfinished, { force: true });
  }
}

/** A trigger, or a view or virtual table in the place of a table, would run a stranger's SQL. */
function checkSchema(database: Database): void {
  const active = database
    .prepare(
      `SELECT name FROM sqlite_schema WHERE type = 'trigger' OR (rootpage = 0 AND lower(name) IN
       ('datasets', 'dataset_columns', 'parameter_sets', 'runs', 'results', 'run_columns'))`,
    )
    .pluck()
    .get();
  if (active !== undefined) throw new DamageError('it holds triggers or views that Volscope did not make');
}

/**
 * Opens a project for the length of `action`, upgrading an older format first. No connection outlives its work and the
 * journal is SQLite's rollback one, so a project at rest is always one whole file, even while a window shows it.
 */
export function withProject<Value>(
  path: string,
  action: (database: Database) => Value,
  migrations: readonly string[] = MIGRATIONS,
): Value {
  let database: Database | undefined;
  try {
    checkHeader(path, migrations.length);
    database = new Sqlite(path, { fileMustExist: true, timeout: BUSY_TIMEOUT_MILLISECONDS });
    database.exec('PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON; PRAGMA foreign_keys = ON');
    checkSchema(database);
    if (versionOf(database) < migrations.length) upgrade(database, path, migrations);
    return action(database);
  } catch (error) {
    throw explainFileError(error, path);
  } finally {
    database?.close();
  }
}

/** Sees one state of the project throughout. */
export function readProject<Value>(path: string, action: (database: Database) => Value): Value {
  return withProject(path, (database) => database.transaction(action).deferred(database));
}

/** All of `action` is stored, or none of it. */
export function changeProject<Value>(path: string, action: (database: Database) => Value): Value {
  return withProject(path, (database) => database.transaction(action).immediate(database));
}

/** Looks through the whole file for damage. */
export function checkProject(path: string): void {
  withProject(path, (database) => {
    if (database.pragma('quick_check(1)', { simple: true }) !== 'ok') throw new DamageError('its pages do not add up');
  });
}

/** Unlike a rename, a link cannot replace a project that another program has just made. */
function moveUnlessTaken(from: PathLike, to: PathLike): void {
  try {
    linkSync(from, to);
  } catch (error) {
    // Some file systems have no links.
    if (errorCode(error) !== 'EEXIST' && !existsSync(to)) renameSync(from, to);
  }
}

/** Makes an empty project unless the file exists. It appears whole or not at all. */
export function ensureProject(path: string): void {
  if (existsSync(path)) return;
  const database = new Sqlite(':memory:');
  database.exec(`PRAGMA auto_vacuum = FULL; PRAGMA application_id = ${APPLICATION_ID}`);
  applyMigrations(database, MIGRATIONS);
  const bytes = database.serialize();
  database.close();
  writeWholeFile(path, [bytes], moveUnlessTaken);
}
