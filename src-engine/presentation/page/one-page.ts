import type { Block, Report, Table } from '../../core/report.ts';
import { formatCount, formatFixed } from '../../core/wording/numbers.ts';
import { countRows } from '../cells.ts';

/** The lines of a dense table that fit on a sheet of A4 beside the headings. */
const MOST_LINES = 26;
const MOST_WARNINGS = 2;
const MOST_SIDE_ROWS = 2;
/** A warning, or a row of a later table, is a sentence that may wrap. */
const LINES_A_SENTENCE = 2;
const LINES_A_HEADING = 3;

function firstRows(table: Table, count: number): Table {
  const all = countRows(table);
  if (all <= count) return table;
  const columns = table.columns.map((column) => ({ ...column, values: column.values.slice(0, count) }));
  return { ...table, columns, title: `${table.title}: the first ${count} of ${formatFixed(all)}` };
}

/** What fits on one printed sheet: the top rows of the first section's tables, and the key figures of the others. */
export function onePage({ headline, warnings, sections }: Report): Report {
  const left = warnings.length - MOST_WARNINGS;
  const shown = [
    ...warnings.slice(0, MOST_WARNINGS),
    ...(left > 0 ? [`And ${formatCount(left, 'more warning')}.`] : []),
  ];
  const [main, ...others] = (sections.at(0)?.blocks ?? []).filter((block) => block.kind === 'table');
  const sides = others.slice(0, 2).map((table) => firstRows(table, MOST_SIDE_ROWS));
  const used = sides.reduce(
    (lines, table) => lines + LINES_A_HEADING + LINES_A_SENTENCE * countRows(table),
    LINES_A_SENTENCE * shown.length,
  );
  const tables: Block[] = main ? [firstRows(main, MOST_LINES - used), ...sides] : [];
  const brief = sections.map(({ title, blocks }, index) => ({
    title,
    blocks: index === 0 ? tables : blocks.filter(({ kind }) => kind === 'facts').slice(0, 1),
  }));
  return { headline, warnings: shown, sections: brief.filter(({ blocks }) => blocks.length > 0).slice(0, 2) };
}
