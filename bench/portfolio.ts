// The speed of a book whose watchlist is fresh. Build first, then: npx node bench/portfolio.ts [COUNT]
// bench/portfolio-accuracy.ts measures its accuracy.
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
import { volscope, writePanels } from './many-symbols.ts';

const count = Number(process.argv[2] ?? 100);

function printCpu(label: string, action: () => unknown): void {
  const start = process.cpuUsage();
  action();
  const { user, system } = process.cpuUsage(start);
  console.log(`${label}: ${formatFixed((user + system) / 1000)} ms of CPU`);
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
} finally {
  rmSync(folder, { recursive: true, force: true });
}

const panel = panelOf(factorReturns(count, 1500, 0.3, 1));
printCpu('All of the correlation filter', () => new CorrelationFilter(panel, 1500).stateAt(1500));
const shocks = new Matrix(panel.shocks);
printCpu('One of its products in ml-matrix', () => shocks.transpose().mmul(shocks));
