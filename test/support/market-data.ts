import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

const folder = process.env.VOLSCOPE_DATA ?? resolve(import.meta.dirname, '../../../shared/data');

/** Real market files are not part of the project, so tests that read them are skipped where they are absent. */
export const hasMarketData = existsSync(join(folder, 'manifest.json'));
if (!hasMarketData) console.warn(`No market files in ${folder}: tests on real data are skipped.`);

export function marketFile(...parts: string[]): string {
  return join(folder, ...parts);
}
