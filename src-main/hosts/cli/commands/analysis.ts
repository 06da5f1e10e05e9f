import type { Command } from 'commander';
import { InputError } from '../../../../src-engine/core/errors.ts';
import { describeFields, parseOptions } from '../../../../src-engine/core/options.ts';
import { models } from '../../../../src-engine/models/registry.ts';
import { tasks } from '../../../../src-engine/tasks/registry.ts';
import type { Task, TaskCommand } from '../../../../src-engine/tasks/task.ts';
import { toFailure } from '../../../jobs/failure.ts';
import type { Pool } from '../../../jobs/pool.ts';
import { addCommand, withPool } from '../command.ts';
import { addFieldFlags, type FlagValues, readFields } from '../flags.ts';
import { addModelFlags, readModelOptions } from '../model-flags.ts';
import { exitStatusOf, printFailure, printResult } from '../output.ts';
import { type CommandRequest, runAndPrint, runTask } from '../running.ts';
import { addRunFlag, addSourceFlags, resolveSource, type SourceFlags } from '../source.ts';
import { reportText } from '../text-report.ts';

/** The task's `options`, from the model flags and its other input. */
function modelOptionsOf({ name, input: schema, command }: Task, input: FlagValues, flags: FlagValues): FlagValues {
  if (command?.modelOptions === 'each') {
    return readModelOptions((parseOptions(schema, input, name) as { models?: string[] }).models ?? [], flags);
  }
  const model = String(input.model ?? models[0].name);
  return readModelOptions([model], flags)[model];
}

/** One bad source does not stop the rest: it takes its place in the result as an error, and sets the exit status. */
async function runEach(
  pool: Pool,
  sources: string[],
  requestFor: (source: string) => Promise<CommandRequest>,
  flags: SourceFlags,
): Promise<void> {
  if (flags.out !== undefined) {
    throw new InputError('--out writes the table of one source.', 'Use --json for several, or run them one by one.');
  }
  const summaries: unknown[] = [];
  const texts: string[] = [];
  for (const source of sources) {
    try {
      const { summary, report } = await runTask(pool, await requestFor(source), flags, `${source}: `);
      summaries.push({ source, ...(summary as object) });
      texts.push(`${source}\n${reportText(report)}`);
    } catch (error) {
      const failure = toFailure(error);
      printFailure(failure, `${source}: `);
      summaries.push({ source, error: `${failure.problem} ${failure.remedy}` });
      if (process.exitCode !== 1) process.exitCode = exitStatusOf(failure);
    }
  }
  printResult(flags.json, summaries, () => texts.join('\n\n'));
}

function addAnalysis(program: Command, task: Task, notes: TaskCommand): void {
  const { description, example, table, earlierRun, modelOptions, manySources } = notes;
  const fields = describeFields(task.input);
  const command = addCommand(program, `${task.name} <source${manySources ? '...' : ''}>`, description, example);
  addFieldFlags(command, fields);
  if (table) command.option('--out <csv>', `Write ${table} to this file.`);
  if (earlierRun) addRunFlag(command, earlierRun);
  addSourceFlags(command, task.roles);
  if (modelOptions) addModelFlags(command);

  command.action((given: string | string[], flags: SourceFlags) => {
    const input = readFields(fields, flags);
    if (modelOptions) input.options = modelOptionsOf(task, input, flags);
    const sources = [given].flat();
    return withPool(flags, async (pool) => {
      const requestFor = async (source: string) => ({
        task: task.name,
        input,
        ...(await resolveSource(pool, source, flags, task.roles)),
      });
      if (sources.length > 1) return runEach(pool, sources, requestFor, flags);
      return runAndPrint(pool, await requestFor(sources[0]), flags);
    });
  });
}

export function addCommands(program: Command): void {
  for (const task of tasks) if (task.command) addAnalysis(program, task, task.command);
}
