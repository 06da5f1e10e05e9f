import { writeFileSync } from 'node:fs';
import { test as base, expect } from '@playwright/test';
import { barsAsCsv, madeUpBars } from '../support/bars.ts';
import { hasMarketData, marketFile } from '../support/market-data.ts';
import { launchBrowserMode, launchElectron } from './app.ts';
import type { App } from './app.ts';
import { press } from './controls.ts';

interface Fixtures {
  /** The test's own VOLSCOPE_HOME. */
  home: string;
  launch(project?: string): Promise<App>;
  /** IBM's minute bars, or made-up ones where the market files are absent. */
  minuteBars: string;
}

/* eslint-disable no-empty-pattern -- Playwright reads a fixture's needs from this pattern. */
export const test = base.extend<Fixtures>({
  home: ({}, use, info) => use(info.outputPath('home é + #1 &')),
  launch: async ({ home }, use, info) => {
    const running = new Set<App>();
    const errors: string[] = [];
    await use(async (project) => {
      const app = await (info.project.name === 'electron' ? launchElectron : launchBrowserMode)(home, project);
      app.page.on('pageerror', (error) => errors.push(error.message));
      app.page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
      running.add(app);
      return { ...app, quit: () => (running.delete(app), app.quit()) };
    });
    const errorsBeforeQuitting = [...errors];
    for (const app of running) await app.quit();
    expect(errorsBeforeQuitting).toEqual([]);
  },
  minuteBars: ({}, use, info) => {
    if (hasMarketData) return use(marketFile('series', 'ibm_1min_2006_2007.csv.gz'));
    writeFileSync(info.outputPath('bars.csv'), barsAsCsv(madeUpBars({ days: 200, jumpsPerDay: 0.1 }).series));
    return use(info.outputPath('bars.csv'));
  },
});

export async function importFile(app: App, path: string) {
  await app.pick(path, () => press(app.page, 'Choose files…'));
  await press(app.page, 'Import');
  await expect(app.page.getByRole('form', { name: 'Forecast settings' })).toBeVisible();
}
