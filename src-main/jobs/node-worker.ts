import { fork } from 'node:child_process';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { WorkerListeners, WorkerProcess } from './messages.ts';

const thisFile = fileURLToPath(import.meta.url);

/** worker.ts beside the sources, or worker.cjs beside the build. */
export const WORKER_ENTRY = join(thisFile, '..', `worker${extname(thisFile)}`);

export function startNodeWorker({ onMessage, onExit }: WorkerListeners, entry = WORKER_ENTRY): WorkerProcess {
  // V8's parallel collector would take cores from the other workers.
  const execArgv = ['--single-threaded-gc'];
  // Standard output belongs to the result alone.
  const child = fork(entry, { serialization: 'advanced', execArgv, stdio: ['ignore', 2, 2, 'ipc'] });
  child.on('message', onMessage);
  // It could not be started, or could not be written to.
  child.on('error', (error) => onExit(error.message));
  child.on('exit', (code, signal) => onExit(signal ?? `exit code ${code}`));
  return { send: (message) => child.send(message), kill: () => child.kill('SIGKILL') };
}
