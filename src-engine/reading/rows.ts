import { searchTime } from '../market/search-time.ts';
import type { ValueName } from './layout/value-columns.ts';

export { searchTime };

/** Rows in columns of one length. The steps of a reading change them in place, since they may fill most of memory. */
export interface Rows {
  time: Float64Array;
  values: Partial<Record<ValueName, Float64Array>>;
}

export function valueNames({ values }: Rows): ValueName[] {
  return (Object.keys(values) as ValueName[]).filter((name) => values[name]);
}

function replaceColumns(rows: Rows, change: (column: Float64Array) => Float64Array): void {
  rows.time = change(rows.time);
  for (const name of valueNames(rows)) rows.values[name] = change(rows.values[name] as Float64Array);
}

export function shiftTimes(time: Float64Array, shift: number): void {
  for (let row = 0; row < time.length; row++) time[row] += shift;
}

/** Drops the rows whose time is NaN. */
export function dropUntimed(rows: Rows): void {
  const { time } = rows;
  const gaps: number[] = [];
  for (let row = 0; row < time.length; row++) if (Number.isNaN(time[row])) gaps.push(row);
  if (gaps.length === 0) return;
  replaceColumns(rows, (column) => {
    gaps.forEach((gap, index) => column.copyWithin(gap - index, gap + 1, gaps[index + 1] ?? column.length));
    return column.subarray(0, column.length - gaps.length);
  });
}

/** A column that a part lacks is NaN there. */
export function concatenate(parts: Rows[]): Rows {
  if (parts.length === 1) return parts[0];
  const total = parts.reduce((count, { time }) => count + time.length, 0);
  const join = (pick: (part: Rows) => Float64Array | undefined) => {
    const joined = new Float64Array(total).fill(NaN);
    parts.reduce((start, part) => (joined.set(pick(part) ?? [], start), start + part.time.length), 0);
    return joined;
  };
  const names = [...new Set(parts.flatMap(valueNames))];
  const values = Object.fromEntries(names.map((name) => [name, join((part) => part.values[name])]));
  return { time: join((part) => part.time), values };
}

/** How often a sequence turns against its main direction. */
export function countReversals(values: Float64Array): number {
  let ups = 0;
  let downs = 0;
  for (let i = 1; i < values.length; i++) {
    if (values[i] > values[i - 1]) ups++;
    else if (values[i] < values[i - 1]) downs++;
  }
  return Math.min(ups, downs);
}

/** Puts newest-first rows oldest first, so that rows of one instant come in the order they happened. */
export function reverseIfNewestFirst(rows: Rows): void {
  const { time } = rows;
  const stride = Math.ceil(time.length / 1000);
  let lead = 0;
  for (let row = stride; row < time.length; row += stride) lead += Math.sign(time[row] - time[row - stride]);
  if (lead < 0) replaceColumns(rows, (column) => column.reverse());
}

function mergeRuns(time: Float64Array, from: Uint32Array, to: Uint32Array, [start, middle, end]: number[]): void {
  let left = start;
  let right = middle;
  for (let at = start; at < end; at++) {
    to[at] = right >= end || (left < middle && time[from[left]] <= time[from[right]]) ? from[left++] : from[right++];
  }
}

/** A stable merge of the ascending runs. */
function sortOrder(time: Float64Array): Uint32Array {
  let bounds = [0];
  for (let row = 1; row < time.length; row++) if (time[row] < time[row - 1]) bounds.push(row);
  let order = new Uint32Array(time.length).map((_, row) => row);
  let spare = new Uint32Array(time.length);
  while (bounds.length > 1) {
    for (let run = 0; run < bounds.length; run += 2) {
      mergeRuns(time, order, spare, [bounds[run], bounds[run + 1] ?? time.length, bounds[run + 2] ?? time.length]);
    }
    bounds = bounds.filter((_, run) => run % 2 === 0);
    [order, spare] = [spare, order];
  }
  return order;
}

/** The rows [start, end) outside of which all are in their places. Most files have none, or a few hours' worth. */
function disorderedRange(time: Float64Array): { start: number; end: number } {
  let highest = 0;
  let firstMisplaced = 0;
  let lowestMisplaced = 0;
  let end = 0;
  for (let row = 1; row < time.length; row++) {
    if (time[row] >= time[highest]) highest = row;
    else {
      if (end === 0) firstMisplaced = lowestMisplaced = row;
      if (time[row] < time[lowestMisplaced]) lowestMisplaced = row;
      end = row + 1;
    }
  }
  return { start: searchTime(time.subarray(0, firstMisplaced), time[lowestMisplaced]), end };
}

/** Gives where a row stood before it was sorted. */
export type Positions = (row: number) => number;

export function sortRows(rows: Rows): Positions {
  const { start, end } = disorderedRange(rows.time);
  const order = sortOrder(rows.time.subarray(start, end));
  const spare = new Float64Array(order.length);
  replaceColumns(rows, (column) => {
    for (let at = 0; at < order.length; at++) spare[at] = column[start + order[at]];
    column.set(spare, start);
    return column;
  });
  return (row) => (row >= start && row < end ? start + order[row - start] : row);
}
