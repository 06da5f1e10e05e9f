/** Reads and analyses chains of 20,000 quotes. The two together should take under a second. */
import { readFileSync } from 'node:fs';
import { createContext } from '../src-engine/core/work.ts';
import { readChain } from '../src-engine/reading/chain/read-chain.ts';
import { memorySource } from '../src-engine/reading/files/chunks.ts';
import { readTextTables } from '../src-engine/reading/text-table.ts';
import { impliedTask } from '../src-engine/tasks/options/implied.ts';
import { cboeChain, makeQuotes } from '../test/support/chains.ts';
import { hasMarketData, marketFile } from './support.ts';

const REPEATS = 5;
const REAL_CHAIN = 'cboe_spx_2024-01-07.csv.gz';

const days = Array.from({ length: 30 }, (_, week) => 7 * (week + 1));
const madeUp = (american: boolean) =>
  new TextEncoder().encode(cboeChain(makeQuotes({ days, step: 0.4, american }), american ? 'XYZ' : 'SPXW').join('\n'));
const files = [
  ...(hasMarketData ? [memorySource(REAL_CHAIN, readFileSync(marketFile('chains', REAL_CHAIN)))] : []),
  memorySource('european.csv', madeUp(false)),
  memorySource('american.csv', madeUp(true)),
];

/** Processor time on all threads, which other work on the machine does not inflate. */
function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

for (const file of files) {
  const runs = [];
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    const start = processorSeconds();
    const list = readChain(readTextTables([file], {}), {}, { assumptions: new Set(), warnings: new Set() });
    const read = processorSeconds();
    const resources = { datasets: { chain: [{ name: file.name, list }] }, files: [], earlierRuns: [] };
    const { quotes } = (await impliedTask.run({}, resources, createContext('1'))).summary;
    runs.push({ quotes, reading: read - start, analysis: processorSeconds() - read, both: processorSeconds() - start });
  }
  const first = runs[0].both;
  const { quotes, reading, analysis } = runs.sort((one, other) => one.both - other.both)[REPEATS >> 1];
  console.log(
    `${file.name}: ${quotes} quotes read in ${reading.toFixed(2)} s and analysed in ${analysis.toFixed(2)} s of processor time ` +
      `(median of ${REPEATS}; the first run took ${first.toFixed(2)} s in all)`,
  );
}
