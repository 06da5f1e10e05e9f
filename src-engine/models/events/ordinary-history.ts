/** A history as it would have been without its events, so that they leave no echo in a model's memory. */
import { type MarketHistory, measuresAt, type Step, stepsPerDay } from '../../market/history.ts';
import { GrowingColumn } from '../../numeric/growing-column.ts';
import type { EventKind } from './law.ts';
import { phasesOf, placeEvents, rowsOf } from './placement.ts';

const VARIANCES = ['variance', 'continuous', 'bipower', 'downside'];
const RETURNS = ['returns', 'jumpReturns'];

/** What a column is divided by when its row's variance is divided by `factor`. NaN blanks the row. */
function divisorOf(column: string, factor: number): number {
  if (VARIANCES.includes(column)) return factor;
  if (RETURNS.includes(column)) return Math.sqrt(factor);
  if (column === 'gapReturns') return Number.isNaN(factor) ? Infinity : 1;
  return column === 'quarticity' ? factor * factor : 1;
}

/** The factor of each row from `start` on: NaN on a reaction to the symbol's own event. */
function pastFactors(history: MarketHistory, step: Step, kinds: EventKind[], start: number): Float64Array {
  const rows = rowsOf(history, step);
  const perDay = stepsPerDay(history, step);
  const phases = phasesOf(step, perDay);
  const factors = new Float64Array(rows.count - start).fill(1);
  for (const { event, row } of placeEvents(history, step, rows, start)) {
    const law = kinds.find(({ kind }) => kind === event.kind);
    // Only a known time of day places a report's slots as they happen. Its day is judged when it ends, below.
    if (!law || (event.own && (step === 'day' || event.late === null))) continue;
    phases.forEach((phase, i) => {
      for (let at = Math.max(start, row + phase.start); at < Math.min(rows.count, row + phase.end); at++)
        factors[at - start] *= law.factors[i];
    });
  }
  const { reaction, schedule } = history.outside ?? { reaction: [], schedule: [] };
  for (let day = start; step === 'day' && day < rows.count; day++) {
    const before = kinds.find(({ kind }) => kind === schedule[reaction[day - 1] - 1]?.kind);
    factors[day - start] *= reaction[day] ? NaN : (before?.factors[1] ?? 1);
  }
  return factors;
}

/** Follows a growing history, at a cost proportional to its new rows. */
export function followOrdinaryHistory(kinds: EventKind[], step: Step): (history: MarketHistory) => MarketHistory {
  const columns = new Map(
    [...VARIANCES, ...RETURNS, 'gapReturns', 'quarticity'].map((name) => [name, new GrowingColumn()]),
  );
  let length = 0;
  return (history) => {
    const rows: Record<string, Float64Array> = { ...measuresAt(history, step) };
    const factors = pastFactors(history, step, kinds, length);
    for (const [name, column] of columns) {
      if (!rows[name]) continue;
      for (let i = 0; i < factors.length; i++)
        column.push(rows[name][length + i] / (factors[i] === 1 ? 1 : divisorOf(name, factors[i])));
      rows[name] = column.view();
    }
    length += factors.length;
    return { ...history, [step === 'day' ? 'days' : 'slots']: rows };
  };
}
