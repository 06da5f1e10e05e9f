import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { formatBytes } from '../../../../src-engine/core/wording/bytes.ts';
import { formatInstant } from '../../../../src-engine/core/wording/instants.ts';
import { formatFixed } from '../../../../src-engine/core/wording/numbers.ts';
import { fileSource } from '../../../jobs/file-source.ts';
import type { Pool } from '../../../jobs/pool.ts';
import { repeatRequest } from '../../../jobs/run-job.ts';
import { openProject } from '../../../project/contents.ts';
import type { ProjectContents } from '../../../project/records.ts';
import { onWaiting } from '../../../project/waiting.ts';
import { addCommand, type CommonFlags, withPool } from '../command.ts';
import { parseWholeNumber } from '../flags.ts';
import { printCaveats, printNotice, printResult } from '../output.ts';
import { outputPath, runAndPrint, savedProject } from '../running.ts';
import { addRunFlag, namedProject } from '../source.ts';
import { alignRows, reportText } from '../text-report.ts';
import { addAttach } from './attach.ts';
import { addDelete } from './delete.ts';

interface Flags extends CommonFlags {
  run?: number;
  table?: string;
  onePage?: boolean;
}

type Opened = ProjectContents & { project: string; pool: Pool };

/** The action of a command whose first argument is a project. */
function onProject(action: (opened: Opened, flags: Flags, runId: () => number) => void | Promise<void>) {
  return function (this: Command): Promise<void> {
    const [path, run] = this.args;
    const flags = this.opts<Flags>();
    const runId = (): number => parseWholeNumber(run, 'The run', 1);
    return withPool(flags, async (pool) => action({ ...(await namedProject(pool, path, flags)), pool }, flags, runId));
  };
}

function contentsText({ datasets, parameterSets, runs, watchlists, bytes }: ProjectContents): string {
  const table = (heading: string[], rows: string[][]): string =>
    rows.length > 0 ? alignRows([heading, ...rows]) : `No ${heading[0].toLowerCase()}s.`;
  const datasetRows = datasets.map(({ name, rows, kind, simulated, first, last, zone }) => [
    name,
    formatFixed(rows),
    simulated ? `${kind}, simulated` : kind,
    ...[first, last].map((instant) => formatInstant(instant ?? NaN, 'date', zone)),
  ]);
  const setRows = parameterSets.map(({ name, simulator }) => [name, simulator]);
  const nameOf = (datasetId: number | null) => datasets.find(({ id }) => id === datasetId)?.name;
  const listRows = watchlists.map(({ name, symbolIds, inputs }) => [
    name,
    formatFixed(symbolIds.length),
    inputs.map(({ datasetId }) => nameOf(datasetId)).join(', '),
  ]);
  const hasLists = watchlists.some(({ revision }) => revision > 0);
  const runRows = runs.map(({ id, task, status, outOfDate, title }) => [
    String(id),
    task,
    outOfDate ? `${status}, out of date` : status,
    title,
  ]);
  return [
    table(['Data set', 'Rows', 'Kind', 'First', 'Last'], datasetRows),
    ...(hasLists ? [table(['List', 'Symbols', 'Attached'], listRows)] : []),
    table(['Parameter set', 'Simulator'], setRows),
    table(['Run', 'Task', 'Status', 'Title'], runRows),
    `The project takes ${formatBytes(bytes)}.`,
  ].join('\n\n');
}

/** It only reads, so starting a worker for it would double its time. */
function list(path: string, flags: CommonFlags): void {
  onWaiting(printNotice);
  const contents = openProject({ project: resolve(path) });
  printResult(flags.json, contents, () => contentsText(contents));
}

const show = onProject(async ({ pool, project }, flags, runId) => {
  const { summary, report } = await pool.query('viewRun', { project, id: runId() });
  printCaveats([report]);
  printResult(flags.json, summary, () => reportText(report, true));
});

const repeat = onProject(async ({ pool, project }, flags, runId) => {
  const run = await pool.query('findRun', { project, id: runId() });
  const { tasks } = await pool.query('describeCatalog', undefined);
  await runAndPrint(pool, { ...repeatRequest(run, tasks[run.task]), project }, flags);
});

const exportTable = onProject(async ({ pool, project }, flags, runId) => {
  const path = outputPath(String(flags.out), [project]);
  await pool.run('exportCsv', { project, id: runId(), blockId: flags.table, path });
  printResult(flags.json, { path }, () => path);
});

const report = onProject(async ({ pool, project }, flags) => {
  const path = outputPath(String(flags.out), [project]);
  await pool.run('exportPage', { project, id: flags.run, path, onePage: flags.onePage });
  printResult(flags.json, { path }, () => path);
});

/** The file is removed once its run is in the project, so that it cannot be stored twice. */
function storeKept(path: string, file: string, flags: CommonFlags): Promise<void> {
  return withPool(flags, async (pool) => {
    const source = fileSource(file);
    const project = String(await savedProject(pool, { save: path }));
    const { id, title } = await pool.run('storeAgain', { project, bytes: source.read(0, source.size) });
    rmSync(file);
    printResult(flags.json, { run: id, title }, () => `Saved "${title}" as run ${id} in ${project}.`);
  });
}

function makeExample(path: string, flags: CommonFlags & { book?: boolean }): Promise<void> {
  return withPool(flags, async (pool) =>
    runAndPrint(
      pool,
      { task: 'example', input: { book: flags.book }, project: await savedProject(pool, { save: path }) },
      flags,
    ),
  );
}

export function addCommands(program: Command): void {
  const add = (usage: string, description: string, example = ''): Command =>
    addCommand(program, usage, description, `${usage.split(' ')[0]} desk.volscope ${example}`.trimEnd());

  add('list <project>', "List a project's data sets, parameter sets and runs.", '--json').action(list);
  add('show <project> <run>', "Print a stored run's result in full.", '3').action(show);
  add('repeat <project> <run>', 'Run a stored run again, on its data set as it is now.', '3')
    .option('--out <csv>', "Write the run's main table to this file.")
    .action(repeat);
  add('export <project> <run>', "Write a run's table or figure as CSV.", '3 --table draws --out draws.csv')
    .requiredOption('--out <csv>', 'The file to write.')
    .option('--table <id>', 'Which one; a wrong id lists them all. (default: the main one)')
    .action(exportTable);
  addRunFlag(add('report <project>', 'Write one self-contained HTML page.', '--out report.html'), 'This run alone.')
    .requiredOption('--out <html>', 'The file to write.')
    .option('--one-page', 'Keep what fits on one printed sheet, such as the top rows of a watchlist.')
    .action(report);
  add(
    'store <project> <file>',
    'Store a result that was kept because its project could not be written.',
    'desk.unstored',
  ).action(storeKept);
  addDelete(program);
  addAttach(program);
  add('example <project>', 'Add the simulated example data set to a project.')
    .option('--book', 'Add three more symbols and a book of positions.')
    .action(makeExample);
}
