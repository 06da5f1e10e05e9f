import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../../../src-engine/core/errors.ts';
import { describeFields } from '../../../../src-engine/core/options.ts';
import { readingOptions } from '../../../../src-engine/market/reading-options.ts';
import { chainInput } from '../../../../src-engine/tasks/options/chain-input.ts';
import type { Pool } from '../../../jobs/pool.ts';
import type { InputRequests } from '../../../jobs/run-inputs.ts';
import { addCommand, type CommonFlags, withPool } from '../command.ts';
import { addFieldFlags, readFields } from '../flags.ts';
import { runAndPrint, savedProject } from '../running.ts';
import { findDataset, isProject, namedProject, readReading } from '../source.ts';

const READING_FLAGS = ['symbol', 'dateOrder', 'fileZone', 'decimalMark', 'delimiter', 'encoding', 'sheet'];

interface ImpliedFlags extends CommonFlags {
  dataset?: string;
}

/** Several files are one chain, such as its calls and its puts. */
async function resolveChain(pool: Pool, sources: string[], flags: ImpliedFlags): Promise<InputRequests> {
  if (!sources.some(isProject)) {
    const files = sources.map((file) => resolve(file));
    return {
      project: await savedProject(pool, flags),
      inputs: [{ role: 'chain', files, reading: readReading(flags) }],
    };
  }
  if (sources.length > 1)
    throw new InputError('A project cannot be read together with other sources.', 'Name it alone.');
  const { project, datasets } = await namedProject(pool, sources[0], flags);
  const chains = datasets.filter(({ holds }) => holds === 'chain');
  if (chains.length === 0) throw new InputError('The project has no option chain.', 'Add one with "volscope import".');
  return { project, inputs: [{ role: 'chain', datasetId: findDataset(chains, flags.dataset, '--dataset').id }] };
}

export function addCommands(program: Command): void {
  const fields = describeFields(chainInput);
  const description = 'Work out forwards and implied volatilities from an option chain: its files, or a project.';
  const command = addCommand(program, 'implied <chain...>', description, 'implied calls.csv puts.csv --json')
    .option('--out <csv>', 'Write the expiries to this file.')
    .option('--dataset <name>', "The project's chain, if it has several.");
  addFieldFlags(command, fields);
  const reading = describeFields(readingOptions).filter(({ name }) => READING_FLAGS.includes(name));
  addFieldFlags(command, reading, 'Reading a file (all are detected if left out):');
  command.action((sources: string[], flags: ImpliedFlags) =>
    withPool(flags, async (pool) =>
      runAndPrint(
        pool,
        { task: 'implied', input: readFields(fields, flags), ...(await resolveChain(pool, sources, flags)) },
        flags,
      ),
    ),
  );
}
