/** A finished run that its project would not take, packed so that it can be kept and stored later. */
import { deserialize, serialize } from 'node:v8';
import { InputError } from '../../src-engine/core/errors.ts';
import type { TaskOutput } from '../../src-engine/tasks/task.ts';
import { checksum } from '../project/checksum.ts';
import { readProject } from '../project/project-file.ts';
import type { RunRecord } from '../project/records.ts';
import { readRun } from '../project/runs.ts';
import { VERSION } from '../project/version.ts';
import type { Failure } from './failure.ts';
import { type Recording, RunRecorder } from './run-recorder.ts';

export interface UnstoredRun {
  title: string;
  /** Why it could not be stored. */
  failure: Failure;
  /** Its row in the project, if it was entered there as running. */
  runId: number | null;
  /** All that `storeAgain` needs. */
  bytes: Uint8Array;
}

const CHECKSUM_BYTES = 32;

export function packRun(recording: Recording, output: TaskOutput): Uint8Array {
  const body = serialize({ recording, output });
  return Buffer.concat([checksum(body), body]);
}

function unpackRun(bytes: Uint8Array): { recording: Recording; output: TaskOutput } {
  const body = bytes.subarray(CHECKSUM_BYTES);
  if (!checksum(body).equals(bytes.subarray(0, CHECKSUM_BYTES))) {
    throw new InputError('This file is not a result that Volscope kept, or it is damaged.', 'Run the job again.');
  }
  const packed = deserialize(body) as ReturnType<typeof unpackRun>;
  const { engineVersion } = packed.recording.run;
  if (engineVersion === VERSION) return packed;
  throw new InputError(
    `This result was kept by Volscope ${engineVersion}.`,
    'Store it with that version, or run it again.',
  );
}

/** `project` may be the run's own project in a new place. */
export function storeAgain({ project, bytes }: { project: string; bytes: Uint8Array }): RunRecord {
  const { recording, output } = unpackRun(bytes);
  const { runId } = RunRecorder.resume(recording, project).finish(output);
  return readProject(project, (database) => readRun(database, runId));
}
