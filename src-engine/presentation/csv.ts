import type { Axis, Figure, Table, TableColumn } from '../core/report.ts';
import { countRows } from './cells.ts';
import { formatInstant } from '../core/wording/instants.ts';

const ROWS_A_PIECE = 2000;

/** A spreadsheet runs a cell that starts like a formula; a leading apostrophe keeps it text. Plain numbers are safe. */
function textCell(text: string, separator: string): string {
  const isFormula = /^\s*[=+\-@]|^[\t\r]/.test(text) && !/^[+-]?[\d.]+(e[+-]?\d+)?%?$/i.test(text);
  const guarded = isFormula ? `'${text}` : text;
  // Semicolons and tabs are quoted too: some spreadsheets split on them, which would expose a formula.
  return /["\r\n;\t]/.test(guarded) || guarded.includes(separator) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

function exactCell(table: Table, column: TableColumn, row: number, separator: string): string {
  const value = column.values[row];
  if (typeof value === 'string') return textCell(value, separator);
  if (value === undefined || Number.isNaN(value)) return '';
  if (column.format === 'date') return formatInstant(value, 'date', table.zone);
  return column.format === 'dateTime' ? formatInstant(value, 'seconds', table.zone) : String(value);
}

/** The table at full precision, in pieces of whole lines. A tab as separator suits the clipboard. */
export function* csvLines(table: Table, separator = ','): Iterable<string> {
  let piece = `${table.columns.map((column) => textCell(column.key, separator)).join(separator)}\n`;
  for (let row = 0; row < countRows(table); row++) {
    piece += `${table.columns.map((column) => exactCell(table, column, row, separator)).join(separator)}\n`;
    if ((row + 1) % ROWS_A_PIECE > 0) continue;
    yield piece;
    piece = '';
  }
  if (piece) yield piece;
}

function axisColumn(axis: Axis): TableColumn {
  if (axis.scale !== 'time') return { key: axis.label, label: axis.label, values: axis.values };
  const key = axis.format === 'date' ? 'date' : 'time';
  return { key, label: key, format: axis.format, values: axis.values };
}

/** A figure's data: its x values, then a column a series and two a band. Headings carry the panel's unit. */
export function figureAsTable(figure: Figure): Table {
  const columns = figure.panels.flatMap((panel) =>
    panel.series.flatMap((series) => {
      const column = (name: string, values: Float64Array) => {
        const key = name === panel.label ? name : `${panel.label}: ${name}`;
        return { key, label: key, values };
      };
      return series.mark === 'band'
        ? [column(`${series.name} lower`, series.lower), column(`${series.name} upper`, series.upper)]
        : [column(series.name, series.values)];
    }),
  );
  const zone = figure.x.scale === 'time' ? figure.x.zone : undefined;
  return { kind: 'table', id: figure.id, title: figure.title, zone, columns: [axisColumn(figure.x), ...columns] };
}
