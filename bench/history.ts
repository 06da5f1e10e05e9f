/** `list`, History and deleting in a project of 5,000 runs. Build first, then: npx node bench/history.ts */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { formatBytes } from '../src-engine/core/wording/bytes.ts';
import { listDatasets } from '../src-main/project/datasets.ts';
import { changeProject } from '../src-main/project/project-file.ts';
import { writeResult } from '../src-main/project/results.ts';
import { beginRun, completeRun, readRun } from '../src-main/project/runs.ts';
import { launchElectron } from '../test/e2e/app.ts';
import { goTo } from '../test/e2e/controls.ts';
import { LAUNCHER } from '../test/support/command-line.ts';
import { timed } from './support.ts';

const RUNS = 5000;
const RUN_BYTES = 150_000;
const REPEATS = 5;
const HOUR = 3_600_000;

const folder = mkdtempSync(join(tmpdir(), 'volscope-bench-'));
const project = join(folder, 'years.volscope');
const volscope = (...words: string[]) => execFileSync(process.execPath, [LAUNCHER, ...words], { stdio: 'ignore' });

/** Each run has a real forecast's settings, and a stand-in of a forecast's size for its result. */
function fillProject(): void {
  volscope('example', project);
  volscope('forecast', project, '--model', 'log-har');
  const report = { headline: 'A stand-in', warnings: [], sections: [] };
  const result = { title: '', summary: {}, report, state: new Float64Array(RUN_BYTES / 8) };
  changeProject(project, (database) => {
    const [run, series] = [readRun(database, 2), listDatasets(database)];
    for (let left = RUNS - 2; left > 0; left--) {
      const id = beginRun(database, { ...run, startedAt: Date.now() - left * HOUR }, { series });
      completeRun(database, id, run.title, null);
      writeResult(database, id, result);
    }
  });
}

async function printMedian(label: string, measure: () => Promise<{ seconds: number }>): Promise<void> {
  const times = [];
  for (let i = 0; i < REPEATS; i++) times.push((await measure()).seconds);
  console.log(`${label}: ${times.sort((one, other) => one - other)[REPEATS >> 1].toFixed(2)} s, median of ${REPEATS}`);
}

async function benchHistory(): Promise<void> {
  const { page, quit } = await launchElectron(join(folder, 'home'), project);
  await page.getByRole('form', { name: 'Forecast settings' }).waitFor();
  await printMedian('History', async () => {
    await goTo(page, 'Start');
    return timed(async () => {
      await goTo(page, 'History');
      while (!(await page.getByText(`of ${RUNS.toLocaleString('en')}`).isVisible())) await sleep(10);
    });
  });
  await quit();
}

try {
  fillProject();
  console.log(`${RUNS} runs, ${formatBytes(statSync(project).size)}`);
  await printMedian('list', () => timed(() => volscope('list', project)));
  await benchHistory();
  const { seconds } = await timed(() => volscope('delete', project, '--runs', `3-${RUNS / 2}`));
  console.log(`Deleting the older half: ${seconds.toFixed(1)} s`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
