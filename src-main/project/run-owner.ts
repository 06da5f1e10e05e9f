/** Tells a run that is going on from one whose program died, with no write and no lock to leave behind. */
import { createHash } from 'node:crypto';
import { hostname, uptime } from 'node:os';
import { errorCode } from './file-errors.ts';

const CLOCK_SLACK_MILLISECONDS = 60_000;

/** A hash, so that a shared project does not carry the machine's name. */
function machineTag(): string {
  return createHash('sha256').update(hostname()).digest('hex').slice(0, 8);
}

function isAlive(processId: number): boolean {
  try {
    return Number.isInteger(processId) && processId > 0 && process.kill(processId, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** This worker and the program that it works for. */
export function currentOwner(): string {
  return [machineTag(), process.ppid, process.pid].join(' ');
}

export function isStillRunning(owner: string, startedAt: number): boolean {
  const [machine, ...processIds] = owner.split(' ');
  // Process ids from before the last boot mean nothing.
  const sinceBoot = startedAt > Date.now() - uptime() * 1000 - CLOCK_SLACK_MILLISECONDS;
  return machine === machineTag() && sinceBoot && processIds.every((id) => isAlive(Number(id)));
}
