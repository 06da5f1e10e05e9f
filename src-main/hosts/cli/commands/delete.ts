import { statSync } from 'node:fs';
import type { Command } from 'commander';
import { InputError } from '../../../../src-engine/core/errors.ts';
import { formatBytes } from '../../../../src-engine/core/wording/bytes.ts';
import { formatCount } from '../../../../src-engine/core/wording/numbers.ts';
import type { Pool } from '../../../jobs/pool.ts';
import type { ProjectContents, RunRecord } from '../../../project/records.ts';
import { addCommand, type CommonFlags, withPool } from '../command.ts';
import { parseWholeNumber } from '../flags.ts';
import { printResult } from '../output.ts';
import { addRunFlag, findDataset, namedProject } from '../source.ts';
import { findList } from './lists.ts';

interface DeleteFlags extends CommonFlags {
  run?: number;
  runs?: [number, number][];
  olderThan?: number;
  task?: string;
  dataset?: string;
  list?: string;
  dryRun?: boolean;
}

const DAY_MILLISECONDS = 86_400_000;

/** "3,10-20" gives the ranges 3 to 3 and 10 to 20. */
function parseRanges(text: string): [number, number][] {
  return text.split(',').map((part) => {
    const [, first, last = first] = /^\s*(\d+)(?:-(\d+))?\s*$/.exec(part) ?? [];
    if (Number(first) <= Number(last)) return [Number(first), Number(last)];
    throw new InputError(`--runs cannot be "${text}".`, 'Write it like 3,7,10-20.');
  });
}

/** The runs that meet every condition given. One that is going on is left alone. */
function chooseRuns({ runs, datasets }: ProjectContents, flags: DeleteFlags): RunRecord[] {
  const { runs: ranges, olderThan, task } = flags;
  const dataset = flags.dataset === undefined ? undefined : findDataset(datasets, flags.dataset, '--dataset');
  return runs.filter(
    (run) =>
      run.status !== 'running' &&
      (ranges === undefined || ranges.some(([first, last]) => run.id >= first && run.id <= last)) &&
      (olderThan === undefined || run.startedAt < Date.now() - olderThan * DAY_MILLISECONDS) &&
      (task === undefined || run.task === task) &&
      (dataset === undefined || run.datasetId === dataset.id),
  );
}

async function deleteList(pool: Pool, path: string, name: string, flags: DeleteFlags): Promise<void> {
  const { project, ...contents } = await namedProject(pool, path, flags);
  findList(contents, name);
  if (!flags.dryRun) await pool.run('deleteWatchlist', [project, name]);
  printResult(flags.json, { list: name }, () => `${flags.dryRun ? 'Would delete' : 'Deleted'} the list "${name}".`);
}

async function deleteFrom(pool: Pool, path: string, flags: DeleteFlags): Promise<void> {
  const { run, dataset, dryRun } = flags;
  const isMany = [flags.runs, flags.olderThan, flags.task].some((condition) => condition !== undefined);
  if (flags.list !== undefined && !isMany && (run ?? dataset) === undefined)
    return deleteList(pool, path, flags.list, flags);
  if (flags.list !== undefined || (isMany ? run !== undefined : (run === undefined) === (dataset === undefined))) {
    throw new InputError(
      'It is not clear what to delete.',
      'Give one of --run, --dataset and --list, or choose many runs with --runs, --older-than and --task.',
    );
  }
  const { project, ...contents } = await namedProject(pool, path, flags);
  const chosen = run === undefined ? chooseRuns(contents, flags) : [await pool.query('findRun', { project, id: run })];
  const runs = chosen.map(({ id }) => id);
  const wholeDataset = isMany || run !== undefined ? undefined : findDataset(contents.datasets, dataset, '--dataset');
  if (!dryRun) {
    await (wholeDataset
      ? pool.run('deleteDataset', [project, wholeDataset.id])
      : pool.run('deleteRuns', [project, runs]));
  }
  const what = wholeDataset ? `"${dataset}" and its runs` : isMany ? formatCount(runs.length, 'run') : `run ${run}`;
  const bytes = statSync(project).size;
  const text = `${dryRun ? 'Would delete' : 'Deleted'} ${what}. The project takes ${formatBytes(bytes)}.`;
  printResult(flags.json, { run, dataset, runs, bytes }, () => text);
}

export function addDelete(program: Command): void {
  const example = 'delete desk.volscope --task forecast --older-than 90';
  const command = addCommand(program, 'delete <project>', 'Delete runs, or a data set with its runs.', example);
  addRunFlag(command, 'The run to delete.')
    .option('--runs <list>', 'Runs by number, such as 3,7,10-20.', parseRanges)
    .option('--older-than <days>', 'Runs that started more than this many days ago.', (text) =>
      parseWholeNumber(text, '--older-than', 0),
    )
    .option('--task <name>', 'Runs of this task, such as forecast.')
    .option(
      '--dataset <name>',
      'The data set to delete. With one of the three above, only those of its runs are deleted.',
    )
    .option('--list <name>', 'The watchlist to delete, with its fits and live record. Its data sets stay.')
    .option('--dry-run', 'Say what would be deleted, and delete nothing.')
    .action((path: string, flags: DeleteFlags) => withPool(flags, (pool) => deleteFrom(pool, path, flags)));
}
