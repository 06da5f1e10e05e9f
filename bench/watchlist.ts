/**
 * The speed and accuracy of watchlists. Build first, then: npx node bench/watchlist.ts PART [COUNT]
 *   scale COUNT   the time, memory and growth of a first run and a day's refresh, on COUNT symbols of 5,000 days
 *   stocks        backtest --each on the 40 stocks from 2012, from prices alone
 *   informed      the same with the VIX and earnings dates
 *   pooling       the ETFs and the world's indices, with and without pooling
 */
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatFixed } from '../src-engine/core/wording/numbers.ts';
import { createContext } from '../src-engine/core/work.ts';
import { type BacktestEachSummary, backtestEachTask } from '../src-engine/tasks/many/backtest-each.ts';
import type { DatasetsByRole } from '../src-engine/tasks/roles.ts';
import { namedEvents, namedSeries, panel } from './panels.ts';
import { volscope, writePanels } from './many-symbols.ts';
import { marketFile } from './support.ts';

/** The trading days from the start of 2012 to the end of the panels. */
const TEST_DAYS = 3680;

async function scale(count = '500'): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'volscope-watchlist-'));
  const [history, today, project] = ['history.csv', 'today.csv', 'desk.volscope'].map((name) => join(folder, name));
  const megabytes = () => statSync(project).size / 1e6;
  try {
    writePanels(Number(count), [history, today]);
    await volscope(`${count} symbols from file to project`, 'watchlist', history, '--save', project);
    const before = megabytes();
    await volscope("A day's append and refresh", 'watchlist', project, '--append', today);
    console.log(`The project grew from ${formatFixed(before)} MB by ${formatFixed(megabytes() - before, 2)} MB.`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function printScores({ summary, failures }: BacktestEachSummary): void {
  for (const { horizon, symbols, qlikeRatio, bands } of summary.filter(({ model }) => model === 'auto')) {
    const coverage = bands.flatMap(({ level, coverage: { median } }) =>
      median > 0 ? `, ${formatFixed(median, 1)}% in the ${level}% band` : [],
    );
    console.log(
      `  ${horizon} days, ${symbols} symbols: ${formatFixed(qlikeRatio.median, 3)} of GJR${coverage.join('')}`,
    );
  }
  for (const { symbol, message } of failures) console.log(`  ${symbol}: ${message}`);
}

async function stocks(): Promise<void> {
  const words = ['backtest', marketFile('panels', 'us_stocks_40_daily.csv.gz'), '--each', '--target', 'close-to-close'];
  printScores(await volscope('The 40 stocks from 2012', ...words, '--test-days', String(TEST_DAYS)));
}

/** QLIKE needs the means alone, so no paths are drawn, which the command does not offer. */
async function scoreMeans(name: string, pool: boolean, inputs: DatasetsByRole = {}): Promise<void> {
  const input = { ...backtestEachTask.input.parse({ target: 'close-to-close', testDays: TEST_DAYS, pool }), draws: 0 };
  const resources = { datasets: { ...inputs, member: panel(name) }, files: [], earlierRuns: [] };
  console.log(`${name}, ${pool ? 'pooled' : 'each alone'}`);
  printScores((await backtestEachTask.run(input, resources, createContext('1'))).summary);
}

const parts: Record<string, (count?: string) => Promise<void>> = {
  scale,
  stocks,
  informed: () =>
    scoreMeans('us_stocks_40_daily', true, {
      implied: [namedSeries('predictors/vix_1990_2026.csv.gz')],
      events: [namedEvents('predictors/earnings_dates_sp500.csv.gz')],
    }),
  async pooling() {
    for (const name of ['etf_18_daily', 'world_indices_16_daily'])
      for (const pool of [true, false]) await scoreMeans(name, pool);
  },
};

const [part, count] = process.argv.slice(2);
if (!Object.hasOwn(parts, part ?? '')) throw new Error(`Name one of ${Object.keys(parts).join(', ')}.`);
await parts[part](count);
