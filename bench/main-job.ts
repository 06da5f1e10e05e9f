/** Three years of minute bars from file to bands, and what a second worker gains. Run: npx node bench/main-job.ts */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { barsAsCsv, madeUpBars } from '../test/support/bars.ts';
import { peakMemory, runTask, timed } from './support.ts';
import type { BenchRun } from './support.ts';

const folder = mkdtempSync(join(tmpdir(), 'volscope-bench-'));

function barFile(days: number): { file: string; rows: number } {
  const { series } = madeUpBars({ days, start: '1995-01-03', jumpsPerDay: 0.1, noise: 0.005 });
  const file = join(folder, `${days}.csv`);
  writeFileSync(file, barsAsCsv(series));
  return { file, rows: series.time.length };
}

async function secondsOf(task: string, input: Record<string, unknown>, run: BenchRun): Promise<number> {
  return (await timed(() => runTask(task, input, run))).seconds;
}

try {
  const { file, rows } = barFile(775);
  const project = join(folder, 'bench.volscope');
  for (const step of ['day', '15m']) {
    const seconds = await secondsOf('forecast', { model: 'harris', step }, { file, project, workers: 2 });
    console.log(`${rows} bars to saved harris bands by ${step}: ${seconds.toFixed(1)} s (target 10)`);
  }
  console.log(`Peak memory of all processes: ${peakMemory().toFixed(0)} MB (target 1,000)`);

  const stored = { project, datasetId: 1 };
  const works: [string, string, Record<string, unknown>, BenchRun][] = [
    ['chains', 'fit', { model: 'harris', step: '15m', options: { iterations: 5000 } }, stored],
    ['backtest', 'backtest', { models: ['rough', 'garch'], window: 250, refit: 1, draws: 5000 }, stored],
    ['study', 'study', { name: 'blp-table-1', replications: 4000 }, {}],
  ];
  for (const [name, task, input, run] of works) {
    const one = await secondsOf(task, input, { ...run, workers: 1 });
    const two = await secondsOf(task, input, { ...run, workers: 2 });
    console.log(
      `${name}: ${one.toFixed(1)} s on one worker, ${(one / two).toFixed(2)} times as fast on two (target 1.7)`,
    );
  }

  const large = barFile(7750);
  const seconds = await secondsOf('forecast', { model: 'harris', step: '15m' }, { file: large.file, workers: 2 });
  console.log(`Ten times the size, ${large.rows} bars: ${seconds.toFixed(1)} s, ${peakMemory().toFixed(0)} MB`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
