import { countRows, formatCell, holdsNumbers } from '../../../src-engine/presentation/cells.ts';
import type { Block, Report, Table } from '../../../src-engine/core/report.ts';

const MOST_ROWS = 300;

/** Rows of cells in columns two spaces apart. */
export function alignRows(rows: string[][], flushRight: boolean[] = []): string {
  const widths = (rows[0] ?? []).map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number): string =>
    flushRight[column] ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

function tableText(table: Table): string {
  const { columns, title } = table;
  const hidden = countRows(table) - MOST_ROWS;
  const rows = Array.from({ length: Math.min(countRows(table), MOST_ROWS) }, (_, row) =>
    columns.map((column) => formatCell(table, column, row)),
  );
  const text = alignRows([columns.map(({ label }) => label), ...rows], columns.map(holdsNumbers));
  return `${title}\n${text}${hidden > 0 ? `\n... and ${hidden} more rows: use --json or --out.` : ''}`;
}

function blockText(block: Block): string[] {
  if (block.kind === 'table') return [tableText(block)];
  if (block.kind === 'note') return [block.text];
  if (block.kind === 'figure') return [];
  return [alignRows(block.items.map(({ label, value, detail }) => [label, detail ? `${value} (${detail})` : value]))];
}

/** The headline and the first section, or all of them. Figures are left to the window and the HTML report. */
export function reportText({ headline, sections }: Report, whole = false): string {
  const blocks = (whole ? sections : sections.slice(0, 1)).flatMap((section) => section.blocks);
  return [headline, ...blocks.flatMap(blockText)].join('\n\n');
}
