/** The data sets of a run on many symbols. */
import type { Dataset } from '../../src-engine/tasks/roles.ts';
import { addDataset, contentOf, type DatasetVersion, findPlace, listDatasets, replaceDataset } from './datasets.ts';
import type { Database } from './project-file.ts';

/** The time series that are there for their own sake, and do not merely inform others as an implied-volatility index does. */
export function listSymbolIds(database: Database): number[] {
  const informing = new Set(
    database
      .prepare(
        `SELECT attached_id FROM attachments
         UNION SELECT dataset_id FROM run_inputs WHERE role IN ('implied', 'predictor')`,
      )
      .pluck()
      .all(),
  );
  return listDatasets(database).flatMap(({ id, holds }) => (holds === 'series' && !informing.has(id) ? id : []));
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
