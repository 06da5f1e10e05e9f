// What the benchmarks on many symbols share.
import { appendFileSync } from 'node:fs';
import { formatInstant } from '../src-engine/core/wording/instants.ts';
import { formatFixed } from '../src-engine/core/wording/numbers.ts';
import { createStream } from '../src-engine/random/stream.ts';
import { panel } from './panels.ts';
import { runOnce } from './peers/measure.ts';
import { LAUNCHER } from './support.ts';

export async function volscope<Summary>(label: string, ...words: string[]): Promise<Summary> {
  let summary: unknown;
  const read = (output: string) => ((summary = JSON.parse(output)), { answers: [] });
  const { elapsed, megabytes } = await runOnce({ words: [...LAUNCHER, ...words, '--json'], read });
  console.log(`${label}: ${formatFixed(elapsed, 1)} s, ${formatFixed(megabytes)} MB`);
  return summary as Summary;
}

/** The real stocks over and over, each copy with its own noise in the prices. The last day goes to a file of its own. */
export function writePanels(count: number, [history, today]: string[], days = 5000): void {
  const stocks = panel('us_stocks_40_daily').filter(({ series }) => series.time.length > days);
  const random = createStream('watchlist');
  for (const file of [history, today]) appendFileSync(file, 'symbol,date,open,high,low,close,volume\n');
  const dates = Array.from(stocks[0].series.time.subarray(-days - 1), (date) => formatInstant(date, 'date'));
  for (let copy = 0; copy < count; copy++) {
    const { name, series } = stocks[copy % stocks.length];
    const { open, high, low, close, volume } = series.columns;
    let factor = 100;
    const lines = dates.map((date, day) => {
      const row = series.time.length - dates.length + day;
      factor *= Math.exp(0.002 * random.normal());
      const prices = [open, high, low, close].map((column) => (factor * (column?.[row] ?? NaN)).toFixed(2));
      return `${name}${copy},${date},${prices.join()},${volume?.[row]}\n`;
    });
    appendFileSync(today, lines.pop() ?? '');
    appendFileSync(history, lines.join(''));
  }
}
