import { basename, dirname, join } from 'node:path';
import { quoteForShell } from '../../api/command-text.ts';
import type { UnstoredRun } from '../../jobs/unstored.ts';
import { writeSpareFile } from '../../project/atomic-file.ts';
import { projectName } from '../../project/names.ts';
import { printNotice } from './output.ts';

/** Keeps a run that its project would not take in a file of its own, and says how to store it from there. */
export function keepUnstored(project: string, { title, bytes }: UnstoredRun, prefix = ''): void {
  const path = writeSpareFile(join(dirname(project), `${projectName(project)}.unstored`), () => [bytes]);
  const start = `${prefix}"${title}" is finished, but not yet in ${basename(project)}.`;
  if (path === null) return printNotice(`${start} There is no room to keep it; the same command gives it again.`);
  const words = [project, path].map((word) => quoteForShell(word));
  printNotice(`${start} To store it, run:\n  volscope store ${words.join(' ')}`);
}
