import type { Study } from '../study.ts';

/** What the paper's Monte Carlo studies have in common. */
export const monteCarloStudy = {
  paper: 'Bennedsen, Lunde and Pakkanen 2014',
  defaultReplications: 500,
  printedReplications: 20_000,
  needsDataset: false,
} satisfies Partial<Study>;
