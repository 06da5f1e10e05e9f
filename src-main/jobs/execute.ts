import { existsSync } from 'node:fs';
import { InputError, messageOf } from '../../src-engine/core/errors.ts';
import { parseOptions } from '../../src-engine/core/options.ts';
import type { Report } from '../../src-engine/core/report.ts';
import { type ChunkRunner, createContext, type ProgressRange, within } from '../../src-engine/core/work.ts';
import { thinReport } from '../../src-engine/presentation/thinning.ts';
import type { SymbolFailure } from '../../src-engine/tasks/many/batches.ts';
import type { ImportEachSummary } from '../../src-engine/tasks/many/import-each.ts';
import { findTask } from '../../src-engine/tasks/registry.ts';
import { checkRole, type Dataset, type DatasetsByRole, type Role, ROLES } from '../../src-engine/tasks/roles.ts';
import type { EarlierRun, TaskOutput, TaskResources } from '../../src-engine/tasks/task.ts';
import { writeExportFile, writeSpareFile } from '../project/atomic-file.ts';
import { FileError } from '../project/file-errors.ts';
import type { NewRun } from '../project/runs.ts';
import { VERSION } from '../project/version.ts';
import { type Failure, toFailure } from './failure.ts';
import { fileSource } from './file-source.ts';
import { readListResources } from './list-inputs.ts';
import type { OperationHost } from './operation-host.ts';
import { type InputRequests, readInputs, type StoredInputs } from './run-inputs.ts';
import { type FinishedImport, RunRecorder } from './run-recorder.ts';
import { tableFile } from './table-file.ts';
import { packRun, type UnstoredRun } from './unstored.ts';

export interface RunRequest extends InputRequests {
  task: string;
  input: Record<string, unknown>;
  seed: number;
  /** Where the run is stored. The file is made if need be; with null nothing is stored. */
  project: string | null;
  /** The project is only read. */
  isDryRun?: boolean;
  files?: string[];
  /** An import to run first, whose data set the task gets. With `datasetId` it appends. */
  importFirst?: { files: string[]; input: Record<string, unknown> };
  /** Where to write the result's first export. */
  csvPath?: string;
}

export interface RunOutcome {
  runId: number | null;
  datasetName: string | null;
  summary: unknown;
  /** Thinned. */
  report: Report;
  /** The summary of `importFirst`. */
  importSummary: unknown;
  /** How the files in other roles were read. */
  inputCaveats: { assumptions?: string[]; warnings?: string[] }[];
  /** Present if the project would not take the result. */
  unstored?: UnstoredRun;
  /** Present if `csvPath` could not be written. */
  exportFailure?: Failure;
}

const IMPORT_SHARE = 0.2;

function prepareRun(request: RunRequest): NewRun {
  const { task, seed, files = [], usedRunId = null } = request;
  const input = parseOptions(findTask(task).input, request.input, task) as Record<string, unknown>;
  const title = task[0].toUpperCase() + task.slice(1);
  return { task, title, input, seed, files, usedRunId, engineVersion: VERSION, startedAt: Date.now() };
}

/** `onWork` is called whenever the task shows that it is past its checks: it has got somewhere, or hands out chunks. */
async function perform(
  run: NewRun,
  resources: Omit<TaskResources, 'files'>,
  host: OperationHost,
  span: ProgressRange,
  onWork: () => void = () => {},
): Promise<TaskOutput> {
  const progress = (fraction: number, label?: string): void => {
    if (fraction > 0) onWork();
    host.progress(within(span, fraction), label);
  };
  const runChunks: ChunkRunner = (...values) => {
    onWork();
    return host.runChunks(...values);
  };
  const context = createContext(String(run.seed), progress, runChunks, span);
  return findTask(run.task).run(run.input, { ...resources, files: run.files.map(fileSource) }, context);
}

/** A stored state has no schema: one from another version, or from a stranger, shows its flaws only in use. */
function blameEarlierRun(error: unknown, [earlier]: EarlierRun[]): unknown {
  if (!earlier || error instanceof InputError) return error;
  return new InputError(
    `What is stored of the run "${earlier.result.title}" could not be used (${messageOf(error)}).`,
    'Repeat that run, and use the new one.',
  );
}

/** Reads the files that feed a run: its own series, then those in other roles. */
async function runImports(
  request: RunRequest,
  stored: StoredInputs['datasets'],
  host: OperationHost,
): Promise<FinishedImport[]> {
  const { importFirst, inputs = [], seed, project } = request;
  const wanted = [
    ...(importFirst ? [{ role: 'series' as const, ...importFirst }] : []),
    ...inputs.flatMap((one) =>
      'files' in one
        ? { role: one.role, files: one.files, input: { holds: ROLES[one.role].holds, reading: one.reading } }
        : [],
    ),
  ];
  const imports = [];
  for (const [i, { role, files, input }] of wanted.entries()) {
    const run = prepareRun({ task: 'import', seed, project, files, input });
    const datasets = (role === 'series' ? { series: stored.series } : {}) as DatasetsByRole;
    const share = { from: (IMPORT_SHARE * i) / wanted.length, to: (IMPORT_SHARE * (i + 1)) / wanted.length };
    const output = await perform(run, { datasets, earlierRuns: [] }, host, share);
    if (output.dataset)
      checkRole(role, output.dataset.name, 'list' in output.dataset ? output.dataset.list.kind : 'series');
    imports.push({ role, run, output });
  }
  return imports;
}

/** Reads the symbols of a run that has no project to import them into. */
async function readMembers(
  { members = {}, seed }: RunRequest,
  host: OperationHost,
): Promise<{ member?: Dataset[]; unread?: SymbolFailure[] }> {
  const { files, reading, unread } = members;
  if (!files) return { unread };
  const run = prepareRun({ task: 'import-each', seed, project: null, files, input: { reading } });
  const output = await perform(run, { datasets: {}, earlierRuns: [] }, host, { from: 0, to: IMPORT_SHARE });
  const { failures } = output.summary as ImportEachSummary;
  return { member: output.members?.filter((dataset) => 'series' in dataset), unread: failures };
}

/** A table that cannot go where it was asked for goes to a spare file, so that the work behind it is not lost. */
function exportFirstTable({ exports: [table] = [] }: TaskOutput, task: string, path: string): Failure | undefined {
  try {
    if (!table) throw new InputError(`This ${task} has no table to export.`, 'Leave out the output file.');
    writeExportFile(path, tableFile(table, path));
    return undefined;
  } catch (error) {
    const spare = error instanceof FileError && writeSpareFile(path, () => tableFile(table, path));
    return { ...toFailure(error), ...(spare && { remedy: `The table was written to "${spare}" instead.` }) };
  }
}

/** An import is not kept, since its files still hold all of it. */
function storeOrKeep(
  recorder: RunRecorder,
  output: TaskOutput,
): Partial<ReturnType<RunRecorder['finish']> & { unstored: UnstoredRun }> {
  try {
    return recorder.finish(output);
  } catch (error) {
    const { recording } = recorder;
    if (!(error instanceof FileError) || findTask(recording.run.task).makesDataset) throw error;
    const bytes = packRun(recording, output);
    return { unstored: { title: output.title, failure: toFailure(error), runId: recording.runId, bytes } };
  }
}

/** A predictor is not modelled, so doubts about its bars or splits do not matter. Which column it is does. */
function caveatsOf({ output: { dataset, report } }: FinishedImport): RunOutcome['inputCaveats'][number] {
  if (!dataset || 'list' in dataset) return { warnings: report.warnings };
  return { assumptions: [`"${dataset.name}" is read from its column "${dataset.series.valueColumn}".`] };
}

/** Runs a task from its request to its stored result. */
export async function execute(request: RunRequest, host: OperationHost): Promise<RunOutcome> {
  const { project, csvPath } = request;
  const run = prepareRun(request);
  const isNew = project !== null && !existsSync(project);
  const { datasets: stored, earlierRuns } = readInputs(request, findTask(run.task));
  const imports = await runImports(request, stored, host);
  const { member, unread } = await readMembers(request, host);
  const datasets: Partial<Record<Role, Dataset[]>> = { ...stored, ...(member && { member }) };
  for (const { role, output } of imports) {
    if (output.dataset) datasets[role] = [...(role === 'series' ? [] : (datasets[role] ?? [])), output.dataset];
  }

  const recorder =
    project === null || request.isDryRun
      ? null
      : new RunRecorder({ project, isNew, run, inputs: stored, imports, runId: null });
  const begin = (): void => {
    const runId = recorder?.begin();
    if (runId) host.recorded(runId);
  };
  // Files can prove bad at their last line, so a run that reads them is recorded only when it has read them all.
  const onWork = run.files.length > 0 ? undefined : begin;
  const span = { from: imports.length > 0 || member ? IMPORT_SHARE : 0, to: 1 };
  const ofList = readListResources(request, () => recorder?.recording.inputs ?? {});
  const output = await perform(
    run,
    { datasets: datasets as DatasetsByRole, earlierRuns, unread, wantsExport: csvPath !== undefined, ...ofList },
    host,
    span,
    onWork,
  ).catch((error: unknown) => {
    throw blameEarlierRun(error, earlierRuns);
  });
  const exportFailure = csvPath === undefined ? undefined : exportFirstTable(output, run.task, csvPath);
  const saved = recorder && storeOrKeep(recorder, output);
  return {
    runId: saved?.runId ?? null,
    datasetName: (saved?.dataset ?? output.dataset ?? datasets.series?.[0])?.name ?? null,
    summary: output.summary,
    report: thinReport(output.report),
    importSummary: imports.find(({ role }) => role === 'series')?.output.summary ?? null,
    inputCaveats: imports.filter(({ role }) => role !== 'series').map(caveatsOf),
    unstored: saved?.unstored,
    exportFailure,
  };
}
