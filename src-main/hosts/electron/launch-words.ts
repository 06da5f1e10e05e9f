import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isProjectPath } from '../../project/names.ts';

/** The project among a launch's arguments. A Linux file manager may give it as a file: URL. */
export function projectAmong(words: string[], folder: string): string | undefined {
  const word = words.slice(1).find((candidate) => !candidate.startsWith('-') && isProjectPath(candidate));
  if (word === undefined) return undefined;
  try {
    return word.startsWith('file://') ? fileURLToPath(word) : resolve(folder, word);
  } catch {
    // Not a local file: opening it says that it was not found.
    return resolve(folder, word);
  }
}
