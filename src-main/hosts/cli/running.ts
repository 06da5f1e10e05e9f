import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../../src-engine/core/errors.ts';
import { DEFAULT_SEED } from '../../api/contract.ts';
import type { RunOutcome, RunRequest } from '../../jobs/execute.ts';
import type { Pool } from '../../jobs/pool.ts';
import { runJob } from '../../jobs/run-job.ts';
import { checkWritable } from '../../project/atomic-file.ts';
import { isProjectPath } from '../../project/names.ts';
import type { CommonFlags } from './command.ts';
import { keepUnstored } from './keeping.ts';
import {
  type Caveats,
  createProgressLine,
  exitStatusOf,
  printCaveats,
  printFailure,
  printNotice,
  printResult,
} from './output.ts';
import { reportText } from './text-report.ts';

export type CommandRequest = Omit<RunRequest, 'seed' | 'csvPath'> & { seed?: number };

/** Windows and macOS find a file however its name is spelt: in either case, and on macOS with accents in either form. */
function spellingOf(path: string): string {
  const real = existsSync(path) ? realpathSync(path) : resolve(path);
  return ['win32', 'darwin'].includes(process.platform) ? real.normalize().toLowerCase() : real;
}

export function isSameFile(first: string, second: string): boolean {
  return spellingOf(first) === spellingOf(second);
}

/** Checked before the work, so that a long run does not end in a slip of the keyboard or overwrite its own input. */
export function outputPath(given: string, inputs: string[]): string {
  if (isProjectPath(given) || inputs.some((input) => isSameFile(input, given))) {
    throw new InputError(`"${given}" is a project or an input, and would be overwritten.`, 'Choose another --out.');
  }
  checkWritable(resolve(given));
  return resolve(given);
}

/** The project that `--save` names, if any. */
export async function savedProject(pool: Pool, flags: CommonFlags): Promise<string | null> {
  if (flags.save === undefined) return null;
  const project = resolve(flags.save);
  checkWritable(project);
  if (existsSync(project)) await pool.query('openProject', { project });
  return project;
}

/** Runs a task, with progress, assumptions and warnings on standard error. */
export async function runTask(
  pool: Pool,
  request: CommandRequest,
  flags: CommonFlags,
  prefix = '',
): Promise<RunOutcome> {
  const inputs = [
    request.project ?? [],
    request.files ?? [],
    request.importFirst?.files ?? [],
    ...(request.inputs ?? []).map((input) => ('files' in input ? input.files : [])),
  ].flat();
  const csvPath = flags.out === undefined ? undefined : outputPath(flags.out, inputs);
  const seed = flags.seed ?? request.seed ?? DEFAULT_SEED;
  const outcome = await runJob(pool, { ...request, seed, csvPath }, { onProgress: createProgressLine(prefix) });
  const { assumptions } = (outcome.summary ?? {}) as Caveats;
  printCaveats(
    [outcome.importSummary ?? {}, ...outcome.inputCaveats, { assumptions, warnings: outcome.report.warnings }],
    prefix,
  );
  if (outcome.runId !== null) printNotice(`${prefix}Saved as run ${outcome.runId} in ${request.project}.`);
  // The caller still prints the result. Only the exit status tells a script that it is not where it should be.
  for (const failure of [outcome.exportFailure, outcome.unstored?.failure]) {
    if (!failure) continue;
    printFailure(failure, prefix);
    process.exitCode ||= exitStatusOf(failure);
  }
  if (outcome.unstored && request.project !== null) keepUnstored(request.project, outcome.unstored, prefix);
  return outcome;
}

export async function runAndPrint(pool: Pool, request: CommandRequest, flags: CommonFlags): Promise<void> {
  const { summary, report } = await runTask(pool, request, flags);
  printResult(flags.json, summary, () => reportText(report));
}
