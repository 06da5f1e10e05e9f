import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { formatCount } from '../../core/wording/numbers.ts';
import { MOST_POSITIONS } from '../../market/positions.ts';
import { positionsKind } from './positions-kind.ts';
import type { Dataset } from '../roles.ts';
import type { Task } from '../task.ts';

const typedInput = z.strictObject({
  name: z.string().trim().min(1).max(200),
  /** The cells of the grid, headings first. */
  rows: z.array(z.array(z.string().max(500)).max(100)).max(MOST_POSITIONS + 1),
});

/** Stores a book that was typed or pasted. It is read by the same rules as a file. */
export const typedPositionsTask: Task<z.infer<typeof typedInput>, { name: string; rows: number }> = {
  name: 'typed-positions',
  label: 'Positions',
  view: 'history',
  makesDataset: true,
  input: typedInput,
  run({ name, rows }, { datasets }) {
    const older = datasets.series?.[0] as Dataset | undefined;
    const stored = older && 'list' in older && older.list.kind === 'positions' ? older.list : undefined;
    if (older && !stored) throw new InputError(`"${older.name}" is no list of positions.`, 'Start a new book.');
    const notes = { assumptions: new Set<string>(), warnings: new Set<string>() };
    const read = positionsKind.read([{ name, rows: rows.map((cells, line) => ({ line, cells })) }], {}, notes);
    const list = { ...read, currency: read.currency ?? stored?.currency ?? null };
    const count = list.positions.length;
    return {
      title: `Positions of ${name}`,
      summary: { name, rows: count },
      report: {
        headline: `Stored ${formatCount(count, 'position')}.`,
        warnings: [...notes.warnings],
        sections: [positionsKind.section(list)],
      },
      dataset: { name, list },
    };
  },
};
