import { existsSync } from 'node:fs';
import { InputError } from '../../src-engine/core/errors.ts';
import type { Report } from '../../src-engine/core/report.ts';
import { toFailure } from '../jobs/failure.ts';
import type { Pool } from '../jobs/pool.ts';
import type { UnstoredRun } from '../jobs/unstored.ts';
import type { RunRecord } from '../project/records.ts';
import type { UnstoredResult } from './contract.ts';

type Entry = UnstoredRun & { project: string; report: Report };

/** Finished runs that their project would not take. They are held until the user stores or discards them. */
export class UnstoredRuns {
  private readonly entries = new Map<number, Entry>();
  private readonly pool: Pool;
  private readonly onChange: (results: UnstoredResult[]) => void;
  private nextId = 1;

  constructor(pool: Pool, onChange: (results: UnstoredResult[]) => void) {
    this.pool = pool;
    this.onChange = onChange;
  }

  held(): Entry[] {
    return [...this.entries.values()];
  }

  list(): UnstoredResult[] {
    return [...this.entries].map(([id, { title, failure, report }]) => ({ id, title, failure, report }));
  }

  add(entry: Entry): void {
    this.entries.set(this.nextId++, entry);
    this.onChange(this.list());
  }

  /** If the run's project has gone from its place, `openProject` is taken to be it. */
  async store(id: number, openProject: string | null): Promise<{ project: string; run: RunRecord }> {
    const entry = this.take(id);
    const project = existsSync(entry.project) ? entry.project : (openProject ?? entry.project);
    try {
      return { project, run: await this.pool.run('storeAgain', { project, bytes: entry.bytes }) };
    } catch (error) {
      this.entries.set(id, { ...entry, failure: toFailure(error) });
      throw error;
    } finally {
      this.onChange(this.list());
    }
  }

  discard(id: number): void {
    const { project, runId, failure } = this.take(id);
    this.onChange(this.list());
    // If the project still cannot be written, the run will read as interrupted.
    if (runId !== null) this.pool.run('abandonRun', [project, runId, 'failed', failure.problem]).catch(() => {});
  }

  /** Taken out before any work, so that a second press cannot store it twice. */
  private take(id: number): Entry {
    const entry = this.entries.get(id);
    if (!entry) throw new InputError('That result has been stored or discarded already.', 'Look for it in History.');
    this.entries.delete(id);
    return entry;
  }
}
