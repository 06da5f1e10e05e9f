import { formatInstant } from '../core/wording/instants.ts';
import { formatCount } from '../core/wording/numbers.ts';
import { whenOf } from '../market/quality/finding.ts';
import { looksLikeCode } from '../market/quality/missing-codes.ts';
import { DELIMITER_BYTES } from './layout/sample.ts';
import { mainColumn } from './layout/layout.ts';
import { type Notes, quote } from './notes.ts';
import type { ReadingOptions } from '../market/reading-options.ts';
import { mainValues } from './overlap.ts';
import type { Table } from './read-table.ts';
import { countReversals } from './rows.ts';
import { SKIP_REASONS, type SkippedRows } from './skipped.ts';

/** The valid rows as the files have them, before any merging or conversion. */
export interface Written {
  rows: number;
  /** Times are as written, or UTC where the file has offsets or epochs. */
  first: { time: number; value: number };
  last: { time: number; value: number };
  skipped: SkippedRows[];
  skippedCount: number;
}

function explainSigns({ unsigned: { values, rows }, time, layout }: Table): string {
  const besides = [...new Set(rows)]
    .map((row) => time[Math.max(0, Math.min(row, time.length) - 1)])
    .sort((a, b) => a - b);
  const dates = [...new Set(besides.map((date) => formatInstant(date, 'date')))];
  const where = layout.date ? ` The rows beside are those ${whenOf(dates).replace(/^on/, 'of')}.` : '';
  const codes = [...new Set(values)].filter(looksLikeCode).slice(0, 5);
  if (codes.length > 0) return `${where} The value ${codes.join(' or ')} is taken for a code that marks missing data.`;
  if (layout.values.main === 'realizedVariance' || !values.some((value) => value < 0)) return where;
  return `${where} If the values are real, as in a yield or a spread, set the changes to points; if they are returns, set the kind.`;
}

/** Missing values are usual on holidays, but a run of them at the newest end makes every result out of date. */
function warnOfMissingEnd({ missingAtEnds, layout }: Table, newest: number, isAtBottom: boolean, notes: Notes): void {
  const count = isAtBottom ? missingAtEnds.bottom : missingAtEnds.top;
  if (count < 3 || !layout.date) return;
  notes.warnings.add(
    `The newest ${formatCount(count, 'row')} have no value in ${quote(mainColumn(layout.values).name)}, so the data end on ${formatInstant(newest, 'date')}.`,
  );
}

/** Of rows with one time, the earliest is the first in the file and the latest is the last. */
export function describeWritten(tables: Table[], notes: Notes): Written {
  const first = { time: Infinity, value: NaN };
  const last = { time: -Infinity, value: NaN };
  for (const table of tables) {
    const { time } = table;
    let earliest = 0;
    let latest = 0;
    for (let row = 1; row < time.length; row++) {
      if (time[row] < time[earliest]) earliest = row;
      if (time[row] >= time[latest]) latest = row;
    }
    const reversals = countReversals(time);
    const sorted = `The times are out of order in ${formatCount(reversals, 'place')}, and the rows were sorted.`;
    if (reversals > 2) notes.warnings.add(`${sorted} Check that they are whole, with AM and PM for a 12-hour clock.`);
    else if (reversals > 0) notes.assumptions.add(sorted);
    if (tables.length === 1) warnOfMissingEnd(table, time[latest], latest >= earliest, notes);
    const values = mainValues(table);
    if (time[earliest] < first.time) Object.assign(first, { time: time[earliest], value: values[earliest] });
    if (time[latest] >= last.time) Object.assign(last, { time: time[latest], value: values[latest] });
  }
  const skipped = tables.flatMap((table) =>
    table.skipped.list().map(({ reason, count, lines }) => {
      const where = tables.length > 1 ? ` in ${quote(table.name)}` : '';
      // Files mark holidays with a missing value, which needs no warning unless it is much of the file.
      const isUsual = reason === SKIP_REASONS.missing && count <= 0.1 * table.time.length;
      const from = count === 1 ? `line ${lines[0]}` : `first on line ${lines[0]}`;
      const cure = reason === SKIP_REASONS.notPositive ? explainSigns(table) : '';
      (isUsual ? notes.assumptions : notes.warnings).add(
        `Skipped ${formatCount(count, 'row')}${where} (${from}): ${reason.toLowerCase()}.${cure}`,
      );
      return { reason: reason + where, count, lines };
    }),
  );
  return {
    rows: tables.reduce((count, { time }) => count + time.length, 0),
    first,
    last,
    skipped,
    skippedCount: skipped.reduce((total, { count }) => total + count, 0),
  };
}

/** Says what a table's layout took for granted, and gives the options that would state it. */
export function describeLayout(table: Table, options: ReadingOptions, notes: Notes): ReadingOptions {
  const { encoding, dialect, columns, date, clock, values, marks } = table.layout;
  const { open, high, low, bid, ask } = values.columns;
  const main = mainColumn(values);
  if (!options.encoding && !encoding.startsWith('utf'))
    notes.assumptions.add(`The text is not Unicode, and is read as ${encoding}.`);
  if (bid && ask) notes.assumptions.add(`The price is the middle of ${quote(bid.name)} and ${quote(ask.name)}.`);
  else if (open && high && low && main.role === null) {
    const [o, h, l, c] = [open, high, low, main].map(({ index }) => index + 1);
    notes.assumptions.add(
      `Columns ${o}, ${h}, ${l} and ${c} are the open, high, low and close, judging by their values.`,
    );
  } else if (!options.column) {
    const what = { realizedVariance: 'realized variance', returns: 'log return' }[values.main as string] ?? 'price';
    const judged =
      main.role === null && values.main !== 'close' && !options.kind ? ', whose values do not move as prices do' : '';
    notes.assumptions.add(`The ${what} is read from ${quote(main.name)}${judged}.`);
  }
  if (values.signs === 'marks') {
    notes.assumptions.add(`A minus sign in ${quote(main.name)} only marks the middle of bid and ask, and is dropped.`);
  }
  const { doubtful, mark } = marks[main.index];
  if (doubtful && mark === table.decimalMark) {
    const role = doubtful.includes(',') === (mark === 'comma') ? 'the decimal mark' : 'a thousands mark';
    notes.assumptions.add(
      `The mark in numbers such as ${quote(doubtful)} is taken for ${role}; nothing in the file settles it.`,
    );
  }
  if (!date)
    (values.main === 'returns' ? notes.assumptions : notes.warnings).add(
      'The file has no dates, so its rows are taken as successive trading days, oldest first.',
    );
  const delimiters = Object.keys(DELIMITER_BYTES) as (keyof typeof DELIMITER_BYTES)[];
  return {
    column: main.name,
    symbol: table.symbol,
    encoding,
    decimalMark: table.decimalMark,
    timeColumn: date ? [date, clock].flatMap((span) => (span ? columns[span.column].name : [])).join('+') : 'none',
    delimiter: delimiters.find((name) => DELIMITER_BYTES[name] === dialect.delimiter),
  };
}
