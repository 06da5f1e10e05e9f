/** Tells a run that is going on from one whose program died, with no write and no lock to leave behind. */
import { hostname, uptime } from 'node:os';
import { checksum } from './checksum.ts';
import { isAlive } from './is-alive.ts';

const CLOCK_SLACK_MILLISECONDS = 60_000;

/** A hash, so that a shared project does not carry the machine's name. */
function machineTag(): string {
  return checksum(hostname()).toString('hex', 0, 4);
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
