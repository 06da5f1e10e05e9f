import { dirname } from 'node:path';
import { expect } from '@playwright/test';
import { chooseFromMenu, goTo, press, resultOf } from './controls.ts';
import { dropFile } from './drop.ts';
import { importFile, test } from './fixtures.ts';

test('the window is sandboxed, and can neither leave its page nor open another', async ({ launch }) => {
  const { page, electron } = await launch();
  await expect(page.getByRole('button', { name: 'Open the example' })).toBeVisible();
  const preferences = await electron.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
    webSecurity: true,
  });
  expect(await page.evaluate('[typeof require, typeof process]')).toEqual(['undefined', 'undefined']);

  expect(await page.evaluate('window.open("volscope://app/") === null')).toBe(true);
  const prevented = electron.evaluate(
    ({ BrowserWindow }) =>
      new Promise((resolve) => {
        const { webContents } = BrowserWindow.getAllWindows()[0];
        webContents.once('will-navigate', (event) => resolve(event.defaultPrevented));
        void webContents.executeJavaScript('location.href = "volscope://app/elsewhere"');
      }),
  );
  expect(await prevented).toBe(true);
});

test('a file that the user did not drop cannot be named by the page', async ({ launch }, info) => {
  const { page } = await launch();
  await expect(page.getByRole('button', { name: 'Open the example' })).toBeVisible();
  const reply = await page.evaluate(
    (path) => window.volscope.acceptFiles([Object.defineProperty(new File([], 'a.csv'), 'path', { value: path })]),
    info.file,
  );
  expect(reply.failure.problem).toMatch(/not a file on disk/);
});

test('drop, confirm, Forecast: three actions, then a PDF', async ({ launch, minuteBars }) => {
  const app = await launch();
  const { page } = app;
  await expect(page.getByRole('button', { name: 'Open the example' })).toBeVisible();
  const importView = page.getByRole('heading', { name: 'Import', exact: true });
  await dropFile(page, minuteBars, () => expect(importView).toBeVisible({ timeout: 10_000 }));
  await press(page, 'Import');
  await press(page, 'Forecast');
  await expect(resultOf(page)).toContainText('band');

  const pdf = await app.save(() => chooseFromMenu(page, 'Project report', /PDF/));
  expect(pdf.subarray(0, 5).toString()).toBe('%PDF-');
  expect(pdf.length).toBeGreaterThan(20_000);
});

test('the engine runs in utility processes, and a killed one fails only its run', async ({ launch, minuteBars }) => {
  const app = await launch();
  const { page, electron } = app;
  await importFile(app, minuteBars);
  await goTo(page, 'Fit');
  await page.getByLabel('Model', { exact: true }).selectOption('mg-carma');
  await press(page, 'Fit');
  await expect(page.getByRole('list', { name: 'Running jobs' })).toContainText(/[1-9]\d?%/);
  const killed = await electron.evaluate(({ app }) => {
    const workers = app.getAppMetrics().filter(({ serviceName }) => serviceName === 'node.mojom.NodeService');
    return workers.map(({ pid }) => process.kill(pid, 'SIGKILL')).length;
  });
  expect(killed).toBeGreaterThan(0);
  await expect(page.getByRole('alert')).toContainText('worker process stopped');
  await page.getByLabel('Model', { exact: true }).selectOption('har');
  await press(page, 'Fit');
  await expect(resultOf(page)).toContainText('HAR');
});

test("the menu switches views, and the window's size is remembered", async ({ launch }) => {
  const first = await launch();
  await expect(first.page.getByRole('button', { name: 'Open the example' })).toBeVisible();
  await first.electron.evaluate(({ Menu, BrowserWindow }) => {
    const { submenu } = Menu.getApplicationMenu().items.find(({ label }) => label === '&View');
    submenu.items.find(({ label }) => label === 'Studies').click();
    BrowserWindow.getAllWindows()[0].setBounds({ x: 20, y: 20, width: 1111, height: 711 });
  });
  await expect(first.page.getByRole('button', { name: 'Run study' })).toBeVisible();
  await first.quit();
  const { electron } = await launch();
  expect(await electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getSize())).toEqual([
    1111, 711,
  ]);
});

test('the dialog for data files starts where it last ended, after a restart too', async ({ launch, minuteBars }) => {
  const first = await launch();
  await first.pick(minuteBars, () => press(first.page, 'Choose files…'));
  await expect(first.page.getByRole('region', { name: 'Preview' })).toBeVisible();
  await first.quit();
  const { page, electron } = await launch();
  await electron.evaluate(({ dialog }) => {
    dialog.showOpenDialog = async (_, { defaultPath }) => {
      globalThis.startedIn = defaultPath;
      return { canceled: true, filePaths: [] };
    };
  });
  await press(page, 'Choose files…');
  await expect.poll(() => electron.evaluate(() => globalThis.startedIn)).toBe(dirname(minuteBars));
});
