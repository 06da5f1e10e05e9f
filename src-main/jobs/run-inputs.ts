/** Fetches from a project what a run asks for. */
import { existsSync } from 'node:fs';
import { InputError } from '../../src-engine/core/errors.ts';
import type { ReadingOptions } from '../../src-engine/market/reading-options.ts';
import { checkSymbolCount, type SymbolFailure } from '../../src-engine/tasks/many/batches.ts';
import { checkRole, type Dataset, type Role } from '../../src-engine/tasks/roles.ts';
import type { EarlierRun, TaskNotes } from '../../src-engine/tasks/task.ts';
import { listAttachments } from '../project/attachments.ts';
import { type DatasetVersion, listDatasets, readDataset } from '../project/datasets.ts';
import { listSymbolIds } from '../project/members.ts';
import { type Database, readProject } from '../project/project-file.ts';
import type { WatchlistRecord } from '../project/records.ts';
import { findWatchlist } from '../project/watchlists.ts';
import { openResult } from '../project/results.ts';
import { readRun } from '../project/runs.ts';

/** A data set in some role other than `series`: one of the project's, or files to read first. */
export type InputRequest = { role: Role } & ({ datasetId: number } | { files: string[]; reading?: ReadingOptions });

/** The symbols of a task that takes many. With neither files nor ids, they are all those of the project. */
export interface MemberRequest {
  /** Files to read, where there is no project to import them into. */
  files?: string[];
  reading?: Record<string, unknown>;
  datasetIds?: number[];
  /** What an import that came before could not read. */
  unread?: SymbolFailure[];
}

export interface InputRequests {
  project: string | null;
  /** The task's own, whose `list` may name a watchlist. */
  input?: Record<string, unknown>;
  /** The data set that the run is about. */
  datasetId?: number;
  members?: MemberRequest;
  /** In a role that these do not fill, the data sets attached to it serve, unless `attached` is false. */
  inputs?: InputRequest[];
  attached?: boolean;
  /** An earlier run to build on. */
  usedRunId?: number;
}

export interface StoredInputs {
  datasets: Partial<Record<Role, (DatasetVersion & Dataset)[]>>;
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

export function listNameOf({ input }: InputRequests): string | undefined {
  return typeof input?.list === 'string' ? input.list.trim() : undefined;
}

function memberIds(
  database: Database,
  { members, inputs = [] }: InputRequests,
  task: TaskNotes,
  list?: WatchlistRecord,
): number[] {
  // An import may append to any data set.
  if (task.makesDataset) return listDatasets(database).map(({ id }) => id);
  const informs = (id: number) => inputs.some((input) => 'datasetId' in input && input.datasetId === id);
  const ids = (members?.datasetIds ?? list?.symbolIds ?? listSymbolIds(database)).filter((id) => !informs(id));
  checkSymbolCount(ids.length);
  return ids;
}

export function readInputs(request: InputRequests, task: TaskNotes): StoredInputs {
  const { project, datasetId, inputs = [], attached = true, usedRunId } = request;
  const { roles = [] } = task;
  const stray = inputs.find(({ role }) => !roles.includes(role));
  if (stray) throw new InputError(`${task.label} takes no "${stray.role}" data set.`, 'Leave it out.');
  const named = inputs.filter((input) => 'datasetId' in input);
  const hasMembers = task.takesMembers && project !== null && existsSync(project);
  if (project === null || (datasetId === undefined && named.length === 0 && usedRunId === undefined && !hasMembers))
    return { datasets: {}, earlierRuns: [] };
  return readProject(project, (database) => {
    const isOpen = (role: Role) => attached && roles.includes(role) && !inputs.some((input) => input.role === role);
    const byDefault = listAttachments(database).filter((one) => one.datasetId === datasetId && isOpen(one.role));
    const list = hasMembers && task.takesList ? findWatchlist(database, listNameOf(request)) : undefined;
    const wanted = [
      ...(datasetId === undefined ? [] : [{ role: 'series' as const, datasetId }]),
      ...(hasMembers ? memberIds(database, request, task, list) : []).map((id) => ({
        role: 'member' as const,
        datasetId: id,
      })),
      ...named,
      ...(list?.inputs.filter(({ role }) => isOpen(role)) ?? []),
      ...byDefault.map(({ role, attachedId }) => ({ role, datasetId: attachedId })),
    ];
    const datasets: StoredInputs['datasets'] = {};
    for (const { role, datasetId: id } of wanted) {
      const dataset = readDataset(database, id);
      // An import may append to a data set of any kind.
      if (!task.makesDataset) checkRole(role, dataset.name, 'list' in dataset ? dataset.list.kind : 'series');
      const isAttached = byDefault.some((one) => one.role === role);
      (datasets[role] ??= []).push(isAttached && 'list' in dataset ? { ...dataset, attached: true } : dataset);
    }
    return { datasets, earlierRuns: usedRunId === undefined ? [] : [readEarlierRun(database, usedRunId, datasetId)] };
  });
}
