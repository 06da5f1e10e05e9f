import { z } from 'zod';
import { InputError } from '../../src-engine/core/errors.ts';
import type { DatasetVersion } from './datasets.ts';
import type { Database } from './project-file.ts';
import type { RunRecord } from './records.ts';
import { currentOwner, isStillRunning } from './run-owner.ts';
import { checked, instant, json, valuesShape } from './stored-shapes.ts';

export type NewRun = Pick<
  RunRecord,
  'task' | 'title' | 'input' | 'seed' | 'engineVersion' | 'usedRunId' | 'files' | 'startedAt'
>;

const rowShape = z.object({
  id: z.int(),
  task: z.string(),
  title: z.string(),
  status: z.enum(['running', 'done', 'failed', 'cancelled']),
  input: json(valuesShape),
  seed: z.int(),
  engineVersion: z.string(),
  datasetId: z.int().nullable(),
  datasetVersion: z.int().nullable(),
  usedRunId: z.int().nullable(),
  files: json(z.array(z.string())),
  outOfDate: z.int().nullable().transform(Boolean),
  startedAt: instant,
  finishedAt: instant.nullable(),
  owner: z.string().nullable(),
  error: z.string().nullable(),
});

function selectRuns(database: Database, condition = 'TRUE', ...values: unknown[]): RunRecord[] {
  const rows = database
    .prepare(
      `SELECT runs.id, task, title, status, input, seed, engine_version AS engineVersion, dataset_id AS datasetId,
         dataset_version AS datasetVersion, used_run_id AS usedRunId, files, started_at AS startedAt,
         finished_at AS finishedAt, owner, error, (dataset_version < datasets.version AND files = '[]') AS outOfDate
       FROM runs LEFT JOIN datasets ON datasets.id = dataset_id WHERE ${condition} ORDER BY runs.id`,
    )
    .all(...values);
  return checked(z.array(rowShape), rows, 'a run').map(({ owner, ...run }) =>
    run.status === 'running' && !isStillRunning(owner ?? '', run.startedAt) ? { ...run, status: 'interrupted' } : run,
  );
}

export function listRuns(database: Database): RunRecord[] {
  return selectRuns(database);
}

export function readRun(database: Database, id: number): RunRecord {
  const [run] = selectRuns(database, 'runs.id = ?', id);
  if (!run) throw new InputError(`The project has no run ${id}.`, 'Choose one from its history.');
  return run;
}

export function beginRun(database: Database, run: NewRun, dataset: DatasetVersion | null): number {
  if (dataset && !database.prepare('SELECT 1 FROM datasets WHERE id = ?').get(dataset.id)) {
    throw new InputError(`The data set "${dataset.name}" was deleted during this run.`, 'Import it again.');
  }
  const { lastInsertRowid } = database
    .prepare(
      `INSERT INTO runs (task, title, status, input, seed, engine_version, dataset_id, dataset_version, used_run_id,
         files, started_at, owner)
       VALUES (@task, @title, 'running', @input, @seed, @engineVersion, @datasetId, @datasetVersion,
         (SELECT id FROM runs WHERE id = @usedRunId), @files, @startedAt, @owner)`,
    )
    .run({
      ...run,
      input: JSON.stringify(run.input),
      files: JSON.stringify(run.files),
      datasetId: dataset?.id ?? null,
      datasetVersion: dataset?.version ?? null,
      owner: currentOwner(),
    });
  return Number(lastInsertRowid);
}

export function completeRun(database: Database, id: number, title: string, dataset: DatasetVersion | null): void {
  const { changes } = database
    .prepare(
      `UPDATE runs SET status = 'done', title = ?, dataset_id = ?, dataset_version = ?, finished_at = ?, owner = NULL
       WHERE id = ? AND status = 'running'`,
    )
    .run(title, dataset?.id ?? null, dataset?.version ?? null, Date.now(), id);
  if (changes === 0) throw new InputError('This run or its data set was deleted before it finished.', 'Run it again.');
}

/** A run that finished just before it was cancelled stays finished. */
export function abandonRun(database: Database, id: number, status: 'failed' | 'cancelled', error: string | null): void {
  database
    .prepare(`UPDATE runs SET status = ?, error = ?, finished_at = ?, owner = NULL WHERE id = ? AND status = 'running'`)
    .run(status, error, Date.now(), id);
}

export function renameRun(database: Database, id: number, title: string): void {
  database.prepare('UPDATE runs SET title = ? WHERE id = ?').run(title, id);
}

export function deleteRun(database: Database, id: number): void {
  database.prepare('DELETE FROM runs WHERE id = ?').run(id);
}
