// The speed of the default model on 5,000 made-up days, as a user starts it. Build, then `node bench/auto.ts`.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatInstant } from '../src-engine/core/wording/instants.ts';
import { volscopeJson } from '../test/support/command-line.ts';
import { dailyCsv, madeUpStock } from '../test/support/stock.ts';
import { timed } from './support.ts';

const RUNS = 3;

const stock = madeUpStock({ days: 5000, reportMove: 5 });
const folder = mkdtempSync(join(tmpdir(), 'volscope-bench-'));
const write = (name: string, text: string): string => {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
};
try {
  const prices = write('stock.csv', dailyCsv(stock.series));
  const reports = ['report_date', ...stock.reportDates.map((date) => formatInstant(date, 'date'))].join('\n');
  const informed = [
    '--implied',
    write('implied.csv', dailyCsv(stock.implied)),
    '--events',
    write('reports.csv', reports),
  ];
  const jobs = {
    forecast: ['forecast', prices],
    'forecast with an implied volatility and reports': ['forecast', prices, ...informed],
    backtest: ['backtest', prices, '--models', 'auto,log-har'],
    'backtest from close to close': ['backtest', prices, '--models', 'auto', '--target', 'close-to-close'],
  };
  for (const [name, words] of Object.entries(jobs)) {
    let best = Infinity;
    for (let run = 0; run < (words[0] === 'forecast' ? RUNS : 1); run++)
      best = Math.min(best, (await timed(() => volscopeJson(words))).seconds);
    console.log(`auto, ${name}: ${best.toFixed(2)} s`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
