/** What refreshes keep of a list: a row and a fit for each symbol, the pool, and the live record. */
import { z } from 'zod';
import { groupsOf } from '../../src-engine/core/groups.ts';
import { type WatchlistRow, watchlistRowShape } from '../../src-engine/evaluation/watchlist/row.ts';
import type { SymbolFailure } from '../../src-engine/tasks/many/batches.ts';
import type { ListFit } from '../../src-engine/tasks/many/list-fit.ts';
import type { Pool } from '../../src-engine/tasks/many/pooling.ts';
import type { SymbolForecast, SymbolResult, WatchlistStore } from '../../src-engine/tasks/many/watchlist-store.ts';
import type { DatasetVersion } from './datasets.ts';
import { DamageError } from './file-errors.ts';
import { pack, unpack } from './packed.ts';
import { changeProject, type Database, readProject } from './project-file.ts';
import type { RunInput } from './records.ts';
import { checked, instant, json } from './stored-shapes.ts';
import { VERSION } from './version.ts';
import { findWatchlist, touchWatchlist } from './watchlists.ts';

/** The data sets that informed every symbol of a refresh. */
export type SharedInputs = Pick<RunInput, 'role' | 'datasetId'>[];

/** A symbol of a list as the window shows it. Before its first refresh it has neither a row nor a failure. */
export interface WatchlistEntry {
  datasetId: number;
  symbol: string;
  row: WatchlistRow | null;
  failure: string | null;
  /** Its data have changed since. */
  outOfDate: boolean;
}

const optional = z.number().nullable();
const forecastShape = z.object({
  symbol: z.string(),
  origin: instant,
  days: z.int().min(1),
  forecast: z.number(),
  lower50: z.number(),
  upper50: z.number(),
  lower90: z.number(),
  upper90: z.number(),
  moveLower: optional,
  moveUpper: optional,
  valueAtRisk: optional,
  realized: optional,
  move: optional,
});

const OF_LIST = 'watchlist_id = (SELECT id FROM watchlists WHERE name = @list)';

function selectForecasts(database: Database, condition: string, values: object): SymbolForecast[] {
  const rows = database
    .prepare(
      `SELECT name AS symbol, origin, days, forecast, lower_50 AS lower50, upper_50 AS upper50, lower_90 AS lower90,
         upper_90 AS upper90, move_lower AS moveLower, move_upper AS moveUpper, value_at_risk AS valueAtRisk, realized, move
       FROM live_forecasts JOIN datasets ON id = dataset_id WHERE ${OF_LIST} AND ${condition} ORDER BY origin, dataset_id`,
    )
    .all(values);
  return checked(z.array(forecastShape), rows, 'the live record');
}

/** A fit can always be made again, so one that is damaged, or of another version, counts as none. */
export function readListFit(database: Database, list: string, datasetId: number): ListFit | null {
  const blob = database
    .prepare(
      `SELECT fit FROM watchlist_fits WHERE ${OF_LIST} AND dataset_id = @datasetId AND engine_version = @version`,
    )
    .pluck()
    .get({ list, datasetId, version: VERSION });
  try {
    return blob ? (unpack(blob, 'a fit') as ListFit) : null;
  } catch (error) {
    if (error instanceof DamageError) return null;
    throw error;
  }
}

function keepResult(
  database: Database,
  listId: number,
  { id, version }: DatasetVersion,
  result: SymbolResult | SymbolFailure,
): void {
  const values = { listId, id, version };
  const [row, failure] = 'row' in result ? [JSON.stringify(result.row), null] : [null, result.message];
  const { changes } = database
    .prepare(
      'INSERT OR REPLACE INTO watchlist_rows SELECT @listId, id, @version, @now, @row, @failure FROM datasets WHERE id = @id',
    )
    .run({ ...values, row, failure, now: Date.now() });
  // Its data set may have been deleted meanwhile.
  if (changes === 0 || !('row' in result)) return;
  if (result.fit)
    database
      .prepare('INSERT OR REPLACE INTO watchlist_fits VALUES (?, ?, ?, ?)')
      .run(listId, id, VERSION, pack(result.fit));
  const insert = database.prepare(
    `INSERT OR REPLACE INTO live_forecasts VALUES (@listId, @origin, @id, @days, @forecast, @lower50, @upper50, @lower90,
       @upper90, @moveLower, @moveUpper, @valueAtRisk, @realized, @move)`,
  );
  for (const forecast of result.forecasts) insert.run({ ...forecast, ...values });
}

export function openWatchlistStore(
  project: string,
  list: string,
  members: DatasetVersion[],
  sharedInputs: () => SharedInputs,
): WatchlistStore {
  const byName = new Map(members.map((member) => [member.name, member]));
  const isOpen = `(realized IS NULL OR (dataset_id, origin) IN (
    SELECT dataset_id, max(origin) FROM live_forecasts WHERE ${OF_LIST} AND realized IS NOT NULL GROUP BY dataset_id, days))`;
  const open = groupsOf(
    readProject(project, (database) => selectForecasts(database, isOpen, { list })),
    ({ symbol }) => symbol,
  );
  return {
    name: list,
    recall: (symbols) =>
      readProject(project, (database) =>
        symbols.map((symbol) => ({
          fit: readListFit(database, list, byName.get(symbol)?.id ?? 0),
          open: open.get(symbol) ?? [],
        })),
      ),
    keepPool: (pool) =>
      changeProject(project, (database) => {
        const id = touchWatchlist(database, list);
        database
          .prepare('INSERT OR REPLACE INTO watchlist_pools VALUES (?, ?)')
          .run(id, pack({ pool, shared: sharedInputs() }));
      }),
    keep: (results) =>
      changeProject(project, (database) => {
        const id = touchWatchlist(database, list);
        for (const result of results) {
          const member = byName.get('row' in result ? result.row.symbol : result.symbol);
          if (member) keepResult(database, id, member, result);
        }
      }),
    forecasts: (days) => readProject(project, (database) => selectForecasts(database, 'days = @days', { list, days })),
  };
}

/** The pool and the shared inputs of a list's last refresh, and whether every row of that refresh is still current. */
export function readLastRefresh(
  database: Database,
  list: string,
): { pool: Pool; shared: SharedInputs; isCurrent: boolean } | null {
  const blob = database.prepare(`SELECT pool FROM watchlist_pools WHERE ${OF_LIST}`).pluck().get({ list });
  if (!blob) return null;
  const isCurrent = readWatchlistEntries(database, list).every(
    ({ row, failure, outOfDate }) => !outOfDate && (row ?? failure),
  );
  return { ...(unpack(blob, `the list "${list}"`) as { pool: Pool; shared: SharedInputs }), isCurrent };
}

/** What the latest current row of a data set was made from, in the named list or else in any that holds it. */
export function readMembership(
  database: Database,
  datasetId: number,
  named: string | null,
): { fit: ListFit; pool: Pool; shared: SharedInputs } | null {
  const candidates = database
    .prepare<object, { list: string; pool: unknown }>(
      `SELECT watchlists.name AS list, pool FROM watchlist_rows JOIN watchlist_pools USING (watchlist_id)
         JOIN watchlists ON watchlists.id = watchlist_id JOIN datasets ON datasets.id = dataset_id
       WHERE dataset_id = @datasetId AND dataset_version = version AND summary IS NOT NULL
         AND watchlists.name = coalesce(@named, watchlists.name) ORDER BY refreshed_at DESC`,
    )
    .all({ datasetId, named });
  const found = candidates.find(({ list }) => findWatchlist(database, list).symbolIds.includes(datasetId));
  const fit = found && readListFit(database, found.list, datasetId);
  return fit
    ? { fit, ...(unpack(found.pool, `the list "${found.list}"`) as { pool: Pool; shared: SharedInputs }) }
    : null;
}

const entryShape = z.object({
  datasetId: z.int(),
  symbol: z.string(),
  row: z.union([z.null(), json(watchlistRowShape)]),
  failure: z.string().nullable(),
  outOfDate: z.int().nullable().transform(Boolean),
});

export function readWatchlistEntries(database: Database, list: string): WatchlistEntry[] {
  const members = new Set(findWatchlist(database, list).symbolIds);
  const rows = database
    .prepare(
      `SELECT id AS datasetId, name AS symbol, summary AS row, failure, version <> dataset_version AS outOfDate
       FROM datasets LEFT JOIN watchlist_rows ON dataset_id = id AND ${OF_LIST} ORDER BY id`,
    )
    .all({ list });
  return checked(z.array(entryShape), rows, `the list "${list}"`).filter(({ datasetId }) => members.has(datasetId));
}
