import type { ChunkRunner, ProgressListener } from '../../src-engine/core/work.ts';

/** What a worker lends to the operation that it runs. */
export interface OperationHost {
  progress: ProgressListener;
  runChunks: ChunkRunner;
  recorded(runId: number): void;
}
