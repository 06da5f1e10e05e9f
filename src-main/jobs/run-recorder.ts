import type { Role } from '../../src-engine/tasks/roles.ts';
import type { TaskOutput } from '../../src-engine/tasks/task.ts';
import { addDataset, contentOf, type DatasetVersion, findPlace, replaceDataset } from '../project/datasets.ts';
import { addParameterSet } from '../project/parameter-sets.ts';
import { changeProject, type Database, ensureProject } from '../project/project-file.ts';
import { writeResult } from '../project/results.ts';
import { beginRun, completeRun, type InputVersions, type NewRun } from '../project/runs.ts';

/** An import that fed a run, and the role of its data set there. */
export interface FinishedImport {
  role: Role;
  run: NewRun;
  output: TaskOutput;
}

/** Only a project that was absent when the run started is made: one that is moved away meanwhile is not made afresh. */
interface Target {
  path: string;
  isNew: boolean;
}

interface Entry {
  runId: number;
  dataset: DatasetVersion | null;
}

/** Gives the data set as it stands after the run. */
function store(
  database: Database,
  id: number,
  output: TaskOutput,
  given: DatasetVersion | null,
): DatasetVersion | null {
  let made = null;
  if (output.dataset) {
    const content = contentOf(output.dataset);
    made = given ? replaceDataset(database, given, content) : addDataset(database, output.dataset.name, content);
  }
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

/**
 * Writes one run into a project, and the imports that fed it. Nothing is written, and no project is made, before `begin`:
 * input that fails a task's first checks leaves the file untouched.
 */
export class RunRecorder {
  private readonly target: Target;
  private readonly run: NewRun;
  private readonly imports: FinishedImport[];
  private readonly inputs: InputVersions;
  private begun: Entry | null = null;

  constructor(target: Target, run: NewRun, inputs: InputVersions, imports: FinishedImport[]) {
    this.target = target;
    this.run = run;
    this.inputs = inputs;
    this.imports = imports;
  }

  /** Enters the run as running. Gives its id the first time, and null after that. */
  begin(): number | null {
    if (this.begun) return null;
    this.begun = this.change((database) => this.enter(database));
    return this.begun.runId;
  }

  /** A run that was never begun is entered and finished in one transaction. */
  finish(output: TaskOutput): Entry {
    return this.change((database) => {
      const { runId, dataset } = this.begun ?? this.enter(database);
      return { runId, dataset: store(database, runId, output, dataset) };
    });
  }

  private change(action: (database: Database) => Entry): Entry {
    if (this.target.isNew && !this.begun) ensureProject(this.target.path);
    return changeProject(this.target.path, action);
  }

  private enter(database: Database): Entry {
    const inputs = { ...this.inputs };
    for (const imported of this.imports) {
      const { role } = imported;
      const [given = null] = role === 'series' ? (inputs.series ?? []) : [];
      const dataset = storeImport(database, imported, given);
      if (dataset) inputs[role] = [...(role === 'series' ? [] : (inputs[role] ?? [])), dataset];
    }
    return { runId: beginRun(database, this.run, inputs), dataset: inputs.series?.[0] ?? null };
  }
}
