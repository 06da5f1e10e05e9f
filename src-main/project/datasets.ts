import { z } from 'zod';
import { InputError } from '../../src-engine/core/errors.ts';
import type { MarketSeries } from '../../src-engine/market/series.ts';
import { type DataList, LIST_KINDS } from '../../src-engine/tasks/list-kinds.ts';
import type { Dataset } from '../../src-engine/tasks/roles.ts';
import { checksum } from './checksum.ts';
import { readColumn, storedColumnEquals, writeColumn } from './columns.ts';
import { DamageError } from './file-errors.ts';
import { describeList, listDescriptionShape, readList, writeList } from './lists.ts';
import { firstAcceptedName } from './names.ts';
import type { Database } from './project-file.ts';
import type { DatasetRecord } from './records.ts';
import { flawOf } from './series-check.ts';
import { checked, descriptionShape, instant, json } from './stored-shapes.ts';

export type DatasetVersion = Pick<DatasetRecord, 'id' | 'name' | 'version'>;

const rowShape = z.object({
  id: z.int(),
  name: z.string(),
  version: z.int(),
  row_count: z.int(),
  first_time: instant.nullable(),
  last_time: instant.nullable(),
  description: json(z.union([descriptionShape, listDescriptionShape])),
});

function selectRows(database: Database, condition = 'TRUE', ...values: unknown[]): z.infer<typeof rowShape>[] {
  const rows = database.prepare(`SELECT * FROM datasets WHERE ${condition} ORDER BY id`).all(...values);
  return checked(z.array(rowShape), rows, 'a data set');
}

export function listDatasets(database: Database): DatasetRecord[] {
  return selectRows(database).map(({ id, name, version, description, ...row }) => ({
    id,
    name,
    version,
    rows: row.row_count,
    kind: description.kind,
    first: row.first_time,
    last: row.last_time,
    ...('market' in description
      ? {
          holds: 'series',
          frequency: description.frequency,
          zone: description.frequency === 'daily' ? 'UTC' : description.market.zone,
          simulated: description.simulated,
          hasCloses: description.kind === 'returns' || description.columnNames.includes('close'),
          tradesDaily: description.market.calendar === 'everyday',
        }
      : {
          holds: description.kind,
          frequency: 'daily',
          zone: 'UTC',
          simulated: false,
          hasCloses: false,
          tradesDaily: false,
        }),
  }));
}

function isDescriptionIntact(database: Database, id: number): boolean {
  return database
    .prepare<[number], { description: string; sha256: Buffer }>('SELECT description, sha256 FROM datasets WHERE id = ?')
    .all(id)
    .every(({ description, sha256 }) => checksum(description).equals(sha256));
}

export function readDataset(database: Database, id: number): DatasetVersion & Dataset {
  const [row] = selectRows(database, 'id = ?', id);
  if (!row) throw new InputError('That data set is no longer in the project.', 'Choose another, or import it again.');
  const { name, version } = row;
  if (!('market' in row.description)) return { id, name, version, list: readList(database, id, name, row.description) };
  const { columnNames, ...description } = row.description;
  const read = (name: string): Float64Array => readColumn(database, { kind: 'dataset', id }, name, row.row_count);
  const columns = Object.fromEntries(columnNames.map((name) => [name, read(name)]));
  const series = { ...description, time: read('time'), columns };
  const flaw = isDescriptionIntact(database, id) ? flawOf(series) : 'has a description that has changed';
  if (flaw) throw new DamageError(`the data set "${row.name}" ${flaw}`);
  return { id, name, version, series };
}

/** What a data set holds, without its name. */
export type Content = MarketSeries | DataList;

export function contentOf(dataset: Dataset): Content {
  return 'list' in dataset ? dataset.list : dataset.series;
}

function storedForm(content: Content) {
  if ('market' in content) return storedSeries(content);
  const text = JSON.stringify(describeList(content));
  return {
    row: { ...LIST_KINDS[content.kind].extent(content), description: text, sha256: checksum(text) },
    columns: [],
  };
}

function writeContent(
  database: Database,
  id: number,
  content: Content,
  columns: { name: string; values: Float64Array }[],
): void {
  if (!('market' in content)) writeList(database, id, content);
  for (const column of columns) writeColumn(database, { kind: 'dataset', id }, column.name, column.values);
}

function storedSeries({ time, columns, ...description }: MarketSeries) {
  const present = Object.entries<Float64Array | undefined>({ ...columns }).flatMap(([name, values]) =>
    values ? [{ name, values }] : [],
  );
  const text = JSON.stringify({ ...description, columnNames: present.map(({ name }) => name) });
  return {
    row: {
      rows: time.length,
      first: description.dated ? time[0] : null,
      last: description.dated ? time[time.length - 1] : null,
      description: text,
      sha256: checksum(text),
    },
    columns: [{ name: 'time', values: time }, ...present],
  };
}

/** The name that these data would get, numbered if it is taken, and the data set that already holds them, if any. */
export function findPlace(
  database: Database,
  wantedName: string,
  content: Content,
): { name: string; same: DatasetVersion | null } {
  const { row, columns } = storedForm(content);
  const find = database.prepare<[string], DatasetVersion & { description: string }>(
    'SELECT id, name, version, description FROM datasets WHERE name = ?',
  );
  const name = firstAcceptedName(wantedName, (candidate) => {
    const other = find.get(candidate);
    if (!other) return true;
    const owner = { kind: 'dataset', id: other.id } as const;
    return (
      other.description === row.description &&
      columns.every((column) => storedColumnEquals(database, owner, column.name, column.values))
    );
  });
  const same = find.get(name);
  return { name, same: same ? { id: same.id, name, version: same.version } : null };
}

/** The same data under the same name are stored once. */
export function addDataset(database: Database, wantedName: string, content: Content): DatasetVersion {
  const { name, same } = findPlace(database, wantedName, content);
  if (same) return same;
  const { row, columns } = storedForm(content);
  const { lastInsertRowid } = database
    .prepare(
      `INSERT INTO datasets (name, version, row_count, first_time, last_time, description, sha256)
       VALUES (@name, 1, @rows, @first, @last, @description, @sha256)`,
    )
    .run({ ...row, name });
  const id = Number(lastInsertRowid);
  writeContent(database, id, content, columns);
  return { id, name, version: 1 };
}

/** Stores the version after `current`, unless another run has stored one first. */
export function replaceDataset(database: Database, current: DatasetVersion, content: Content): DatasetVersion {
  const { id, name, version } = current;
  const { row, columns } = storedForm(content);
  const { changes } = database
    .prepare(
      `UPDATE datasets SET version = version + 1, row_count = @rows, first_time = @first, last_time = @last,
       description = @description, sha256 = @sha256 WHERE id = @id AND version = @version`,
    )
    .run({ ...row, id, version });
  if (changes === 0) {
    throw new InputError(`The data set "${name}" changed while these rows were being added.`, 'Append them again.');
  }
  database.prepare('DELETE FROM dataset_columns WHERE dataset_id = ?').run(id);
  writeContent(database, id, content, columns);
  return { id, name, version: version + 1 };
}

export function renameDataset(database: Database, id: number, name: string): void {
  if (selectRows(database, 'name = ? AND id <> ?', name, id).length > 0) {
    throw new InputError(`The project already has a data set named "${name}".`, 'Choose another name.');
  }
  database.prepare('UPDATE datasets SET name = ? WHERE id = ?').run(name, id);
}

/** The runs about it go with it. Those that it only informed stay, out of date. */
export function deleteDataset(database: Database, id: number): void {
  database
    .prepare(`DELETE FROM runs WHERE id IN (SELECT run_id FROM run_inputs WHERE role = 'series' AND dataset_id = ?)`)
    .run(id);
  database.prepare('DELETE FROM datasets WHERE id = ?').run(id);
}
