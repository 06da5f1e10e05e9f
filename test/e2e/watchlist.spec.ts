import { mkdirSync, writeFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { madeUpPanel, stackedCsv } from '../support/panel.ts';
import { chooseFromMenu, goTo, press, resultOf } from './controls.ts';
import { test } from './fixtures.ts';

const DAYS = 300;
const panel = madeUpPanel(['AAA', 'BBB', 'CCC', 'DDD', 'EEE', '<b>F</b>'], DAYS);

test('a panel becomes a watchlist in three actions, and is refreshed in one', async ({ launch }, info) => {
  test.slow();
  mkdirSync(info.outputDir, { recursive: true });
  const [history, today] = ['panel.csv', 'today.csv'].map((name) => info.outputPath(name));
  writeFileSync(history, `${stackedCsv(panel, 0, DAYS - 1)}\nBAD,2015-01-02,x,x,x,x`);
  writeFileSync(today, stackedCsv(panel, DAYS - 5, DAYS, { AAA: 0.5 }));
  const app = await launch();
  const { page } = app;

  await app.pick(history, () => press(page, 'Choose files…'));
  await expect(page.getByRole('form', { name: 'Import' })).toContainText('6 new data sets, 1 that cannot be read');
  await press(page, 'CCC');
  await expect(page.getByRole('region', { name: 'Preview' })).toContainText('299');
  await press(page, 'Import');
  await press(page, 'Forecast');
  const list = page.getByRole('region', { name: 'Watchlist' });
  await expect(list.getByRole('heading')).toContainText('the median of 6 symbols');
  await expect(list).toContainText('<B>F</B>');

  await app.pick(today, () => press(page, 'Append and refresh…'));
  const cells = list.getByRole('row').filter({ hasText: 'CCC' }).getByRole('cell');
  await expect(cells.nth(5)).toHaveText(/\d/);
  await expect(list.getByRole('heading')).toBeVisible();
  await expect(list.getByLabel('Warnings')).toContainText('AAA: The vendor has re-adjusted');
  const forecast = await cells.nth(2).innerText();
  const table = await app.save(() => chooseFromMenu(page, 'Export', 'Table as CSV'));
  expect(table.toString().trim().split('\n')).toHaveLength(7);
  await press(page, 'CCC');
  await expect(resultOf(page)).toContainText(forecast);

  await goTo(page, 'Watchlist');
  await page.getByRole('textbox', { name: 'Search the symbols' }).fill('aaa bbb');
  await page.getByRole('checkbox', { name: 'Tick all symbols shown' }).check();
  await press(page, 'Put 2 on a list…');
  await page.getByRole('dialog').getByRole('textbox').fill('Pair');
  await page.keyboard.press('Enter');
  await expect(list).toContainText('Not forecast yet');
  await press(page, 'Forecast');
  await expect(list.getByRole('heading')).toContainText('the median of 2 symbols');
});
