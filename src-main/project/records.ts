import type { SeriesKind } from '../../src-engine/market/series.ts';
import type { ParameterSet } from '../../src-engine/processes/simulator.ts';
import type { DataList } from '../../src-engine/tasks/list-kinds.ts';
import type { Role, RoleNotes } from '../../src-engine/tasks/roles.ts';

export interface DatasetRecord {
  id: number;
  name: string;
  /** Goes up by one with each append. */
  version: number;
  rows: number;
  holds: RoleNotes['holds'];
  kind: SeriesKind | DataList['kind'];
  frequency: 'intraday' | 'daily';
  /** The first and last instants; null for undated data. */
  first: number | null;
  last: number | null;
  /** The zone to show them in. */
  zone: string;
  simulated: boolean;
  /** It has prices or is nothing but returns, so that it can be forecast from close to close. */
  hasCloses: boolean;
  /** Its market trades on every day of the week. */
  tradesDaily: boolean;
}

/** `attachedId` informs every run on `datasetId`, in this role. */
export interface Attachment {
  datasetId: number;
  role: Role;
  attachedId: number;
}

export interface ParameterSetRecord extends ParameterSet {
  id: number;
  name: string;
}

/** `interrupted`: the program ended while the run was going on. */
export type RunStatus = 'running' | 'done' | 'failed' | 'cancelled' | 'interrupted';

/** A data set as a run read it. */
export interface RunInput {
  role: Role;
  /** Null once the data set has been deleted. */
  datasetId: number | null;
  version: number;
}

export interface RunRecord {
  id: number;
  task: string;
  title: string;
  status: RunStatus;
  /** Validated, with the defaults filled in. */
  input: Record<string, unknown>;
  seed: number;
  engineVersion: string;
  inputs: RunInput[];
  /** The data set that it is about, or that it made: its input in the role `series`. */
  datasetId: number | null;
  datasetVersion: number | null;
  /** The earlier run that it builds on. */
  usedRunId: number | null;
  /** Paths of the files that it read. */
  files: string[];
  /** One of its inputs has changed or been deleted since. */
  outOfDate: boolean;
  startedAt: number;
  finishedAt: number | null;
  error: string | null;
}

export interface WatchlistRecord {
  name: string;
  /** Goes up whenever it or one of its rows changes. */
  revision: number;
  symbolIds: number[];
  /** What is attached to all its symbols. */
  inputs: { role: Role; datasetId: number }[];
}

export interface ProjectContents {
  datasets: DatasetRecord[];
  attachments: Attachment[];
  /** The list of all symbols is the first. */
  watchlists: WatchlistRecord[];
  parameterSets: ParameterSetRecord[];
  /** Oldest first. */
  runs: RunRecord[];
  /** The size of the file. */
  bytes: number;
}
