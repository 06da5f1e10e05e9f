import { InputError } from '../../../../src-engine/core/errors.ts';
import { type RoleNotes, ROLES } from '../../../../src-engine/tasks/roles.ts';
import type { Pool } from '../../../jobs/pool.ts';
import type { ProjectContents, RunInput, WatchlistRecord } from '../../../project/records.ts';

export type ListInput = { role: RunInput['role']; datasetId: number };

/** `--list` without a name means the list of all symbols. */
export function findList({ watchlists }: Pick<ProjectContents, 'watchlists'>, name: string | true): WatchlistRecord {
  const found = name === true ? watchlists[0] : watchlists.find((list) => list.name === name);
  if (found) return found;
  throw new InputError(
    `The project has no list named "${name}".`,
    `Choose one of ${watchlists.map((list) => `"${list.name}"`).join(', ')}.`,
  );
}

/** In a role that takes one data set, a new one replaces the old. */
export async function attachToList(
  pool: Pool,
  project: string,
  list: WatchlistRecord,
  added: ListInput[],
  removedId?: number,
): Promise<void> {
  const all = [...list.inputs.filter(({ datasetId }) => datasetId !== removedId), ...added];
  for (const role of new Set([...list.inputs, ...added].map((input) => input.role))) {
    const { many }: RoleNotes = ROLES[role];
    const ids = all.flatMap((input) => (input.role === role ? input.datasetId : []));
    await pool.run('setWatchlistEntries', [project, list.name, role, many ? ids : ids.slice(-1)]);
  }
}
