import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../../../src-engine/core/errors.ts';
import { describeFields, parseOptions } from '../../../../src-engine/core/options.ts';
import { createContext } from '../../../../src-engine/core/work.ts';
import { inspectTask } from '../../../../src-engine/tasks/inspect.ts';
import { takingLists } from '../../../../src-engine/tasks/list-import.ts';
import { fileSource } from '../../../jobs/file-source.ts';
import { addCommand, type CommonFlags, withPool } from '../command.ts';
import { addFieldFlags } from '../flags.ts';
import { importEach } from '../members.ts';
import { createProgressLine, printCaveats, printResult } from '../output.ts';
import { runTask, savedProject } from '../running.ts';
import { addReadingFlags, findDataset, namedProject, readReading } from '../source.ts';
import { reportText } from '../text-report.ts';
import { addCorrectCommand } from './correct.ts';

interface ImportFlags extends CommonFlags {
  name?: string;
  append?: boolean;
  each?: boolean;
}

/** Reading is one thread's work and stores nothing, so starting a worker for it would only add to the wait. */
async function inspect(files: string[], flags: CommonFlags): Promise<void> {
  const input = parseOptions(inspectTask.input, { holds: flags.holds, reading: readReading(flags) }, 'inspect');
  const resources = { files: files.map(fileSource), datasets: {}, earlierRuns: [] };
  const { summary, report } = await takingLists(inspectTask).run(
    input,
    resources,
    createContext('', createProgressLine()),
  );
  printCaveats([summary]);
  if (flags.save !== undefined) {
    await withPool(flags, async (pool) => {
      const request = { task: 'import', input: { reading: readReading(flags) }, files: files.map((f) => resolve(f)) };
      await runTask(pool, { ...request, project: await savedProject(pool, flags) }, flags);
    });
  }
  printResult(flags.json, summary, () => reportText(report));
}

function importFiles(path: string, files: string[], flags: ImportFlags): Promise<void> {
  return withPool(flags, async (pool) => {
    const { datasets } = existsSync(path) ? await namedProject(pool, path, flags) : { datasets: [] };
    const { name } = flags;
    if (flags.each) {
      if (name !== undefined) throw new InputError('With --each, the symbols name the data sets.', 'Leave out --name.');
      const project = String(await savedProject(pool, { save: path }));
      const { summary, report } = await importEach(pool, project, files, flags.append ?? false, flags);
      return printResult(flags.json, summary, () => reportText(report));
    }
    // A nightly script may append from its very first night.
    const target = flags.append && datasets.length > 0 ? findDataset(datasets, name, '--name') : undefined;
    if (!target && datasets.some((dataset) => dataset.name === name)) {
      throw new InputError(
        `The project already has a data set named "${name}".`,
        'Add --append, or choose another --name.',
      );
    }
    const request = {
      task: 'import',
      input: { name, holds: flags.holds, reading: readReading(flags) },
      files: files.map((file) => resolve(file)),
      project: existsSync(path) ? resolve(path) : await savedProject(pool, { save: path }),
      datasetId: target?.id,
    };
    const { summary, report, datasetName } = await runTask(pool, request, flags);
    const text = (): string => `${report.headline}\nData set: ${datasetName}`;
    printResult(flags.json, { ...(summary as object), name: datasetName }, text);
  });
}

export function addCommands(program: Command): void {
  const inspecting = addCommand(program, 'inspect <file...>', 'Show how a file is read.', 'inspect ibm.csv --json');
  addReadingFlags(inspecting.action(inspect));

  const example = 'import desk.volscope ibm.csv --name IBM';
  const importing = addCommand(
    program,
    'import <project> <file...>',
    'Read files into one data set, or into one for each symbol.',
    example,
  )
    .option('--name <name>', "The data set's name. (default: the file's)")
    .option('--each', 'Make a data set of each symbol, or of each file that names none. Takes folders too.')
    .option('--append', 'Add the rows to an existing data set; with --each, to that of each symbol.');
  for (const command of [inspecting, importing]) addFieldFlags(command, describeFields(inspectTask.input));
  addReadingFlags(importing.action(importFiles));
  addCorrectCommand(program);
}
