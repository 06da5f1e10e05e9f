import { InputError } from '../core/errors.ts';
import { formatCount } from '../core/wording/numbers.ts';
import { takeAdjustments } from './adjusted-close.ts';
import { type Notes, quote } from './notes.ts';
import { dropOverlap } from './overlap.ts';
import type { Table } from './read-table.ts';
import { concatenate, type Positions, reverseIfNewestFirst, type Rows, sortRows } from './rows.ts';
import { numberDays } from './structure/instants.ts';
import { describeSpacing, type Spacing, spacingOf } from './structure/spacing.ts';

interface Joined {
  rows: Rows;
  positionOf: Positions;
  /** Rows whose time another row has, within a file or between files. */
  duplicates: number;
}

function refuseMixedSpacing(tables: Table[]): void {
  const describe = ({ frequency, step, regular }: Spacing) =>
    `${describeSpacing({ frequency, barLength: regular ? step : 0 })} rows`;
  const telling = tables.filter(({ time }) => time.length >= 50);
  const spacings = telling.map((table) => describe(spacingOf(table)));
  const other = spacings.findIndex((spacing) => spacing !== spacings[0]);
  if (other < 0) return;
  throw new InputError(
    `${quote(telling[0].name)} has ${spacings[0]}, but ${quote(telling[other].name)} has ${spacings[other]}.`,
    'Import each as a data set of its own.',
  );
}

function countTies(time: Float64Array): number {
  let ties = 0;
  for (let row = 1; row < time.length; row++) if (time[row] === time[row - 1]) ties++;
  return ties;
}

/** One ascending table, in which a later file's rows replace an earlier one's at the same times. */
export function joinTables(tables: Table[], notes: Notes): Joined {
  if (!tables[0].layout.date) {
    const rows = concatenate(tables);
    numberDays(rows.time);
    takeAdjustments(rows);
    return { rows, positionOf: (row) => row, duplicates: 0 };
  }
  tables.forEach(reverseIfNewestFirst);
  const [positionOf] = tables.map(sortRows);
  tables.forEach(takeAdjustments);
  if (tables.length === 1) return { rows: tables[0], positionOf, duplicates: countTies(tables[0].time) };
  refuseMixedSpacing(tables);
  const parts = tables.map((rows) => ({ name: rows.name, rows }));
  let overlap = 0;
  parts.forEach((newer, index) => {
    for (const older of parts.slice(0, index)) overlap += dropOverlap(older, newer);
  });
  if (overlap > 0) {
    notes.assumptions.add(`The files overlap on ${formatCount(overlap, 'row')}, where the later file is kept.`);
  }
  const rows = concatenate(tables);
  return { rows, positionOf: sortRows(rows), duplicates: overlap + countTies(rows.time) };
}
