import type { SeriesKind } from '../../src-engine/market/series.ts';
import type { ParameterSet } from '../../src-engine/processes/simulator.ts';

export interface DatasetRecord {
  id: number;
  name: string;
  /** Goes up by one with each append. */
  version: number;
  rows: number;
  kind: SeriesKind;
  frequency: 'intraday' | 'daily';
  /** The first and last instants; null for undated data. */
  first: number | null;
  last: number | null;
  /** The zone to show them in. */
  zone: string;
  simulated: boolean;
}

export interface ParameterSetRecord extends ParameterSet {
  id: number;
  name: string;
}

/** `interrupted`: the program ended while the run was going on. */
export type RunStatus = 'running' | 'done' | 'failed' | 'cancelled' | 'interrupted';

export interface RunRecord {
  id: number;
  task: string;
  title: string;
  status: RunStatus;
  /** Validated, with the defaults filled in. */
  input: Record<string, unknown>;
  seed: number;
  engineVersion: string;
  /** The data set that it read or made. */
  datasetId: number | null;
  datasetVersion: number | null;
  usedRunId: number | null;
  /** Paths of the files that it read. */
  files: string[];
  /** Its data set has had rows appended since. */
  outOfDate: boolean;
  startedAt: number;
  finishedAt: number | null;
  error: string | null;
}

export interface ProjectContents {
  datasets: DatasetRecord[];
  parameterSets: ParameterSetRecord[];
  /** Oldest first. */
  runs: RunRecord[];
}
