import { randomUUID } from 'node:crypto';
import { InputError } from '../../src-engine/core/errors.ts';
import { fileSource } from '../jobs/file-source.ts';
import type { PickedFile } from './contract.ts';

/** The files that the user has handed over. The window knows them by id, so it can reach no others. */
export class PickedFiles {
  private readonly paths = new Map<string, string>();

  add(path: string): PickedFile {
    const { name, size } = fileSource(path);
    const id = randomUUID();
    this.paths.set(id, path);
    return { id, name, size };
  }

  pathsOf(ids: string[]): string[] {
    return ids.map((id) => {
      const path = this.paths.get(id);
      if (path === undefined) throw new InputError('That file is no longer at hand.', 'Choose it again.');
      return path;
    });
  }

  /** A run names its files by path, and a project from a stranger could name any. */
  requirePicked(paths: string[]): void {
    const picked = new Set(this.paths.values());
    if (paths.every((path) => picked.has(path))) return;
    throw new InputError('Volscope reads only files that you have just chosen.', 'Drop the file in the window again.');
  }
}
