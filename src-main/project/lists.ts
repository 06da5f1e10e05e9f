import { z } from 'zod';
/** A data set that is a list is stored whole, as gzipped JSON. Its description holds the checksum of that text. */
import { gunzipSync, gzipSync } from 'node:zlib';
import { type DataList, LIST_KIND_NAMES, LIST_KINDS } from '../../src-engine/tasks/list-kinds.ts';
import { checksum } from './checksum.ts';
import { DamageError } from './file-errors.ts';
import type { Database } from './project-file.ts';
import { checked, parseJson } from './stored-shapes.ts';

const LONGEST_TEXT_BYTES = 2 ** 28;

export const listDescriptionShape = z.object({ kind: z.enum(LIST_KIND_NAMES), sha256: z.string() });
export type ListDescription = z.infer<typeof listDescriptionShape>;

export function describeList(list: DataList): ListDescription {
  return { kind: list.kind, sha256: checksum(JSON.stringify(list)).toString('hex') };
}

export function writeList(database: Database, id: number, list: DataList): void {
  database.prepare('INSERT OR REPLACE INTO dataset_lists VALUES (?, ?)').run(id, gzipSync(JSON.stringify(list)));
}

export function readList(database: Database, id: number, name: string, { kind, sha256 }: ListDescription): DataList {
  const bytes = database
    .prepare<[number], Buffer>('SELECT json_gzip FROM dataset_lists WHERE dataset_id = ?')
    .pluck()
    .get(id);
  const subject = `the data set "${name}"`;
  let text;
  try {
    text = gunzipSync(bytes ?? '', { maxOutputLength: LONGEST_TEXT_BYTES }).toString();
  } catch {
    throw new DamageError(`${subject} cannot be read`);
  }
  if (checksum(text).toString('hex') !== sha256) throw new DamageError(`${subject} has changed`);
  return checked(LIST_KINDS[kind].shape, parseJson(text), subject);
}
