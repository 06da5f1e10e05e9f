import type { TaskNotes } from '../../src-engine/tasks/task.ts';
import type { RunRecord } from '../project/records.ts';
import type { RunOutcome, RunRequest } from './execute.ts';
import { toFailure } from './failure.ts';
import type { JobOptions, Pool } from './pool.ts';

/** Runs a task on the pool and, since a killed worker cannot, notes in the project how an unfinished run ended. */
export async function runJob(pool: Pool, request: RunRequest, options: JobOptions = {}): Promise<RunOutcome> {
  let runId: number | undefined;
  const onRecorded = (id: number): void => {
    runId = id;
    options.onRecorded?.(id);
  };
  try {
    return await pool.run('execute', request, { ...options, onRecorded });
  } catch (error) {
    if (runId !== undefined && request.project !== null) {
      const { kind, problem } = toFailure(error);
      const ending = kind === 'cancelled' ? (['cancelled', null] as const) : (['failed', problem] as const);
      // If the project cannot be written, the run will read as interrupted; the first error is the one to show.
      await pool.query('abandonRun', [request.project, runId, ...ending]).catch(() => {});
    }
    throw error;
  }
}

/** The same task, input and seed, on its data sets as they are now. A run that it built on is used while still current. */
export function repeatRequest(run: RunRecord, notes: TaskNotes | undefined): Omit<RunRequest, 'project'> {
  const { task, input, seed, files, datasetId, datasetVersion, usedRunId, outOfDate } = run;
  const madeIt = notes?.makesDataset && datasetVersion === 1;
  return {
    task,
    input,
    seed,
    files,
    datasetId: madeIt ? undefined : (datasetId ?? undefined),
    inputs: run.inputs.flatMap(({ role, datasetId }) =>
      role === 'series' || role === 'member' || datasetId === null ? [] : { role, datasetId },
    ),
    members:
      notes?.takesMembers && input.list === undefined
        ? { datasetIds: run.inputs.flatMap(({ role, datasetId }) => (role === 'member' && datasetId) || []) }
        : undefined,
    attached: false,
    usedRunId: outOfDate && !madeIt ? undefined : (usedRunId ?? undefined),
  };
}
