import { availableParallelism } from 'node:os';
import { messageOf } from '../../src-engine/core/errors.ts';
import type { ProgressListener } from '../../src-engine/core/work.ts';
import { ChunkBatch } from './chunk-batch.ts';
import { CancelledError, fromFailure } from './failure.ts';
import type { FromWorker, StartWorker, WorkerListeners, WorkerProcess } from './messages.ts';
import type { operations } from './operations.ts';

export type OperationName = keyof typeof operations;
export type OperationInput<Name extends OperationName> = Parameters<(typeof operations)[Name]>[0];
export type OperationOutput<Name extends OperationName> = Awaited<ReturnType<(typeof operations)[Name]>>;

export interface JobOptions {
  signal?: AbortSignal;
  onStart?: () => void;
  onProgress?: ProgressListener;
  onRecorded?: (runId: number) => void;
}

interface PoolJob extends JobOptions {
  name: OperationName;
  input: unknown;
  /** Queries are short and have a worker of their own, so the window can read a project while every core computes. */
  isQuery: boolean;
  batches: ChunkBatch[];
  resolve(value: unknown): void;
  reject(error: Error): void;
}

interface Worker {
  process: WorkerProcess;
  job: PoolJob | null;
  /** Runs the job's operation, and its chunks while the operation waits for them. Others are borrowed for one chunk. */
  leads: boolean;
  chunk: { batch: ChunkBatch; index: number } | null;
}

export const DEFAULT_POOL_SIZE = Math.min(availableParallelism(), 8);

/** Even on one core, a short job should not wait for a long one to end. */
const LEAST_JOBS_AT_ONCE = 3;

/** Idle workers keep their heaps, so all but one are ended within this long of a job's end. */
const IDLE_MILLISECONDS = 60_000;

/** Starting a process or writing to it can throw, as when handles or memory run out. Either counts as its death. */
function startGuarded(startWorker: StartWorker, listeners: WorkerListeners): WorkerProcess {
  const attempt = <Value>(action: () => Value): Value | undefined => {
    try {
      return action();
    } catch (error) {
      // Later, so that the pool is not re-entered in the middle of handing out work.
      queueMicrotask(() => listeners.onExit(messageOf(error)));
      return undefined;
    }
  };
  const process = attempt(() => startWorker(listeners));
  return { send: (message) => attempt(() => process?.send(message)), kill: () => attempt(() => process?.kill()) };
}

/** Worker processes, started as they are needed. Cancelling kills a job's workers, which SQLite's journal makes safe. */
export class Pool {
  /** Hears, in a sentence, that a job or a query is waiting for another program. */
  onWaiting: (text: string) => void = () => {};
  private readonly startWorker: StartWorker;
  private readonly size: number;
  private readonly workers = new Set<Worker>();
  private waiting: PoolJob[] = [];
  private closed = false;
  private keepsSpare = false;
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(startWorker: StartWorker, size = DEFAULT_POOL_SIZE) {
    this.startWorker = startWorker;
    this.size = size;
  }

  run<Name extends OperationName>(
    name: Name,
    input: OperationInput<Name>,
    options: JobOptions = {},
  ): Promise<OperationOutput<Name>> {
    return this.submit(name, input, false, options) as Promise<OperationOutput<Name>>;
  }

  query<Name extends OperationName>(name: Name, input: OperationInput<Name>): Promise<OperationOutput<Name>> {
    return this.submit(name, input, true, {}) as Promise<OperationOutput<Name>>;
  }

  /** From now on one idle worker stands ready, so that a window's next request need not wait for one to start. */
  keepSpareWorker(): void {
    this.keepsSpare = true;
    this.idleWorker();
  }

  /** Starts them all now, for a job that will use them all after some work on its own. */
  startWorkers(): void {
    while (this.workers.size < this.size) this.addWorker();
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.idleTimer);
    for (const job of [...this.waiting, ...this.leaders().map(({ job }) => job)]) this.stop(job, new CancelledError());
    for (const worker of this.workers) this.discard(worker);
  }

  private submit(name: OperationName, input: unknown, isQuery: boolean, options: JobOptions): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.closed || options.signal?.aborted) return reject(new CancelledError());
      const job: PoolJob = { ...options, name, input, isQuery, batches: [], resolve, reject };
      options.signal?.addEventListener('abort', () => this.stop(job, new CancelledError()), { once: true });
      this.waiting.push(job);
      this.dispatch();
    });
  }

  private leaders(): (Worker & { job: PoolJob })[] {
    return [...this.workers].filter((worker): worker is Worker & { job: PoolJob } => worker.leads);
  }

  private dispatch(): void {
    if (this.closed) return;
    for (const job of [...this.waiting]) {
      const peers = this.leaders().filter((leader) => leader.job.isQuery === job.isQuery).length;
      if (peers < (job.isQuery ? 1 : Math.max(this.size, LEAST_JOBS_AT_ONCE))) this.start(job);
    }
    for (const leader of this.leaders()) if (!leader.chunk) this.giveChunk(leader.job, () => leader);
    for (const { job } of this.leaders()) {
      while (this.computingCount() < this.size && this.giveChunk(job, () => this.idleWorker()));
    }
    if (this.keepsSpare && !this.leaders().some(({ job }) => job.isQuery)) this.idleWorker();
  }

  private retireIdleLater(): void {
    if (this.closed || this.idleTimer) return;
    this.idleTimer = setTimeout(() => {
      this.idleTimer = undefined;
      for (const worker of [...this.workers].filter(({ job }) => !job).slice(1)) this.discard(worker);
    }, IDLE_MILLISECONDS).unref();
  }

  private computingCount(): number {
    return [...this.workers].filter(({ job }) => job && !job.isQuery).length;
  }

  private start(job: PoolJob): void {
    this.waiting = this.waiting.filter((other) => other !== job);
    const worker = Object.assign(this.idleWorker(), { job, leads: true });
    worker.process.send({ type: 'operation', name: job.name, input: job.input });
    job.onStart?.();
  }

  private giveChunk(job: PoolJob, findWorker: () => Worker): boolean {
    const batch = job.batches.find((candidate) => candidate.hasWaiting);
    if (!batch) return false;
    const { index, item } = batch.takeNext();
    const worker = Object.assign(findWorker(), { job, chunk: { batch, index } });
    worker.process.send({ type: 'chunk', name: batch.name, item });
    return true;
  }

  private idleWorker(): Worker {
    return [...this.workers].find((worker) => !worker.job) ?? this.addWorker();
  }

  private addWorker(): Worker {
    const process = startGuarded(this.startWorker, {
      onMessage: (message) => this.receive(worker, message),
      onExit: (reason) => {
        if (!this.workers.has(worker)) return;
        this.discard(worker);
        const cause = 'it was killed, ran out of memory or could not start';
        if (worker.job) this.stop(worker.job, new Error(`A worker process stopped (${reason}): ${cause}.`));
      },
    });
    const worker: Worker = { process, job: null, leads: false, chunk: null };
    this.workers.add(worker);
    return worker;
  }

  private discard(worker: Worker): void {
    this.workers.delete(worker);
    worker.process.kill();
  }

  /** Ends whatever is left of a job. A job that has already succeeded ignores the error. */
  private stop(job: PoolJob, error: Error): void {
    this.waiting = this.waiting.filter((other) => other !== job);
    for (const worker of this.workers) if (worker.job === job) this.discard(worker);
    job.reject(error);
    this.dispatch();
    this.retireIdleLater();
  }

  private receive(worker: Worker, message: FromWorker): void {
    const { job, chunk } = worker;
    if (!job || !this.workers.has(worker)) return;
    switch (message.type) {
      case 'progress':
        return job.onProgress?.(chunk?.batch.advance(chunk.index, message.fraction) ?? message.fraction, message.label);
      case 'recorded':
        return job.onRecorded?.(message.runId);
      case 'waiting':
        job.onProgress?.(0, 'Waiting for another program to let go of the project');
        return this.onWaiting(message.text);
      case 'map':
        job.batches.push(new ChunkBatch(message));
        break;
      case 'chunk-ended':
        this.endChunk(worker, job, message);
        break;
      case 'operation-ended':
        if (!chunk) Object.assign(worker, { job: null, leads: false });
        if ('failure' in message.outcome) return this.stop(job, fromFailure(message.outcome.failure));
        job.resolve(message.outcome.value);
        return this.stop(job, new CancelledError());
    }
    this.dispatch();
  }

  private endChunk(worker: Worker, job: PoolJob, { outcome }: FromWorker & { type: 'chunk-ended' }): void {
    if (!worker.chunk) return;
    const { batch, index } = worker.chunk;
    worker.chunk = null;
    if (!worker.leads) worker.job = null;
    job.onProgress?.(batch.advance(index, 1));
    const batchOutcome = batch.end(index, outcome);
    if (!batchOutcome) return;
    job.batches = job.batches.filter((other) => other !== batch);
    const leader = this.leaders().find((candidate) => candidate.job === job);
    leader?.process.send({ type: 'mapped', mapId: batch.mapId, outcome: batchOutcome });
  }
}
