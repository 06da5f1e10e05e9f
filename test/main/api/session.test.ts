import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, renameSync } from 'node:fs';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { quoteForShell } from '../../../src-main/api/command-text.ts';
import { createApi } from '../../../src-main/api/handlers.ts';
import { Session } from '../../../src-main/api/session.ts';
import { startNodeWorker } from '../../../src-main/jobs/node-worker.ts';
import { Pool } from '../../../src-main/jobs/pool.ts';
import { barsAsCsv, madeUpBars } from '../../support/bars.ts';
import { LAUNCHER, startProcess, volscopeJson } from '../../support/command-line.ts';
import { killWithChildren, SHELL, skipOnWindows } from '../../support/platform.ts';
import { scratchFolder } from '../../support/scratch.ts';

const { at, write } = scratchFolder();
const processes = [];
const pool = new Pool((listeners) => {
  const worker = startNodeWorker(listeners);
  const entry = { worker, lastTask: '' };
  processes.push(entry);
  return {
    ...worker,
    send: (message) => {
      if (message.type === 'operation') entry.lastTask = message.input?.task;
      worker.send(message);
    },
  };
}, 1);
const session = new Session(pool, { projects: at('projects'), settings: at('settings') });
afterAll(() => session.close());
const api = createApi(session);
const NAME = `It's "IBM" $(touch x) <b>é</b>`;
const contents = () => session.project.require().contents;

async function call(method: string, request = {}) {
  const reply = await api(method, request);
  if (reply.failure) throw new Error(`${reply.failure.kind}: ${reply.failure.problem}`);
  return reply.value;
}

async function startLongRun() {
  const ended = api('run.execute', { task: 'study', input: { name: 'blp-table-1', replications: 100_000 } });
  await vi.waitFor(() => expect(contents().runs.at(-1).status).toBe('running'), { timeout: 60_000 });
  return { ended };
}

let imported;
beforeAll(async () => {
  const [file] = await session.acceptPaths([
    write('made up.csv', barsAsCsv(madeUpBars({ days: 150, barMinutes: 5 }).series)),
  ]);
  imported = await call('run.execute', { task: 'import', input: { name: NAME }, files: [file.id] });
});

test('an import with no project open makes one, named after the file', () => {
  expect(session.project.path).toBe(at('projects', 'made up.volscope'));
  expect(contents().datasets).toMatchObject([{ id: imported.datasetId, name: NAME }]);
});

test('a repeated run and its copied command give the same numbers', async (context) => {
  const input = { model: 'garch', horizon: 3, levels: [60, 80] };
  const run = await call('run.execute', { task: 'forecast', input, seed: 7, datasetId: imported.datasetId });
  const { summary } = await call('run.read', { id: run.id });
  const repeated = await call('run.repeat', { id: run.id });
  expect((await call('run.read', { id: repeated.id })).summary).toEqual(summary);

  skipOnWindows(context, 'POSIX shell');
  const command = await call('run.command', { id: run.id });
  const script = `volscope() { "$NODE" "$LAUNCHER" "$@"; }; ${command} --json`;
  const env = { ...process.env, NODE: process.execPath, LAUNCHER };
  const { stdout } = await startProcess(SHELL, ['-c', script], { env, cwd: at() }).ended;
  expect(JSON.parse(stdout)).toEqual(summary);
  expect(existsSync(at('x'))).toBe(false);
});

test('any word survives the shell', (context) => {
  skipOnWindows(context, 'POSIX shell');
  const words = fc.sample(fc.string({ unit: fc.constantFrom(...` '"$\`\\!*~=;&|<>(){}#aé-`) }), {
    seed: 1,
    numRuns: 300,
  });
  const script = `printf '%s\\n' ${words.map((word) => quoteForShell(word, 'posix')).join(' ')}`;
  expect(execFileSync(SHELL, ['-c', script], { encoding: 'utf8', cwd: at() }).split('\n').slice(0, -1)).toEqual(words);
});

test('the window sees what the command line adds to its project', async () => {
  await volscopeJson(['fit', session.project.path, '--model', 'har']);
  await vi.waitFor(() => expect(contents().runs.at(-1)).toMatchObject({ task: 'fit', status: 'done' }), {
    timeout: 60_000,
  });
});

test('a cancelled run says so', async () => {
  const { ended } = await startLongRun();
  await call('job.cancel', { id: session.jobs.list()[0].id });
  expect((await ended).failure.kind).toBe('cancelled');
  expect(contents().runs.at(-1).status).toBe('cancelled');
});

test('a killed worker fails its run with a message, and the next run works', async () => {
  const { ended } = await startLongRun();
  processes.findLast(({ lastTask }) => lastTask === 'study').worker.kill();
  expect((await ended).failure.problem).toMatch(/worker process stopped/);
  expect(contents().runs.at(-1)).toMatchObject({ status: 'failed', error: expect.stringMatching(/stopped/) });
  expect(await call('run.execute', { task: 'measures', input: {}, datasetId: imported.datasetId })).toMatchObject({
    status: 'done',
  });
});

test('a run whose command is killed turns to interrupted, though the file does not change', async () => {
  const words = ['study', 'blp-table-1', '--replications', '100000', '--save', session.project.path];
  const { child, ended } = startProcess(process.execPath, [LAUNCHER, ...words], { detached: true });
  const becomes = (status: string) =>
    vi.waitFor(() => expect(contents().runs.at(-1).status).toBe(status), { timeout: 60_000 });
  await becomes('running').finally(() => killWithChildren(child.pid));
  await ended;
  await becomes('interrupted');
});

test('a job that outlives its project is stored there, and is not taken for a job of the next', async () => {
  const { path } = session.project;
  const { datasetId } = imported;
  const count = contents().runs.length;
  const ended = api('run.execute', { task: 'measures', input: {}, datasetId });
  await vi.waitUntil(() => session.jobs.list().length > 0, { interval: 1, timeout: 60_000 });
  expect(session.jobs.list()).toMatchObject([{ datasetId }]);
  session.project.close();
  expect(session.jobs.list()).toMatchObject([{ datasetId: null }]);
  expect((await ended).failure.problem).toMatch(/has finished, and is stored in "made up"/);
  await session.project.open(path);
  expect(contents().runs.slice(count)).toMatchObject([{ task: 'measures', status: 'done' }]);
});

test('a cancelled export leaves no part file', async () => {
  const writing = session.writeExport({ kind: 'html' }, at('cancelled.html'));
  const part = write('cancelled.html.volscope-1.part', 'half');
  session.jobs.cancel(session.jobs.list()[0].id);
  await expect(writing).rejects.toThrow('cancelled');
  expect(existsSync(part)).toBe(false);
});

test('the report keeps names as text', async () => {
  await session.writeExport({ kind: 'html' }, at('report.html'));
  const page = readFileSync(at('report.html'), 'utf8');
  expect(page).toContain('&lt;b&gt;é');
  expect(page).not.toMatch(/<b>é|<script/);
});

test('a project that is moved while open is reported, not made afresh', async () => {
  const { path } = session.project;
  renameSync(path, at('moved.volscope'));
  await expect(call('run.execute', { task: 'example', input: {} })).rejects.toThrow(/^input: .*was not found/);
  expect(existsSync(path)).toBe(false);
});
