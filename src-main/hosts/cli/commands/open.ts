import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../../../src-engine/core/errors.ts';
import { isProjectPath } from '../../../project/names.ts';
import { parseWholeNumber } from '../flags.ts';
import { printNotice } from '../output.ts';

interface OpenFlags {
  browser?: boolean;
  port?: number;
  open: boolean;
}

async function openApp(given: string | undefined, flags: OpenFlags): Promise<void> {
  if (given !== undefined && !isProjectPath(given)) {
    const remedy = existsSync(given) ? `To forecast it, run "volscope forecast ${given}".` : 'See "volscope --help".';
    throw new InputError(`"${given}" is neither a command nor a .volscope project.`, remedy);
  }
  const project = given === undefined ? undefined : resolve(given);
  if (project && !existsSync(project)) {
    throw new InputError(`"${project}" was not found.`, 'Check its name, or start a project with "volscope import".');
  }
  if (!flags.browser) {
    const { runDesktopApp } = await import('../desktop-app.ts');
    const obstacle = await runDesktopApp(project);
    if (obstacle === null) return;
    printNotice(`${obstacle.reason}, so Volscope is serving browser mode. ${obstacle.cure ?? ''}`.trimEnd());
  }
  const { runBrowserMode } = await import('../browser-mode.ts');
  await runBrowserMode(project, flags);
}

export function addOpening(program: Command): void {
  program
    .argument('[project]', 'With no command, open the app, on this project if one is given.')
    .option('--browser', 'Serve the app on 127.0.0.1 for a web browser, instead of opening its own window.')
    .option('--port <number>', "Browser mode's port. (default: any free one)", (text) =>
      parseWholeNumber(text, '--port', 0, 65_535),
    )
    .option('--no-open', "Print browser mode's address without opening a browser.")
    .allowExcessArguments()
    .addHelpText('after', '\nExamples:\n  volscope desk.volscope\n  volscope forecast ibm.csv')
    .action(openApp);
}
