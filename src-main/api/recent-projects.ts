import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { isProjectPath, projectName } from '../project/names.ts';
import type { Workspace } from './contract.ts';
import { readSetting, writeSetting } from './settings.ts';
import type { Folders } from './settings.ts';

const REMEMBERED_COUNT = 12;

function readRemembered(folders: Folders): string[] {
  return readSetting(folders, 'recent-projects', z.array(z.string())) ?? [];
}

function listFolder(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => join(folder, name));
  } catch {
    return [];
  }
}

export function rememberProject(folders: Folders, path: string): void {
  writeSetting(folders, 'recent-projects', [...new Set([path, ...readRemembered(folders)])].slice(0, REMEMBERED_COUNT));
}

export function listRecentProjects(folders: Folders): Workspace['recent'] {
  const paths = new Set([...readRemembered(folders), ...listFolder(folders.projects).filter(isProjectPath)]);
  return [...paths].filter((path) => existsSync(path)).map((path) => ({ name: projectName(path), path }));
}
