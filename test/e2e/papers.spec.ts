import { expect } from '@playwright/test';
import { goTo, press, resultOf } from './controls.ts';
import { test } from './fixtures.ts';

test('a typed formula is checked as it is typed, and then simulated', async ({ launch }) => {
  const { page } = await launch();
  await press(page, 'Open the example');
  await goTo(page, 'Simulate');
  await page.getByLabel('Parameter set').selectOption('preset euler-formula');
  await page.getByLabel('Drift formula').fill('2 (1 - X)');
  await expect(page.getByRole('main')).toContainText('where an operator should be');
  await page.getByLabel('Drift formula').fill('2 * (1 - X)');
  await press(page, 'Simulate');
  await expect(resultOf(page).getByRole('figure').first()).toBeVisible();
});
