/** `SOURCE...` as many symbols: data files, folders and panels, or one project. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../../src-engine/core/errors.ts';
import type { ImportEachSummary } from '../../../src-engine/tasks/many/import-each.ts';
import type { Role } from '../../../src-engine/tasks/roles.ts';
import { flagName } from '../../api/command-text.ts';
import { dataFilesAt } from '../../jobs/data-files.ts';
import type { RunOutcome, RunRequest } from '../../jobs/execute.ts';
import type { Pool } from '../../jobs/pool.ts';
import type { CommonFlags } from './command.ts';
import { readRoleFlags } from './role-flags.ts';
import { runTask, savedProject } from './running.ts';
import { findDataset, isProject, namedProject, readReading, type SourceFlags } from './source.ts';

type Members = Pick<RunRequest, 'project' | 'members' | 'inputs' | 'attached'>;

const filesAt = (paths: string[]): string[] => dataFilesAt(paths).map((path) => resolve(path));

/** Imports each symbol of the files into a project. `--out` belongs to whatever is run afterwards. */
export function importEach(
  pool: Pool,
  project: string,
  paths: string[],
  append: boolean,
  flags: CommonFlags,
): Promise<RunOutcome> {
  const input = { reading: readReading(flags), append };
  return runTask(pool, { task: 'import-each', input, files: filesAt(paths), project }, { ...flags, out: undefined });
}

async function ofFiles(pool: Pool, paths: string[], flags: SourceFlags, roles: Role[]): Promise<Members> {
  if (flags.append) throw new InputError('--append needs a project, and these are data files.', 'Name the project.');
  const project = await savedProject(pool, flags);
  const held = async () =>
    project !== null && existsSync(project) ? (await pool.query('listContents', project)).datasets : [];
  const inputs = readRoleFlags(roles, flags, await held());
  // A predictor may lie in the same folder as the symbols.
  const informing = inputs.flatMap((input) => ('files' in input ? input.files : []));
  const all = filesAt(paths);
  const files = all.length > 1 ? all.filter((file) => !informing.includes(file)) : all;
  if (project === null) return { project, inputs, members: { files, reading: readReading(flags) } };
  const { datasets, failures } = (await importEach(pool, project, files, true, flags)).summary as ImportEachSummary;
  const names = new Set(datasets.map(({ name }) => name));
  const datasetIds = (await held()).flatMap(({ id, name, holds }) => (names.has(name) && holds === 'series' ? id : []));
  return { project, inputs, members: { datasetIds, unread: failures }, attached: flags.attached };
}

async function findMembers(pool: Pool, paths: string[], flags: SourceFlags, roles: Role[] = []): Promise<Members> {
  const path = paths.find((one) => dataFilesAt([one])[0] === one && isProject(one));
  if (path === undefined) return ofFiles(pool, paths, flags, roles);
  if (paths.length > 1) {
    throw new InputError(
      `"${path}" is a project, which cannot go with other sources.`,
      'Give new files with --append.',
    );
  }
  const { project, datasets } = await namedProject(pool, path, flags);
  const inputs = readRoleFlags(roles, flags, datasets);
  const datasetIds = flags.dataset?.split(',').map((name) => findDataset(datasets, name.trim(), '--dataset').id);
  const [unused] = flags.append ? [] : Object.keys(readReading(flags));
  if (unused !== undefined) {
    throw new InputError(`--${flagName(unused)} says how to read a file, and none is given.`, 'Leave it out.');
  }
  const imported =
    flags.append && ((await importEach(pool, project, flags.append, true, flags)).summary as ImportEachSummary);
  return { project, inputs, members: { datasetIds, unread: imported?.failures }, attached: flags.attached };
}

/** Symbols that are given together with `--list` become that list. */
export async function resolveMembers(
  pool: Pool,
  paths: string[],
  flags: SourceFlags,
  roles: Role[] = [],
): Promise<Members> {
  pool.startWorkers();
  const found = await findMembers(pool, paths, flags, roles);
  const { project, members } = found;
  if (project !== null && members?.datasetIds && typeof flags.list === 'string')
    await pool.run('setWatchlistEntries', [project, flags.list.trim(), 'member', members.datasetIds]);
  return found;
}
