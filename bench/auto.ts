// The speed of the default model on 5,000 made-up days of realized variance with prices. `node bench/auto.ts`
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatInstant } from '../src-engine/core/wording/instants.ts';
import { dailySeries } from '../test/support/daily-data.ts';
import { runTask, timed } from './support.ts';

const JOBS = [
  { task: 'forecast', input: { model: 'auto' }, target: 10 },
  { task: 'backtest', input: { models: ['auto', 'log-har'], window: 1000 }, target: 60 },
];

const { time, columns } = dailySeries({ days: 5000, leverage: -0.5 });
const lineOf = (date: number, day: number) =>
  `${formatInstant(date, 'date')},${columns.realizedVariance?.[day]},${columns.close?.[day]}`;
const folder = mkdtempSync(join(tmpdir(), 'volscope-bench-'));
try {
  const file = join(folder, 'realized.csv');
  writeFileSync(file, ['date,rv5,close_price', ...Array.from(time, lineOf)].join('\n'));
  for (const { task, input, target } of JOBS) {
    const { seconds } = await timed(() => runTask(task, input, { file, workers: 2 }));
    console.log(`auto, ${task} of 5,000 days: ${seconds.toFixed(1)} s from file to report (target ${target} s)`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
