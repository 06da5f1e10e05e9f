import { chmodSync, copyFileSync, existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { beforeAll, expect, test, vi } from 'vitest';
import { listDatasets, readDataset } from '../../../src-main/project/datasets.ts';
import { checkProject, readProject } from '../../../src-main/project/project-file.ts';
import { listRuns } from '../../../src-main/project/runs.ts';
import { barsAsCsv, madeUpBars } from '../../support/bars.ts';
import { LAUNCHER, startProcess, volscope, volscopeJson } from '../../support/command-line.ts';
import { killWithChildren, nodeAsUser, SHELL, skipOnWindows } from '../../support/platform.ts';
import { scratchFolder } from '../../support/scratch.ts';

const { at, write } = scratchFolder();
const small = write('small.csv', barsAsCsv(madeUpBars({ days: 130, barMinutes: 5 }).series));
const ROWS = 600_000;
const large = write(
  'large.csv',
  `time,close\n${Array.from({ length: ROWS }, (_, i) => `${1_600_000_020 + 60 * i},${100 + ((i * i) % 97) / 100}`).join('\n')}`,
);
beforeAll(() => volscopeJson(['import', at('start.volscope'), small]));

function copyOfProject(name: string) {
  copyFileSync(at('start.volscope'), at(name));
  return at(name);
}

/** Kills the command and all its workers at once, as a power cut would, when `isMoment` first holds. */
async function killWhen(words: string[], isMoment: () => boolean) {
  const { child, ended } = startProcess(process.execPath, [LAUNCHER, ...words], { detached: true });
  while (child.exitCode === null && !isMoment()) await setImmediate();
  if (child.exitCode === null) killWithChildren(child.pid);
  await ended;
}

test.each([
  ['as its first write begins', 0],
  ['in the middle of writing the rows', 2e6],
  ['near its commit', 9e6],
])('an import killed %s is stored whole or not at all', async (name, growth) => {
  const project = copyOfProject(`${name}.volscope`);
  const { size } = statSync(project);
  await killWhen(
    ['import', project, large],
    () => existsSync(`${project}-journal`) && statSync(project).size >= size + growth,
  );
  checkProject(project);
  readProject(project, (database) => {
    const datasets = listDatasets(database);
    expect(datasets).toHaveLength(listRuns(database).filter(({ status }) => status === 'done').length);
    expect([[10_140], [10_140, ROWS]]).toContainEqual(
      datasets.map(({ id }) => readDataset(database, id).series.time.length),
    );
  });
});

test('a killed fit reads as interrupted and can be run again', async () => {
  const project = copyOfProject('fit.volscope');
  const lastRun = () => readProject(project, listRuns).at(-1);
  await killWhen(['fit', project, '--model', 'harris', '--step', '15m'], () => lastRun().task === 'fit');
  await vi.waitFor(() => expect(lastRun().status).toBe('interrupted'), { timeout: 30_000 });
  expect((await volscopeJson(['repeat', project, '2'])).model).toBe('harris');
  expect(readProject(project, listRuns).map(({ status }) => status)).toEqual(['done', 'interrupted', 'done']);
});

test('a full disk is named, and the project is as it was', async (context) => {
  skipOnWindows(context, 'ulimit');
  const project = copyOfProject('full.volscope');
  // A limit on the size of files fails writes as a full disk does.
  const script = 'ulimit -f 4000; exec "$@"';
  const result = await startProcess(SHELL, ['-c', script, 'sh', process.execPath, LAUNCHER, 'import', project, large])
    .ended;
  expect(result).toMatchObject({ status: 2, stderr: expect.stringMatching(/disk is full/) });
  checkProject(project);
  expect(readFileSync(project).equals(readFileSync(at('start.volscope')))).toBe(true);
});

test('a project in a read-only folder can be read, and says why it cannot be changed', async (context) => {
  skipOnWindows(context, 'modes on folders');
  const [program, ...start] = nodeAsUser(context);
  mkdirSync(at('locked'));
  const project = copyOfProject('locked/project.volscope');
  chmodSync(at('locked'), 0o555);
  const run = (...words: string[]) => startProcess(program, [...start, LAUNCHER, ...words]).ended;
  const [listed, fitted] = await Promise.all([run('list', project), run('fit', project, '--model', 'har')]);
  chmodSync(at('locked'), 0o755);
  expect(listed).toMatchObject({ status: 0, stdout: expect.stringContaining('small') });
  expect(fitted).toMatchObject({ status: 2, stderr: expect.stringMatching(/read-only/) });
  expect(readFileSync(project).equals(readFileSync(at('start.volscope')))).toBe(true);
});

test('several commands can make and write one project at once', async () => {
  const project = at('shared.volscope');
  const results = await Promise.all(
    ['A', 'B', 'C'].map((name) => volscope(['import', project, small, '--name', name])),
  );
  expect(results.map(({ status }) => status)).toEqual([0, 0, 0]);
  expect(
    readProject(project, listDatasets)
      .map(({ name }) => name)
      .sort(),
  ).toEqual(['A', 'B', 'C']);
});
