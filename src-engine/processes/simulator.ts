import type { z } from 'zod';
import type { Block, Section } from '../core/report.ts';
import type { Buffers } from '../numeric/buffers.ts';
import type { RandomStream } from '../random/stream.ts';

/** The form of a saved parameter set, and of the file that `simulate --parameters` reads. */
export interface ParameterSet {
  simulator: string;
  parameters: Record<string, unknown>;
}

export interface SimulationGrid {
  days: number;
  stepsPerDay: number;
}

export interface PathColumn {
  /** The CSV header. `return` (a step's log return in percent) makes the path usable as a data set of prices. */
  key: string;
  /** The quantity and its unit. */
  label: string;
  /** One value a step, at the step's end. */
  values: Float64Array;
}

export interface Preset<Parameters> extends SimulationGrid {
  /** Unique among all simulators. */
  name: string;
  label: string;
  parameters: Parameters;
}

export interface Simulator<Parameters = unknown> {
  name: string;
  label: string;
  description: string;
  /** A strict object whose every field has a default and is wrapped in `field`. */
  parameters: z.ZodType<Parameters>;
  presets: Preset<Parameters>[];
  /** Kernel and implied moments, fast enough to follow typing. Throws an InputError that names a broken condition. */
  preview(parameters: Parameters): Block[];
  /** One path from a stationary start. Its columns may come from `buffers`. */
  simulate(parameters: Parameters, grid: SimulationGrid, random: RandomStream, buffers?: Buffers): PathColumn[];
  /** What to show beyond the path's own panels, such as simulated against theoretical ACF. */
  describe(parameters: Parameters, grid: SimulationGrid, paths: PathColumn[][]): Section[];
}
