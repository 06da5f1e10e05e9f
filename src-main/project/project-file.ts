import { existsSync, linkSync, renameSync, rmSync } from 'node:fs';
import type { PathLike } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { InputError } from '../../src-engine/core/errors.ts';
import { startPartFile, writeWholeFile } from './atomic-file.ts';
import { DamageError, errorCode, explainFileError } from './file-errors.ts';
import { checkHeader } from './header.ts';
import { checkSchema } from './schema-check.ts';
import { APPLICATION_ID, MIGRATIONS } from './schema.ts';

export type Database = Sqlite.Database;

/** Long enough to wait out another program's largest write. Only workers open projects, so waiting freezes nothing. */
const BUSY_TIMEOUT_MILLISECONDS = 120_000;

// EXTRA and fullfsync make a commit outlast a power cut: they sync the journal's removal, and on macOS the drive's cache.
const CONNECTION_SETTINGS = `PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON; PRAGMA foreign_keys = ON;
  PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON`;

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
  const unfinished = startPartFile(backup);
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
    database.exec(CONNECTION_SETTINGS);
    database.transaction((opened: Database) => checkSchema(opened, migrations.slice(0, versionOf(opened))))(database);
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
  // Asked first, so that the journal of a project which another program has just made is not taken for a stray one.
  const hasJournal = existsSync(`${path}-journal`);
  if (existsSync(path)) return;
  if (hasJournal) {
    // SQLite would play it back into the new project, which ruins both.
    throw new InputError(
      `"${path}-journal" belongs to a project that was moved or deleted after an interrupted write.`,
      'Move it beside that project, or delete it if the project is gone, or choose another name.',
    );
  }
  const database = new Sqlite(':memory:');
  database.exec(`PRAGMA auto_vacuum = FULL; PRAGMA application_id = ${APPLICATION_ID}`);
  applyMigrations(database, MIGRATIONS);
  const bytes = database.serialize();
  database.close();
  writeWholeFile(path, [bytes], moveUnlessTaken);
}
