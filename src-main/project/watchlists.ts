/** Named lists of symbols, and what is attached to each. */
import { z } from 'zod';
import { InputError } from '../../src-engine/core/errors.ts';
import { ALL_SYMBOLS } from '../../src-engine/tasks/many/watchlist-store.ts';
import { checkRole, type Role, ROLE_NAMES, ROLES } from '../../src-engine/tasks/roles.ts';
import { listDatasets } from './datasets.ts';
import { listSymbolIds } from './members.ts';
import type { Database } from './project-file.ts';
import type { DatasetRecord, WatchlistRecord } from './records.ts';
import { checked } from './stored-shapes.ts';

const listShape = z.object({ id: z.int(), name: z.string(), revision: z.int() });
const entryShape = z.object({ listId: z.int(), role: z.enum(ROLE_NAMES), datasetId: z.int() });

/** The list of all symbols comes first. It has a row of its own only once something has been kept for it. */
export function listWatchlists(
  database: Database,
  datasets: DatasetRecord[] = listDatasets(database),
): WatchlistRecord[] {
  const stored = checked(
    z.array(listShape),
    database.prepare('SELECT id, name, revision FROM watchlists ORDER BY name').all(),
    'a list',
  );
  const rows = database
    .prepare('SELECT watchlist_id AS listId, role, dataset_id AS datasetId FROM watchlist_entries')
    .all();
  const entries = checked(z.array(entryShape), rows, 'a list');
  const all = stored.find(({ name }) => name === ALL_SYMBOLS) ?? { id: 0, name: ALL_SYMBOLS, revision: 0 };
  return [all, ...stored.filter((list) => list !== all)].map(({ id, name, revision }) => {
    const own = entries.filter(({ listId }) => listId === id);
    const inputs = own.flatMap(({ role, datasetId }) => (role === 'member' ? [] : { role, datasetId }));
    const members =
      name === ALL_SYMBOLS
        ? listSymbolIds(database, datasets)
        : own.flatMap(({ role, datasetId }) => (role === 'member' ? datasetId : []));
    return {
      name,
      revision,
      inputs,
      symbolIds: members.filter((member) => !inputs.some(({ datasetId }) => datasetId === member)),
    };
  });
}

export function findWatchlist(database: Database, name = ALL_SYMBOLS): WatchlistRecord {
  const lists = listWatchlists(database);
  const found = lists.find((list) => list.name === name);
  if (found) return found;
  throw new InputError(
    `The project has no list named "${name}".`,
    `Choose one of ${lists.map((list) => `"${list.name}"`).join(', ')}.`,
  );
}

/** Makes the list if need be, notes that it has changed, and gives its id. */
export function touchWatchlist(database: Database, name: string): number {
  return Number(
    database
      .prepare(
        `INSERT INTO watchlists (name, revision) VALUES (?, 1)
         ON CONFLICT (name) DO UPDATE SET revision = revision + 1 RETURNING id`,
      )
      .pluck()
      .get(name),
  );
}

/** Replaces the list's data sets in one role: its symbols, or what is attached to them all. */
export function setWatchlistEntries(database: Database, name: string, role: Role, datasetIds: number[]): void {
  if (role === 'member' && name === ALL_SYMBOLS) {
    throw new InputError(`"${ALL_SYMBOLS}" always holds every symbol.`, 'Choose another name for the list.');
  }
  if (role === 'series' || (datasetIds.length > 1 && !('many' in ROLES[role]))) {
    throw new InputError(`A list takes one ${ROLES[role].label.toLowerCase()}.`, 'Leave out the others.');
  }
  const datasets = new Map(listDatasets(database).map((dataset) => [dataset.id, dataset]));
  const id = touchWatchlist(database, name);
  database.prepare('DELETE FROM watchlist_entries WHERE watchlist_id = ? AND role = ?').run(id, role);
  const insert = database.prepare('INSERT OR IGNORE INTO watchlist_entries VALUES (?, ?, ?)');
  for (const datasetId of datasetIds) {
    const dataset = datasets.get(datasetId);
    if (!dataset) throw new InputError('That data set is no longer in the project.', 'Choose another.');
    checkRole(role, dataset.name, dataset.holds);
    insert.run(id, role, datasetId);
  }
}

/** Its fits and its live record go with it. The data sets stay. */
export function deleteWatchlist(database: Database, name: string): void {
  findWatchlist(database, name);
  database.prepare('DELETE FROM watchlists WHERE name = ?').run(name);
}
