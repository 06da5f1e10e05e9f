import { utilityProcess } from 'electron';
import type { StartWorker } from '../../jobs/messages.ts';
import { WORKER_ENTRY } from '../../jobs/node-worker.ts';

export const startUtilityWorker: StartWorker = ({ onMessage, onExit }) => {
  const child = utilityProcess.fork(WORKER_ENTRY, [], { serviceName: 'Volscope engine' });
  child.on('message', onMessage);
  child.on('exit', (code) => onExit(`exit code ${code}`));
  return {
    send: (message) => child.postMessage(message),
    // A process that is still starting cannot be killed yet.
    kill: () => void (child.kill() || child.once('spawn', () => child.kill())),
  };
};
