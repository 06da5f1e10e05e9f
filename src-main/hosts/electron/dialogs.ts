import { existsSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { dialog } from 'electron';
import type { BrowserWindow } from 'electron';
import { z } from 'zod';
import { type Folders, readSetting, writeSetting } from '../../api/settings.ts';
import { isProjectPath, PROJECT_EXTENSION } from '../../project/names.ts';

const PROJECT_FILTERS = [{ name: 'Volscope project', extensions: [PROJECT_EXTENSION.slice(1)] }];

type Purpose = 'project' | 'data' | 'export';

/** The native file dialogs. Left to itself Electron opens each in Downloads, so each kind starts where it last ended. */
export class FileDialogs {
  private readonly window: BrowserWindow;
  private readonly folders: Folders;

  constructor(window: BrowserWindow, folders: Folders) {
    this.window = window;
    this.folders = folders;
  }

  async chooseProject(): Promise<string | null> {
    const { filePaths } = await dialog.showOpenDialog(this.window, {
      title: 'Open a project',
      defaultPath: this.lastFolder('project') ?? this.folders.projects,
      filters: PROJECT_FILTERS,
      properties: ['openFile'],
    });
    return this.remember('project', filePaths[0]);
  }

  /** `usualPath` is a free name in the projects folder. */
  async chooseNewProject(usualPath: string): Promise<string | null> {
    const folder = this.lastFolder('project') ?? this.folders.projects;
    const { filePath } = await dialog.showSaveDialog(this.window, {
      title: 'New project',
      buttonLabel: 'Create',
      defaultPath: folder === this.folders.projects ? usualPath : join(folder, `Untitled${PROJECT_EXTENSION}`),
      filters: PROJECT_FILTERS,
      properties: ['createDirectory'],
    });
    return this.remember('project', !filePath || isProjectPath(filePath) ? filePath : filePath + PROJECT_EXTENSION);
  }

  async chooseDataFiles(): Promise<string[]> {
    const { filePaths } = await dialog.showOpenDialog(this.window, {
      title: 'Choose market data',
      defaultPath: this.lastFolder('data'),
      properties: ['openFile', 'multiSelections'],
      filters: [
        {
          name: 'Market data',
          extensions: ['csv', 'tsv', 'txt', 'dat', 'prn', 'gz', 'zip', 'xlsx', 'xls', 'parquet', 'json'],
        },
        { name: 'All files', extensions: ['*'] },
      ],
    });
    this.remember('data', filePaths[0]);
    return filePaths;
  }

  async chooseDestination(name: string, usualFolder: string): Promise<string | null> {
    const extension = extname(name).slice(1);
    const { filePath } = await dialog.showSaveDialog(this.window, {
      defaultPath: join(this.lastFolder('export') ?? usualFolder, name),
      filters: [{ name: extension.toUpperCase(), extensions: [extension] }],
      // Without these, Linux replaces a file unasked and macOS offers no new folder.
      properties: ['showOverwriteConfirmation', 'createDirectory'],
    });
    return this.remember('export', filePath);
  }

  private lastFolder(purpose: Purpose): string | undefined {
    return readSetting(this.folders, `last-${purpose}-folder`, z.string().refine(existsSync));
  }

  private remember(purpose: Purpose, path: string | undefined): string | null {
    if (path) writeSetting(this.folders, `last-${purpose}-folder`, dirname(path));
    return path || null;
  }
}
