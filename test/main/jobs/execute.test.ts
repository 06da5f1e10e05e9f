import { existsSync, renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runInTurn } from '../../../src-engine/core/work.ts';
import { execute } from '../../../src-main/jobs/execute.ts';
import { changeProject, ensureProject } from '../../../src-main/project/project-file.ts';
import { openResult, writeResult } from '../../../src-main/project/results.ts';
import { barsAsCsv, madeUpBars } from '../../support/bars.ts';
import { scratchFolder } from '../../support/scratch.ts';

const { at, write } = scratchFolder();
const files = [write('bars.csv', barsAsCsv(madeUpBars({ days: 130, barMinutes: 5 }).series))];
const fit = { task: 'fit', input: { model: 'har' }, seed: 1, importFirst: { files, input: {} } };
const host = { progress() {}, runChunks: runInTurn, recorded() {} };

test('a project that is moved during a run is not made afresh', async () => {
  const project = at('desk.volscope');
  ensureProject(project);
  const progress = () => existsSync(project) && renameSync(project, at('moved.volscope'));
  const { unstored } = await execute({ ...fit, project }, { ...host, progress });
  expect(unstored.failure.problem).toMatch(/was not found/);
  expect(existsSync(project)).toBe(false);
});

test('a stored fit of the wrong shape is named, though its checksum is true', async () => {
  const project = at('odd fit.volscope');
  const { runId } = await execute({ ...fit, project }, host);
  changeProject(project, (database) => {
    const result = openResult(database, runId);
    const altered = { summary: {}, report: result.report(), state: { ...result.state(), fit: null } };
    database.exec(`DELETE FROM results WHERE run_id = ${runId}; DELETE FROM run_columns WHERE run_id = ${runId}`);
    writeResult(database, runId, altered);
  });
  const forecast = { task: 'forecast', input: {}, seed: 1, project, datasetId: 1, usedRunId: runId };
  await expect(execute(forecast, host)).rejects.toThrow(/stored of the run "HAR.* could not be used.*Repeat that run/);
});
