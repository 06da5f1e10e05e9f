import type { Statement } from 'better-sqlite3';
import { checksum } from './checksum.ts';
import { DamageError } from './file-errors.ts';
import type { Database } from './project-file.ts';

/** Whose columns: a data set's or a run's. */
export interface ColumnOwner {
  kind: 'dataset' | 'run';
  id: number;
}

const VALUES_PER_CHUNK = 131_072;

/** The bytes as they lie in memory, which is little-endian on every platform that Electron supports. */
function* chunksOf(values: Float64Array): Generator<Buffer> {
  // An empty column has one empty chunk, so that it differs from a lost one.
  for (let start = 0; start === 0 || start < values.length; start += VALUES_PER_CHUNK) {
    const part = values.subarray(start, start + VALUES_PER_CHUNK);
    yield Buffer.from(part.buffer, part.byteOffset, part.byteLength);
  }
}

const statements = new WeakMap<Database, Map<string, Statement>>();

/** A list of symbols has thousands of columns, and compiling a statement costs as much as reading one. */
function prepared(database: Database, sql: string): Statement {
  const known = statements.get(database) ?? new Map<string, Statement>();
  statements.set(database, known);
  const statement = known.get(sql) ?? database.prepare(sql);
  known.set(sql, statement);
  return statement;
}

export function writeColumn(database: Database, { kind, id }: ColumnOwner, name: string, values: Float64Array): void {
  const insert = prepared(
    database,
    `INSERT INTO ${kind}_columns (${kind}_id, name, chunk, sha256, bytes) VALUES (?, ?, ?, ?, ?)`,
  );
  let chunk = 0;
  for (const bytes of chunksOf(values)) insert.run(id, name, chunk++, checksum(bytes), bytes);
}

function selectChunks<Row>(database: Database, { kind, id }: ColumnOwner, name: string, what: string): Iterable<Row> {
  const sql = `SELECT ${what} FROM ${kind}_columns WHERE ${kind}_id = ? AND name = ? ORDER BY chunk`;
  return prepared(database, sql).iterate(id, name) as Iterable<Row>;
}

export function readColumn(database: Database, owner: ColumnOwner, name: string, length: number): Float64Array {
  const damage = () => new DamageError(`the numbers of ${owner.kind === 'run' ? 'a run' : 'a data set'} have changed`);
  const sizes = [...selectChunks<{ chunk: number; size: number }>(database, owner, name, 'chunk, length(bytes) size')];
  const byteLength = sizes.reduce((total, { size }) => total + size, 0);
  if (sizes.length === 0 || byteLength !== 8 * length || sizes.some(({ chunk }, index) => chunk !== index))
    throw damage();
  let target: Uint8Array | undefined;
  let offset = 0;
  for (const { sha256, bytes } of selectChunks<Record<string, unknown>>(database, owner, name, 'sha256, bytes')) {
    if (!(bytes instanceof Uint8Array && sha256 instanceof Uint8Array && checksum(bytes).equals(sha256)))
      throw damage();
    // A lone chunk with a buffer of its own needs no copy.
    if (bytes.length === byteLength && bytes.buffer.byteLength === byteLength) target = bytes;
    else (target ??= new Uint8Array(byteLength)).set(bytes, offset);
    offset += bytes.length;
  }
  return new Float64Array(target?.buffer ?? new ArrayBuffer(0));
}

export function storedColumnEquals(
  database: Database,
  owner: ColumnOwner,
  name: string,
  values: Float64Array,
): boolean {
  const stored = [...selectChunks<{ sha256: Buffer }>(database, owner, name, 'sha256')];
  const chunks = [...chunksOf(values)];
  return (
    chunks.length === stored.length && chunks.every((bytes, index) => checksum(bytes).equals(stored[index].sha256))
  );
}
