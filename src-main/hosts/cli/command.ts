/** What every command shares: its common flags and its pool. */
import { Option } from 'commander';
import type { Command } from 'commander';
import { DEFAULT_SEED } from '../../api/contract.ts';
import { startNodeWorker } from '../../jobs/node-worker.ts';
import { DEFAULT_POOL_SIZE, Pool } from '../../jobs/pool.ts';
import { type FlagValues, parseWholeNumber } from './flags.ts';
import { clearProgress, printNotice } from './output.ts';

export interface CommonFlags extends FlagValues {
  seed?: number;
  workers?: number;
  json?: boolean;
  save?: string;
  out?: string;
}

const MOST_WORKERS = 64;

/** `usage` is the command's name and arguments, as commander reads them. */
export function addCommand(program: Command, usage: string, description: string, example: string): Command {
  const common = [
    new Option('--json', 'Print one JSON value.'),
    new Option('--save <project>', 'Store the data and the run in this project, which is made if need be.'),
    new Option('--seed <number>', `Seed of the random numbers. (default: ${DEFAULT_SEED})`).argParser((text) =>
      parseWholeNumber(text, '--seed', 0),
    ),
    new Option('--workers <number>', `Worker processes; results do not depend on it. (default: ${DEFAULT_POOL_SIZE})`) //
      .argParser((text) => parseWholeNumber(text, '--workers', 1, MOST_WORKERS)),
  ];
  const command = program.command(usage).description(description);
  for (const option of common) command.addOption(option);
  return command.addHelpText('after', `\nExample:\n  volscope ${example}`);
}

export async function withPool<Value>(flags: CommonFlags, action: (pool: Pool) => Promise<Value>): Promise<Value> {
  const pool = new Pool(startNodeWorker, flags.workers);
  const said = new Set<string>();
  pool.onWaiting = (text) => {
    if (!said.has(text)) printNotice(text);
    said.add(text);
  };
  // Workers in a busy loop would otherwise go on for a while after a signal has ended this process.
  const stop = (signal: NodeJS.Signals): void => {
    pool.close();
    process.kill(process.pid, signal);
  };
  process.once('SIGINT', stop).once('SIGTERM', stop);
  try {
    return await action(pool);
  } finally {
    process.off('SIGINT', stop).off('SIGTERM', stop);
    clearProgress();
    pool.close();
  }
}
