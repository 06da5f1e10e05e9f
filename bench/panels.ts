// Reads the panels and predictors among the market files.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import type { NamedSeries } from '../src-engine/market/outside/predictors.ts';
import type { NamedEvents } from '../src-engine/market/outside/schedule.ts';
import { readEvents } from '../src-engine/reading/events.ts';
import { memorySource } from '../src-engine/reading/files/chunks.ts';
import { readSeries } from '../src-engine/reading/read-series.ts';
import { readTextTables } from '../src-engine/reading/text-table.ts';
import { marketFile } from '../test/support/market-data.ts';

function linesOf(file: string): string[] {
  const bytes = readFileSync(marketFile(file));
  return (file.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString().trim().split(/\r?\n/);
}

const sourceOf = (name: string, lines: string[]) => memorySource(name, new TextEncoder().encode(lines.join('\n')));

export function namedSeries(file: string): NamedSeries {
  return { name: file.replace(/^.*\/|\..*$/g, ''), series: readSeries([sourceOf(file, linesOf(file))]).series };
}

export function namedEvents(file: string): NamedEvents {
  const notes = { assumptions: new Set<string>(), warnings: new Set<string>() };
  return { name: file, list: readEvents(readTextTables([sourceOf(file, linesOf(file))], {}), {}, notes) };
}

/** Each symbol of a stacked panel. */
export function panel(name: string): NamedSeries[] {
  const [header, ...lines] = linesOf(`panels/${name}.csv.gz`);
  const column = header.toLowerCase().split(',').indexOf('symbol');
  const bySymbol = new Map<string, string[]>();
  for (const line of lines) {
    const symbol = line.split(',')[column];
    (bySymbol.get(symbol) ?? bySymbol.set(symbol, [header]).get(symbol))?.push(line);
  }
  return [...bySymbol].map(([symbol, rows]) => ({ name: symbol, series: readSeries([sourceOf(symbol, rows)]).series }));
}
