import { formatNumber } from '../core/wording/numbers.ts';
import type { Facts, Table } from '../core/report.ts';
import { mean } from '../numeric/statistics.ts';
import type { PathColumn } from './simulator.ts';

// What simulators of every family use to describe their paths.

const DAYS_PER_YEAR = 252;

export function columnOf(path: PathColumn[], key: string): Float64Array {
  const column = path.find((candidate) => candidate.key === key);
  if (!column) throw new Error(`The path has no column ${key}.`);
  return column.values;
}

export function varianceFact(dailyVariance: number): Facts['items'][number] {
  return {
    label: 'Volatility',
    value: `${formatNumber(Math.sqrt(DAYS_PER_YEAR * dailyVariance), 3)}% a year`,
    detail: `daily variance ${formatNumber(dailyVariance)} %²`,
  };
}

/** Rows of [quantity, theory, simulated]. */
export function momentsTable(rows: [string, number, number][]): Table {
  return {
    kind: 'table',
    id: 'simulated-moments',
    title: 'Simulated against theory',
    caption: 'Over all paths. Where jumps are rare and large, the two agree only in long simulations.',
    columns: [
      { key: 'quantity', label: 'Quantity', values: rows.map((row) => row[0]) },
      { key: 'theory', label: 'Theory', values: Float64Array.from(rows, (row) => row[1]) },
      { key: 'simulated', label: 'Simulated', values: Float64Array.from(rows, (row) => row[2]) },
    ],
  };
}

/** Of one column of every path. */
export function pooledMean(paths: Float64Array[]): number {
  return mean(Float64Array.from(paths, mean));
}

export function pooledCovariance(first: Float64Array[], second = first): number {
  const firstCentre = pooledMean(first);
  const secondCentre = second === first ? firstCentre : pooledMean(second);
  const products = Float64Array.from(first, (left, path) => {
    const right = second[path];
    let total = 0;
    for (let i = 0; i < left.length; i++) total += (left[i] - firstCentre) * (right[i] - secondCentre);
    return total / left.length;
  });
  return mean(products);
}

/** The steps' changes in one column of every path, which holds a running sum from 0. */
export function incrementsOf(paths: PathColumn[][], coordinate: number): Float64Array[] {
  return paths.map((path) => path[coordinate].values.map((level, i, levels) => level - (i === 0 ? 0 : levels[i - 1])));
}

/** The rows of `momentsTable` for a Lévy process. */
export function momentRows(
  name: string,
  theory: { mean: number; variance: number },
  increments: Float64Array[],
  stepsPerDay: number,
): [string, number, number][] {
  return [
    [`Mean of ${name} over a day`, theory.mean, stepsPerDay * pooledMean(increments)],
    [`Variance of ${name} over a day`, theory.variance, stepsPerDay * pooledCovariance(increments)],
  ];
}
