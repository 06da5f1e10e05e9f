/** Fetches from a project what a run asks for. */
import { InputError } from '../../src-engine/core/errors.ts';
import type { Role, SeriesDataset } from '../../src-engine/tasks/roles.ts';
import type { EarlierRun } from '../../src-engine/tasks/task.ts';
import { type DatasetVersion, readDataset } from '../project/datasets.ts';
import { type Database, readProject } from '../project/project-file.ts';
import { openResult } from '../project/results.ts';
import { readRun } from '../project/runs.ts';

/** A data set of the project in some role other than `series`. */
export interface InputRequest {
  role: Role;
  datasetId: number;
}

export interface InputRequests {
  project: string | null;
  /** The data set that the run is about. */
  datasetId?: number;
  inputs?: InputRequest[];
  /** An earlier run to build on. */
  usedRunId?: number;
}

export interface StoredInputs {
  datasets: Partial<Record<Role, (DatasetVersion & SeriesDataset)[]>>;
  earlierRuns: EarlierRun[];
}

/** The data set may have grown since: it is for the task to say whether the earlier run still serves. */
function readEarlierRun(database: Database, id: number, datasetId: number | undefined): EarlierRun {
  const { task, title, input, ...run } = readRun(database, id);
  if (datasetId !== undefined && run.datasetId !== datasetId) {
    throw new InputError(
      `The run "${title}" was made on another data set.`,
      'Run it on these data first, and use the new run.',
    );
  }
  const stored = openResult(database, id);
  const result = { title, summary: stored.summary(), report: stored.report(), state: stored.state() };
  return { task, input, result: { ...result, exports: stored.exports() } };
}

export function readInputs({ project, datasetId, inputs = [], usedRunId }: InputRequests): StoredInputs {
  const wanted: InputRequest[] = datasetId === undefined ? inputs : [{ role: 'series', datasetId }, ...inputs];
  if (project === null || (wanted.length === 0 && usedRunId === undefined)) return { datasets: {}, earlierRuns: [] };
  return readProject(project, (database) => {
    const datasets: StoredInputs['datasets'] = {};
    for (const { role, datasetId: id } of wanted) (datasets[role] ??= []).push(readDataset(database, id));
    return { datasets, earlierRuns: usedRunId === undefined ? [] : [readEarlierRun(database, usedRunId, datasetId)] };
  });
}
