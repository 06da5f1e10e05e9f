import { writeFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { barLines, dayBars, withPrices } from '../support/daily-bars.ts';
import { goTo, press, resultOf } from './controls.ts';
import { importFile, test } from './fixtures.ts';

const bars = dayBars({ days: 200 });

test('the Quality panel restores a split, and excludes a day that is clicked on the chart', async ({
  launch,
}, info) => {
  const path = info.outputPath('split.csv');
  writeFileSync(
    path,
    barLines(bars.map((bar, row) => withPrices(bar, (price) => (row < 150 ? 2 * price : price)))).join('\n'),
  );
  const app = await launch();
  const { page } = app;
  await importFile(app, path);
  await goTo(page, 'Data');
  await resultOf(page)
    .locator('canvas')
    .first()
    .click({ position: { x: 300, y: 80 } });
  const findings = page.getByRole('list', { name: 'Findings' });
  await expect(findings).toContainText(`${bars[150].date} looks like an unadjusted 2-for-1 split`);

  const day = await page.getByRole('group', { name: 'Quality' }).getByRole('textbox').inputValue();
  expect(bars.map(({ date }) => date)).toContain(day);
  await press(page, 'Exclude day');
  await expect(findings).toContainText(`You excluded ${day}.`);
  await press(page, 'It was a real move');
  await expect(findings).toContainText(`You restored ${bars[150].date}.`);
  await expect(findings).not.toContainText('2-for-1');
  await press(page, 'Undo');
  await expect(findings).not.toContainText('You excluded');
});

test('returns that may be in either unit are imported only once it is chosen', async ({ launch }, info) => {
  const path = info.outputPath('fund.csv');
  const lines = bars
    .slice(1)
    .map(({ date, close }, row) => `${date},${(6 * Math.log(close / bars[row].close)).toFixed(4)}`);
  writeFileSync(path, ['Date,Return', ...lines].join('\n'));
  const app = await launch();
  const { page } = app;
  await app.pick(path, () => press(page, 'Choose files…'));
  const percent = page.getByRole('button', { name: /^Percent: 1\.\d+% a year/ });
  await expect(percent).toBeVisible();
  await expect(page.getByRole('main').getByRole('button', { name: 'Import', exact: true })).toBeDisabled();
  await percent.click();
  await press(page, 'Import');
  await expect(page.getByRole('form', { name: 'Forecast settings' })).toBeVisible();
  await goTo(page, 'Data');
  await expect(resultOf(page)).toContainText(/averaged 1\.\d% a year/);
});
