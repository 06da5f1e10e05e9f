import type { Report, Table } from '../core/report.ts';
import { AS_INTEGER, columnsOver } from '../core/table-columns.ts';
import { formatCount, formatFixed } from '../core/wording/numbers.ts';

/** A data set that an import of many symbols made or extended. */
export interface ImportedSymbol {
  name: string;
  holds: string;
  kind: string;
  appended: boolean;
  /** How many rows it has afterwards, and how many of them are new. */
  rows: number;
  added: number;
  first: string | null;
  last: string | null;
  lastValue: number;
  /** The note that its stored prices were rescaled to follow the vendor's, if they were. */
  rescaled?: string;
  warnings: string[];
  assumptions: string[];
}

export interface FailedSymbol {
  symbol: string;
  message: string;
}

/** Nothing, or the table of the symbols that were left out and why. */
export function failureTables(failures: FailedSymbol[]): Table[] {
  const { text } = columnsOver(failures);
  const columns = [text('symbol', 'Symbol', (row) => row.symbol), text('message', 'Reason', (row) => row.message)];
  return failures.length > 0 ? [{ kind: 'table', id: 'failures', title: 'Left out', columns }] : [];
}

/** One warning for each of the first few failures, so that a script's log shows them. */
export function failureWarnings(failures: FailedSymbol[]): string[] {
  const shown = failures.slice(0, 5).map(({ symbol, message }) => `${symbol} is left out. ${message}`);
  const more = failures.length - shown.length;
  return more > 0 ? [...shown, `${formatCount(more, 'more symbol is', 'more symbols are')} left out.`] : shown;
}

export function importEachReport(datasets: ImportedSymbol[], failures: FailedSymbol[]): Report {
  const rows = [...datasets].sort((one, other) => Math.sign(other.warnings.length) - Math.sign(one.warnings.length));
  const { text, number } = columnsOver(rows);
  const table: Table = {
    kind: 'table',
    id: 'datasets',
    title: 'Data sets',
    columns: [
      text('name', 'Name', (row) => row.name),
      text('kind', 'Kind', (row) => row.kind),
      number('rows', 'Rows', (row) => row.rows, AS_INTEGER),
      number('added', 'New rows', (row) => row.added, AS_INTEGER),
      text('first', 'First', (row) => row.first ?? ''),
      text('last', 'Last', (row) => row.last ?? ''),
      number('doubts', 'Doubts', (row) => row.warnings.length, AS_INTEGER),
    ],
  };
  const appended = datasets.filter((row) => row.appended);
  const made = datasets.length - appended.length;
  const added = appended.reduce((total, row) => total + row.added, 0);
  const sentences = [
    made > 0 && `Imported ${formatCount(made, 'data set')}.`,
    appended.length > 0 && `Added ${formatCount(added, 'row')} to ${formatCount(appended.length, 'data set')}.`,
    failures.length > 0 && `${formatFixed(failures.length)} could not be read.`,
  ];
  const rescaled = datasets.flatMap((row) => (row.rescaled ? `${row.name}: ${row.rescaled}` : []));
  return {
    headline: sentences.filter(Boolean).join(' '),
    warnings: [...failureWarnings(failures), ...rescaled],
    sections: [{ title: 'Data sets', blocks: [...failureTables(failures), table] }],
  };
}
