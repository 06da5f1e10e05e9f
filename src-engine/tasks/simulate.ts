import { z } from 'zod';
import { InputError } from '../core/errors.ts';
import { field, parseOptions } from '../core/options.ts';
import { formatCount, formatNumber } from '../core/wording/numbers.ts';
import { defineParallelStep, type WorkContext } from '../core/work.ts';
import { ReusedBuffers } from '../numeric/buffers.ts';
import { findSimulator, simulators } from '../processes/registry.ts';
import type { ParameterSet, PathColumn, SimulationGrid, Simulator } from '../processes/simulator.ts';
import { createStream } from '../random/stream.ts';
import {
  type ColumnSummary,
  pathOf,
  pathsTable,
  type SimulatedPaths,
  simulationReport,
} from '../reports/simulation.ts';
import type { Task } from './task.ts';

const DEFAULT_GRID: SimulationGrid = { days: 1000, stepsPerDay: 16 };
const STEPS_PER_CHUNK = 500_000;
/** A result is held about three times over while it passes from its worker to the project. */
const MOST_BYTES = 1.25e9;

const input = z.strictObject({
  preset: field(z.string().optional(), { label: 'Preset', help: 'The name of a built-in parameter set.' }),
  parameterSet: z
    .object({ simulator: z.string(), parameters: z.record(z.string(), z.unknown()).default({}) })
    .optional(),
  days: field(z.int().min(1).optional(), {
    label: 'Length',
    help: "The length of each path; by default the preset's, or 1,000.",
    unit: 'trading days',
  }),
  stepsPerDay: field(z.int().min(1).optional(), {
    label: 'Steps a day',
    help: "How often the path is recorded; by default the preset's, or 16.",
  }),
  paths: field(z.int().min(1).max(1_000_000).default(1), {
    label: 'Paths',
    help: 'How many independent paths to draw.',
  }),
  name: field(z.string().trim().min(1).max(200).optional(), {
    label: 'Name',
    help: 'What to call the run and its parameter set in the project.',
    advanced: true,
  }),
});

export type SimulateInput = z.infer<typeof input>;

export interface SimulateSummary extends ParameterSet, SimulationGrid {
  preset: string | null;
  paths: number;
  rows: number;
  columns: Record<string, ColumnSummary>;
}

interface Choice extends SimulationGrid {
  simulator: Simulator;
  parameters: unknown;
  label: string;
}

/** A parameter set wins over a preset, which then gives only the grid. */
function choose({ preset: name, parameterSet }: SimulateInput): Choice {
  const presets = simulators.flatMap((simulator) => simulator.presets.map((preset) => ({ ...preset, simulator })));
  const preset = presets.find((candidate) => candidate.name === name);
  if (parameterSet && (preset || name === undefined)) {
    const simulator = findSimulator(parameterSet.simulator);
    const { days, stepsPerDay } = preset ?? DEFAULT_GRID;
    return { simulator, parameters: parameterSet.parameters, label: simulator.label, days, stepsPerDay };
  }
  if (preset) return preset;
  throw new InputError(
    name === undefined ? 'Nothing was chosen to simulate.' : `There is no preset named "${name}".`,
    `Give a parameter set, or one of the presets ${presets.map((candidate) => candidate.name).join(', ')}.`,
  );
}

/** Only a path tells how many columns a simulator gives, so this draws a very short one. */
function countColumns(simulator: Simulator, parameters: unknown, { stepsPerDay }: SimulationGrid): number {
  const short = { days: 2, stepsPerDay: Math.min(stepsPerDay, 1440) };
  return simulator.simulate(parameters, short, createStream('columns')).length;
}

function requireMemory(rows: number, columnCount: number): void {
  // The export adds the path's number and the time.
  const bytes = 8 * rows * (columnCount + 2);
  if (bytes <= MOST_BYTES) return;
  throw new InputError(
    `${formatCount(rows, 'step')} would take about ${formatNumber(bytes / 1e9, 2)} GB of ` +
      `memory, and one run may hold ${formatNumber(MOST_BYTES / 1e9, 3)} GB.`,
    'Ask for fewer days, steps a day or paths, or split the work into runs with different seeds.',
  );
}

function joinColumns(parts: PathColumn[][]): PathColumn[] {
  if (parts.length === 1) return parts[0];
  return parts[0].map((column, index) => {
    const values = new Float64Array(parts.reduce((total, part) => total + part[index].values.length, 0));
    let filled = 0;
    for (const part of parts) {
      values.set(part[index].values, filled);
      filled += part[index].values.length;
    }
    return { ...column, values };
  });
}

interface PathRange {
  parameterSet: ParameterSet;
  grid: SimulationGrid;
  seed: string;
  first: number;
  count: number;
}

/** Each path has a stream of its own, so asking for more paths leaves the earlier ones as they were. */
const drawPaths = defineParallelStep('simulate-paths', (range: PathRange, context) => {
  const { parameterSet, grid, seed, first, count } = range;
  const simulator = findSimulator(parameterSet.simulator);
  const buffers = new ReusedBuffers();
  let columns: PathColumn[] = [];
  for (let index = 0; index < count; index++) {
    context.progress(index / count, 'Simulating');
    buffers.recycle();
    const path = simulator.simulate(
      parameterSet.parameters,
      grid,
      createStream(seed, `path/${first + index}`),
      buffers,
    );
    if (count === 1) return path;
    if (index === 0)
      columns = path.map((column) => ({ ...column, values: new Float64Array(count * column.values.length) }));
    path.forEach(({ values }, k) => columns[k].values.set(values, index * values.length));
  }
  return columns;
});

async function drawColumns(parameterSet: ParameterSet, grid: SimulationGrid, paths: number, context: WorkContext) {
  const perChunk = Math.ceil(STEPS_PER_CHUNK / (grid.days * grid.stepsPerDay));
  const ranges: PathRange[] = [];
  for (let first = 0; first < paths; first += perChunk) {
    ranges.push({ parameterSet, grid, seed: context.seed, first, count: Math.min(perChunk, paths - first) });
  }
  // A lone chunk would only be copied to another process and back.
  return ranges.length === 1 ? drawPaths.run(ranges[0], context) : joinColumns(await context.map(drawPaths, ranges));
}

export const simulateTask: Task<SimulateInput, SimulateSummary> = {
  name: 'simulate',
  label: 'Simulation',
  view: 'simulate',
  input,
  async run(request, _resources, context) {
    const { simulator, label, ...choice } = choose(request);
    const parameters = parseOptions(simulator.parameters, choice.parameters, `the ${simulator.name} simulator`);
    const parameterSet = { simulator: simulator.name, parameters: parameters as ParameterSet['parameters'] };
    const grid = { days: request.days ?? choice.days, stepsPerDay: request.stepsPerDay ?? choice.stepsPerDay };
    const { paths, name = label } = request;
    const rows = grid.days * grid.stepsPerDay * paths;
    const preview = simulator.preview(parameters);

    if (rows > STEPS_PER_CHUNK) requireMemory(rows, countColumns(simulator, parameters, grid));

    const state: SimulatedPaths = {
      name,
      ...grid,
      paths,
      columns: await drawColumns(parameterSet, grid, paths, context),
    };
    const table = pathsTable(state);
    const each = Array.from({ length: paths }, (_, index) => pathOf(state, index));
    const sections = [{ title: 'Model', blocks: preview }, ...simulator.describe(parameters, grid, each)];
    const { report, columns } = simulationReport(state, table, sections);
    return {
      title: `Simulation: ${name}`,
      summary: { ...parameterSet, preset: request.preset ?? null, ...grid, paths, rows, columns },
      report,
      exports: [table],
      state,
      parameterSet: { name, ...parameterSet },
    };
  },
};
