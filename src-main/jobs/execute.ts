import { existsSync } from 'node:fs';
import { InputError, messageOf } from '../../src-engine/core/errors.ts';
import { parseOptions } from '../../src-engine/core/options.ts';
import type { Report } from '../../src-engine/core/report.ts';
import { type ChunkRunner, createContext, type ProgressRange, within } from '../../src-engine/core/work.ts';
import { csvLines } from '../../src-engine/presentation/csv.ts';
import { thinReport } from '../../src-engine/presentation/thinning.ts';
import { findTask } from '../../src-engine/tasks/registry.ts';
import type { EarlierRun, TaskOutput, TaskResources } from '../../src-engine/tasks/task.ts';
import { writeExportFile } from '../project/atomic-file.ts';
import type { NewRun } from '../project/runs.ts';
import { VERSION } from '../project/version.ts';
import { fileSource } from './file-source.ts';
import type { OperationHost } from './operation-host.ts';
import { type InputRequests, readInputs } from './run-inputs.ts';
import { type FinishedRun, RunRecorder } from './run-recorder.ts';

export interface RunRequest extends InputRequests {
  task: string;
  input: Record<string, unknown>;
  seed: number;
  /** Where the run is stored. The file is made if need be; with null nothing is stored. */
  project: string | null;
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

/** Runs a task from its request to its stored result. */
export async function execute(request: RunRequest, host: OperationHost): Promise<RunOutcome> {
  const { project, importFirst, csvPath, seed } = request;
  const run = prepareRun(request);
  const target = project === null ? null : { path: project, isNew: !existsSync(project) };
  const { datasets: stored, earlierRuns } = readInputs(request);

  let imported: FinishedRun | null = null;
  if (importFirst) {
    const importRun = prepareRun({ task: 'import', seed, project, ...importFirst });
    const output = await perform(importRun, { datasets: stored, earlierRuns: [] }, host, { from: 0, to: IMPORT_SHARE });
    imported = { run: importRun, output };
  }
  const datasets = imported?.output.dataset ? { ...stored, series: [imported.output.dataset] } : stored;

  const recorder = target && new RunRecorder(target, run, stored, imported);
  const begin = (): void => {
    const runId = recorder?.begin();
    if (runId) host.recorded(runId);
  };
  // Files can prove bad at their last line, so a run that reads them is recorded only when it has read them all.
  const onWork = run.files.length > 0 ? undefined : begin;
  const span = { from: imported ? IMPORT_SHARE : 0, to: 1 };
  const output = await perform(run, { datasets, earlierRuns }, host, span, onWork).catch((error: unknown) => {
    throw blameEarlierRun(error, earlierRuns);
  });
  const saved = recorder?.finish(output);

  if (csvPath !== undefined) {
    const [table] = output.exports ?? [];
    if (!table) throw new InputError(`This ${run.task} has no table to export.`, 'Leave out the output file.');
    writeExportFile(csvPath, csvLines(table));
  }
  return {
    runId: saved?.runId ?? null,
    datasetName: (saved?.dataset ?? output.dataset ?? datasets.series?.[0])?.name ?? null,
    summary: output.summary,
    report: thinReport(output.report),
    importSummary: imported?.output.summary ?? null,
  };
}
