import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, type Page } from '@playwright/test';
import { hasMarketData, marketFile } from '../support/market-data.ts';
import { chooseFromMenu, goTo, press, resultOf } from './controls.ts';
import { importFile, test } from './fixtures.ts';

async function expectFigures(page: Page, tabs: string[]) {
  for (const name of tabs) {
    await resultOf(page).getByRole('tab', { name }).click();
    await expect(resultOf(page).locator('canvas').first()).toBeVisible();
  }
}

test("the example's options are compared with its forecast, and a straddle is valued", async ({ launch }) => {
  test.slow();
  const { page } = await launch();
  await press(page, 'Open the example');
  await expect(page.getByRole('region', { name: 'Data sets' })).toContainText('Example options');
  await goTo(page, 'Options');
  await press(page, 'Compare');
  await expectFigures(page, ['Term structure', 'Smile', 'Price distribution', 'Report move']);
  await page.getByRole('tab', { name: 'Calculator' }).click();
  await press(page, 'Value');
  await expect(resultOf(page)).toContainText(/European straddle .* is worth/);
});

test.describe('on real chains', () => {
  test.skip(!hasMarketData);

  test('SPX needs no prices', async ({ launch }) => {
    const { page, pick } = await launch();
    await pick(marketFile('chains', 'cboe_spx_2024-01-07.csv.gz'), () => press(page, 'Choose files…'));
    await press(page, 'Import');
    await expect(resultOf(page)).toContainText('implied 13.35% volatility over 30 days');
    await expectFigures(page, ['Smile', 'Price distribution']);
  });

  test("AMD is compared with the forecast of the chain's date", async ({ launch }, info) => {
    test.slow();
    const panel = gunzipSync(readFileSync(marketFile('panels', 'us_stocks_40_daily.csv.gz')))
      .toString()
      .split('\n');
    writeFileSync(info.outputPath('AMD.csv'), panel.filter((line) => /^(symbol|AMD),/.test(line)).join('\n'));
    const app = await launch();
    const { page } = app;
    await importFile(app, info.outputPath('AMD.csv'));
    await goTo(page, 'Options');
    await app.pick(marketFile('chains', 'cboe_amd_2023-08-20.csv.gz'), () =>
      chooseFromMenu(page, 'Attach', 'Option chain from a file…'),
    );
    await press(page, 'Import');
    await page.getByRole('form', { name: 'Compare settings' }).getByRole('button', { name: 'Compare' }).click();
    await expect(resultOf(page)).toContainText('To 15 September 2023');
    await expectFigures(page, ['Term structure', 'Smile', 'Price distribution']);
  });
});
