import { mkdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { z } from 'zod';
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

/** The desktop app and browser mode share these. VOLSCOPE_HOME puts both under one folder. */
export function findFolders(documents = join(homedir(), 'Documents')): Folders {
  const home = process.env.VOLSCOPE_HOME;
  if (home) return { projects: resolve(home, 'projects'), settings: resolve(home, 'settings') };
  return { projects: join(documents, 'Volscope'), settings: join(systemSettingsFolder(), 'Volscope') };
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
