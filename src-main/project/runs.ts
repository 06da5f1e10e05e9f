import { z } from 'zod';
import { InputError } from '../../src-engine/core/errors.ts';
import { type Role, ROLE_NAMES } from '../../src-engine/tasks/roles.ts';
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
  inputs: json(z.array(z.object({ role: z.enum(ROLE_NAMES), datasetId: z.int().nullable(), version: z.int() }))),
  hasChangedInput: z.int(),
  usedRunId: z.int().nullable(),
  files: json(z.array(z.string())),
  startedAt: instant,
  finishedAt: instant.nullable(),
  owner: z.string().nullable(),
  error: z.string().nullable(),
});

/** The data sets of a run, by role. */
export type InputVersions = Partial<Record<Role, DatasetVersion[]>>;

function recordOf({ owner, inputs, status, hasChangedInput, ...run }: z.infer<typeof rowShape>): RunRecord {
  const subject = inputs.find(({ role }) => role === 'series');
  return {
    ...run,
    status: status === 'running' && !isStillRunning(owner ?? '', run.startedAt) ? 'interrupted' : status,
    inputs,
    datasetId: subject?.datasetId ?? null,
    datasetVersion: subject?.version ?? null,
    // An import tells of its files, which later rows do not change.
    outOfDate: run.files.length === 0 && hasChangedInput === 1,
  };
}

function selectRuns(database: Database, id?: number): RunRecord[] {
  const rows = database
    .prepare(
      `SELECT id, task, title, status, input, seed, engine_version AS engineVersion, used_run_id AS usedRunId, files,
         started_at AS startedAt, finished_at AS finishedAt, owner, error,
         (SELECT json_group_array(
             json_object('role', role, 'datasetId', dataset_id, 'version', dataset_version) ORDER BY role, position)
           FROM run_inputs WHERE run_id = runs.id AND (@id IS NOT NULL OR role <> 'member')) AS inputs,
         EXISTS (SELECT 1 FROM run_inputs LEFT JOIN datasets ON datasets.id = dataset_id
           WHERE run_id = runs.id AND version IS NOT dataset_version) AS hasChangedInput
       FROM runs WHERE id = coalesce(@id, id) ORDER BY id`,
    )
    .all({ id: id ?? null });
  return checked(z.array(rowShape), rows, 'a run').map(recordOf);
}

/** Their inputs leave out the members, of which each of many runs may have thousands. `readRun` gives those too. */
export function listRuns(database: Database): RunRecord[] {
  return selectRuns(database);
}

export function readRun(database: Database, id: number): RunRecord {
  const [run] = selectRuns(database, id);
  if (!run) throw new InputError(`The project has no run ${id}.`, 'Choose one from its history.');
  return run;
}

export function writeInputs(database: Database, runId: number, inputs: InputVersions): void {
  const insert = database.prepare('INSERT OR REPLACE INTO run_inputs SELECT ?, ?, ?, id, ? FROM datasets WHERE id = ?');
  for (const [role, datasets] of Object.entries(inputs)) {
    datasets.forEach(({ id, name, version }, position) => {
      if (insert.run(runId, role, position, version, id).changes > 0) return;
      throw new InputError(`The data set "${name}" was deleted during this run.`, 'Import it again.');
    });
  }
}

export function beginRun(database: Database, run: NewRun, inputs: InputVersions): number {
  const { lastInsertRowid } = database
    .prepare(
      `INSERT INTO runs (task, title, status, input, seed, engine_version, used_run_id, files, started_at, owner)
       VALUES (@task, @title, 'running', @input, @seed, @engineVersion, (SELECT id FROM runs WHERE id = @usedRunId),
         @files, @startedAt, @owner)`,
    )
    .run({ ...run, input: JSON.stringify(run.input), files: JSON.stringify(run.files), owner: currentOwner() });
  writeInputs(database, Number(lastInsertRowid), inputs);
  return Number(lastInsertRowid);
}

/** The row of a run that has begun and not ended. Its number alone might be that of a run in another project. */
export function isUnfinished(database: Database, id: number, { startedAt }: NewRun): boolean {
  const query = `SELECT 1 FROM runs WHERE id = ? AND started_at = ? AND status = 'running'`;
  return database.prepare(query).get(id, startedAt) !== undefined;
}

/** `made` is the data set that the run made or extended, which becomes the one that it is about. */
export function completeRun(database: Database, id: number, title: string, made: DatasetVersion | null): void {
  const { changes } = database
    .prepare(
      `UPDATE runs SET status = 'done', title = ?, finished_at = ?, owner = NULL WHERE id = ? AND status = 'running'`,
    )
    .run(title, Date.now(), id);
  if (changes === 0) throw new InputError('This run or its data set was deleted before it finished.', 'Run it again.');
  if (made) writeInputs(database, id, { series: [made] });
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
