import type { Table } from '../core/report.ts';
import { formatCount, formatFixed, formatNumber } from '../core/wording/numbers.ts';
import { mean } from '../numeric/statistics.ts';
import type { JudgedCell } from './comparison.ts';

/**
 * How far our values lie from print, in the cells' own unit. A count of agreeing cells falls as our error does, but
 * `systematic` settles at the true size of the differences.
 */
export interface Differences {
  cells: number;
  /** Of ours less print. */
  mean: number;
  rootMeanSquare: number;
  /** The root mean square that rounding and the Monte Carlo errors of both sides would give alone. */
  chance: number;
  /** What is left: the root of the difference of their squares, or 0. */
  systematic: number;
  /** The difference of the greatest size, with its sign. */
  largest: number;
}

/** Null if none of the cells has a printed value. */
export function differencesOf(cells: JudgedCell[]): Differences | null {
  const compared = cells.filter((cell) => Number.isFinite(cell.value - cell.printed));
  if (compared.length === 0) return null;
  const gaps = Float64Array.from(compared, ({ value, printed }) => value - printed);
  const square = mean(gaps.map((gap) => gap * gap));
  const chanceSquare = mean(Float64Array.from(compared, ({ differenceError }) => differenceError ** 2));
  return {
    cells: compared.length,
    mean: mean(gaps),
    rootMeanSquare: Math.sqrt(square),
    chance: Math.sqrt(chanceSquare),
    systematic: Math.sqrt(Math.max(0, square - chanceSquare)),
    largest: gaps.reduce((largest, gap) => (Math.abs(gap) > Math.abs(largest) ? gap : largest)),
  };
}

export function differencesInWords({ cells, rootMeanSquare, chance, systematic }: Differences): string {
  const [all, explained, left] = [rootMeanSquare, chance, systematic].map((size) => formatNumber(size, 2));
  const rest = systematic > 0 ? `which leaves ${left}` : 'which covers it';
  return `Over ${formatCount(cells, 'cell')}, the root mean square difference from print is ${all}. Rounding and Monte Carlo error, the paper's included, would give ${explained}, ${rest}.`;
}

/** For cells of different kinds, each of which is measured against its own error. */
export function largestGapInWords(cells: JudgedCell[], reference: 'print' | 'theory'): string {
  const scores = cells
    .map(({ value, printed, theory = NaN, standardError, differenceError }) =>
      Math.abs(reference === 'print' ? (value - printed) / differenceError : (value - theory) / standardError),
    )
    .filter(Number.isFinite);
  if (scores.length === 0) return '';
  return `The largest of ${formatCount(scores.length, 'difference')} from ${reference} is ${formatFixed(Math.max(...scores), 1)} standard errors.`;
}

export function differencesTable(panels: (Differences & { panel: string })[]): Table {
  const column = (key: keyof Differences, label: string) => ({
    key,
    label,
    decimals: 3,
    values: Float64Array.from(panels, (panel) => panel[key]),
  });
  return {
    kind: 'table',
    id: 'differences',
    title: 'Differences from print',
    caption:
      'Volscope less print. The last column takes what chance would give out of the root mean square, so more replications do not raise it.',
    columns: [
      { key: 'panel', label: 'Panel', values: panels.map(({ panel }) => panel) },
      column('mean', 'Mean'),
      column('largest', 'Largest'),
      column('rootMeanSquare', 'Root mean square'),
      column('chance', 'From chance'),
      column('systematic', 'Systematic'),
    ],
  };
}
