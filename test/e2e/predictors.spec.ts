import { writeFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { dailyCsv, madeUpStock } from '../support/stock.ts';
import { chooseFromMenu, goTo, press, resultOf } from './controls.ts';
import { importFile, test } from './fixtures.ts';

test('adds a report and an implied volatility to a forecast, and scores it from close to close', async ({
  launch,
}, info) => {
  const stock = madeUpStock({ days: 590, reportMove: 8 });
  const [prices, implied] = [info.outputPath('ACME.csv'), info.outputPath('index.csv')];
  writeFileSync(prices, dailyCsv(stock.series));
  writeFileSync(implied, dailyCsv(stock.implied));
  const app = await launch();
  const { page } = app;
  const headline = resultOf(page).getByRole('heading', { level: 2 });
  await importFile(app, prices);
  await press(page, 'Month');
  await expect(headline).toContainText(/Over the 22 days .* close to close/);

  await page.getByRole('button', { name: /^Add a report on/ }).click();
  await expect(headline).toContainText(/A move of ±.* is expected on \d+ May/);
  const cone = resultOf(page).locator('canvas').first();
  await expect(async () => {
    const { width, height } = await cone.boundingBox();
    await cone.click({ position: { x: 0.92 * width, y: height / 2 } });
    await expect(page.getByLabel('Next report')).toHaveValue(/^2017-06/, { timeout: 2000 });
  }).toPass();
  await expect(headline).toContainText(/is expected on \d+ June/);

  await app.pick(implied, () => chooseFromMenu(page, 'Attach', 'Implied volatility from a file…'));
  await press(page, 'Import');
  await expect(page.getByRole('button', { name: 'Detach index' })).toBeVisible();
  await press(page, 'Quarter');
  await expect(headline).toContainText('Over the 63 days');
  await page.getByRole('tab', { name: 'What drives it' }).click();
  await expect(resultOf(page).getByRole('table')).toContainText('index');

  await goTo(page, 'Compare');
  await press(page, 'Compare');
  await expect(headline).toContainText('close to close', { timeout: 120_000 });
  await expect(resultOf(page).getByRole('table').first()).toContainText('GJR-GARCH');
});
