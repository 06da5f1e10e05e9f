import { meanEstimate } from '../monte-carlo.ts';
import type { Cell, Study } from '../study.ts';

/** The paper prints no simulated numbers, so its studies are set against theory. */
export const todorovTauchen = {
  paper: 'Todorov and Tauchen 2006',
  printedReplications: 0,
  needsDataset: false,
} satisfies Partial<Study>;

export const brockwellLindner = { ...todorovTauchen, paper: 'Brockwell and Lindner' } satisfies Partial<Study>;

/** The mean of a statistic over the replications, beside its expectation. */
export function theoryCell(row: string, column: string, sample: Float64Array, theory: number): Cell {
  return { row, column, ...meanEstimate(sample), printed: NaN, theory };
}

/** The mean product of two series about their known means, which is unbiased however short they are. */
export function productAbout(first: Float64Array, firstMean: number, second = first, secondMean = firstMean): number {
  let total = 0;
  for (let i = 0; i < second.length; i++) total += (first[i] - firstMean) * (second[i] - secondMean);
  return total / second.length;
}
