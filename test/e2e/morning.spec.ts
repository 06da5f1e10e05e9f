import { expect } from '@playwright/test';
import { writeDeskFiles } from '../support/desk-files.ts';
import { chooseFromMenu, goTo, press, resultOf } from './controls.ts';
import { dropFile } from './drop.ts';
import { test } from './fixtures.ts';

test('a dropped panel, with the VIX and earnings, goes through a watchlist and a book to a report', async ({
  launch,
}, info) => {
  test.slow();
  writeDeskFiles(info.outputPath());
  const { page, pick, save } = await launch();
  await expect(page.getByRole('button', { name: 'Open the example' })).toBeVisible();
  await dropFile(page, info.outputPath('panel.csv'), () =>
    expect(page.getByRole('form', { name: 'Import' })).toContainText('6 new data sets', { timeout: 20_000 }),
  );
  await press(page, 'Import');

  for (const [name, role] of [
    ['vix', 'Implied volatility'],
    ['earnings', 'Events'],
  ]) {
    await pick(info.outputPath(`${name}.csv`), () => chooseFromMenu(page, 'Attach', `${role} from a file…`));
    await expect(page.getByRole('button', { name: `Detach ${name}` })).toBeVisible();
  }
  await press(page, 'Forecast');
  const list = page.getByRole('region', { name: 'Watchlist' });
  await expect(list.getByRole('heading')).toContainText('6 symbols');
  await expect(list.getByRole('row').filter({ hasText: 'AAPL' })).toContainText(/earnings/i);

  await goTo(page, 'Portfolio');
  await pick(info.outputPath('book.csv'), () => press(page, 'Import a file or a broker’s export…'));
  await press(page, 'Import');
  await press(page, 'Forecast the book');
  await expect(resultOf(page)).toContainText('4 positions, 1 short');
  const headline = await resultOf(page).getByRole('heading', { level: 2 }).innerText();

  const report = String(await save(() => chooseFromMenu(page, 'Project report', 'Save as HTML')));
  for (const figure of headline.match(/[\d.]+%/g)) expect(report).toContain(figure);
  for (const symbol of ['IBM', 'AAPL', 'MSFT', 'XOM', 'JPM', 'KO']) expect(report).toContain(symbol);
});
