/** What only Windows can show of the built command line. `.ci/wine` runs this under Wine, where Vitest cannot start. */
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { startNodeWorker } from '../../src-main/jobs/node-worker.ts';
import { Pool } from '../../src-main/jobs/pool.ts';
import { runJob } from '../../src-main/jobs/run-job.ts';
import { isAlive } from '../../src-main/project/is-alive.ts';
import { barsAsCsv, madeUpBars } from '../support/bars.ts';
import { LAUNCHER } from '../support/command-line.ts';

/** libuv's flag for opening a file without sharing it, as Excel does. */
const EXCLUSIVE = 0x1000_0000;
const LONG_RUN = ['study', 'blp-table-1', '--replications', '100000'];

const folder = fs.mkdtempSync(join(tmpdir(), 'Zoë & Åsa #1 '));
after(() => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 10 }));
const at = (name: string) => join(folder, name);
const project = at('my désk 日本.volscope');
let started = 0;

/** Output goes to files, as pipes do not work under Wine. */
function start(...words: string[]) {
  const logs = ['stdout', 'stderr'].map((name) => at(`${name} ${started++}.log`));
  const descriptors = logs.map((log) => fs.openSync(log, 'w'));
  const env = { ...process.env, VOLSCOPE_HOME: at('home') };
  const child = spawn(process.execPath, [LAUNCHER, ...words], { cwd: folder, env, stdio: ['ignore', ...descriptors] });
  descriptors.forEach((descriptor) => fs.closeSync(descriptor));
  const output = () => ({ stdout: fs.readFileSync(logs[0], 'utf8'), stderr: fs.readFileSync(logs[1], 'utf8') });
  return { child, ended: once(child, 'exit').then(([status]) => ({ status, ...output() })) };
}

async function json(...words: string[]) {
  const { status, stdout, stderr } = await start(...words, '--json').ended;
  assert.equal(status, 0, stderr);
  return JSON.parse(stdout);
}

async function until<Value>(find: () => Value): Promise<Value> {
  for (const deadline = Date.now() + 120_000; Date.now() < deadline; await sleep(20)) {
    const found = find();
    if (found) return found;
  }
  assert.fail(`Gave up waiting for ${find}`);
}

function lastRun() {
  const database = new Sqlite(project, { readonly: true });
  const run = database.prepare('SELECT id, status, owner FROM runs ORDER BY id DESC').get();
  database.close();
  return run;
}

async function workerOfRunAfter(id: number): Promise<number> {
  await until(() => lastRun().id > id);
  return Number(lastRun().owner.split(' ').at(-1));
}

test('imports, forecasts and reports under names with spaces and accents', async () => {
  fs.writeFileSync(at('société générale.csv'), barsAsCsv(madeUpBars({ days: 150, barMinutes: 15 }).series));
  assert.equal((await json('import', project, 'société générale.csv')).name, 'société générale');
  const forecast = await json('forecast', project, '--model', 'log-har', '--workers', '2');
  assert.equal(forecast.steps.length, 22);
  await json('report', project, '--out', 'résumé du jour.html');
  assert.match(fs.readFileSync(at('résumé du jour.html'), 'utf8'), /société générale/);
});

test('an export never replaces its input, in whatever case it is spelt', async () => {
  const { status, stderr } = await start('measures', 'société générale.csv', '--out', 'SOCIÉTÉ Générale.CSV').ended;
  assert.deepEqual([status, /would be overwritten/.test(stderr)], [2, true]);
});

test('an export over an open file is refused before the work, and works once it is closed', async () => {
  fs.writeFileSync(at('open.csv'), 'old');
  const excel = fs.openSync(at('open.csv'), fs.constants.O_RDWR | EXCLUSIVE);
  const { id } = lastRun();
  const { status, stderr } = await start('measures', project, '--out', 'open.csv').ended;
  fs.closeSync(excel);
  assert.equal(status, 2);
  assert.match(stderr, /open\.csv.*another program/);
  assert.equal(lastRun().id, id);
  await json('measures', project, '--out', 'open.csv');
  assert.match(fs.readFileSync(at('open.csv'), 'utf8'), /^date,/);
});

test('a file that is opened during the work costs no result', async () => {
  const { id } = lastRun();
  const { ended } = start('backtest', project, '--models', 'garch', '--train', '0.7', '--out', 'open.csv');
  await until(() => lastRun().id > id);
  const excel = fs.openSync(at('open.csv'), fs.constants.O_RDWR | EXCLUSIVE);
  const { status, stdout, stderr } = await ended;
  fs.closeSync(excel);
  assert.match(stderr, /written to ".*open \(2\)\.csv"/);
  assert.deepEqual([status, stdout.length > 0, lastRun().status], [2, true, 'done']);
  assert.match(fs.readFileSync(at('open (2).csv'), 'utf8'), /garch/);
});

test('a killed command leaves no worker, and its run reads as interrupted', async () => {
  const { id } = lastRun();
  const { child, ended } = start(...LONG_RUN, '--save', project);
  const workerId = await workerOfRunAfter(id);
  child.kill();
  await ended;
  await until(() => !isAlive(workerId));
  assert.equal((await json('list', project)).runs.at(-1).status, 'interrupted');
});

test('a run is cancelled as the window does it, and its worker ends', async (context) => {
  const pool = new Pool((listeners) => startNodeWorker(listeners, join(LAUNCHER, '../../out/main/worker.cjs')));
  context.after(() => pool.close());
  const cancel = new AbortController();
  const { id } = lastRun();
  const input = { name: LONG_RUN[1], replications: Number(LONG_RUN[3]) };
  const running = runJob(pool, { task: 'study', input, seed: 1, project }, { signal: cancel.signal });
  const workerId = await workerOfRunAfter(id);
  // The worker's word that the run has begun may still be on its way.
  await sleep(1000);
  cancel.abort();
  await assert.rejects(running, /cancelled/);
  assert.equal(lastRun().status, 'cancelled');
  await until(() => !isAlive(workerId));
});
