import { expect } from '@playwright/test';
import type { Page } from '@playwright/test';

/** Drops a file on the page until `check` passes: on a busy machine a synthetic drop is sometimes lost. */
export async function dropFile(page: Page, path: string, check: () => Promise<void>): Promise<void> {
  const devTools = await page.context().newCDPSession(page);
  const data = { items: [], files: [path], dragOperationsMask: 1 };
  await expect(async () => {
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
      await devTools.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
    }
    await check();
  }).toPass();
}
