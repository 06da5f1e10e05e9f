import { countRows, formatCell, holdsNumbers } from '../cells.ts';
import { correlationMapSvg } from '../charts/correlation-map.ts';
import { figureAsSvg } from '../charts/library.ts';
import { LIGHT_PALETTE } from '../charts/palette.ts';
import { escapeHtml } from '../html.ts';
import { formatFixed } from '../../core/wording/numbers.ts';
import { thinFigure } from '../thinning.ts';
import type { Block, Facts, Figure, Table } from '../../core/report.ts';

const WIDTHS = { full: 860, half: 418 };
const MOST_ROWS = 120;

/** An element whose content is text. */
export function element(tag: string, text: string, className = ''): string {
  return `<${tag}${className && ` class="${className}"`}>${escapeHtml(text)}</${tag}>`;
}

function framed({ title, caption }: Table | Figure, className: string, content: string): string {
  return `<figure class="${className}">${element('h4', title)}${content}${caption ? element('figcaption', caption) : ''}</figure>`;
}

function tableHtml(table: Table): string {
  const rowCount = countRows(table);
  const cells = (tag: string, textOf: (column: Table['columns'][number]) => string) =>
    table.columns.map((column) => element(tag, textOf(column), holdsNumbers(column) ? 'number' : '')).join('');
  const rows = Array.from({ length: Math.min(rowCount, MOST_ROWS) }, (_, row) => {
    const mark = table.markedRows?.includes(row) ? ` class="marked${table.marksFaults ? ' fault' : ''}"` : '';
    return `<tr${mark}>${cells('td', (column) => formatCell(table, column, row))}</tr>`;
  });
  const rest = `The first ${MOST_ROWS} of ${formatFixed(rowCount)} rows. Volscope exports them all as CSV.`;
  const content = `<table><thead><tr>${cells('th', ({ label }) => label)}</tr></thead><tbody>${rows.join('\n')}</tbody></table>`;
  const className = `${rowCount > 20 ? 'long' : 'short'}${table.columns.length > 8 ? ' dense' : ''}`;
  return framed(table, className, content + (rowCount > MOST_ROWS ? element('p', rest, 'muted') : ''));
}

function figureHtml(figure: Figure): string {
  const width = figure.width ?? 'full';
  const svg = figureAsSvg(figure.thinned ? figure : thinFigure(figure), {
    palette: LIGHT_PALETTE,
    width: WIDTHS[width],
  });
  return framed(figure, width, `<div role="img" aria-label="${escapeHtml(figure.title)}">${svg}</div>`);
}

function factsHtml(items: Facts['items']): string {
  const facts = items.map(
    ({ label, value, detail }) =>
      `<div>${element('dt', label)}${element('dd', value)}${detail ? element('dd', detail, 'muted') : ''}</div>`,
  );
  return `<dl>${facts.join('')}</dl>`;
}

export function blockHtml(block: Block): string {
  switch (block.kind) {
    case 'table':
      return block.shownAs ? framed(block, 'full', correlationMapSvg(block, LIGHT_PALETTE)) : tableHtml(block);
    case 'figure':
      return figureHtml(block);
    case 'facts':
      return factsHtml(block.items);
    case 'note':
      return element('p', block.text);
  }
}
