/**
 * The speed of watchlists, as users start them. Build first, then: npx node bench/watchlist.ts PART [COUNT] [DAYS]
 *   scale      the time, memory and growth of a first run and a day's refresh, on COUNT symbols of DAYS days
 *   table      the window's longest pause while a table of COUNT symbols sorts and scrolls; needs a display
 *   backtest   backtest --each on the 40 stocks
 */
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { formatFixed } from '../src-engine/core/wording/numbers.ts';
import type { BacktestEachSummary } from '../src-engine/tasks/many/backtest-each.ts';
import { LONG_TASKS } from './long-tasks.ts';
import { volscope, writePanels } from './many-symbols.ts';
import { marketFile } from './support.ts';

const [part, count = '500', days] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'volscope-watchlist-'));
const [history, today, project] = ['history.csv', 'today.csv', 'desk.volscope'].map((name) => join(folder, name));

async function firstRun(dayCount: number): Promise<void> {
  writePanels(Number(count), [history, today], dayCount);
  await volscope(`${count} symbols of ${dayCount} days from file to project`, 'watchlist', history, '--save', project);
}

async function scale(): Promise<void> {
  const megabytes = () => statSync(project).size / 1e6;
  await firstRun(Number(days ?? 5000));
  const before = megabytes();
  await volscope("A day's append and refresh", 'watchlist', project, '--append', today);
  console.log(`The project grew from ${formatFixed(before)} MB by ${formatFixed(megabytes() - before, 2)} MB.`);
}

/** A row holds two years, so a longer history would only make the project slower to build. */
async function table(): Promise<void> {
  await firstRun(Number(days ?? 520));
  const { launchElectron } = await import('../test/e2e/app.ts');
  const app = await launchElectron(join(folder, 'home'), project);
  const { page } = app;
  const rows = page.getByRole('region', { name: 'Symbols' });
  await rows.getByRole('cell').filter({ hasText: '%' }).first().waitFor({ timeout: 120_000 });
  await sleep(2000);
  await page.evaluate(LONG_TASKS);
  const report = async (action: string) => {
    const pause = await page.evaluate<number>('takeLongestPause()');
    console.log(`Longest pause while the table ${action}: ${pause > 0 ? formatFixed(pause) : 'under 50'} ms`);
  };
  for (const name of ['Forecast', 'Symbol', 'Rank', 'Last move']) {
    await rows.locator('thead').getByRole('button', { name }).click();
    await sleep(300);
  }
  await report('sorts');
  await rows.hover();
  for (let turn = 0; turn < 40; turn++) {
    await page.mouse.wheel(0, 300);
    await sleep(50);
  }
  await report('scrolls');
  await app.quit();
}

async function backtest(): Promise<void> {
  const words = ['backtest', marketFile('panels', 'us_stocks_40_daily.csv.gz'), '--each', '--target', 'close-to-close'];
  const { summary } = await volscope<BacktestEachSummary>('The 40 stocks, every origin', ...words);
  for (const { horizon, qlikeRatio, bands } of summary.filter(({ model }) => model === 'auto')) {
    const coverage = bands.map(({ level, coverage: { median } }) => `${formatFixed(median, 1)}% in the ${level}% band`);
    console.log(`  ${horizon} days: ${formatFixed(qlikeRatio.median, 3)} of GJR, ${coverage.join(', ')}`);
  }
}

const parts: Record<string, () => Promise<void>> = { scale, table, backtest };
try {
  if (!Object.hasOwn(parts, part ?? '')) throw new Error(`Name one of ${Object.keys(parts).join(', ')}.`);
  await parts[part]();
} finally {
  rmSync(folder, { recursive: true, force: true });
}
