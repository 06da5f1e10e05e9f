import { constants, setPriority } from 'node:os';
import { utilityProcess } from 'electron';
import type { StartWorker } from '../../jobs/messages.ts';
import { WORKER_ENTRY } from '../../jobs/node-worker.ts';

/** So that the window stays smooth while every core computes. */
function yieldToWindow(processId: number | undefined): void {
  try {
    if (processId) setPriority(processId, constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // It has ended already, or its priority is lower still.
  }
}

export const startUtilityWorker: StartWorker = ({ onMessage, onExit }) => {
  const child = utilityProcess.fork(WORKER_ENTRY, [], { serviceName: 'Volscope engine' });
  child.once('spawn', () => yieldToWindow(child.pid));
  child.on('message', onMessage);
  // V8 gave up, as when memory runs out. Unheard, this event would be thrown in the main process; 'exit' follows it.
  child.on('error', () => {});
  let hasExited = false;
  child.on('exit', (code) => {
    hasExited = true;
    onExit(`exit code ${code}`);
  });
  return {
    send: (message) => child.postMessage(message),
    // One that is still starting cannot be killed yet, and the id of one that has ended may be another's by now.
    kill: () => void (hasExited || child.kill() || child.once('spawn', () => child.kill())),
  };
};
