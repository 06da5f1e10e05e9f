import { chmodSync, copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import { beforeAll, expect, test, vi } from 'vitest';
import { runInTurn } from '../../../src-engine/core/work.ts';
import { execute } from '../../../src-main/jobs/execute.ts';
import { storeAgain } from '../../../src-main/jobs/unstored.ts';
import { listDatasets } from '../../../src-main/project/datasets.ts';
import { changeProject, checkProject, ensureProject, readProject } from '../../../src-main/project/project-file.ts';
import { openResult, writeResult } from '../../../src-main/project/results.ts';
import { beginRun, completeRun, listRuns } from '../../../src-main/project/runs.ts';
import { barsAsCsv, madeUpBars } from '../../support/bars.ts';
import { LAUNCHER, startProcess, volscope, volscopeJson } from '../../support/command-line.ts';
import { nodeAsUser, SHELL } from '../../support/platform.ts';
import { scratchFolder } from '../../support/scratch.ts';

const { at, write } = scratchFolder();
const bars = write('bars.csv', barsAsCsv(madeUpBars({ days: 130, barMinutes: 15 }).series));
const FILLER = Float64Array.from({ length: 250_000 }, (_, index) => index);
const quietHost = { progress() {}, runChunks: runInTurn, recorded() {} };
const statusesIn = (project: string) => readProject(project, listRuns).map(({ status }) => status);
beforeAll(() =>
  execute({ task: 'import', input: {}, seed: 1, files: [bars], project: at('start.volscope') }, quietHost),
);

function copyOfProject(name: string) {
  copyFileSync(at('start.volscope'), at(name));
  return at(name);
}

const forecastIn = (project: string, rest = {}, host = {}) =>
  execute(
    { task: 'forecast', input: { model: 'ewma' }, seed: 1, datasetId: 1, project, ...rest },
    { ...quietHost, ...host },
  );

/** Each holds 2 MB. */
function addRuns(project: string, count: number) {
  const run = { task: 'forecast', title: 'Filler', input: {}, seed: 1, engineVersion: '0', usedRunId: null, files: [] };
  const result = { summary: {}, report: { headline: '', warnings: [], sections: [] }, state: FILLER };
  changeProject(project, (database) => {
    for (let i = 0; i < count; i++) {
      const id = beginRun(database, { ...run, startedAt: Date.now() }, { series: listDatasets(database) });
      completeRun(database, id, run.title, null);
      writeResult(database, id, result);
    }
  });
}

/** A limit on the size of files fails writes as a full disk does. */
const withFilesUpTo = (bytes: number, words: string[]) =>
  startProcess(SHELL, [
    '-c',
    `ulimit -f ${Math.ceil(bytes / 512)}; exec "$@"`,
    'sh',
    process.execPath,
    LAUNCHER,
    ...words,
  ]).ended;

test("a forecast says that it waits for another program's cursor, and is stored when that closes", async () => {
  const project = copyOfProject('held.volscope');
  const reader = new Sqlite(project, { readonly: true });
  const cursor = reader.prepare('SELECT * FROM dataset_columns').iterate();
  cursor.next();
  const { child, ended } = startProcess(process.execPath, [LAUNCHER, 'forecast', project, '--model', 'ewma']);
  await vi.waitFor(() => expect(child.stderr.bytesRead).toBeGreaterThan(0), { timeout: 60_000 });
  cursor.return();
  reader.close();
  expect(await ended).toMatchObject({ status: 0, stderr: expect.stringMatching(/^Waiting for another program.*held/) });
  expect(statusesIn(project)).toEqual(['done', 'done']);
});

test('a result that the project has no room for is printed, kept, and stored later', async (context) => {
  // Elsewhere the shell counts the limit in other units.
  context.skip(process.platform !== 'linux', 'It needs the ulimit of Linux.');
  const project = copyOfProject('tight.volscope');
  addRuns(project, 2);
  const words = ['forecast', project, '--model', 'ewma', '--json'];
  const { status, stdout, stderr } = await withFilesUpTo(statSync(project).size + 8192, words);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/disk is full[^]*volscope store .*tight.unstored/)]);
  expect(await volscopeJson(['store', project, at('tight.unstored')])).toMatchObject({ run: 4 });
  expect(statusesIn(project)).toEqual(['done', 'done', 'done', 'done']);
  expect(readProject(project, (database) => openResult(database, 4).summary())).toEqual(JSON.parse(stdout));
  expect(existsSync(at('tight.unstored'))).toBe(false);
});

test('a run whose project is moved meanwhile is stored in its new place alone, and appends once', async () => {
  const project = copyOfProject('moving.volscope');
  const later = write('later.csv', barsAsCsv(madeUpBars({ days: 135, barMinutes: 15 }).series));
  const recorded = () => renameSync(project, at('moved.volscope'));
  const { unstored, runId } = await forecastIn(project, { importFirst: { files: [later], input: {} } }, { recorded });
  expect([runId, unstored.failure.problem]).toEqual([null, expect.stringMatching(/was not found/)]);
  const { bytes } = unstored;
  ensureProject(at('other.volscope'));
  expect(() => storeAgain({ project: at('other.volscope'), bytes })).toThrow(/is not the project/);
  expect(() => storeAgain({ project: at('moved.volscope'), bytes: bytes.subarray(0, -1) })).toThrow(/damaged/);
  expect(storeAgain({ project: at('moved.volscope'), bytes })).toMatchObject({
    id: 3,
    status: 'done',
    outOfDate: false,
  });
  expect(readProject(at('moved.volscope'), listDatasets)).toMatchObject([{ version: 2 }]);
});

test('a read-only --out is refused before the work', async (context) => {
  const [program, ...start] = nodeAsUser(context);
  const project = copyOfProject('early.volscope');
  chmodSync(write('kept.csv', 'old'), 0o444);
  const result = await startProcess(program, [...start, LAUNCHER, 'measures', project, '--out', at('kept.csv')]).ended;
  expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(/read-only/) });
  expect(statusesIn(project)).toEqual(['done']);
});

test('a table that cannot be written after the work goes to a spare file, and the run is stored', async (context) => {
  const project = copyOfProject('late.volscope');
  const { exportFailure, runId } = await forecastIn(project, { csvPath: at('gone', 'table.csv') });
  const [, spare] = /written to "(.*)" instead/.exec(exportFailure.remedy);
  context.onTestFinished(() => rmSync(dirname(spare), { recursive: true }));
  expect(runId).toBe(2);
  await volscopeJson(['export', project, '2', '--out', at('table.csv')]);
  expect(readFileSync(spare, 'utf8')).toBe(readFileSync(at('table.csv'), 'utf8'));
});

test('many runs are deleted at once, by age, task and number', async () => {
  const project = copyOfProject('many.volscope');
  addRuns(project, 5);
  changeProject(project, (database) =>
    database.exec('UPDATE runs SET started_at = started_at - 40 * 86400000 WHERE id <= 3'),
  );
  const { size } = statSync(project);
  const old = ['delete', project, '--older-than', '30'];
  expect(await volscopeJson([...old, '--dry-run'])).toEqual({ runs: [1, 2, 3], bytes: size });
  const { runs, bytes } = await volscopeJson([...old, '--task', 'forecast', '--dataset', 'bars']);
  expect([runs, bytes < size]).toEqual([[2, 3], true]);
  expect((await volscope(['delete', project, '--runs', '5-9'])).stdout).toMatch(
    /^Deleted 2 runs. The project takes \d/,
  );
  expect(readProject(project, listRuns).map(({ id }) => id)).toEqual([1, 4]);
});

test('deleting works on a disk with 100 kB left, and says what it needs on one with none', async (context) => {
  const isolated = (script: string, ...words: string[]) =>
    startProcess('/usr/bin/unshare', ['--map-root-user', '--mount', SHELL, '-ec', script, 'sh', ...words], {
      env: { ...process.env, PATH: '/usr/bin:/bin' },
    }).ended;
  mkdirSync(at('disk'));
  const canMount =
    existsSync('/usr/bin/unshare') && (await isolated('mount -t tmpfs none "$1"', at('disk'))).status === 0;
  context.skip(!canMount, 'It needs a small disk, which only Linux lets a test make.');
  const project = copyOfProject('crowded.volscope');
  addRuns(project, 8);
  const script = `project=$1; cd "$2"; shift 2
    mount -t tmpfs -o size=40m none "$PWD"; cd "$PWD"; cp "$project" p.volscope
    head -c 100000 /dev/zero >spare; cat /dev/zero >filler 2>/dev/null || true
    "$@" delete p.volscope --runs 2-7 || rm spare
    "$@" delete p.volscope --runs 2-7; cp p.volscope "$project"`;
  const { size } = statSync(project);
  const result = await isolated(script, project, at('disk'), process.execPath, LAUNCHER);
  expect(result).toMatchObject({ status: 0, stderr: expect.stringMatching(/Free 1.0 MB there/) });
  checkProject(project);
  expect(readProject(project, listRuns).map(({ id }) => id)).toEqual([1, 8, 9]);
  expect(readProject(project, (database) => openResult(database, 9).state()).at(-1)).toBe(249_999);
  expect(readProject(project, (database) => database.pragma('auto_vacuum', { simple: true }))).toBe(1);
  expect(statSync(project).size).toBeLessThan(size / 2);
});
