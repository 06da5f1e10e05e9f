/** The entry of every worker: an Electron utility process, or a child of plain Node. */
import module from 'node:module';
import {
  type ChunkRunner,
  createContext,
  findParallelStep,
  type ProgressListener,
  runInTurn,
} from '../../src-engine/core/work.ts';
import { isAlive } from '../project/is-alive.ts';
import { onWaiting } from '../project/waiting.ts';
import { fromFailure, toFailure } from './failure.ts';
import type { FromWorker, Outcome, ToWorker } from './messages.ts';
import type { OperationHost } from './operation-host.ts';
import { operations } from './operations.ts';

interface ParentPort {
  on(event: 'message', listener: (event: { data: ToWorker }) => void): void;
  postMessage(message: FromWorker): void;
}

const PROGRESS_INTERVAL_MILLISECONDS = 80;
const { parentPort } = process as { parentPort?: ParentPort };
const parentId = process.ppid;

function send(message: FromWorker): void {
  if (parentPort) parentPort.postMessage(message);
  // The callback takes the error of a closed channel; the worker then ends by itself.
  else process.send?.(message, undefined, undefined, () => {});
}

function createProgressSender(): ProgressListener {
  let lastTime = -Infinity;
  let lastLabel: string | undefined;
  return (fraction, label = lastLabel) => {
    lastLabel = label;
    const now = performance.now();
    if (now - lastTime < PROGRESS_INTERVAL_MILLISECONDS) return;
    lastTime = now;
    // A busy loop hears no disconnect, so this is where an orphan finds out. On Windows it keeps its parent's id.
    if (process.ppid !== parentId || (parentId > 0 && !isAlive(parentId))) process.exit(1);
    send({ type: 'progress', fraction, label });
  };
}

const waitingMaps = new Map<number, (outcome: Outcome<unknown[]>) => void>();
let nextMapId = 0;

const runOnPool: ChunkRunner = async (chunk, items, progress, span) => {
  if (items.length <= 1) return runInTurn(chunk, items, progress, span);
  const mapId = nextMapId++;
  const outcome = await new Promise<Outcome<unknown[]>>((resolve) => {
    waitingMaps.set(mapId, resolve);
    send({ type: 'map', mapId, name: chunk.name, items, span });
  });
  waitingMaps.delete(mapId);
  if ('failure' in outcome) throw fromFailure(outcome.failure);
  return outcome.value as Awaited<ReturnType<typeof chunk.run>>[];
};

async function answer(type: 'chunk-ended' | 'operation-ended', work: () => unknown): Promise<void> {
  try {
    send({ type, outcome: { value: await work() } });
  } catch (error) {
    send({ type, outcome: { failure: toFailure(error) } });
  }
}

function receive(message: ToWorker): void {
  if (message.type === 'mapped') {
    waitingMaps.get(message.mapId)?.(message.outcome);
  } else if (message.type === 'chunk') {
    const { input, seed } = message.item;
    void answer('chunk-ended', () =>
      findParallelStep(message.name).run(input, createContext(seed, createProgressSender())),
    );
  } else {
    const operation = operations[message.name as keyof typeof operations] as (...values: unknown[]) => unknown;
    const host: OperationHost = {
      progress: createProgressSender(),
      runChunks: runOnPool,
      recorded: (runId) => send({ type: 'recorded', runId }),
    };
    void answer('operation-ended', () => operation(message.input, host));
  }
}

// A worker is ended by a signal, and so would never save what it has compiled. An older Electron has no such cache.
setImmediate(() => module.flushCompileCache?.());
onWaiting((text) => send({ type: 'waiting', text }));
// In a utility process an unhandled rejection only warns, which would leave the job hanging.
process.on('unhandledRejection', (error) => {
  throw error;
});
if (parentPort) parentPort.on('message', (event) => receive(event.data));
else process.on('message', receive);
