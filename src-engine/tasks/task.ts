import type { z } from 'zod';
import type { Report, Table } from '../core/report.ts';
import type { WorkContext } from '../core/work.ts';
import type { ByteSource, MarketSeries } from '../market/series.ts';
import type { ParameterSet } from '../processes/simulator.ts';

/** What the host has fetched for a run. */
export interface TaskResources {
  dataset: { name: string; series: MarketSeries } | null;
  files: ByteSource[];
  /** An earlier run that this one builds on, such as the fit behind a forecast. */
  used: { task: string; input: unknown; result: TaskResult } | null;
}

/** What a run stores. All of it is plain data: JSON values, NaN and Float64Arrays. */
export interface TaskResult<Summary = unknown> {
  /** The run's first name in History. */
  title: string;
  /** What `--json` prints. Scripts depend on its fields. */
  summary: Summary;
  report: Report;
  /** Tables too long to show, offered as CSV. `--out` writes the first. */
  exports?: Table[];
  /** What a later run needs to build on this one. */
  state?: unknown;
}

export interface TaskOutput<Summary = unknown> extends TaskResult<Summary> {
  /** A data set to store: a new one, or the next version of the one that the run was given. */
  dataset?: { name: string; series: MarketSeries };
  parameterSet?: ParameterSet & { name: string };
}

export interface Task<Input = unknown, Summary = unknown> {
  name: string;
  /** A strict object of JSON values. Fields wrapped in `field` become form controls and flags. */
  input: z.ZodType<Input>;
  run(input: Input, resources: TaskResources, context: WorkContext): TaskOutput<Summary> | Promise<TaskOutput<Summary>>;
}
