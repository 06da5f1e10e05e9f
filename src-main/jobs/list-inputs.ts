/** What a run on many symbols, or on one symbol of a list, needs from the project besides its data sets. */
import { existsSync } from 'node:fs';
import { ALL_SYMBOLS, type ListMemory, type Membership } from '../../src-engine/tasks/many/watchlist-store.ts';
import type { Dataset, DatasetsByRole, Role } from '../../src-engine/tasks/roles.ts';
import type { TaskResources } from '../../src-engine/tasks/task.ts';
import { listAttachments } from '../project/attachments.ts';
import { type DatasetVersion, readDataset } from '../project/datasets.ts';
import { type Database, readProject } from '../project/project-file.ts';
import type { InputVersions } from '../project/runs.ts';
import {
  openWatchlistStore,
  readLastRefresh,
  readListFit,
  readMembership,
  type SharedInputs,
} from '../project/watchlist-memory.ts';
import { findWatchlist } from '../project/watchlists.ts';
import { InputError } from '../../src-engine/core/errors.ts';
import { groupsOf } from '../../src-engine/core/groups.ts';
import { findTask } from '../../src-engine/tasks/registry.ts';
import type { RunRequest } from './execute.ts';
import { listNameOf } from './run-inputs.ts';

type ListResources = Pick<TaskResources, 'attachedToMembers' | 'store' | 'membership' | 'listMemory'>;

/** Reads each data set once, however many symbols it is attached to. */
function readerOf(database: Database): (inputs: SharedInputs) => DatasetsByRole {
  const known = new Map<number, Dataset>();
  const exists = database.prepare('SELECT 1 FROM datasets WHERE id = ?');
  return (inputs) => {
    const datasets: Partial<Record<Role, Dataset[]>> = {};
    for (const { role, datasetId: id } of inputs) {
      if (id === null || !exists.get(id)) continue;
      const dataset = known.get(id) ?? readDataset(database, id);
      known.set(id, dataset);
      (datasets[role] ??= []).push(dataset);
    }
    return datasets as DatasetsByRole;
  };
}

function membershipOf(database: Database, request: RunRequest, datasetId: number): Membership | undefined {
  const list = listNameOf(request);
  if (list !== undefined) findWatchlist(database, list);
  const found = readMembership(database, datasetId, list ?? null);
  return found ? { ...found, shared: readerOf(database)(found.shared) } : undefined;
}

function listMemoryOf(
  project: string,
  list: string,
  members: DatasetVersion[],
  attached: boolean,
): ListMemory | undefined {
  const ids = new Map(members.map(({ id, name }) => [name, id]));
  const fitOf = (symbol: string) =>
    readProject(project, (database) => readListFit(database, list, ids.get(symbol) ?? 0));
  return readProject(project, (database) => {
    const last = readLastRefresh(database, list);
    return last
      ? { shared: attached ? readerOf(database)(last.shared) : {}, pool: last.isCurrent ? last.pool : null, fitOf }
      : undefined;
  });
}

/** `inputsNow` gives the run's data sets, which include those read from files once it is on record. A refresh of only a part of a list keeps nothing. */
export function readListResources(request: RunRequest, inputsNow: () => InputVersions): ListResources {
  const { project, datasetId, importFirst, attached = true } = request;
  const { takesList, roles = [] } = findTask(request.task);
  const { member: members = [] } = inputsNow();
  if (takesList && project === null && listNameOf(request) !== undefined) {
    throw new InputError('A named list is kept in a project.', 'Name the project, or add --save.');
  }
  if (!takesList || project === null || !existsSync(project)) return {};
  if (takesList === 'follows') {
    if (datasetId === undefined || importFirst) return {};
    return { membership: readProject(project, (database) => membershipOf(database, request, datasetId)) };
  }
  const list = listNameOf(request) ?? ALL_SYMBOLS;
  const shared = () => roles.flatMap((role) => (inputsNow()[role] ?? []).map(({ id }) => ({ role, datasetId: id })));
  const { attachedToMembers, symbolIds } = readProject(project, (database) => {
    const read = readerOf(database);
    const attachments = groupsOf(attached ? listAttachments(database) : [], (attachment) => attachment.datasetId);
    const attachedTo = (id: number) =>
      read(
        (attachments.get(id) ?? []).flatMap(({ role, attachedId }) =>
          roles.includes(role) ? { role, datasetId: attachedId } : [],
        ),
      );
    return {
      ...findWatchlist(database, list),
      attachedToMembers: new Map(members.map(({ id, name }) => [name, attachedTo(id)])),
    };
  });
  const present = new Set([...members.map(({ id }) => id), ...shared().map((input) => input.datasetId)]);
  const keeps = takesList === 'refreshes' && symbolIds.every((id) => present.has(id));
  const listMemory = () => listMemoryOf(project, list, members, attached);
  return {
    attachedToMembers,
    listMemory,
    store: keeps ? openWatchlistStore(project, list, members, shared) : undefined,
  };
}
