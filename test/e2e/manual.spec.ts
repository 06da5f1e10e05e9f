import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from '@playwright/test';
import { volscope, volscopeJson } from '../support/command-line.ts';
import { writeDeskFiles } from '../support/desk-files.ts';

const DOCS = resolve(import.meta.dirname, '../../docs');
/** The first stays open, and the second needs a result that a full disk left behind. Both have tests of their own. */
const NOT_RUN = ['--browser', 'store'];

function commandsIn(text: string) {
  return [...text.matchAll(/^volscope ([^#\n]*)/gm)]
    .map(([, line]) => (line.match(/"[^"]*"|\S+/g) ?? []).map((word) => word.replaceAll('"', '')))
    .filter(([command]) => !NOT_RUN.includes(command));
}

/** A page may take for granted a project with some work in it. */
async function makeProject(project: string, cwd: string) {
  await volscopeJson(['import', project, 'IBM.csv', '--name', 'IBM'], { cwd });
  for (const model of ['ewma', 'har', 'garch']) await volscopeJson(['forecast', project, '--model', model], { cwd });
}

for (const page of readdirSync(DOCS).filter((name) => name.endsWith('.md'))) {
  const text = readFileSync(join(DOCS, page), 'utf8');
  const commands = commandsIn(text);
  if (commands.length === 0) continue;

  test(`the commands of ${page} run as they are printed`, async () => {
    const cwd = test.info().outputPath();
    writeDeskFiles(cwd);
    for (const words of commands) {
      const [command, source] = words;
      if (!['import', 'example'].includes(command) && source?.endsWith('.volscope') && !existsSync(join(cwd, source)))
        await makeProject(source, cwd);
      const parameters = words.find((word) => word.endsWith('.json'));
      if (parameters) writeFileSync(join(cwd, parameters), /```json([^`]*)/.exec(text)?.[1] ?? '');
      const { status, stderr } = await volscope(words, { cwd });
      expect(status, `${words.join(' ')}: ${stderr}`).toBe(0);
    }
  });
}
