/** The data sets of a run on many symbols. */
import type { Dataset } from '../../src-engine/tasks/roles.ts';
import { addDataset, contentOf, type DatasetVersion, findPlace, listDatasets, replaceDataset } from './datasets.ts';
import type { Database } from './project-file.ts';
import type { DatasetRecord } from './records.ts';

/**
 * The time series that are there for their own sake, and do not merely inform others as an implied-volatility index does.
 * One that was imported among many stays a symbol when it serves as the predictor of another.
 */
export function listSymbolIds(database: Database, datasets: DatasetRecord[] = listDatasets(database)): number[] {
  const informing = new Set(
    database
      .prepare(
        `SELECT id FROM (
           SELECT attached_id AS id, role FROM attachments
           UNION SELECT dataset_id, role FROM watchlist_entries
           UNION SELECT dataset_id, role FROM run_inputs WHERE role IN ('implied', 'predictor')
         ) WHERE role = 'implied' OR (role = 'predictor'
           AND NOT EXISTS (SELECT 1 FROM run_inputs WHERE dataset_id = id AND run_inputs.role = 'member'))`,
      )
      .pluck()
      .all(),
  );
  return datasets.flatMap(({ id, holds }) => (holds === 'series' && !informing.has(id) ? id : []));
}

/** Each becomes the next version of the given data set of its name, or a new one. One that is unchanged keeps its version. */
export function storeMembers(database: Database, members: Dataset[], given: DatasetVersion[]): DatasetVersion[] {
  const byName = new Map(given.map((dataset) => [dataset.name, dataset]));
  return members.map((member) => {
    const [current, content] = [byName.get(member.name), contentOf(member)];
    if (!current) return addDataset(database, member.name, content);
    return findPlace(database, member.name, content).same ?? replaceDataset(database, current, content);
  });
}
