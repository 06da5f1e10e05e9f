import { writeFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { volscopeJson } from '../support/command-line.ts';
import { madeUpPanel, stackedCsv } from '../support/panel.ts';
import { chooseFromMenu, goTo, press, resultOf } from './controls.ts';
import { test } from './fixtures.ts';

test('a book is pasted, edited, forecast, traded and exported', async ({ launch }, info) => {
  test.slow();
  const [prices, project] = [info.outputPath('prices.csv'), info.outputPath('desk.volscope')];
  writeFileSync(prices, stackedCsv(madeUpPanel(['AAA', 'BBB', 'CCC'], 300)));
  await volscopeJson(['import', project, prices, '--each']);
  const { page, save } = await launch(project);
  await goTo(page, 'Portfolio');
  await page.getByLabel('symbol 1', { exact: true }).evaluate((input) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', 'Ticker\tSide\tMarket value\nAAA\tLong\t6,000\nBBB\tShort\t2,000\n');
    input.dispatchEvent(new ClipboardEvent('paste', { clipboardData, cancelable: true }));
  });
  await page.getByLabel('symbol 3', { exact: true }).fill('<b>XYZ');
  await page.getByLabel('value 3', { exact: true }).fill('1000');
  await press(page, 'Save and forecast');
  await expect(resultOf(page)).toContainText('"<b>XYZ" (20.0% of the book)', { timeout: 60_000 });

  await press(page, 'Edit positions');
  await page.getByLabel('symbol 3', { exact: true }).fill('CCC');
  await press(page, 'Save and forecast');
  await expect(resultOf(page)).toContainText('3 positions, 1 short', { timeout: 60_000 });

  await page.getByRole('textbox', { name: 'Try a trade' }).fill('AAA -3k');
  await expect(resultOf(page).getByRole('status')).toContainText(/volatility [\d.]+% → [\d.]+%/);
  await press(page, 'Simulate it');
  await expect(resultOf(page)).toContainText('before the trade', { timeout: 60_000 });

  await page.getByRole('tab', { name: 'Correlations' }).click();
  await expect(resultOf(page).getByRole('img', { name: /Correlations/ })).toContainText('AAA and BBB');
  expect(String(await save(() => chooseFromMenu(page, 'Export', /Covariance matrix/)))).toMatch(/symbol,AAA,BBB,CCC/);
  expect(String(await save(() => chooseFromMenu(page, 'Export', 'Report as HTML')))).toContain('AAA and BBB');
});
