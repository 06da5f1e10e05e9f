import type { JobOptions } from '../jobs/pool.ts';
import type { Job } from './contract.ts';

/** Before this much is done, an estimate of the time left would mislead. */
const LEAST_FRACTION_FOR_ESTIMATE = 0.05;

interface Entry {
  job: Job;
  /** The project that the job's data set lies in. */
  project: string | null;
  controller: AbortController;
}

/** The jobs that the status bar shows. */
export class JobBoard {
  private readonly entries = new Map<number, Entry>();
  private readonly onChange: (jobs: Job[]) => void;
  private nextId = 1;
  private shownProject: string | null = null;

  constructor(onChange: (jobs: Job[]) => void) {
    this.onChange = onChange;
  }

  /** A job goes on when its project is left, but its data set's id means nothing in another project. */
  list(): Job[] {
    return [...this.entries.values()].map(({ job, project }) => ({
      ...job,
      datasetId: project === this.shownProject ? job.datasetId : null,
    }));
  }

  showProject(path: string | null): void {
    if (path === this.shownProject) return;
    this.shownProject = path;
    if (this.entries.size > 0) this.onChange(this.list());
  }

  cancel(id: number): void {
    this.entries.get(id)?.controller.abort();
    if (this.entries.delete(id)) this.onChange(this.list());
  }

  /** Shows a job for as long as `work` runs. */
  async track<Value>(
    { project = null, ...description }: Pick<Job, 'task' | 'datasetId'> & { project?: string | null },
    work: (options: JobOptions) => Promise<Value>,
    superseded?: AbortSignal,
  ): Promise<Value> {
    const id = this.nextId++;
    const job: Job = { id, ...description, label: 'Starting', fraction: 0, secondsLeft: null, waiting: true };
    const controller = new AbortController();
    const update = (changes: Partial<Job>): void => {
      Object.assign(job, changes);
      this.onChange(this.list());
    };
    let startTime = 0;
    this.entries.set(id, { job, project, controller });
    superseded?.addEventListener('abort', () => this.cancel(id));
    update({});
    try {
      return await work({
        signal: controller.signal,
        onStart: () => {
          startTime = performance.now();
          update({ waiting: false });
        },
        onProgress: (reported, label = job.label) => {
          const fraction = Math.min(1, Math.max(job.fraction, reported || 0));
          const seconds = (performance.now() - startTime) / 1000;
          const known = fraction >= LEAST_FRACTION_FOR_ESTIMATE && seconds >= 1;
          update({ fraction, label, secondsLeft: known ? (seconds * (1 - fraction)) / fraction : null });
        },
      });
    } finally {
      if (this.entries.delete(id)) this.onChange(this.list());
    }
  }
}
