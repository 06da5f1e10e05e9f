import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { z } from 'zod';
import { writeWholeFile } from '../project/atomic-file.ts';

export interface Folders {
  /** Where a project goes when the user has not chosen a place. */
  projects: string;
  settings: string;
}

function systemSettingsFolder(): string {
  if (process.platform === 'win32') return process.env.APPDATA ?? join(homedir(), 'AppData', 'Roaming');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support');
  return process.env.XDG_CONFIG_HOME ?? join(homedir(), '.config');
}

/**
 * The desktop app and browser mode share these. Only the app can ask the system where Documents is, so the first of the
 * two to start notes its projects folder, and both keep to it. VOLSCOPE_HOME puts everything under one folder.
 */
export function findFolders(documents = join(homedir(), 'Documents'), settingsRoot = systemSettingsFolder()): Folders {
  const home = process.env.VOLSCOPE_HOME;
  if (home) return { projects: resolve(home, 'projects'), settings: resolve(home, 'settings') };
  const folders = { projects: join(documents, 'Volscope'), settings: join(settingsRoot, 'Volscope') };
  const noted = readSetting(folders, 'projects-folder', z.string().refine(isAbsolute));
  if (noted !== undefined && existsSync(dirname(noted))) return { ...folders, projects: noted };
  writeSetting(folders, 'projects-folder', folders.projects);
  return folders;
}

/** Settings are conveniences: one that is lost or unreadable must never stop the app. */
export function readSetting<Value>(folders: Folders, name: string, shape: z.ZodType<Value>): Value | undefined {
  try {
    return shape.parse(JSON.parse(readFileSync(join(folders.settings, `${name}.json`), 'utf8')));
  } catch {
    return undefined;
  }
}

export function writeSetting(folders: Folders, name: string, value: unknown): void {
  try {
    mkdirSync(folders.settings, { recursive: true });
    writeWholeFile(join(folders.settings, `${name}.json`), [JSON.stringify(value)]);
  } catch {
    // See readSetting.
  }
}
