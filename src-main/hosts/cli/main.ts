import { Command, CommanderError } from 'commander';
import { toFailure } from '../../jobs/failure.ts';
import { errorCode } from '../../project/file-errors.ts';
import { VERSION } from '../../project/version.ts';
import { addOpening } from './commands/open.ts';
import { exitStatusOf, printFailure } from './output.ts';

/** Loaded on demand, so that a quick command does not wait for the whole engine. */
const COMMAND_GROUPS: [string[], () => Promise<{ addCommands(program: Command): void }>][] = [
  [['inspect', 'import'], () => import('./commands/files.ts')],
  [['measures', 'roughness', 'fit', 'forecast', 'backtest', 'harris-path'], () => import('./commands/analysis.ts')],
  [['simulate', 'study', 'path-dataset'], () => import('./commands/simulation.ts')],
  [['list', 'show', 'repeat', 'export', 'report', 'delete', 'example'], () => import('./commands/project.ts')],
];

async function main(words: string[]): Promise<void> {
  const program = new Command('volscope')
    .description('Volatility forecasts with HPD bands, from a market data file.')
    .version(VERSION)
    .enablePositionalOptions()
    .showHelpAfterError('Add --help to see the usage and an example.')
    .helpCommand(true)
    .exitOverride();
  const named = COMMAND_GROUPS.filter(([names]) => names.includes(words[0]));
  const opensApp = words.length === 0 || words[0] === '--browser';
  for (const [, load] of named.length > 0 || opensApp ? named : COMMAND_GROUPS) (await load()).addCommands(program);
  addOpening(program);
  await program.parseAsync(words, { from: 'user' });
}

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on('error', (error) => process.exit(errorCode(error) === 'EPIPE' ? 0 : 1));

main(process.argv.slice(2)).catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
    return;
  }
  const failure = toFailure(error);
  printFailure(failure);
  process.exitCode = exitStatusOf(failure);
});
