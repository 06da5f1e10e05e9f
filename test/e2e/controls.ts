/** The window as a user finds it: by roles and labels. */
import type { Locator, Page } from '@playwright/test';

export function press(page: Page, name: string): Promise<void> {
  return page.getByRole('main').getByRole('button', { name, exact: true }).first().click();
}

export function goTo(page: Page, name: string): Promise<void> {
  return page.getByRole('navigation', { name: 'Views' }).getByRole('button', { name }).click();
}

export function resultOf(page: Page): Locator {
  return page.getByRole('region', { name: 'Result' });
}

export async function chooseFromMenu(page: Page, menu: string, item: string | RegExp): Promise<void> {
  await page.getByRole('button', { name: menu, exact: true }).click();
  await page.getByRole('menuitem', { name: item }).click();
}
