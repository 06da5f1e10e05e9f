import type { Command } from 'commander';
import { InputError } from '../../../../src-engine/core/errors.ts';
import { describeFields, parseOptions } from '../../../../src-engine/core/options.ts';
import { models } from '../../../../src-engine/models/registry.ts';
import { tasks } from '../../../../src-engine/tasks/registry.ts';
import type { Task, TaskCommand } from '../../../../src-engine/tasks/task.ts';
import { flagName } from '../../../api/command-text.ts';
import { toFailure } from '../../../jobs/failure.ts';
import type { Pool } from '../../../jobs/pool.ts';
import { addCommand, withPool } from '../command.ts';
import { addFieldFlags, type FlagValues, readFields } from '../flags.ts';
import { resolveMembers } from '../members.ts';
import { addModelFlags, readModelOptions } from '../model-flags.ts';
import { exitStatusOf, printFailure, printResult } from '../output.ts';
import { addParametersFlag, readParametersFlag } from '../parameter-flag.ts';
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

function requestInput(task: Task, flags: SourceFlags): FlagValues {
  const input = readFields(describeFields(task.input), flags);
  return task.command?.modelOptions ? { ...input, options: modelOptionsOf(task, input, flags) } : input;
}

function runAnalysis(task: Task, sources: string[], flags: SourceFlags): Promise<void> {
  const input = requestInput(task, flags);
  return withPool(flags, async (pool) => {
    if (task.takesMembers) {
      // Files are imported before the run starts, so a slip in its settings has to show before that.
      parseOptions(task.input, input, task.name);
      const members = await resolveMembers(pool, sources, flags, task.roles);
      return runAndPrint(pool, { task: task.name, input, ...members }, flags);
    }
    const requestFor = async (source: string) => {
      const place = await resolveSource(pool, source, flags, task.roles);
      return {
        task: task.name,
        input: { ...input, ...(await readParametersFlag(pool, flags, place.project)) },
        ...place,
      };
    };
    if (sources.length === 1) return runAndPrint(pool, await requestFor(sources[0]), flags);
    if (task.command?.manySources) return runEach(pool, sources, requestFor, flags);
    const switches = variantsOf(task).map(({ command }) => `--${command?.variant?.flag}`);
    throw new InputError(`${task.label} takes one source.`, `Give one, or add ${switches.join(' or ')}.`);
  });
}

function variantsOf({ name }: Task): Task[] {
  return tasks.filter(({ command }) => command?.variant?.of === name);
}

/** The flags of all variants are offered together, so one that the chosen task lacks must not pass unnoticed. */
function chooseVariant(main: Task, flags: SourceFlags): Task {
  const flagsOf = (task: Task) => [...describeFields(task.input).map(({ name }) => name), ...(task.roles ?? [])];
  const variants = variantsOf(main);
  const chosen = variants.find(({ command }) => flags[command?.variant?.flag ?? ''] !== undefined) ?? main;
  const stray = [main, ...variants]
    .flatMap(flagsOf)
    .find((name) => flags[name] !== undefined && !flagsOf(chosen).includes(name));
  if (chosen !== main && flags.parameters !== undefined) {
    throw new InputError('--parameters applies to one symbol.', 'Leave it out, or run the symbols one by one.');
  }
  if (stray === undefined) return chosen;
  const how = chosen === main ? 'of one symbol' : `with --${chosen.command?.variant?.flag}`;
  throw new InputError(`--${flagName(stray)} does not apply to a ${main.name} ${how}.`, 'Leave it out.');
}

function addAnalysis(program: Command, task: Task, notes: TaskCommand): void {
  const { description, example, table, earlierRun, modelOptions, manySources } = notes;
  const variants = variantsOf(task);
  const all = [task, ...variants];
  const isVariadic = manySources || all.some(({ takesMembers }) => takesMembers);
  const command = addCommand(program, `${task.name} <source${isVariadic ? '...' : ''}>`, description, example);
  const roles = [...new Set(all.flatMap(({ roles = [] }) => roles))];
  for (const { command: { variant, description } = notes } of variants) {
    if (!roles.some((role) => role === variant?.flag)) command.option(`--${variant?.flag}`, description);
  }
  for (const { input } of all) addFieldFlags(command, describeFields(input));
  if (table) command.option('--out <csv>', `Write ${table} to this file.`);
  addParametersFlag(command, task);
  if (earlierRun) addRunFlag(command, earlierRun);
  addSourceFlags(command, roles);
  if (modelOptions) addModelFlags(command);
  command.action((given: string | string[], flags: SourceFlags) =>
    runAnalysis(chooseVariant(task, flags), [given].flat(), flags),
  );
}

export function addCommands(program: Command): void {
  for (const task of tasks) if (task.command && !task.command.variant) addAnalysis(program, task, task.command);
}
