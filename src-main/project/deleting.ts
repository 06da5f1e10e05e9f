/** Deleting is the cure for a full disk, so it must not need much of one. */
import { statSync } from 'node:fs';
import { InputError } from '../../src-engine/core/errors.ts';
import { formatBytes } from '../../src-engine/core/wording/bytes.ts';
import { deleteDataset } from './datasets.ts';
import { isDiskFull } from './file-errors.ts';
import { changeProject, type Database, readProject, withProject } from './project-file.ts';
import { deleteRun, listRuns } from './runs.ts';

type Deletion = (database: Database) => void;

/** Works through `count` items in batches, which shrink while the disk is too full and grow as it empties. */
function inBatches(count: number, work: (start: number, end: number) => void): void {
  for (let start = 0, size = 1; start < count;) {
    try {
      work(start, Math.min(count, start + size));
      start += size;
      size *= 2;
    } catch (error) {
      if (size === 1 || !isDiskFull(error)) throw error;
      size /= 2;
    }
  }
}

/**
 * A commit that shrinks the file first copies every page that it moves or cuts off into the journal. Merely marking
 * pages as free copies under 1% of them, and they can then be given back a few at a time.
 */
function deleteInSmallSteps(database: Database, deletions: Deletion[]): void {
  database.pragma('auto_vacuum = INCREMENTAL');
  inBatches(deletions.length, (start, end) => {
    database.transaction(() => deletions.slice(start, end).forEach((deletion) => deletion(database))).exclusive();
    const freePages = database.pragma('freelist_count', { simple: true }) as number;
    inBatches(freePages, (first, last) => database.exec(`PRAGMA incremental_vacuum(${last - first})`));
  });
  database.pragma('auto_vacuum = FULL');
}

function carryOut(path: string, deletions: Deletion[]): void {
  try {
    return changeProject(path, (database) => deletions.forEach((deletion) => deletion(database)));
  } catch (error) {
    if (!isDiskFull(error)) throw error;
  }
  try {
    withProject(path, (database) => deleteInSmallSteps(database, deletions));
  } catch (error) {
    if (!isDiskFull(error)) throw error;
    const room = formatBytes(Math.max(1e6, statSync(path).size / 100));
    throw new InputError(
      `The disk that holds "${path}" is so full that even deleting has no room to be done safely.`,
      `Free ${room} there by removing some other file, or move the project to another disk, and delete again.`,
    );
  }
}

const runDeletion =
  (id: number): Deletion =>
  (database) =>
    deleteRun(database, id);

export function deleteRuns(path: string, ids: number[]): void {
  carryOut(path, ids.map(runDeletion));
}

export function deleteDatasetAndRuns(path: string, id: number): void {
  const runs = readProject(path, listRuns).filter(({ datasetId }) => datasetId === id);
  carryOut(path, [...runs.map((run) => runDeletion(run.id)), (database) => deleteDataset(database, id)]);
}
