import { existsSync, linkSync, renameSync, rmSync, statSync } from 'node:fs';
import type { PathLike } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { InputError } from '../../src-engine/core/errors.ts';
import { formatBytes } from '../../src-engine/core/wording/bytes.ts';
import { startPartFile, writeWholeFile } from './atomic-file.ts';
import { DamageError, errorCode, explainFileError, isDiskFull } from './file-errors.ts';
import { checkHeader } from './header.ts';
import { checkSchema } from './schema-check.ts';
import { APPLICATION_ID, MIGRATIONS } from './schema.ts';
import { ATTEMPT_MILLISECONDS, PATIENCE_MILLISECONDS, whenFree } from './waiting.ts';

export type Database = Sqlite.Database;

/** SQLite looks through a gigabyte in a second or more, which is too long to wait at every opening. */
const LARGEST_WHOLLY_CHECKED_BYTES = 2 ** 26;
/** All that these tables hold is compared with its checksum when it is read. */
const BULKY_TABLES = ['dataset_columns', 'dataset_lists', 'results', 'run_columns', 'watchlist_fits'];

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
    migrate.exclusive();
  } catch (error) {
    if (!isDiskFull(error)) throw error;
    throw new InputError(
      `"${path}" is in an older format, and the disk is too full for the backup that its upgrade makes.`,
      `Free ${formatBytes(statSync(path).size + 1e6)} there, or move the project to another disk.`,
    );
  } finally {
    rmSync(unfinished, { force: true });
  }
}

function connect<Value>(path: string, action: (database: Database) => Value, migrations: readonly string[]): Value {
  checkHeader(path, migrations.length);
  const database = new Sqlite(path, { fileMustExist: true, timeout: ATTEMPT_MILLISECONDS });
  try {
    database.exec(CONNECTION_SETTINGS);
    database.transaction(() => checkSchema(database, migrations.slice(0, versionOf(database))))();
    if (versionOf(database) < migrations.length) upgrade(database, path, migrations);
    return action(database);
  } finally {
    database.close();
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
  patienceMilliseconds = PATIENCE_MILLISECONDS,
): Value {
  try {
    return whenFree(path, () => connect(path, action, migrations), patienceMilliseconds);
  } catch (error) {
    throw explainFileError(error, path);
  }
}

/** Sees one state of the project throughout. */
export function readProject<Value>(path: string, action: (database: Database) => Value): Value {
  return withProject(path, (database) => database.transaction(action).deferred(database));
}

/** All of `action` is stored, or none of it. It starts only once no other program is reading or writing. */
export function changeProject<Value>(
  path: string,
  action: (database: Database) => Value,
  patienceMilliseconds?: number,
): Value {
  const change = (database: Database): Value => database.transaction(action).exclusive(database);
  return withProject(path, change, MIGRATIONS, patienceMilliseconds);
}

/** Looks for damage: through the whole file, or in a large one through all but the bulky tables. */
export function checkProject(path: string): void {
  withProject(path, (database) => {
    const tables = database.prepare<[], string>(`SELECT name FROM sqlite_schema WHERE type = 'table'`).pluck().all();
    const isLarge = statSync(path).size > LARGEST_WHOLLY_CHECKED_BYTES;
    // A number checks everything, up to that many faults. The names are ours, as the schema has been checked.
    const scopes = isLarge ? tables.filter((name) => !BULKY_TABLES.includes(name)) : [1];
    if (scopes.some((scope) => database.pragma(`quick_check(${scope})`, { simple: true }) !== 'ok')) {
      throw new DamageError('its pages do not add up');
    }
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
