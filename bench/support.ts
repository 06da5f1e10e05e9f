import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_SEED } from '../src-main/api/contract.ts';
import type { RunOutcome, RunRequest } from '../src-main/jobs/execute.ts';
import { startNodeWorker } from '../src-main/jobs/node-worker.ts';
import { Pool } from '../src-main/jobs/pool.ts';
import { runJob } from '../src-main/jobs/run-job.ts';

export { hasMarketData, marketFile } from '../test/support/market-data.ts';

export interface BenchRun extends Partial<Omit<RunRequest, 'task' | 'input'>> {
  /** A data file that is read first and given to the task as its data set. */
  file?: string;
  reading?: Record<string, unknown>;
  workers?: number;
}

/** What users run. The sources would add the time that Node takes to strip their types. */
const BUILT_WORKER = join(import.meta.dirname, '../out/main/worker.cjs');

/** The command as users start it: on the Node that ran npm, which may be too old and then hands over to the bundled one. */
export const LAUNCHER = [
  process.env.npm_node_execpath ?? process.execPath,
  join(import.meta.dirname, '../bin/volscope.js'),
];

let largestWorkerMegabytes = 0;

/** The summed peaks of this process's children, where the system tells (Linux). */
function childrenMegabytes(): number {
  const peakOf = (id: string): number => {
    try {
      const status = readFileSync(`/proc/${id}/status`, 'utf8');
      return status.includes(`PPid:\t${process.pid}\n`) ? Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? 0) / 1024 : 0;
    } catch {
      return 0;
    }
  };
  return process.platform === 'linux' ? readdirSync('/proc').reduce((total, id) => total + peakOf(id), 0) : 0;
}

/** Runs a task as the command line does, on a fresh pool of built workers. Nothing is stored unless `project` is given. */
export async function runTask<Summary>(
  task: string,
  input: Record<string, unknown>,
  { file, reading = {}, workers, ...request }: BenchRun = {},
): Promise<Omit<RunOutcome, 'summary'> & { summary: Summary }> {
  const pool = new Pool((listeners) => startNodeWorker(listeners, BUILT_WORKER), workers);
  const importFirst = file === undefined ? undefined : { files: [file], input: { reading } };
  try {
    const outcome = await runJob(pool, { task, input, seed: DEFAULT_SEED, project: null, importFirst, ...request });
    largestWorkerMegabytes = Math.max(largestWorkerMegabytes, childrenMegabytes());
    return { ...outcome, summary: outcome.summary as Summary };
  } finally {
    pool.close();
  }
}

export async function timed<Value>(action: () => Value | Promise<Value>): Promise<{ value: Value; seconds: number }> {
  const start = performance.now();
  const value = await action();
  return { value, seconds: (performance.now() - start) / 1000 };
}

/** Megabytes: this process's peak plus the summed peaks of the hungriest `runTask`'s workers. An upper bound. */
export function peakMemory(): number {
  return process.resourceUsage().maxRSS / 1024 + largestWorkerMegabytes;
}
