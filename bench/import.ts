/** Imports made-up minute bars into a project: time must grow linearly, and 10 million rows must fit in 1.5 GB. */
import { closeSync, mkdtempSync, openSync, rmSync, statSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createStream } from '../src-engine/random/stream.ts';
import type { ImportSummary } from '../src-engine/tasks/import.ts';
import { peakMemory, runTask, timed } from './support.ts';

const MINUTES = Array.from({ length: 1440 }, (_, minute) => new Date(minute * 60_000).toISOString().slice(11, 19));

function writeBars(path: string, rows: number): void {
  const random = createStream('import', 'bars');
  const file = openSync(path, 'w');
  writeSync(file, 'Date,Open,High,Low,Close,Volume\n');
  let cents = 1_000_000;
  const price = (value: number) => `${Math.floor(value / 100)}.${String(100 + (value % 100)).slice(1)}`;
  for (let day = 0; day * 1440 < rows; day++) {
    const date = new Date(Date.UTC(2005, 0, 1 + day)).toISOString().slice(0, 10);
    const lines = MINUTES.slice(0, rows - day * 1440).map((clock) => {
      const open = cents;
      cents += Math.round(100 * random.normal());
      const bar = [open, Math.max(open, cents) + 7, Math.min(open, cents) - 7, cents];
      return `${date} ${clock},${bar.map(price).join()},${1 + random.integer(9999)}\n`;
    });
    writeSync(file, lines.join(''));
  }
  closeSync(file);
}

const folder = mkdtempSync(join(tmpdir(), 'volscope-import-'));
try {
  const paces = [];
  for (const rows of [1_000_000, 3_000_000, 10_000_000]) {
    const file = join(folder, 'bars.csv');
    const project = join(folder, `${rows}.volscope`);
    writeBars(file, rows);
    const { value, seconds } = await timed(() => runTask<ImportSummary>('import', {}, { files: [file], project }));
    if (value.summary.datasetRows !== rows) throw new Error(`Read ${value.summary.datasetRows} of ${rows} rows.`);
    paces.push(seconds / rows);
    const size = (statSync(file).size / 2 ** 20).toFixed(0);
    console.log(`${rows / 1e6} million rows, ${size} MB: ${seconds.toFixed(1)} s, peak ${peakMemory().toFixed(0)} MB`);
    rmSync(project);
  }
  console.log(
    `Time a row at 10 million over that at 1 million: ${(paces[2] / paces[0]).toFixed(2)} (linear: 1 or less)`,
  );
  console.log(`Peak memory of all processes: ${peakMemory().toFixed(0)} MB (target: 1536 or less)`);
} finally {
  rmSync(folder, { recursive: true });
}
