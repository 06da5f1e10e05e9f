import type { Command } from 'commander';
import { ATTACHABLE_ROLES, ROLES } from '../../../../src-engine/tasks/roles.ts';
import { Pool } from '../../../jobs/pool.ts';
import type { InputRequest } from '../../../jobs/run-inputs.ts';
import type { DatasetRecord } from '../../../project/records.ts';
import { addCommand, type CommonFlags, withPool } from '../command.ts';
import { printResult } from '../output.ts';
import { addRoleFlags, readRoleFlags } from '../role-flags.ts';
import { runTask } from '../running.ts';
import { findDataset, findSubject, namedProject } from '../source.ts';
import { alignRows } from '../text-report.ts';
import { attachToList, findList, type ListInput } from './lists.ts';

interface AttachFlags extends CommonFlags {
  dataset?: string;
  list?: string | true;
  remove?: string;
}

async function idOf(pool: Pool, project: string, input: InputRequest): Promise<number> {
  if ('datasetId' in input) return input.datasetId;
  const { runId } = await runTask(
    pool,
    { task: 'import', input: { holds: ROLES[input.role].holds }, files: input.files, project },
    {},
  );
  return Number((await pool.query('findRun', { project, id: Number(runId) })).datasetId);
}

function printAttached(
  flags: AttachFlags,
  subject: Record<string, string>,
  inputs: ListInput[],
  datasets: DatasetRecord[],
): void {
  const [name] = Object.values(subject);
  const attached = inputs.map(({ role, datasetId }) => ({
    role,
    name: datasets.find(({ id }) => id === datasetId)?.name ?? '',
  }));
  const rows = attached.map((one) => [ROLES[one.role].label, one.name]);
  printResult(flags.json, { ...subject, attached }, () =>
    rows.length > 0 ? `Attached to ${name}:\n${alignRows(rows)}` : `Nothing is attached to ${name}.`,
  );
}

async function attachInputs(pool: Pool, path: string, flags: AttachFlags): Promise<void> {
  const { project, ...contents } = await namedProject(pool, path, flags);
  const inputs = readRoleFlags(ATTACHABLE_ROLES, flags, contents.datasets);
  if (flags.list !== undefined) {
    const list = findList(contents, flags.list);
    const removed = flags.remove === undefined ? undefined : findDataset(contents.datasets, flags.remove, '--remove');
    const added = [];
    for (const input of inputs) added.push({ role: input.role, datasetId: await idOf(pool, project, input) });
    await attachToList(pool, project, list, added, removed?.id);
    const after = await pool.query('listContents', project);
    return printAttached(flags, { list: list.name }, findList(after, list.name).inputs, after.datasets);
  }
  const { id, name } = findSubject(contents, flags.dataset, inputs);
  if (flags.remove !== undefined)
    await pool.run('detach', [project, id, findDataset(contents.datasets, flags.remove, '--remove').id]);
  for (const input of inputs) {
    await pool.run('attach', [
      project,
      { datasetId: id, role: input.role, attachedId: await idOf(pool, project, input) },
    ]);
  }
  const { datasets, attachments } = await pool.query('listContents', project);
  const own = attachments
    .filter(({ datasetId }) => datasetId === id)
    .map(({ role, attachedId }) => ({ role, datasetId: attachedId }));
  printAttached(flags, { dataset: name }, own, datasets);
}

export function addAttach(program: Command): void {
  const description = 'Attach data sets to another, so that every run on it uses them. Shows what is attached.';
  const command = addCommand(
    program,
    'attach <project>',
    description,
    'attach desk.volscope --dataset IBM --implied vix.csv --events earnings.csv',
  )
    .option('--dataset <name>', 'The data set to attach them to, if the project has several.')
    .option('--list [name]', 'Attach them to a whole watchlist instead; without a name, to that of all symbols.')
    .option('--remove <name>', 'Detach this data set. It stays in the project.')
    .action((path: string, flags: AttachFlags) => withPool(flags, (pool) => attachInputs(pool, path, flags)));
  addRoleFlags(command, ATTACHABLE_ROLES);
}
