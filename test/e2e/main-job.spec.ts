import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { barsAsCsv, madeUpBars } from '../support/bars.ts';
import type { App } from './app.ts';
import { chooseFromMenu, goTo, press, resultOf } from './controls.ts';
import { importFile, test } from './fixtures.ts';

/** The first chart's data, as the app saves it, and its pixels. */
async function firstChart(app: App) {
  const figure = resultOf(app.page).getByRole('figure').first();
  const data = await app.save(() => figure.getByRole('button', { name: /CSV/ }).click());
  const picture = await app.save(() => figure.getByRole('button', { name: /PNG/ }).click());
  return { data: data.toString(), picture: picture.toString('base64') };
}

test('imports, fits and forecasts, and finds the same chart after reopening', async ({ launch, home, minuteBars }) => {
  const app = await launch();
  const { page } = app;
  await importFile(app, minuteBars);

  await goTo(page, 'Fit');
  await page.getByLabel('Model', { exact: true }).selectOption('harris');
  await press(page, 'Fit');
  await expect(resultOf(page).getByRole('table').first()).toContainText('alpha');
  await press(page, 'Forecast from this fit');
  await expect(resultOf(page).getByRole('heading', { level: 2 })).toContainText(/volatility .* band/);
  await expect(resultOf(page).locator('canvas').first()).toBeVisible();
  const before = await firstChart(app);
  expect(before.data.split('\n').length).toBeGreaterThan(22);
  await app.quit();

  const projects = readdirSync(join(home, 'projects'));
  expect(projects).toEqual([expect.stringMatching(/\.volscope$/)]);
  const reopened = await launch(join(home, 'projects', projects[0]));
  await goTo(reopened.page, 'Forecast');
  expect(await firstChart(reopened)).toEqual(before);
});

test('cancels a running fit, and goes on working', async ({ launch }, info) => {
  const file = info.outputPath('long.csv');
  writeFileSync(file, barsAsCsv(madeUpBars({ days: 3000, barMinutes: 5 }).series));
  const app = await launch();
  const { page } = app;
  await importFile(app, file);
  await goTo(page, 'Fit');
  await page.getByLabel('Model', { exact: true }).selectOption('harris');
  await page.getByLabel('Step', { exact: true }).selectOption('15m');
  await press(page, 'Fit');

  const jobs = page.getByRole('list', { name: 'Running jobs' });
  await expect(jobs).toContainText(/[1-9]\d?%/);
  await jobs.getByRole('button', { name: 'Cancel' }).click();
  await expect(jobs).toBeHidden();
  await goTo(page, 'History');
  await expect(page.getByRole('row').filter({ hasText: 'Fit' })).toContainText('Cancelled');

  await goTo(page, 'Forecast');
  await page.getByLabel('Model', { exact: true }).selectOption('ewma');
  await press(page, 'Forecast');
  await expect(resultOf(page)).toContainText('band');
});

test('names a bad file and makes no project of it', async ({ launch }, info) => {
  writeFileSync(info.outputPath('empty.csv'), '');
  const app = await launch();
  await app.pick(info.outputPath('empty.csv'), () => press(app.page, 'Choose files…'));
  await expect(app.page.getByRole('alert')).toContainText('is empty');
  await expect(app.page.getByText('No project open')).toBeVisible();
});

test('appends the day and refreshes the forecast in one action, then exports a report', async ({ launch }, info) => {
  const [header, ...rows] = barsAsCsv(madeUpBars({ days: 140, barMinutes: 5 }).series)
    .trimEnd()
    .split('\n');
  const [older, today] = [info.outputPath('older.csv'), info.outputPath('today.csv')];
  writeFileSync(older, [header, ...rows.slice(0, -78)].join('\n'));
  writeFileSync(today, [header, ...rows.slice(-78)].join('\n'));
  const lastDay = rows.at(-1).slice(0, 10);
  const app = await launch();
  const { page } = app;
  await importFile(app, older);
  await press(page, 'Forecast');
  const firstDate = resultOf(page).getByRole('table').first().getByRole('row').nth(1);
  await expect(firstDate).toContainText(lastDay);
  await app.pick(today, () => press(page, 'Append and refresh…'));
  await expect(firstDate).not.toContainText(lastDay);

  const report = await app.save(() => chooseFromMenu(page, 'Project report', /HTML/));
  expect(report.toString()).toMatch(/<svg[^]*seed/i);
});
