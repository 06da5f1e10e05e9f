import type { Command } from 'commander';
import { InputError } from '../../../../src-engine/core/errors.ts';
import { describeFields, parseOptions } from '../../../../src-engine/core/options.ts';
import { models } from '../../../../src-engine/models/registry.ts';
import { findTask } from '../../../../src-engine/tasks/registry.ts';
import { toFailure } from '../../../jobs/failure.ts';
import type { Pool } from '../../../jobs/pool.ts';
import { addCommand, withPool } from '../command.ts';
import { addFieldFlags, readFields } from '../flags.ts';
import type { FlagValues } from '../flags.ts';
import { addModelFlags, readModelOptions } from '../model-flags.ts';
import { exitStatusOf, printFailure, printResult } from '../output.ts';
import { runAndPrint, runTask } from '../running.ts';
import type { CommandRequest } from '../running.ts';
import { addRunFlag, addSourceFlags, resolveSource } from '../source.ts';
import type { SourceFlags } from '../source.ts';
import { reportText } from '../text-report.ts';

interface Analysis {
  task: string;
  description: string;
  example: string;
  /** What `--out` writes. */
  table?: string;
  /** The help of `--run`, if the task can build on a stored run. */
  usedRun?: string;
  /** The task's `options`, from the model flags and its other input. */
  modelOptions?(input: FlagValues, flags: FlagValues): FlagValues;
}

function oneModelsOptions(input: FlagValues, flags: FlagValues): FlagValues {
  const model = String(input.model ?? models[0].name);
  return readModelOptions([model], flags)[model];
}

const ANALYSES: Analysis[] = [
  {
    task: 'measures',
    description: 'Daily realized variance, bipower variation and the other measures.',
    example: 'measures ibm.csv --interval 5m --out ibm-measures.csv',
    table: 'a row a day',
  },
  {
    task: 'roughness',
    description: 'Estimate how rough a series is, and test it.',
    example: 'roughness spx.csv --of log-variance',
  },
  {
    task: 'fit',
    description: 'Fit a model and show its parameters with intervals.',
    example: 'fit ibm.csv --model harris --save desk.volscope',
    modelOptions: oneModelsOptions,
  },
  {
    task: 'forecast',
    description: 'Forecast volatility and price, with HPD bands. Several sources give one result each.',
    example: 'forecast ibm.csv --horizon 22 --levels 50,90',
    table: 'the forecast',
    usedRun: "Forecast from this fit of the project's, instead of fitting afresh.",
    modelOptions: oneModelsOptions,
  },
  {
    task: 'backtest',
    description: 'Score models out of sample and test their differences.',
    example: 'backtest spx.csv --models auto,log-har --window 1000 --out forecasts.csv',
    table: 'every forecast',
    modelOptions: (input, flags) => {
      const filled = parseOptions(findTask('backtest').input, input, 'backtest') as { models?: string[] };
      return readModelOptions(filled.models ?? [], flags);
    },
  },
  {
    task: 'harris-path',
    description: 'Estimate a directly observed Harris process in five ways, and predict it.',
    example: 'harris-path desk.volscope --run 3',
    table: 'the prediction',
    usedRun: "Take the path from this simulation of the project's, instead of a data set.",
  },
];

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

function addAnalysis(program: Command, { task, description, example, table, usedRun, modelOptions }: Analysis): void {
  const isForecast = task === 'forecast';
  const fields = describeFields(findTask(task).input);
  const command = addCommand(program, `${task} <source${isForecast ? '...' : ''}>`, description, example);
  addFieldFlags(command, fields);
  if (table) command.option('--out <csv>', `Write ${table} to this file.`);
  if (usedRun) addRunFlag(command, usedRun);
  addSourceFlags(command);
  if (modelOptions) addModelFlags(command);

  command.action((given: string | string[], flags: SourceFlags) => {
    const input = readFields(fields, flags);
    if (modelOptions) input.options = modelOptions(input, flags);
    const sources = [given].flat();
    return withPool(flags, async (pool) => {
      const requestFor = async (source: string) => ({ task, input, ...(await resolveSource(pool, source, flags)) });
      if (sources.length > 1) return runEach(pool, sources, requestFor, flags);
      return runAndPrint(pool, await requestFor(sources[0]), flags);
    });
  });
}

export function addCommands(program: Command): void {
  for (const analysis of ANALYSES) addAnalysis(program, analysis);
}
