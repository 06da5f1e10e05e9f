import { existsSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { toFailure } from '../../jobs/failure.ts';
import { errorCode } from '../../project/file-errors.ts';
import { VERSION } from '../../project/version.ts';
import { addOpening } from './commands/open.ts';
import { exitStatusOf, printFailure } from './output.ts';

type CommandGroup = () => Promise<{ addCommands(program: Command): void }>;

const fileCommands: CommandGroup = () => import('./commands/files.ts');
const projectCommands: CommandGroup = () => import('./commands/project.ts');
const impliedCommand: CommandGroup = () => import('./commands/implied.ts');
/** These come from the registry of tasks, and so load the whole engine. */
const taskCommands: CommandGroup[] = [() => import('./commands/analysis.ts'), () => import('./commands/simulation.ts')];

/** Loads the light groups first, so that a quick command does not wait for the engine. Help needs them all. */
async function addCommandsUpTo(program: Command, wanted: string): Promise<void> {
  for (const load of [fileCommands, projectCommands, impliedCommand, ...taskCommands]) {
    (await load()).addCommands(program);
    if (program.commands.some((command) => command.name() === wanted)) return;
  }
}

async function main(words: string[]): Promise<void> {
  const program = new Command('volscope')
    .description('Volatility forecasts with HPD bands, from a market data file.')
    .version(VERSION)
    .enablePositionalOptions()
    .showHelpAfterError('Add --help to see the usage and an example.')
    .helpCommand(true)
    .exitOverride();
  const opensApp = words.length === 0 || words[0] === '--browser';
  if (!opensApp) await addCommandsUpTo(program, words[0]);
  // Without the opening's argument, commander refuses an unknown word and suggests the nearest command.
  const namesCommand = !opensApp && words[0] !== 'help' && /^\w[\w-]*$/.test(words[0]) && !existsSync(words[0]);
  if (!namesCommand) addOpening(program);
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
