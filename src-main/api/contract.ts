/** Everything that passes between the window and the rest of the program. */
import { z } from 'zod';
import type { Block, Figure, Report } from '../../src-engine/core/report.ts';
import type { PositionList } from '../../src-engine/market/positions.ts';
import type { Catalog } from '../../src-engine/tasks/catalog.ts';
import type { InspectSummary } from '../../src-engine/tasks/inspect.ts';
import type { ImportEachSummary } from '../../src-engine/tasks/many/import-each.ts';
import type { Failure } from '../jobs/failure.ts';
import type { RunView } from '../jobs/viewing.ts';
import type { ProjectContents, RunRecord } from '../project/records.ts';
import type { WatchlistEntry } from '../project/watchlist-memory.ts';

export type { Catalog, Failure, RunView, WatchlistEntry };
export type { Attachment, DatasetRecord, ParameterSetRecord, RunRecord, RunStatus } from '../project/records.ts';

export const DEFAULT_SEED = 1;

export interface Job {
  id: number;
  task: string;
  datasetId: number | null;
  /** What it is doing now. */
  label: string;
  /** From 0 to 1. */
  fraction: number;
  secondsLeft: number | null;
  waiting: boolean;
}

export interface Workspace {
  project: (ProjectContents & { name: string; path: string }) | null;
  /** Recently opened projects, then the others in the projects folder. Only these can be opened by path. */
  recent: { name: string; path: string }[];
  /** Where a project goes when the user has not chosen a place. */
  projectsFolder: string;
  /** The service, such as OneDrive, that syncs the open project, or with none open the projects folder. */
  syncedBy: string | null;
}

/** A finished run that its project would not take. */
export interface UnstoredResult {
  id: number;
  title: string;
  failure: Failure;
  /** Thinned. */
  report: Report;
}

/** A file that the user picked or dropped. The window can name no other. */
export interface PickedFile {
  id: string;
  name: string;
  size: number;
}

export const VIEWS = [
  'start',
  'import',
  'watchlist',
  'data',
  'forecast',
  'portfolio',
  'options',
  'fit',
  'compare',
  'simulate',
  'studies',
  'history',
] as const;

export type MenuCommand =
  | `view:${(typeof VIEWS)[number]}`
  | 'new-project'
  | 'open-project'
  | 'open-example'
  | 'import'
  | 'append'
  | 'report-html'
  | 'report-pdf';

export type ApiEvent =
  | { type: 'workspace'; workspace: Workspace }
  | { type: 'jobs'; jobs: Job[] }
  | { type: 'unstored'; results: UnstoredResult[] }
  /** Something is waiting for another program. */
  | { type: 'waiting'; text: string }
  /** A choice in the native menu, which the window carries out. */
  | { type: 'menu'; command: MenuCommand }
  /** Something failed that the window did not ask for, such as opening a project from the file manager. */
  | { type: 'failure'; failure: Failure };

const id = z.number().int().positive();
const name = z.string().trim().min(1).max(200);
const values = z.record(z.string(), z.unknown());
const fileIds = z.array(z.string()).max(20_000);
const nothing = z.strictObject({});
const parameterSet = { simulator: z.string(), parameters: values };

export const requestSchemas = {
  'app.describe': nothing,
  'app.state': nothing,
  /** Without a name, the desktop app asks where to save it. Gives false if the user thinks better of it. */
  'project.create': z.strictObject({ name: name.optional() }),
  /** `path` is one of `recent`; without it the desktop app shows its dialog. */
  'project.open': z.strictObject({ path: z.string().optional() }),
  /** Opens the example, and makes it on first use. */
  'project.example': nothing,
  'project.close': nothing,
  /** Reads files without storing anything. A newer call cancels an older one. */
  'files.inspect': z.strictObject({ files: fileIds, reading: values }),
  /** The same for files of many symbols, set beside the data sets of the open project. */
  'files.inspectEach': z.strictObject({ files: fileIds, reading: values }),
  /** Answers when the run is over. If no project is open, one is made in the projects folder. */
  'run.execute': z.strictObject({
    task: z.string(),
    input: values,
    seed: z.number().int().nonnegative().optional(),
    datasetId: id.optional(),
    usedRunId: id.optional(),
    files: fileIds.optional(),
    /** Data sets in other roles than `series`. Left out, those attached to the data set serve. */
    inputs: z.array(z.strictObject({ role: z.string(), datasetId: id })).optional(),
  }),
  /** The same task, input and seed, on the data set as it is now. */
  'run.repeat': z.strictObject({ id }),
  'run.read': z.strictObject({ id }),
  /** Points [start, end) of a figure, thinned again: for zooming. */
  'run.figure': z.strictObject({ id, figureId: z.string(), start: z.number().int().min(0), end: z.number().int() }),
  'run.command': z.strictObject({ id }),
  'run.rename': z.strictObject({ id, title: name }),
  'run.delete': z.strictObject({ ids: z.array(id) }),
  'unstored.list': nothing,
  /** Gives the run, or null if it went into a project that is not open. */
  'unstored.store': z.strictObject({ id }),
  'unstored.discard': z.strictObject({ id }),
  'job.cancel': z.strictObject({ id }),
  'dataset.rename': z.strictObject({ id, name }),
  'dataset.attach': z.strictObject({ id, role: z.string(), attachedId: id }),
  'dataset.detach': z.strictObject({ id, attachedId: id }),
  /** Takes the data set's runs with it. */
  'dataset.delete': z.strictObject({ id }),
  'positions.read': z.strictObject({ id }),
  /** Reads pasted text as a file would be read. The answer is null if the text has no headings. */
  'positions.parse': z.strictObject({ text: z.string().max(5_000_000) }),
  'watchlist.read': z.strictObject({ name }),
  /** Replaces a list's symbols (the role `member`) or what is attached to it in another role. Makes the list if need be. */
  'watchlist.set': z.strictObject({ name, role: z.string(), datasetIds: z.array(id) }),
  'watchlist.delete': z.strictObject({ name }),
  /** Replaces a set of the same name. */
  'parameterSet.save': z.strictObject({ name, ...parameterSet }),
  'parameterSet.delete': z.strictObject({ id }),
  'parameterSet.preview': z.strictObject(parameterSet),
} as const;

export interface Responses {
  'app.describe': { version: string; catalog: Catalog };
  'app.state': { workspace: Workspace; jobs: Job[] };
  'project.create': boolean;
  'project.open': boolean;
  'project.example': null;
  'project.close': null;
  'files.inspect': { summary: InspectSummary; report: Report };
  'files.inspectEach': ImportEachSummary;
  'run.execute': RunRecord;
  'run.repeat': RunRecord;
  'run.read': RunView;
  'run.figure': Figure;
  'run.command': string;
  'run.rename': null;
  'run.delete': null;
  'unstored.list': UnstoredResult[];
  'unstored.store': RunRecord | null;
  'unstored.discard': null;
  'job.cancel': null;
  'dataset.rename': null;
  'dataset.attach': null;
  'dataset.detach': null;
  'dataset.delete': null;
  'positions.read': PositionList;
  'positions.parse': PositionList | null;
  'watchlist.read': WatchlistEntry[];
  'watchlist.set': null;
  'watchlist.delete': null;
  'parameterSet.save': null;
  'parameterSet.delete': null;
  'parameterSet.preview': Block[];
}

export type Method = keyof typeof requestSchemas;
export type Request<Name extends Method> = z.infer<(typeof requestSchemas)[Name]>;

export const exportSchema = z.discriminatedUnion('kind', [
  /** One of a run's exports, or a table or figure of its report, in full. */
  z.strictObject({ kind: z.enum(['csv', 'xlsx']), runId: id, blockId: z.string() }),
  /** One run, or without `runId` the whole project. PDF needs the desktop app. */
  z.strictObject({ kind: z.enum(['html', 'pdf']), runId: id.optional(), onePage: z.boolean().optional() }),
]);
export type ExportRequest = z.infer<typeof exportSchema>;

export type Reply<Value> = { value: Value } | { failure: Failure };

/** Browser mode's answer to a call that is not over yet: ask again with this. */
export interface Pending {
  ticket: string;
}

/** How a host carries calls. `Dropped` is the DOM's File. The two saves give false if the user thinks better of it. */
export interface Bridge<Dropped> {
  host: 'electron' | 'browser';
  call(method: Method, request: unknown): Promise<Reply<unknown>>;
  subscribe(listener: (event: ApiEvent) => void): void;
  chooseFiles(): Promise<Reply<PickedFile[]>>;
  /** Gives the data files. A project among them is opened instead. */
  acceptFiles(files: Dropped[]): Promise<Reply<PickedFile[]>>;
  saveExport(request: ExportRequest): Promise<Reply<boolean>>;
  saveBytes(fileName: string, bytes: Uint8Array): Promise<Reply<boolean>>;
}

const NUMBER_TAG = '$number';
const COLUMN_TAG = '$float64';

/** JSON for browser mode, with NaN, the infinities and Float64Arrays kept. */
export function toWire(message: unknown): string {
  return JSON.stringify(message, (_, value: unknown) => {
    if (value instanceof Float64Array) return { [COLUMN_TAG]: value.join(',') };
    return typeof value === 'number' && !Number.isFinite(value) ? { [NUMBER_TAG]: String(value) } : value;
  });
}

export function fromWire(text: string): unknown {
  return JSON.parse(text, (_, value: Record<string, unknown> | null) => {
    const column = value?.[COLUMN_TAG];
    if (typeof column === 'string') return Float64Array.from(column ? column.split(',') : [], Number);
    return typeof value?.[NUMBER_TAG] === 'string' ? Number(value[NUMBER_TAG]) : value;
  });
}
