import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../../src-engine/core/errors.ts';
import type { Catalog } from '../../src-engine/tasks/catalog.ts';
import { dataFilesAt } from '../jobs/data-files.ts';
import type { RunRequest } from '../jobs/execute.ts';
import { toFailure } from '../jobs/failure.ts';
import type { Pool } from '../jobs/pool.ts';
import { runJob } from '../jobs/run-job.ts';
import { removePartFiles } from '../project/atomic-file.ts';
import { isProjectPath, projectName, safeFileName } from '../project/names.ts';
import type { RunRecord } from '../project/records.ts';
import type { ApiEvent, ExportRequest, PickedFile, Reply } from './contract.ts';
import { JobBoard } from './job-board.ts';
import { OpenProject } from './open-project.ts';
import { PickedFiles } from './picked-files.ts';
import type { Folders } from './settings.ts';
import { UnstoredRuns } from './unstored-runs.ts';

/** What only a host with native dialogs can ask. Null means that the user declined. */
export interface Dialogs {
  chooseProject(): Promise<string | null>;
  chooseNewProject(): Promise<string | null>;
}

export async function replyOf<Value>(action: () => Value | Promise<Value>): Promise<Reply<Value>> {
  try {
    return { value: await action() };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}

/** The state behind one window, whichever host shows it. */
export class Session {
  readonly pool: Pool;
  readonly dialogs: Dialogs | null;
  readonly project: OpenProject;
  readonly jobs = new JobBoard((jobs) => this.emit({ type: 'jobs', jobs }));
  readonly unstored: UnstoredRuns;
  readonly files = new PickedFiles();
  private readonly listeners = new Set<(event: ApiEvent) => void>();
  private knownCatalog: Catalog | undefined;

  constructor(pool: Pool, folders: Folders, dialogs: Dialogs | null = null) {
    this.pool = pool;
    this.dialogs = dialogs;
    this.project = new OpenProject(pool, folders, (workspace) => {
      this.emit({ type: 'workspace', workspace });
      this.jobs.showProject(workspace.project?.path ?? null);
    });
    this.unstored = new UnstoredRuns(pool, (results) => this.emit({ type: 'unstored', results }));
    pool.onWaiting = (text) => this.emit({ type: 'waiting', text });
    pool.keepSpareWorker();
  }

  /** Gives a function that ends the subscription. */
  subscribe(listener: (event: ApiEvent) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  emit(event: ApiEvent): void {
    for (const listener of this.listeners) listener(event);
  }

  async catalog(): Promise<Catalog> {
    return (this.knownCatalog ??= await this.pool.query('describeCatalog', undefined));
  }

  /** Takes what the user picked or dropped: opens a project among them, and gives the data files. */
  async acceptPaths(paths: string[]): Promise<PickedFile[]> {
    const project = paths.find(isProjectPath);
    if (project) await this.project.open(project);
    return dataFilesAt(paths.filter((path) => !isProjectPath(path))).map((path) => this.files.add(path));
  }

  /** Stores a run in the project that was open when it was asked for. If none was, it makes one, named after its file. */
  async execute(request: Omit<RunRequest, 'project'>, given = this.project.path): Promise<RunRecord> {
    const fileName = basename(
      request.task === 'import-each' && request.files?.[1] ? 'Watchlist' : (request.files?.[0] ?? 'Untitled'),
    ).replace(/(\.[a-z]{2,4})+$/i, '');
    const project = given ?? this.project.unusedPathFor(fileName);
    let isToBeOpened = given === null;
    const show = async (): Promise<void> => {
      await this.project.settled();
      const shouldOpen = isToBeOpened && this.project.path === null && existsSync(project);
      if (shouldOpen) isToBeOpened = false;
      await (shouldOpen ? this.project.open(project) : this.project.refresh()).catch(() => {});
    };
    // A project that was moved away must not be made afresh in its old place.
    if (given !== null) await this.project.refresh();
    const { task, datasetId = null } = request;
    return this.jobs.track({ task, datasetId, project }, async (options) => {
      const running = runJob(this.pool, { ...request, project }, { ...options, onRecorded: () => void show() });
      const { runId, report, unstored } = await running.finally(show);
      if (unstored) {
        this.unstored.add({ ...unstored, project, report });
        throw new InputError(`"${unstored.title}" could not be stored.`, 'History shows it, and can store it again.');
      }
      const run = await this.pool.query('findRun', { project, id: Number(runId) });
      if (this.project.path === project) return run;
      // The window would take the run's ids for those of the project that it shows now, and might build on them.
      throw new InputError(
        `"${run.title}" has finished, and is stored in "${projectName(project)}", which is not open.`,
        'Open that project to see it.',
      );
    });
  }

  /** The name to offer for an export's file. */
  exportName(request: ExportRequest): string {
    const { path, contents } = this.project.require();
    const title = contents.runs.find((run) => run.id === request.runId)?.title ?? projectName(path);
    return `${safeFileName('blockId' in request ? `${title} ${request.blockId}` : title)}.${request.kind}`;
  }

  /** Writes a CSV file or the report's page. A PDF starts as that page, which its host then prints. */
  async writeExport(request: ExportRequest, path: string): Promise<void> {
    const project = this.project.require().path;
    const writing = this.jobs.track({ task: 'export', datasetId: null }, (options) =>
      'blockId' in request
        ? this.pool.run(
            'exportCsv',
            { project, id: request.runId, blockId: request.blockId, path, name: `.${request.kind}` },
            options,
          )
        : this.pool.run('exportPage', { project, id: request.runId, path, onePage: request.onePage }, options),
    );
    // A worker that is cancelled or killed cannot tidy up.
    await writing.finally(() => removePartFiles(path));
  }

  close(): void {
    this.listeners.clear();
    this.project.close();
    this.pool.close();
  }
}
