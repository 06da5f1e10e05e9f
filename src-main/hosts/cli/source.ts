/** A command's SOURCE: a data file, or a project and one of its data sets. */
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../../src-engine/core/errors.ts';
import { describeFields } from '../../../src-engine/core/options.ts';
import { readingOptions } from '../../../src-engine/market/reading-options.ts';
import { readHolidays } from '../../../src-engine/reading/holidays.ts';
import type { Role } from '../../../src-engine/tasks/roles.ts';
import { flagName } from '../../api/command-text.ts';
import type { RunRequest } from '../../jobs/execute.ts';
import { fileSource } from '../../jobs/file-source.ts';
import type { Pool } from '../../jobs/pool.ts';
import type { InputRequest } from '../../jobs/run-inputs.ts';
import { isProjectPath } from '../../project/names.ts';
import type { DatasetRecord, ProjectContents } from '../../project/records.ts';
import type { CommonFlags } from './command.ts';
import { addFieldFlags, type FlagValues, parseWholeNumber, readFields } from './flags.ts';
import { addRoleFlags, readRoleFlags } from './role-flags.ts';
import { isSameFile, savedProject } from './running.ts';

export interface SourceFlags extends CommonFlags {
  dataset?: string;
  append?: string[];
  run?: number;
  attached?: boolean;
}

type Source = Pick<RunRequest, 'project' | 'datasetId' | 'usedRunId' | 'importFirst' | 'inputs' | 'attached'>;

const readingFields = describeFields(readingOptions);

export function addReadingFlags(command: Command): void {
  addFieldFlags(command, readingFields, 'Reading a file (all are detected if left out):');
}

/** `--holidays` takes dates, and files of dates. */
export function withHolidayFiles(values: FlagValues): FlagValues {
  const datesIn = (item: string): string[] =>
    /^\d{4}-\d\d-\d\d$/.test(item) ? [item] : readHolidays([fileSource(item)], values);
  const given = values.holidays as string[] | undefined;
  // A path may hold a comma.
  return given ? { ...values, holidays: (existsSync(given.join()) ? [given.join()] : given).flatMap(datesIn) } : values;
}

export function readReading(flags: FlagValues): FlagValues {
  return withHolidayFiles(readFields(readingFields, flags));
}

export function addRunFlag(command: Command, help: string): Command {
  return command.option('--run <id>', help, (text) => parseWholeNumber(text, '--run', 1));
}

export function addSourceFlags(command: Command, roles: Role[] = []): void {
  addRoleFlags(command, roles);
  if (roles.length > 0) command.option('--no-attached', 'Leave out the data sets that are attached to this one.');
  command
    .option('--dataset <name>', "The project's data set, if it has several; with a file, the name to save it under.")
    .option(
      '--append <file>',
      "First add this file's rows to the project's data set. May be repeated.",
      (file: string, earlier: string[] = []) => [...earlier, file],
    );
  addReadingFlags(command);
}

/** Opens a project that a command names outright. Its runs are stored in it, so `--save` can only agree. */
export async function namedProject(
  pool: Pool,
  path: string,
  flags: CommonFlags,
): Promise<ProjectContents & { project: string }> {
  if (flags.save !== undefined && !isSameFile(flags.save, path)) {
    throw new InputError('Work on a project is stored in that project.', 'Leave out --save.');
  }
  const project = resolve(path);
  return { project, ...(await pool.query('openProject', { project })) };
}

export function findDataset(datasets: DatasetRecord[], name: string | undefined, flag: string): DatasetRecord {
  if (datasets.length === 0) throw new InputError('The project has no data set.', 'Add one with "volscope import".');
  const found = datasets.find((dataset) => (name === undefined ? datasets.length === 1 : dataset.name === name));
  if (found) return found;
  throw new InputError(
    name === undefined ? 'The project has several data sets.' : `The project has no data set named "${name}".`,
    `Give ${flag} one of ${datasets.map((dataset) => `"${dataset.name}"`).join(', ')}.`,
  );
}

/** Without a name, the one time series that does not merely inform others, as an implied-volatility index does. */
export function findSubject(
  { datasets, attachments, runs }: ProjectContents,
  name: string | undefined,
  inputs: InputRequest[] = [],
): DatasetRecord {
  const others = [...runs.flatMap((run) => run.inputs), ...inputs].filter(({ role }) => role !== 'series');
  const informing = new Set([
    ...attachments.map(({ attachedId }) => attachedId),
    ...others.map((input) => 'datasetId' in input && input.datasetId),
  ]);
  const subjects = datasets.filter(({ id, holds }) => holds === 'series' && !informing.has(id));
  return findDataset(name === undefined && subjects.length === 1 ? subjects : datasets, name, '--dataset');
}

export function isProject(path: string): boolean {
  return isProjectPath(path) || new TextDecoder().decode(fileSource(path).read(0, 15)) === 'SQLite format 3';
}

export async function resolveSource(pool: Pool, path: string, flags: SourceFlags, roles: Role[] = []): Promise<Source> {
  const reading = readReading(flags);
  if (!isProject(path)) {
    if (flags.append || flags.run) {
      throw new InputError(`--append and --run need a project, and "${path}" is a data file.`, 'Name the project.');
    }
    const importFirst = { files: [resolve(path)], input: { name: flags.dataset, reading } };
    const project = await savedProject(pool, flags);
    const saved = project !== null && existsSync(project) ? (await pool.query('listContents', project)).datasets : [];
    return { project, importFirst, inputs: readRoleFlags(roles, flags, saved) };
  }
  const { project, ...contents } = await namedProject(pool, path, flags);
  const { datasets, runs } = contents;
  const earlierRun = runs.find(({ id }) => id === flags.run);
  if (earlierRun?.datasetId === null && flags.dataset === undefined) return { project, usedRunId: earlierRun.id };
  const datasetName = flags.dataset ?? datasets.find(({ id }) => id === earlierRun?.datasetId)?.name;
  const inputs = readRoleFlags(roles, flags, datasets);
  const source = {
    project,
    datasetId: findSubject(contents, datasetName, inputs).id,
    usedRunId: flags.run,
    inputs,
    attached: flags.attached,
  };
  if (flags.append) {
    return { ...source, importFirst: { files: flags.append.map((file) => resolve(file)), input: { reading } } };
  }
  const [unused] = Object.keys(reading);
  if (unused === undefined) return source;
  throw new InputError(
    `--${flagName(unused)} says how to read a file, and this data set has been read already.`,
    'Leave it out, or import the file again with it.',
  );
}
