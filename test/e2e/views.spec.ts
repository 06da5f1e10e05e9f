import { expect } from '@playwright/test';
import type { Locator, Page } from '@playwright/test';
import axe from 'axe-core';
import { chooseFromMenu, goTo, press, resultOf } from './controls.ts';
import { test } from './fixtures.ts';

async function expectAccessible(page: Page) {
  const { violations } = await page.evaluate(`${axe.source}; axe.run({ resultTypes: ['violations'] })`);
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  expect(await page.evaluate('document.documentElement.scrollWidth <= innerWidth')).toBe(true);
}

/** Tabs on from wherever the focus is, and presses Enter on arrival. */
async function enterByKeyboard(page: Page, control: Locator) {
  await expect(control).toBeEnabled();
  for (let count = 0; count < 200 && !(await control.evaluate((element) => element.matches(':focus'))); count++)
    await page.keyboard.press('Tab');
  await expect(control).toBeFocused();
  await page.keyboard.press('Enter');
}

async function runByKeyboard(page: Page, view: string, action: string) {
  await enterByKeyboard(page, page.getByRole('navigation', { name: 'Views' }).getByRole('button', { name: view }));
  await enterByKeyboard(page, page.getByRole('main').getByRole('button', { name: action, exact: true }).first());
}

const ACTIONS = [
  ['Fit', 'Fit'],
  ['Forecast', 'Forecast'],
  ['Portfolio', 'Forecast the book'],
  ['Options', 'Compare'],
  ['Compare', 'Compare'],
  ['Simulate', 'Simulate'],
  ['Studies', 'Run study'],
];

test('every view works on the example by keyboard, and axe finds nothing serious', async ({ launch }, info) => {
  test.slow();
  const { page } = await launch();
  // One host in each scheme covers both.
  await page.emulateMedia({
    colorScheme: info.project.name === 'electron' ? 'light' : 'dark',
    reducedMotion: 'reduce',
  });
  await page.setViewportSize({ width: 1100, height: 700 });
  await expect(page.getByRole('button', { name: 'Open the example' })).toBeVisible();
  await expectAccessible(page);
  await press(page, 'Open the example');
  await expect(page.getByRole('region', { name: 'Data sets' })).toContainText('Simulated');

  await goTo(page, 'Data');
  await expect(resultOf(page).locator('canvas').first()).toBeVisible();
  await expectAccessible(page);
  await runByKeyboard(page, 'Watchlist', 'Forecast');
  await expect(page.getByRole('region', { name: 'Watchlist' }).getByRole('heading')).toContainText('4 symbols');
  await expectAccessible(page);
  for (const [view, action] of ACTIONS) {
    await runByKeyboard(page, view, action);
    await expect(resultOf(page).getByRole('figure').first()).toBeVisible();
    await expectAccessible(page);
  }

  await goTo(page, 'History');
  await expectAccessible(page);
  const rows = page.getByRole('table', { name: 'Runs' }).getByRole('row');
  const count = await rows.count();
  await chooseFromMenu(page, 'Actions for run 3', /Rename/);
  await page.getByRole('dialog').getByRole('textbox').fill('<img src=x> & more');
  await page.keyboard.press('Enter');
  await expect(rows.filter({ hasText: '<img src=x> & more' })).toHaveCount(1);
  await chooseFromMenu(page, 'Actions for run 3', /Delete/);
  await page
    .getByRole('dialog')
    .getByRole('button', { name: /Delete/ })
    .click();
  await expect(rows).toHaveCount(count - 1);
});
