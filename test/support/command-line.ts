import { spawn } from 'node:child_process';
import type { SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { text } from 'node:stream/consumers';

export const LAUNCHER = resolve(import.meta.dirname, '../../bin/volscope.js');

export function startProcess(program: string, words: string[], options: SpawnOptions = {}) {
  const child = spawn(program, words, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  const ended = Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')]).then(
    ([stdout, stderr, [status]]) => ({ stdout, stderr, status }),
  );
  return { child, ended };
}

/** Runs the built command, as a script would. */
export function volscope(words: string[], options: SpawnOptions = {}) {
  return startProcess(process.execPath, [LAUNCHER, ...words], options).ended;
}

export async function volscopeJson(words: string[], options: SpawnOptions = {}) {
  const { stdout, stderr, status } = await volscope([...words, '--json'], options);
  if (status !== 0) throw new Error(`volscope ${words.join(' ')} ended with ${status}: ${stderr}`);
  return JSON.parse(stdout);
}
