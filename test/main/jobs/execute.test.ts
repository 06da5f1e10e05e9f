import { existsSync, renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runInTurn } from '../../../src-engine/core/work.ts';
import { execute } from '../../../src-main/jobs/execute.ts';
import { ensureProject } from '../../../src-main/project/project-file.ts';
import { barsAsCsv, madeUpBars } from '../../support/bars.ts';
import { scratchFolder } from '../../support/scratch.ts';

const { at, write } = scratchFolder();

test('a project that is moved during a run is not made afresh', async () => {
  const project = at('desk.volscope');
  ensureProject(project);
  const files = [write('bars.csv', barsAsCsv(madeUpBars({ days: 130, barMinutes: 5 }).series))];
  const progress = () => existsSync(project) && renameSync(project, at('moved.volscope'));
  const host = { progress, runChunks: runInTurn, recorded() {} };
  const request = { task: 'fit', input: { model: 'har' }, seed: 1, project, importFirst: { files, input: {} } };
  await expect(execute(request, host)).rejects.toThrow(/was not found/);
  expect(existsSync(project)).toBe(false);
});
