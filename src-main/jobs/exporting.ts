import { InputError } from '../../src-engine/core/errors.ts';
import { figureAsTable } from '../../src-engine/presentation/csv.ts';
import { onePage } from '../../src-engine/presentation/page/one-page.ts';
import { thinReport } from '../../src-engine/presentation/thinning.ts';
import { tasks } from '../../src-engine/tasks/registry.ts';
import { writeExportFile } from '../project/atomic-file.ts';
import { listDatasets } from '../project/datasets.ts';
import { projectName } from '../project/names.ts';
import { readProject } from '../project/project-file.ts';
import type { DatasetRecord } from '../project/records.ts';
import { openResult } from '../project/results.ts';
import { listRuns, readRun } from '../project/runs.ts';
import { VERSION } from '../project/version.ts';
import { tableFile } from './table-file.ts';
import { type RunAddress, tablesAndFigures } from './viewing.ts';

/** Without `blockId`, the run's first export or else its first table or figure. The ending of `name` gives the format. */
export function exportCsv({
  project,
  id,
  blockId,
  path,
  name = path,
}: RunAddress & { blockId?: string; path: string; name?: string }): void {
  const blocks = readProject(project, (database) => {
    readRun(database, id);
    const result = openResult(database, id);
    return [...result.exports(), ...tablesAndFigures(result.report())];
  });
  const block = blocks.find((candidate) => blockId === undefined || candidate.id === blockId);
  if (!block) {
    const names = [...new Set(blocks.map((candidate) => candidate.id))].join(', ');
    throw new InputError(`Run ${id} has no such table.`, names ? `Choose from ${names}.` : 'Choose another run.');
  }
  writeExportFile(path, tableFile(block.kind === 'figure' ? figureAsTable(block) : block, name));
}

interface PageRequest {
  project: string;
  id?: number;
  path: string;
  /** Cuts each run to what fits on one printed sheet. */
  onePage?: boolean;
}

/** One run, or all the finished runs of the project. */
export async function exportPage({ project, id, path, onePage: isBrief }: PageRequest): Promise<void> {
  const shorten = isBrief ? onePage : thinReport;
  const runs = readProject(project, (database) => {
    const datasets = new Map<number | null, DatasetRecord>(listDatasets(database).map((one) => [one.id, one]));
    const chosen =
      id === undefined ? listRuns(database).filter((run) => run.status === 'done') : [readRun(database, id)];
    return chosen.map((run) => ({
      ...run,
      rank: tasks.find(({ name }) => name === run.task)?.reportRank,
      finishedAt: run.finishedAt ?? run.startedAt,
      dataset: datasets.get(run.datasetId)?.name ?? null,
      simulated: datasets.get(run.datasetId)?.simulated ?? false,
      report: shorten(openResult(database, run.id).report()),
    }));
  });
  if (runs.length === 0)
    throw new InputError('The project has nothing to report yet.', 'Import data and forecast first.');
  // Loaded on demand: it brings in ECharts, which no other job needs.
  const { renderReportPage } = await import('../../src-engine/presentation/page/page.ts');
  writeExportFile(path, [renderReportPage({ title: projectName(project), version: VERSION, runs })]);
}
