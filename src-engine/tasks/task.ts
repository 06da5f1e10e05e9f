import type { z } from 'zod';
import type { Report, Table } from '../core/report.ts';
import type { WorkContext } from '../core/work.ts';
import type { ByteSource } from '../market/series.ts';
import type { ParameterSet } from '../processes/simulator.ts';
import type { SymbolFailure } from './many/batches.ts';
import type { ListMemory, Membership, WatchlistStore } from './many/watchlist-store.ts';
import type { Dataset, DatasetsByRole, Role } from './roles.ts';

/** A finished run that another builds on, such as the fit behind a forecast. */
export interface EarlierRun {
  task: string;
  input: unknown;
  result: TaskResult;
}

/** What the host has fetched for a run. */
export interface TaskResources {
  datasets: DatasetsByRole;
  files: ByteSource[];
  earlierRuns: EarlierRun[];
  /** The symbols of the run's files that could not be read, and so are missing from the role `member`. */
  unread?: SymbolFailure[];
  /** What is attached to each member itself, by its name. */
  attachedToMembers?: Map<string, DatasetsByRole>;
  /** Where a refresh of a whole list keeps its rows and fits. */
  store?: WatchlistStore;
  /** Reads what the last refresh of the run's list has left, if it has had one. */
  listMemory?(): ListMemory | undefined;
  /** Present if the run's series has a current row in a watchlist. */
  membership?: Membership;
  /** The first export is to be written to a file, so a table that is too large to keep as a rule is worth making. */
  wantsExport?: boolean;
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

export interface TaskOutput<Summary = unknown, Made = Dataset> extends TaskResult<Summary> {
  /** A data set to store: a new one, or the next version of the one that the run was given. */
  dataset?: Made;
  /** Further new data sets, to be attached to `dataset`. */
  attachments?: { role: Role; dataset: Dataset }[];
  /** Many data sets to store: each is new, or the next version of the member that has its name. */
  members?: Dataset[];
  parameterSet?: ParameterSet & { name: string };
}

/** What the window and the stored runs need to know of a task. */
export interface TaskNotes {
  /** Its name on screen. */
  label: string;
  /** The view that shows its result. */
  view: string;
  /** It analyses one data set, and its view shows the runs of the selected one alone. */
  onDataset?: boolean;
  /** It makes a data set. Given one, an import appends to it instead. */
  makesDataset?: boolean;
  /** It is about many symbols, which it gets in the role `member`. Its command takes files, folders or a project. */
  takesMembers?: boolean;
  /**
   * Its input's `list` names a watchlist, whose symbols and attachments it `reads`, whose stored rows it `refreshes` too,
   * or whose fit of one symbol it `follows`.
   */
  takesList?: 'reads' | 'refreshes' | 'follows';
  /** The roles that it takes besides `series`. Each is a flag, and the data sets attached in it are used by default. */
  roles?: Role[];
  /** Its place in a project's report, where the answer comes before the evidence. Without one it comes last. */
  reportRank?: number;
}

/** The command of a task that analyses a source. Its flags come from the task's input. */
export interface TaskCommand {
  description: string;
  example: string;
  /** What `--out` writes. */
  table?: string;
  /** The help of `--run`, if the task can build on a stored run. */
  earlierRun?: string;
  /** Whether `options` in its input are those of one model, or of each of several by name. */
  modelOptions?: 'one' | 'each';
  /** It takes several sources and gives a result for each. */
  manySources?: boolean;
  /** It has no command of its own, and runs when command `of` is given `flag`: one of its roles, or else a switch. */
  variant?: { of: string; flag: string };
}

export interface Task<Input = unknown, Summary = unknown, Made = Dataset> extends TaskNotes {
  name: string;
  command?: TaskCommand;
  /** A strict object of JSON values. Fields wrapped in `field` become form controls and flags. */
  input: z.ZodType<Input>;
  run(
    input: Input,
    resources: TaskResources,
    context: WorkContext,
  ): TaskOutput<Summary, Made> | Promise<TaskOutput<Summary, Made>>;
}
