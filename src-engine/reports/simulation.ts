import { formatCount } from '../core/wording/numbers.ts';
import type { Figure, Report, Section, Table } from '../core/report.ts';
import { mean, variance } from '../numeric/statistics.ts';
import type { PathColumn, SimulationGrid } from '../processes/simulator.ts';

const MOST_PANELS = 6;
const MOST_PATHS_DRAWN = 3;

/** What a simulate run keeps. Each column holds every path, one after another. */
export interface SimulatedPaths extends SimulationGrid {
  name: string;
  paths: number;
  columns: PathColumn[];
}

/** Over all steps of all paths. */
export interface ColumnSummary {
  mean: number;
  standardDeviation: number;
  minimum: number;
  maximum: number;
}

/** One path, counted from 0, as views that copy nothing. */
export function pathOf({ days, stepsPerDay, paths, columns }: SimulatedPaths, index: number): PathColumn[] {
  if (paths === 1) return columns;
  const steps = days * stepsPerDay;
  return columns.map((column) => ({ ...column, values: column.values.subarray(index * steps, (index + 1) * steps) }));
}

export function pathsTable({ days, stepsPerDay, paths, columns }: SimulatedPaths): Table {
  const steps = days * stepsPerDay;
  const path = new Float64Array(steps * paths);
  const time = new Float64Array(steps * paths);
  for (let step = 0; step < steps; step++) time[step] = (step + 1) / stepsPerDay;
  for (let index = 0; index < paths; index++) {
    path.fill(index + 1, index * steps, (index + 1) * steps);
    if (index > 0) time.copyWithin(index * steps, 0, steps);
  }
  return {
    kind: 'table',
    id: 'simulated-paths',
    title: 'Simulated paths',
    columns: [
      { key: 'path', label: 'Path', format: 'integer', values: path },
      { key: 'time', label: 'Time (days)', values: time },
      ...columns,
    ],
  };
}

function summarise(values: Float64Array): ColumnSummary {
  let minimum = Infinity;
  let maximum = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < minimum) minimum = values[i];
    if (values[i] > maximum) maximum = values[i];
  }
  return { mean: mean(values), standardDeviation: Math.sqrt(variance(values)), minimum, maximum };
}

function pathsFigure(state: SimulatedPaths, table: Table): Figure {
  const { days, stepsPerDay, paths, columns } = state;
  const time = table.columns[1].values as Float64Array;
  const drawn = Array.from({ length: Math.min(paths, MOST_PATHS_DRAWN) }, (_, index) => pathOf(state, index));
  return {
    kind: 'figure',
    id: 'simulated-panels',
    title: state.name,
    ...(paths > drawn.length && { caption: `The first ${drawn.length} of ${formatCount(paths, 'path')}.` }),
    x: { scale: 'linear', label: 'Time (days)', values: paths === 1 ? time : time.subarray(0, days * stepsPerDay) },
    panels: columns.slice(0, MOST_PANELS).map(({ label }, column) => ({
      label,
      series: drawn.map((path, index) =>
        paths === 1
          ? { mark: 'line', name: label, tone: 'accent', values: path[column].values }
          : { mark: 'line', name: `Path ${index + 1}`, values: path[column].values },
      ),
    })),
  };
}

function summaryTable(columns: PathColumn[], summaries: ColumnSummary[]): Table {
  const statistic = (key: keyof ColumnSummary, label: string) => ({
    key,
    label,
    values: Float64Array.from(summaries, (summary) => summary[key]),
  });
  return {
    kind: 'table',
    id: 'simulated-summary',
    title: 'Over all steps',
    columns: [
      { key: 'quantity', label: 'Quantity', values: columns.map(({ label }) => label) },
      statistic('mean', 'Mean'),
      statistic('standardDeviation', 'Standard deviation'),
      statistic('minimum', 'Least'),
      statistic('maximum', 'Greatest'),
    ],
  };
}

/** The paths' own section, followed by the simulator's. */
export function simulationReport(
  state: SimulatedPaths,
  table: Table,
  sections: Section[],
): { report: Report; columns: Record<string, ColumnSummary> } {
  const { name, days, stepsPerDay, paths, columns } = state;
  const summaries = columns.map(({ values }) => summarise(values));
  const overflowed = columns.filter((_, index) => !Number.isFinite(summaries[index].mean));
  return {
    report: {
      headline: `${formatCount(paths, 'path')} of ${formatCount(days, 'day')} at ${formatCount(stepsPerDay, 'step')} a day, from “${name}”.`,
      warnings: overflowed.map(
        ({ key }) => `The column ${key} grew beyond what a number can hold. Use milder parameters.`,
      ),
      sections: [
        { title: 'Paths', blocks: [pathsFigure(state, table), summaryTable(columns, summaries)] },
        ...sections,
      ],
    },
    columns: Object.fromEntries(columns.map(({ key }, index) => [key, summaries[index]])),
  };
}
