import { readFileSync } from 'node:fs';

/** Independent high-precision values for the four papers. Each entry's `how` says how it was made. */
export const reference = JSON.parse(readFileSync(new URL('../fixtures/reference.json', import.meta.url), 'utf8'));
