import { expect } from '@playwright/test';
import { goTo, press, resultOf } from './controls.ts';
import { test } from './fixtures.ts';

test('a typed formula is checked as it is typed, and then simulated', async ({ launch }) => {
  const { page } = await launch();
  await press(page, 'Open the example');
  await expect(page.getByRole('form', { name: 'Forecast settings' })).toBeVisible();
  await goTo(page, 'Simulate');
  await page.getByLabel('Parameter set').selectOption('preset euler-formula');
  await page.getByLabel('Drift formula').fill('2 (1 - X)');
  await expect(page.getByRole('main')).toContainText('where an operator should be');
  await page.getByLabel('Drift formula').fill('2 * (1 - X)');
  await press(page, 'Simulate');
  await expect(resultOf(page).getByRole('figure').first()).toBeVisible();
});

test('a forecast runs from typed parameters, and names one that is out of range', async ({ launch }) => {
  const { page } = await launch();
  await press(page, 'Open the example');
  await expect(page.getByRole('form', { name: 'Forecast settings' })).toBeVisible();
  await press(page, 'More options');
  await page.getByLabel('Parameters', { exact: true }).selectOption('typed garch');
  for (const [label, value] of Object.entries({ Omega: '0.05', Alpha: '0.3', Beta: '0.9' }))
    await page.getByLabel(label).fill(value);
  await press(page, 'Forecast');
  await expect(page.getByRole('main')).toContainText('"alpha" + "beta" is 1.200');
  await page.getByLabel('Alpha').fill('0.05');
  await press(page, 'Forecast');
  await expect(resultOf(page)).toContainText('GARCH(1,1) (given parameters)');
});
