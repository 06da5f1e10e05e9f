import { existsSync, mkdirSync, unwatchFile, watchFile } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../src-engine/core/errors.ts';
import type { Pool } from '../jobs/pool.ts';
import { explainFileError } from '../project/file-errors.ts';
import { firstAcceptedName, PROJECT_EXTENSION, projectName, safeFileName } from '../project/names.ts';
import type { ProjectContents } from '../project/records.ts';
import type { Workspace } from './contract.ts';
import { listRecentProjects, rememberProject } from './recent-projects.ts';
import type { Folders } from './settings.ts';
import { findSyncService } from './synced-folders.ts';

const WATCH_INTERVAL_MILLISECONDS = 1000;
const RUNNING_CHECK_MILLISECONDS = 3000;

/** The project that the window shows. It is watched, since the command line may write to it at the same time. */
export class OpenProject {
  private readonly pool: Pool;
  private readonly folders: Folders;
  private readonly onChange: (workspace: Workspace) => void;
  private current: { path: string; contents: ProjectContents } | null = null;
  private recent: Workspace['recent'];
  private opening = Promise.resolve();
  private runningCheck: NodeJS.Timeout | undefined;
  // A failure here is told when the user next acts on the project.
  private readonly onFileChange = (): void => void this.refresh().catch(() => {});

  constructor(pool: Pool, folders: Folders, onChange: (workspace: Workspace) => void) {
    this.pool = pool;
    this.folders = folders;
    this.onChange = onChange;
    this.recent = listRecentProjects(folders);
  }

  get path(): string | null {
    return this.current?.path ?? null;
  }

  require(): { path: string; contents: ProjectContents } {
    if (!this.current) throw new InputError('No project is open.', 'Open one, or import a file to start one.');
    return this.current;
  }

  workspace(): Workspace {
    const { current, recent, folders } = this;
    const project = current && { ...current.contents, name: projectName(current.path), path: current.path };
    const syncedBy = findSyncService(current?.path ?? folders.projects);
    return { project, recent, projectsFolder: folders.projects, syncedBy };
  }

  /** The path of a project of this name in the projects folder. */
  pathFor(name: string): string {
    return this.stemFor(name) + PROJECT_EXTENSION;
  }

  unusedPathFor(name: string): string {
    const isFree = (stem: string): boolean =>
      ['', '-journal'].every((ending) => !existsSync(stem + PROJECT_EXTENSION + ending));
    return firstAcceptedName(this.stemFor(name), isFree) + PROJECT_EXTENSION;
  }

  open(path: string, create = false): Promise<void> {
    const opening = this.pool.query('openProject', { project: path, create }).then((contents) => {
      rememberProject(this.folders, path);
      this.show({ path, contents });
    });
    this.opening = opening.catch(() => {});
    return opening;
  }

  /** Waits for a project that is being opened, so that a starting window does not show the Start view first. */
  settled(): Promise<void> {
    return this.opening;
  }

  close(): void {
    this.show(null);
  }

  async refresh(): Promise<void> {
    const { current } = this;
    if (!current) return;
    const contents = await this.pool.query('listContents', current.path);
    if (current !== this.current) return;
    this.watchRunning(contents);
    if (JSON.stringify(contents) === JSON.stringify(current.contents)) return;
    current.contents = contents;
    this.onChange(this.workspace());
  }

  private stemFor(name: string): string {
    try {
      mkdirSync(this.folders.projects, { recursive: true });
    } catch (error) {
      throw explainFileError(error, this.folders.projects);
    }
    return join(this.folders.projects, safeFileName(name));
  }

  /** A killed command leaves the file as it is, so only asking again shows that its run was interrupted. */
  private watchRunning(contents: ProjectContents | undefined): void {
    clearTimeout(this.runningCheck);
    if (!contents?.runs.some(({ status }) => status === 'running')) return;
    this.runningCheck = setTimeout(this.onFileChange, RUNNING_CHECK_MILLISECONDS).unref();
  }

  private show(next: OpenProject['current']): void {
    if (this.current) unwatchFile(this.current.path, this.onFileChange);
    if (next) watchFile(next.path, { interval: WATCH_INTERVAL_MILLISECONDS, persistent: false }, this.onFileChange);
    this.current = next;
    this.watchRunning(next?.contents);
    this.recent = listRecentProjects(this.folders);
    this.onChange(this.workspace());
  }
}
