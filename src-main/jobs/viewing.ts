/** Stored results, cut down to what a window can draw. */
import { InputError } from '../../src-engine/core/errors.ts';
import { thinFigure, thinReport } from '../../src-engine/presentation/thinning.ts';
import type { Figure, Report, Table } from '../../src-engine/core/report.ts';
import { readProject } from '../project/project-file.ts';
import type { RunRecord } from '../project/records.ts';
import { openResult } from '../project/results.ts';
import { readRun } from '../project/runs.ts';

export interface RunView {
  run: RunRecord;
  summary: unknown;
  /** With its long figures thinned. */
  report: Report;
  exports: { id: string; title: string; rows: number }[];
}

export interface RunAddress {
  project: string;
  id: number;
}

export function tablesAndFigures(report: Report): (Table | Figure)[] {
  return report.sections.flatMap(({ blocks }) => blocks.filter((block) => 'id' in block));
}

export function viewRun({ project, id }: RunAddress): RunView {
  return readProject(project, (database) => {
    const run = readRun(database, id);
    const result = openResult(database, id);
    return {
      run,
      summary: result.summary(),
      report: thinReport(result.report()),
      exports: result.exports().map(({ id, title, columns }) => ({ id, title, rows: columns[0]?.values.length ?? 0 })),
    };
  });
}

export function viewFigure(request: RunAddress & { figureId: string; start: number; end: number }): Figure {
  const { project, id, figureId, start, end } = request;
  const report = readProject(project, (database) => openResult(database, id).report());
  const figure = tablesAndFigures(report).find((block) => block.kind === 'figure' && block.id === figureId);
  if (figure?.kind !== 'figure') throw new InputError(`Run ${id} has no figure "${figureId}".`, 'Open the run again.');
  return thinFigure(figure, start, Math.min(end, figure.x.values.length));
}
