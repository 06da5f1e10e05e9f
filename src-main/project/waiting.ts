/** Another program may hold a project's lock, as a script does for as long as its cursor is open. */
import { basename } from 'node:path';
import { isBusy } from './file-errors.ts';

/** How long SQLite waits by itself. It is short, since a waiting writer also keeps readers out. */
export const ATTEMPT_MILLISECONDS = 500;
/** Long enough to wait out another Volscope's largest write. Only workers open projects, so waiting freezes nothing. */
export const PATIENCE_MILLISECONDS = 30_000;
const PAUSE_MILLISECONDS = 250;

let tell: (text: string) => void = () => {};

/** `listener` hears, in a sentence, whenever this process starts to wait for a project. */
export function onWaiting(listener: (text: string) => void): void {
  tell = listener;
}

/** Repeats `attempt`, which must leave nothing behind when it fails, for as long as the project is locked. */
export function whenFree<Value>(path: string, attempt: () => Value, patienceMilliseconds: number): Value {
  const deadline = performance.now() + patienceMilliseconds;
  for (let isFirst = true; ; isFirst = false) {
    try {
      return attempt();
    } catch (error) {
      if (!isBusy(error)) throw error;
      if (isFirst)
        tell(`Waiting for another program to let go of "${basename(path)}". Close any query that is open on it.`);
      if (performance.now() >= deadline) throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MILLISECONDS);
  }
}
