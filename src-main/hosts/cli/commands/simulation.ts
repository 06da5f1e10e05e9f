import type { Command } from 'commander';
import { InputError } from '../../../../src-engine/core/errors.ts';
import { describeFields } from '../../../../src-engine/core/options.ts';
import { simulators } from '../../../../src-engine/processes/registry.ts';
import { describeCatalog } from '../../../../src-engine/tasks/catalog.ts';
import { findTask } from '../../../../src-engine/tasks/registry.ts';
import { addCommand, withPool } from '../command.ts';
import type { CommonFlags } from '../command.ts';
import { addFieldFlags, readFields } from '../flags.ts';
import { printResult } from '../output.ts';
import { readParameterFile } from '../parameter-flag.ts';
import { runAndPrint, savedProject } from '../running.ts';
import { addRunFlag, addSourceFlags, namedProject, resolveSource } from '../source.ts';
import type { SourceFlags } from '../source.ts';
import { alignRows } from '../text-report.ts';

function printEntries(flags: CommonFlags, entries: { name: string; label: string }[]): void {
  printResult(flags.json, entries, () => alignRows(entries.map(({ name, label }) => [name, label])));
}

/** A parameter set, or the JSON of a fit that holds one. */
function readSimulatorSet(path: string): unknown {
  const content = readParameterFile(path);
  const { simulator, parameters } = (content.parameterSet ?? content) as Record<string, unknown>;
  if (simulator !== undefined) return { simulator, parameters };
  throw new InputError(
    `"${path}" is not a parameter set: it has no "simulator" and "parameters".`,
    'Start from a preset, as "volscope simulate --list --json" prints them.',
  );
}

function addSimulate(program: Command): void {
  const fields = describeFields(findTask('simulate').input);
  const example = `simulate --preset ${simulators[0].presets[0].name} --days 500 --out paths.csv`;
  const command = addCommand(program, 'simulate', 'Simulate paths of a model.', example)
    .option('--list', 'Name the presets; with --json, give their parameters too.')
    .option('--parameters <file>', 'A JSON file of { "simulator", "parameters" }, in place of a preset.')
    .option('--out <csv>', 'Write the paths to this file.');
  addFieldFlags(command, fields);
  command.action((flags: CommonFlags & { parameters?: string }) => {
    if (flags.list) {
      const presets = simulators.flatMap(({ name, presets }) =>
        presets.map((preset) => ({ ...preset, simulator: name })),
      );
      return printEntries(flags, presets);
    }
    const input = readFields(fields, flags);
    if (flags.parameters !== undefined) input.parameterSet = readSimulatorSet(flags.parameters);
    return withPool(flags, async (pool) =>
      runAndPrint(pool, { task: 'simulate', input, project: await savedProject(pool, flags) }, flags),
    );
  });
}

function addStudy(program: Command): void {
  const fields = describeFields(findTask('study').input);
  const { studies } = describeCatalog();
  const description = "Compute a paper's table and show it beside the printed one. Some studies need a source.";
  const command = addCommand(
    program,
    'study [name] [source]',
    description,
    `study ${studies[0].name} --replications 2000`,
  )
    .option('--list', 'Name the studies.')
    .option('--out <csv>', 'Write the cells to this file.');
  addFieldFlags(command, fields);
  addSourceFlags(command);
  command.action((name: string | undefined, source: string | undefined, flags: SourceFlags) => {
    if (flags.list) return printEntries(flags, studies);
    if (name === undefined) throw new InputError('No study was named.', 'Name one of "volscope study --list".');
    const input = { name, ...readFields(fields, flags) };
    return withPool(flags, async (pool) => {
      const place = source ? await resolveSource(pool, source, flags) : { project: await savedProject(pool, flags) };
      await runAndPrint(pool, { task: 'study', input, ...place }, flags);
    });
  });
}

function addPathDataset(program: Command): void {
  const fields = describeFields(findTask('path-dataset').input);
  const example = 'path-dataset desk.volscope --run 3 --name Simulated';
  const command = addCommand(program, 'path-dataset <project>', 'Make a data set of a simulated path.', example);
  addFieldFlags(addRunFlag(command, "The simulate run. (default: the project's latest)"), fields);
  command.action((path: string, flags: SourceFlags) =>
    withPool(flags, async (pool) => {
      const { project, runs } = await namedProject(pool, path, flags);
      const usedRunId = flags.run ?? runs.findLast(({ task, status }) => task === 'simulate' && status === 'done')?.id;
      await runAndPrint(pool, { task: 'path-dataset', input: readFields(fields, flags), project, usedRunId }, flags);
    }),
  );
}

export function addCommands(program: Command): void {
  addSimulate(program);
  addStudy(program);
  addPathDataset(program);
}
