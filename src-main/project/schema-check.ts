/** A trigger, generated column, check, index on an expression or view in a table's place would run a stranger's SQL. */
import Sqlite from 'better-sqlite3';
import { DamageError } from './file-errors.ts';

/** What ANALYZE adds. */
const STATISTICS = [
  'CREATE TABLE sqlite_stat1(tbl,idx,stat)',
  'CREATE TABLE sqlite_stat4(tbl,idx,neq,nlt,ndlt,sample)',
];

const expectedSchemas = new Map<string, string>();

/**
 * Leaves out the user's own views, which are never read, and spaces and quotes, as versions of SQLite may differ in how
 * ALTER TABLE rewrites a statement. SQLite itself refuses an entry whose type disagrees with its statement.
 */
function schemaOf(database: Sqlite.Database): string {
  return database
    .prepare(`SELECT sql FROM sqlite_schema WHERE type IS NOT 'view' ORDER BY name`)
    .pluck()
    .all()
    .map(String)
    .filter((statement) => !STATISTICS.includes(statement))
    .join(';')
    .replace(/[\s"]/g, '');
}

function schemaMadeBy(statements: string): string {
  const database = new Sqlite(':memory:').exec(statements);
  const schema = schemaOf(database);
  database.close();
  return schema;
}

/** The tables must be just those that `migrations` make. */
export function checkSchema(database: Sqlite.Database, migrations: readonly string[]): void {
  const statements = migrations.join(';');
  const expected = expectedSchemas.get(statements) ?? schemaMadeBy(statements);
  expectedSchemas.set(statements, expected);
  if (schemaOf(database) !== expected) throw new DamageError('its tables are not as Volscope made them');
}
