// The speed of a book whose watchlist is fresh. Build first, then: npx node bench/portfolio.ts [COUNT]
// With a display, as under xvfb-run, it also times a trade in the window. bench/portfolio-accuracy.ts measures its accuracy.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Matrix } from 'ml-matrix';
import { formatFixed } from '../src-engine/core/wording/numbers.ts';
import { CorrelationFilter } from '../src-engine/evaluation/portfolio/correlation.ts';
import { volatilityRatioOf } from '../src-engine/presentation/trade.ts';
import type { PortfolioSummary } from '../src-engine/tasks/portfolio/portfolio.ts';
import type { WatchlistSummary } from '../src-engine/tasks/many/watchlist.ts';
import { factorReturns, panelOf } from '../test/support/book.ts';
import { launchElectron } from '../test/e2e/app.ts';
import { goTo } from '../test/e2e/controls.ts';
import { volscope, writePanels } from './many-symbols.ts';

const count = Number(process.argv[2] ?? 100);

function printCpu(label: string, action: () => unknown): void {
  const start = process.cpuUsage();
  action();
  const { user, system } = process.cpuUsage(start);
  console.log(`${label}: ${formatFixed((user + system) / 1000)} ms of CPU`);
}

/** From the input event to the frame after the answer has changed, in milliseconds. */
const typeTrade = (trade: string) => `(async () => {
  const [input, output] = ['input', 'output'].map((tag) => document.querySelector('form.trade ' + tag));
  const start = performance.now();
  input.value = ${JSON.stringify(trade)};
  input.dispatchEvent(new Event('input'));
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  if (!output.textContent.includes('→')) throw new Error('The trade was not answered.');
  return performance.now() - start;
})()`;

async function timeTradeInWindow(project: string, symbol: string): Promise<void> {
  const { page, quit } = await launchElectron(join(folder, 'home'), project);
  try {
    page.setDefaultTimeout(120_000);
    await page.getByRole('heading', { name: 'Watchlist' }).waitFor();
    await goTo(page, 'Portfolio');
    await page.locator('main canvas').first().waitFor();
    await page.waitForTimeout(2000);
    const times = [];
    for (const amount of [5, 50, 500, 5000]) times.push(await page.evaluate<number>(typeTrade(`${symbol} ${amount}`)));
    console.log(
      `A typed trade in the window, the slowest of ${times.length} keys: ${formatFixed(Math.max(...times))} ms`,
    );
  } finally {
    await quit();
  }
}

const folder = mkdtempSync(join(tmpdir(), 'volscope-portfolio-'));
const [history, today, book, project] = ['history.csv', 'today.csv', 'book.csv', 'desk.volscope'].map((name) =>
  join(folder, name),
);
try {
  writePanels(count, [history, today]);
  const { rows } = await volscope<WatchlistSummary>('The watchlist', 'watchlist', history, '--save', project);
  writeFileSync(
    book,
    ['symbol,weight', ...rows.map(({ symbol }, i) => `${symbol},${(i % 4 ? 2 : -2) / count}`)].join('\n'),
  );
  const summary = await volscope<PortfolioSummary>(`${count} positions`, 'portfolio', project, '--positions', book);
  printCpu('A typed trade', () => volatilityRatioOf(summary, [{ symbol: rows[0].symbol, value: 5000 }]));
  if (process.env.DISPLAY) await timeTradeInWindow(project, rows[0].symbol);
} finally {
  rmSync(folder, { recursive: true, force: true });
}

// A backtest moves three matrices on by one day at a time.
const panel = panelOf(factorReturns(count, 500, 0.3, 1));
const filter = new CorrelationFilter(panel, 250);
filter.stateAt(250);
printCpu('250 daily updates of the correlations', () => filter.stateAt(500));
const sums = [6, 40, 400].map((halfLife) => ({ halfLife, matrix: Matrix.zeros(count, count) }));
printCpu('The same in ml-matrix', () =>
  panel.shocks.slice(250).forEach((shocks, day) => {
    const square = Matrix.columnVector([...shocks]).mmul(Matrix.rowVector([...shocks]));
    for (const { halfLife, matrix } of sums) matrix.add(Matrix.mul(square, 2 ** (day / halfLife)));
  }),
);
