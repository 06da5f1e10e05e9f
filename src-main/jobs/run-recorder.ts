import { existsSync } from 'node:fs';
import { InputError } from '../../src-engine/core/errors.ts';
import type { Role } from '../../src-engine/tasks/roles.ts';
import type { TaskOutput } from '../../src-engine/tasks/task.ts';
import { attach } from '../project/attachments.ts';
import {
  addDataset,
  contentOf,
  type DatasetVersion,
  findPlace,
  listDatasets,
  replaceDataset,
} from '../project/datasets.ts';
import { isBusy } from '../project/file-errors.ts';
import { storeMembers } from '../project/members.ts';
import { addParameterSet } from '../project/parameter-sets.ts';
import { changeProject, type Database, ensureProject, readProject } from '../project/project-file.ts';
import { writeResult } from '../project/results.ts';
import { beginRun, completeRun, type InputVersions, isUnfinished, type NewRun, writeInputs } from '../project/runs.ts';

/** An import that fed a run, and the role of its data set there. */
export interface FinishedImport {
  role: Role;
  run: NewRun;
  output: TaskOutput;
}

/** What is still to be written of a run, apart from its result. It is plain data, so that it can be kept for later. */
export interface Recording {
  project: string;
  /** Only a project that was absent when the run started is made: one that is moved away meanwhile is not made afresh. */
  isNew: boolean;
  run: NewRun;
  inputs: InputVersions;
  imports: FinishedImport[];
  /** Once the run is entered, its imports are stored and count among its inputs. */
  runId: number | null;
}

/** Gives the data set as it stands after the run. */
function store(
  database: Database,
  id: number,
  output: TaskOutput,
  given: DatasetVersion | null,
  members: DatasetVersion[] = [],
): DatasetVersion | null {
  let made = null;
  if (output.dataset) {
    const content = contentOf(output.dataset);
    made = given ? replaceDataset(database, given, content) : addDataset(database, output.dataset.name, content);
    for (const { role, dataset } of output.attachments ?? []) {
      attach(database, {
        datasetId: made.id,
        role,
        attachedId: addDataset(database, dataset.name, contentOf(dataset)).id,
      });
    }
  }
  if (output.members) writeInputs(database, id, { member: storeMembers(database, output.members, members) });
  completeRun(database, id, output.title, made);
  writeResult(database, id, output);
  if (output.parameterSet) addParameterSet(database, output.parameterSet.name, output.parameterSet);
  return made ?? given;
}

/** A file that the project already holds is not entered in its history again. */
function storeImport(
  database: Database,
  { run, output }: FinishedImport,
  given: DatasetVersion | null,
): DatasetVersion | null {
  const read = given ? undefined : output.dataset;
  const same = read && findPlace(database, read.name, contentOf(read)).same;
  return same ?? store(database, beginRun(database, run, given ? { series: [given] } : {}), output, given);
}

/** Enters the run as running, after its imports. */
function enter(database: Database, recording: Recording): Recording & { runId: number } {
  const inputs = { ...recording.inputs };
  for (const imported of recording.imports) {
    const { role } = imported;
    const [given = null] = role === 'series' ? (inputs.series ?? []) : [];
    const dataset = storeImport(database, imported, given);
    if (dataset) inputs[role] = [...(role === 'series' ? [] : (inputs[role] ?? [])), dataset];
  }
  // An import is handed every data set that it might extend, and is about those alone that it stores.
  const entered = recording.run.files.length > 0 ? { ...inputs, member: [] } : inputs;
  return { ...recording, isNew: false, inputs, imports: [], runId: beginRun(database, recording.run, entered) };
}

/** Numbers of data sets mean nothing in another project, so one in another place has to show that it is the same. */
function checkHoldsInputs(project: string, inputs: DatasetVersion[]): void {
  const datasets = readProject(project, listDatasets);
  const missing = inputs.find(
    ({ id, name, version }) => !datasets.some((one) => one.id === id && one.name === name && one.version >= version),
  );
  if (!missing) return;
  throw new InputError(
    `"${project}" is not the project whose data set "${missing.name}" this run used.`,
    'Store it in that project, wherever it is now.',
  );
}

/**
 * Writes one run into a project, and the imports that fed it. Nothing is written, and no project is made, before `begin`:
 * input that fails a task's first checks leaves the file untouched.
 */
export class RunRecorder {
  recording: Recording;
  private hasTriedToBegin = false;

  constructor(recording: Recording) {
    // The caller's data sets may carry all their rows, which are in the project already.
    const versions = Object.entries(recording.inputs).map(([role, datasets]) => [
      role,
      datasets.map(({ id, name, version }) => ({ id, name, version })),
    ]);
    this.recording = { ...recording, inputs: Object.fromEntries(versions) as InputVersions };
  }

  /** Takes up a recording that could not be finished. Its row may have been deleted since, and is then made again. */
  static resume(recording: Recording, project: string): RunRecorder {
    const { run, runId } = recording;
    const inputs = Object.values(recording.inputs).flat();
    const isNew = inputs.length === 0 && !existsSync(project);
    if (!isNew && project !== recording.project) checkHoldsInputs(project, inputs);
    const hasRow = !isNew && runId !== null && readProject(project, (database) => isUnfinished(database, runId, run));
    return new RunRecorder({ ...recording, project, isNew, runId: hasRow ? runId : null });
  }

  /** Enters the run as running, and gives its id the first time. A locked project does not hold up the work. */
  begin(): number | null {
    if (this.hasTriedToBegin) return null;
    this.hasTriedToBegin = true;
    try {
      this.recording = this.change((database) => enter(database, this.recording), 0);
    } catch (error) {
      if (!isBusy(error)) throw error;
    }
    return this.recording.runId;
  }

  /** A run that was never begun is entered and finished in one transaction. */
  finish(output: TaskOutput): { runId: number; dataset: DatasetVersion | null } {
    const { recording } = this;
    return this.change((database) => {
      const { runId, inputs } =
        recording.runId === null ? enter(database, recording) : { ...recording, runId: recording.runId };
      return { runId, dataset: store(database, runId, output, inputs.series?.[0] ?? null, inputs.member) };
    });
  }

  private change<Value>(action: (database: Database) => Value, patienceMilliseconds?: number): Value {
    const { project, isNew } = this.recording;
    if (isNew) ensureProject(project);
    return changeProject(project, action, patienceMilliseconds);
  }
}
