import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import type { TestContext } from 'vitest';

export const isWindows = process.platform === 'win32';

/** By its full name, as the tests also run with nothing but Node, npm and git on the path. */
export const SHELL = '/bin/sh';

export function skipOnWindows({ skip }: TestContext, lack: string): void {
  skip(isWindows, `Windows has no ${lack}.`);
}

/** Kills a process that was started as `detached` and all its children at once, as a power cut would. */
export function killWithChildren(processId: number): void {
  if (isWindows) spawnSync('taskkill', ['/pid', String(processId), '/t', '/f']);
  else process.kill(-processId, 'SIGKILL');
}

/** The words that start Node bound by file modes. Root may write anywhere, unless it gives up the capability to. */
export function nodeAsUser({ skip }: TestContext): string[] {
  if (process.getuid?.() !== 0) return [process.execPath];
  skip(!existsSync('/usr/bin/setpriv'), 'Without setpriv, root ignores file modes.');
  return ['/usr/bin/setpriv', '--bounding-set=-dac_override', process.execPath];
}
