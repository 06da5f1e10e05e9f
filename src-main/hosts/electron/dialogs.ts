import { extname, join } from 'node:path';
import { dialog } from 'electron';
import type { BrowserWindow } from 'electron';
import { isProjectPath, PROJECT_EXTENSION } from '../../project/names.ts';

const PROJECT_FILTERS = [{ name: 'Volscope project', extensions: [PROJECT_EXTENSION.slice(1)] }];

export async function chooseProject(window: BrowserWindow, folder: string): Promise<string | null> {
  const options = { title: 'Open a project', defaultPath: folder, filters: PROJECT_FILTERS };
  const { filePaths } = await dialog.showOpenDialog(window, { ...options, properties: ['openFile'] });
  return filePaths[0] ?? null;
}

export async function chooseNewProject(window: BrowserWindow, defaultPath: string): Promise<string | null> {
  const options = { title: 'New project', buttonLabel: 'Create', defaultPath, filters: PROJECT_FILTERS };
  const { filePath } = await dialog.showSaveDialog(window, { ...options, properties: ['createDirectory'] });
  if (!filePath) return null;
  return isProjectPath(filePath) ? filePath : filePath + PROJECT_EXTENSION;
}

export async function chooseDataFiles(window: BrowserWindow): Promise<string[]> {
  const { filePaths } = await dialog.showOpenDialog(window, {
    title: 'Choose market data',
    properties: ['openFile', 'multiSelections'],
    filters: [
      {
        name: 'Market data',
        extensions: ['csv', 'tsv', 'txt', 'dat', 'prn', 'gz', 'zip', 'xlsx', 'xls', 'parquet', 'json'],
      },
      { name: 'All files', extensions: ['*'] },
    ],
  });
  return filePaths;
}

export async function chooseDestination(window: BrowserWindow, folder: string, name: string): Promise<string | null> {
  const extension = extname(name).slice(1);
  const filters = [{ name: extension.toUpperCase(), extensions: [extension] }];
  const { filePath } = await dialog.showSaveDialog(window, {
    defaultPath: join(folder, name),
    filters,
    // Without these, Linux replaces a file unasked and macOS offers no new folder.
    properties: ['showOverwriteConfirmation', 'createDirectory'],
  });
  return filePath || null;
}
