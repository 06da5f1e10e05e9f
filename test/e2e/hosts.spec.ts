import { mkdirSync, writeFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { dropFile } from './drop.ts';
import { test } from './fixtures.ts';

test('browser mode can still cancel when more jobs wait than a browser has connections', async ({ launch }, info) => {
  test.skip(info.project.name !== 'browser');
  const { page } = await launch();
  await expect(page.getByRole('button', { name: 'Open the example' })).toBeVisible();
  await page.evaluate(async () => {
    const headers = { Authorization: `Bearer ${sessionStorage.getItem('token')}` };
    const ask = async (body) =>
      (await fetch('/api/call', { method: 'POST', headers, body: JSON.stringify(body) })).json();
    const request = { task: 'study', input: { name: 'blp-table-1', replications: 100_000 } };
    return Promise.all(Array.from({ length: 7 }, () => ask({ method: 'run.execute', request })));
  });
  const cancels = page.getByRole('list', { name: 'Running jobs' }).getByRole('button', { name: 'Cancel' });
  await expect(cancels).toHaveCount(7);
  await cancels.last().click();
  await expect(cancels).toHaveCount(6);
});

test('browser mode names a dropped file that cannot be read', async ({ launch }, info) => {
  test.skip(info.project.name !== 'browser');
  const { page } = await launch();
  await expect(page.getByRole('button', { name: 'Open the example' })).toBeVisible();
  mkdirSync(info.outputPath('prices'));
  await dropFile(page, info.outputPath('prices'), () =>
    expect(page.getByRole('alert').first()).toContainText('is a folder'),
  );
});

test('saving asks before it replaces a file, and never replaces a project', async ({ launch }, info) => {
  test.skip(info.project.name !== 'electron');
  const { page, electron } = await launch();
  await expect(page.getByRole('button', { name: 'Open the example' })).toBeVisible();
  writeFileSync(info.outputPath('desk.volscope'), 'a project');
  await electron.evaluate(({ dialog }, filePath) => {
    dialog.showSaveDialog = async (_, options) => ((globalThis.asked = options), { canceled: false, filePath });
  }, info.outputPath('desk.volscope'));
  const reply = await page.evaluate(() => window.volscope.saveBytes('chart.png', Uint8Array.of(1)));
  expect(reply.failure.problem).toMatch(/never replaces/);
  expect(await electron.evaluate(() => globalThis.asked.properties)).toContain('showOverwriteConfirmation');
});

test('a page whose process is killed is offered again', async ({ launch }, info) => {
  test.skip(info.project.name !== 'electron');
  const { page, electron } = await launch();
  await expect(page.getByRole('button', { name: 'Open the example' })).toBeVisible();
  const message = await electron.evaluate(
    ({ BrowserWindow, dialog }) =>
      new Promise((resolve) => {
        const { webContents } = BrowserWindow.getAllWindows()[0];
        dialog.showMessageBox = async (_, { message }) => {
          webContents.once('did-finish-load', () => resolve(message));
          return { response: 0 };
        };
        process.kill(webContents.getOSProcessId(), 'SIGKILL');
      }),
  );
  expect(message).toMatch(/window has stopped/);
});
