import type { ChunkItem, ProgressRange } from '../../src-engine/core/work.ts';
import type { Failure } from './failure.ts';

export type Outcome<Value = unknown> = { value: Value } | { failure: Failure };

export type ToWorker =
  | { type: 'operation'; name: string; input: unknown }
  | { type: 'chunk'; name: string; item: ChunkItem }
  | { type: 'mapped'; mapId: number; outcome: Outcome<unknown[]> };

export type FromWorker =
  /** Of the chunk that the worker is running, or else of its operation. */
  | { type: 'progress'; fraction: number; label?: string }
  /** The operation's run has entered the project's history. */
  | { type: 'recorded'; runId: number }
  /** The operation is waiting for a project that another program has locked. */
  | { type: 'waiting'; text: string }
  | { type: 'map'; mapId: number; name: string; items: ChunkItem[]; span: ProgressRange }
  | { type: 'chunk-ended'; outcome: Outcome }
  | { type: 'operation-ended'; outcome: Outcome };

/** A process that runs worker.ts. */
export interface WorkerProcess {
  send(message: ToWorker): void;
  kill(): void;
}

export interface WorkerListeners {
  onMessage(message: FromWorker): void;
  /** `reason` completes "The worker process stopped (...)". */
  onExit(reason: string): void;
}

export type StartWorker = (listeners: WorkerListeners) => WorkerProcess;
