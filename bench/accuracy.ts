// Remakes the tables of docs/accuracy.md from the market files. `node bench/accuracy.ts [TABLES...]` takes the names of
// the groups of tables below, and by default remakes them all.
import { readFileSync, writeFileSync } from 'node:fs';
import { format } from 'prettier';
import { hasMarketData } from '../test/support/market-data.ts';
import { panelTables, predictorTable } from './accuracy/close-to-close.ts';
import { everyModelTable, openHoursTables } from './accuracy/open-hours.ts';
import { timed } from './support.ts';

const PAGE = new URL('../docs/accuracy.md', import.meta.url);

const GROUPS: Record<string, () => Promise<string>> = {
  stocks: () => panelTables('us_stocks_40_daily'),
  'informed-stocks': () => panelTables('us_stocks_40_daily', true),
  indices: () => panelTables('world_indices_16_daily'),
  predictors: predictorTable,
  'open-hours': openHoursTables,
  'every-model': everyModelTable,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(GROUPS);
if (!hasMarketData) throw new Error('There are no market files to run on.');
for (const name of names) {
  if (!GROUPS[name]) throw new Error(`Choose from ${Object.keys(GROUPS).join(', ')}.`);
  const { value: tables, seconds } = await timed(GROUPS[name]);
  const between = new RegExp(`(<!-- ${name} -->)[^]*?(<!-- end -->)`);
  const page = readFileSync(PAGE, 'utf8').replace(between, (_, start, end) => `${start}\n\n${tables}\n\n${end}`);
  writeFileSync(PAGE, await format(page, { parser: 'markdown' }));
  console.error(`${name}: ${seconds.toFixed(0)} s`);
}
