import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from '@playwright/test';
import { volscopeJson } from '../support/command-line.ts';
import { goTo, press, resultOf } from './controls.ts';
import { test } from './fixtures.ts';

async function exampleProject(home: string, name: string) {
  const project = join(home, name);
  mkdirSync(dirname(project), { recursive: true });
  await volscopeJson(['example', project]);
  await volscopeJson(['forecast', project, '--model', 'ewma']);
  return project;
}

/** Another program, which reads the first row of a query and stops there. */
async function openCursor(project: string) {
  const script = `const database = new (require('better-sqlite3'))(process.argv[1], { readonly: true });
    const cursor = database.prepare('SELECT * FROM runs').iterate();
    console.log(cursor.next().done);
    process.stdin.on('end', () => cursor.return()).resume();`;
  const reader = spawn(process.execPath, ['--eval', script, project], { cwd: import.meta.dirname });
  await once(reader.stdout, 'data');
  return reader;
}

test('a result that its project cannot take is shown, and stored again later', async ({ launch, home }) => {
  const project = await exampleProject(home, 'desk.volscope');
  const { page } = await launch(project);
  await expect(resultOf(page)).toBeVisible();
  // The cursor holds the result back until the project has been moved away.
  const reader = await openCursor(project);
  await press(page, 'Forecast');
  await expect(page.getByRole('region', { name: 'Notices' })).toContainText('Waiting for another program');
  renameSync(project, `${project}.away`);

  const unstored = page.getByRole('region', { name: 'Result that is not stored' });
  await expect(unstored).toContainText('was not found');
  await expect(unstored.locator('canvas').first()).toBeVisible();
  reader.kill();
  renameSync(`${project}.away`, project);
  await press(page, 'Store again');
  await expect(resultOf(page)).toContainText('run 3');
  await expect(unstored).toHaveCount(0);
});

test('History deletes the runs that match, and tells the size of a synced project', async ({ launch, home }) => {
  const project = await exampleProject(home, join('OneDrive', 'desk.volscope'));
  await volscopeJson(['repeat', project, '2']);
  const { page } = await launch(project);
  await expect(page.getByRole('contentinfo')).toContainText('OneDrive syncs this project');
  await goTo(page, 'History');
  const size = page.getByText(/The project takes/);
  await expect(size).toHaveText(/3 runs. The project takes [\d.]+ [kM]B/);
  await page.getByRole('combobox', { name: 'Age of the runs' }).selectOption('Older than 30 days');
  await expect(page.getByText('No run matches')).toBeVisible();
  await page.getByRole('combobox', { name: 'Age of the runs' }).selectOption('Any age');
  await page.getByRole('checkbox', { name: /Select every run/ }).check();
  await page.getByRole('searchbox').fill('forecast');
  await press(page, 'Delete 2 runs…');
  await page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
  await expect(size).toContainText('1 run.');
  expect((await volscopeJson(['list', project])).runs).toMatchObject([{ task: 'example' }]);
});
