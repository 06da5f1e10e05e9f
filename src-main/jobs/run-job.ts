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

/** Tasks that make a data set. Given one, an import would append to it instead. */
const MAKE_DATASETS = ['import', 'example', 'path-dataset'];

/** The same task, input and seed, on the data set as it is now. A run that it built on is used while still current. */
export function repeatRequest(run: RunRecord): Omit<RunRequest, 'project'> {
  const { task, input, seed, files, datasetId, datasetVersion, usedRunId, outOfDate } = run;
  const madeIt = MAKE_DATASETS.includes(task) && datasetVersion === 1;
  return {
    task,
    input,
    seed,
    files,
    datasetId: madeIt ? undefined : (datasetId ?? undefined),
    usedRunId: outOfDate && !madeIt ? undefined : (usedRunId ?? undefined),
  };
}
