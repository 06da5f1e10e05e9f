/** The window's start, its longest pauses on a million rows, and Cancel. Build first, then: npx node bench/window.ts */
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ElectronApplication, Page } from '@playwright/test';
import { launchElectron } from '../test/e2e/app.ts';
import { goTo, press, resultOf } from '../test/e2e/controls.ts';
import { barsAsCsv, madeUpBars } from '../test/support/bars.ts';
import { LONG_TASKS } from './long-tasks.ts';
import { runTask, timed } from './support.ts';

const LAUNCHES = 5;
const ZOOM_STEPS = 12;
const PATIENCE = 180_000;

/** In the main process, a timer that is due every 4 ms is late by as long as the thread is held up. */
const HEARTBEAT = `{
  let [last, longest] = [performance.now(), 0];
  const beat = () => ([longest, last] = [Math.max(longest, performance.now() - last), performance.now()]);
  setInterval(beat, 4);
  globalThis.takeLongestPause = () => [beat()[0], (longest = 0)][0];
  undefined;
}`;

const folder = mkdtempSync(join(tmpdir(), 'volscope-bench-'));
const home = join(folder, 'home');
const jobsOf = (page: Page) => page.getByRole('list', { name: 'Running jobs' });

/** Until the status bar names the version, which the window has from a worker along with its forms. */
async function benchLaunch(): Promise<void> {
  const times = [];
  for (let launch = 0; launch < LAUNCHES; launch++) {
    const { value: app, seconds } = await timed(async () => {
      const app = await launchElectron(home);
      const version = app.page.getByRole('contentinfo').getByText(/Volscope \d/);
      // Playwright's own waiting backs off to half a second.
      while (!(await version.isVisible())) await sleep(20);
      return app;
    });
    times.push(seconds);
    await app.quit();
  }
  const first = times[0].toFixed(2);
  const median = times.sort((one, other) => one - other)[Math.floor(LAUNCHES / 2)].toFixed(2);
  console.log(`Launch to a ready window: median ${median} s of ${LAUNCHES}, the first ${first} s (target 2)`);
}

async function millionRowProject(): Promise<string> {
  const { series } = madeUpBars({ days: 2600, start: '2010-01-04', jumpsPerDay: 0.1, noise: 0.005 });
  const [file, project] = [join(folder, 'bars.csv'), join(folder, 'bench.volscope')];
  writeFileSync(file, barsAsCsv(series));
  await runTask('import', {}, { files: [file], project });
  console.log(`A data set of ${series.time.length} rows`);
  return project;
}

async function openData(page: Page): Promise<void> {
  await goTo(page, 'Data');
  for (const name of ['Overview', 'Intraday']) {
    await resultOf(page).getByRole('tab', { name }).click();
    await resultOf(page).locator('canvas').first().waitFor();
    await sleep(500);
  }
}

/** In to single slots with the wheel, a drag, and out again, resting so that finer points are fetched and drawn. */
async function zoom(page: Page): Promise<void> {
  const chart = resultOf(page).getByRole('img').first();
  await chart.hover({ position: { x: 400, y: 80 } });
  await page.keyboard.down('Control');
  for (let step = 0; step < ZOOM_STEPS; step++) {
    for (let turn = 0; turn < 3; turn++) await page.mouse.wheel(0, -480);
    await sleep(400);
  }
  await page.keyboard.up('Control');
  await page.mouse.down();
  await chart.hover({ position: { x: 700, y: 80 } });
  await page.mouse.up();
  await sleep(400);
  // This button is there only if the chart did zoom.
  await press(page, 'Reset zoom');
  await sleep(400);
}

async function startLongFit(page: Page): Promise<void> {
  await goTo(page, 'Fit');
  await page.getByLabel('Model', { exact: true }).selectOption('harris');
  await page.getByLabel('Step', { exact: true }).selectOption('15m');
  await press(page, 'More options');
  await page.getByLabel('Draws per chain').fill('20000');
  await press(page, 'Fit');
  await jobsOf(page).filter({ hasText: /left/ }).waitFor();
}

async function benchPauses(label: string, page: Page, electron: ElectronApplication): Promise<void> {
  const take = 'takeLongestPause()';
  const longestPauses = () => Promise.all([page.evaluate<number>(take), electron.evaluate<number>(take)]);
  for (const [name, action] of Object.entries({ opens: openData, zooms: zoom })) {
    await longestPauses();
    await action(page);
    const [inPage, inMain] = (await longestPauses()).map(Math.round);
    console.log(
      `Longest pause as it ${name}${label}: page ${inPage || 'under 50'} ms, main process ${inMain} ms (target 100)`,
    );
  }
}

function isAlive(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch {
    return false;
  }
}

/** The workers that Cancel ends are those that are gone two seconds later: idle ones stay. */
async function benchCancel(page: Page, electron: ElectronApplication): Promise<void> {
  const metrics = await electron.evaluate(({ app }) => app.getAppMetrics());
  const workers = metrics.filter(({ name }) => name === 'Volscope engine').map(({ pid }) => pid);
  await jobsOf(page).getByRole('button', { name: 'Cancel' }).hover({ timeout: 5000 });
  await page.mouse.down();
  const start = performance.now();
  const released = page.mouse.up();
  const endings = new Map<number, number>();
  while (performance.now() - start < 2000) {
    for (const id of workers) if (!endings.has(id) && !isAlive(id)) endings.set(id, performance.now() - start);
    await sleep(2);
  }
  await released;
  if (endings.size === 0 || (await jobsOf(page).isVisible())) throw new Error('Cancel did not act within 2 s.');
  const seconds = (Math.max(...endings.values()) / 1000).toFixed(3);
  console.log(`Cancel to the fit's ${endings.size} workers being gone: ${seconds} s (target 0.5)`);
}

async function benchMillionRows(): Promise<void> {
  const { page, electron, quit } = await launchElectron(home, await millionRowProject());
  try {
    if (!electron) throw new Error('This benchmark needs the desktop app.');
    page.setDefaultTimeout(PATIENCE);
    await page.getByRole('form', { name: 'Forecast settings' }).waitFor();
    await Promise.all([page.evaluate(LONG_TASKS), electron.evaluate(HEARTBEAT)]);
    await benchPauses('', page, electron);
    await startLongFit(page);
    await benchPauses(' while a fit runs', page, electron);
    await benchCancel(page, electron);
  } finally {
    await quit();
  }
}

try {
  if (!existsSync(join(import.meta.dirname, '../out'))) throw new Error('Build the app first: npm run build');
  await benchLaunch();
  await benchMillionRows();
} finally {
  rmSync(folder, { recursive: true, force: true });
}
