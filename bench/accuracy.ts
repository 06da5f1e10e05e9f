// Backtests every model on every market series and writes docs/accuracy.md. With `--models A,B` or `--series TEXT,TEXT`
// (parts of the names in the table) it runs a subset and prints the page instead, unless `--write` is given.
import { writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { format } from 'prettier';
import { findModel, models } from '../src-engine/models/registry.ts';
import { startNodeWorker } from '../src-main/jobs/node-worker.ts';
import { Pool } from '../src-main/jobs/pool.ts';
import { accuracyPage } from './accuracy/page.ts';
import { runSeries } from './accuracy/run.ts';
import { SERIES } from './accuracy/series.ts';
import { hasMarketData, timed } from './support.ts';

const { values } = parseArgs({
  options: { models: { type: 'string' }, series: { type: 'string' }, write: { type: 'boolean' } },
});
const chosen = values.models?.split(',').map(findModel) ?? models;
const parts = values.series?.split(',') ?? [''];
const wanted = SERIES.filter(({ name }) => parts.some((part) => name.includes(part)));
if (!hasMarketData || wanted.length === 0) throw new Error('There is no such market series to run on.');

const [lead] = models;
const pool = new Pool(startNodeWorker);
try {
  const results = [];
  for (const series of wanted) {
    const { value, seconds } = await timed(() => runSeries(pool, series, chosen, lead));
    console.error(`${series.name}: ${seconds.toFixed(0)} s`);
    results.push(value);
  }
  const command = [
    'node bench/accuracy.ts',
    ...process.argv.slice(2).map((word) => (word.includes(' ') ? `'${word}'` : word)),
  ].join(' ');
  const page = await format(accuracyPage(results, chosen, lead.name, command), { parser: 'markdown' });
  if (values.write ?? !(values.models ?? values.series))
    writeFileSync(new URL('../docs/accuracy.md', import.meta.url), page);
  else console.log(page);
} finally {
  pool.close();
}
