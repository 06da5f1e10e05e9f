/** Cuts a table of many symbols into one small table for each in a single pass, so that the usual reader can read them. */
import { isMissing } from '../cells/numbers.ts';
import { Pattern } from '../cells/pattern.ts';
import { CellSplitter, cleanCell, textBetween } from '../cells/split.ts';
import type { Stream } from '../files/chunks.ts';
import type { Column } from '../layout/header.ts';
import type { Layout } from '../layout/layout.ts';
import { LIMITS, lineTooLong, mostlyBlank, tooMany } from '../limits.ts';
import { PanelExtract, forEachLine } from './extract.ts';

/** A line's cells, as the start and end of each in `bytes`. */
interface Line {
  number: number;
  bytes: Uint8Array;
  starts: number[];
  ends: number[];
  count: number;
}

const LINES_PER_ROW = 10;
const encoder = new TextEncoder();

/** Blank lines are passed over. `take` is handed the same object each time. */
function forEachRow(stream: Stream, { encoding, dialect }: Layout, take: (line: Line) => void): void {
  const splitter = new CellSplitter(dialect);
  const line: Line = { number: 1, bytes: new Uint8Array(0), starts: [], ends: [], count: 0 };
  let rowCount = 0;
  forEachLine(stream, encoding, (bytes, start) => {
    let end = start;
    line.bytes = bytes;
    line.count = 0;
    for (let at = splitter.firstCell(bytes, start); at >= 0; at = splitter.nextCell(bytes, end)) {
      line.starts[line.count] = at;
      line.ends[line.count++] = end = splitter.cellEnd(bytes, at);
    }
    if (end - start > LIMITS.lineBytes) throw lineTooLong(stream.name, line.number);
    if (end - start >= line.count) {
      if (++rowCount > LIMITS.rows) throw tooMany(stream.name, 'rows');
      take(line);
    }
    line.number += 1 + splitter.innerLines;
    splitter.innerLines = 0;
    if (line.number > LIMITS.idleLines + LINES_PER_ROW * rowCount) throw mostlyBlank(stream.name, line.number);
    return splitter.nextLine(bytes, end);
  });
}

function hasDigit({ bytes, starts, ends, count }: Line, cell: number): boolean {
  for (let at = starts[cell]; cell < count && at < ends[cell]; at++)
    if (bytes[at] >= 48 && bytes[at] <= 57) return true;
  return false;
}

/** A table with a column of symbols. An empty cell there, a footer and a repeated header go with the symbol above. */
export function splitStacked(stream: Stream, layout: Layout, symbolColumn: number): Map<string, PanelExtract> {
  const extracts = new Map<string, PanelExtract>();
  const head: { bytes: Uint8Array; number: number }[] = [];
  const written = new Pattern();
  const dateColumn = layout.date?.column;
  let current: PanelExtract | undefined;

  const extractOf = (symbol: string): PanelExtract => {
    let extract = extracts.get(symbol);
    if (extract) return extract;
    if (extracts.size === LIMITS.symbols) throw tooMany(stream.name, 'symbols');
    extracts.set(symbol, (extract = new PanelExtract()));
    for (const { bytes, number } of head) {
      extract.add(bytes, 0, bytes.length);
      extract.endLine(number);
    }
    return extract;
  };
  forEachRow(stream, layout, (line) => {
    const { number, bytes, starts, ends, count } = line;
    if (number < layout.firstLine) return void head.push({ bytes: bytes.slice(starts[0], ends[count - 1]), number });
    const [start, end] = [starts[symbolColumn], ends[symbolColumn]];
    const isRow = symbolColumn < count && (dateColumn === undefined || hasDigit(line, dateColumn));
    if (isRow && !(end - start === written.length && written.isAt(bytes, start))) {
      const text = textBetween(bytes, start, Math.min(end, start + 100));
      const symbol = cleanCell(text).normalize().toUpperCase();
      written.set(text);
      if (symbol !== '') current = extractOf(symbol);
    }
    current?.add(bytes, starts[0], ends[count - 1]);
    current?.endLine(number);
  });
  return extracts;
}

/** The columns of a row's time. Tables side by side repeat the date column, and a value belongs to the one on its left. */
function timeColumnsOf({ date, clock, columns }: Layout, value: Column): Column[] {
  if (!date) return [];
  const words = columns[date.column].words.join();
  const twin = columns.findLast((one) => !clock && words && one.index < value.index && one.words.join() === words);
  const spans = [{ ...date, column: twin?.index ?? date.column }, ...(clock ? [clock] : [])];
  return spans.flatMap(({ column, width }) => columns.slice(column, column + width));
}

/** Without its symbol, which might be a word of its own, as LOW and OPEN are. */
function headingOf({ name, subject, role }: Column, symbol: string): string {
  if (name === symbol) return role && !subject ? 'Series' : name;
  return name.startsWith(`${symbol} `) ? name.slice(symbol.length + 1) : name;
}

/** A table with a column, or a group of columns, for each symbol. Rows on which a symbol has no value are not its rows. */
export function splitWide(stream: Stream, layout: Layout): Map<string, PanelExtract> {
  const { columns, values, dialect, firstLine } = layout;
  const parts = values.symbols.map((symbol) => {
    const named = columns.filter(({ name }) => name === symbol);
    const own = named.length > 0 ? named : columns.filter(({ subject }) => subject === symbol);
    const times = timeColumnsOf(layout, own[0]);
    const ofValues = own.filter((column) => !times.includes(column));
    const headings = [
      ...times.map(({ name, role }, i) =>
        i === 0 && !/^(date|time|year|month|day)$/.test(role ?? '') ? 'Date' : name,
      ),
      ...ofValues.map((column) => headingOf(column, symbol)),
    ];
    const header = encoder.encode(
      headings.map((text) => `"${text.replaceAll('"', '""')}"`).join(String.fromCharCode(dialect.delimiter)),
    );
    const extract = new PanelExtract();
    extract.add(header, 0, header.length);
    extract.endLine(firstLine - 1);
    const indices = (list: Column[]) => list.map(({ index }) => index);
    return { symbol, extract, cells: indices([...times, ...ofValues]), valueCells: indices(ofValues) };
  });
  forEachRow(stream, layout, (line) => {
    const { number, bytes, starts, ends, count } = line;
    if (number < firstLine) return;
    const isFilled = (cell: number) =>
      hasDigit(line, cell) ||
      (cell < count &&
        ends[cell] > starts[cell] &&
        !isMissing(cleanCell(textBetween(bytes, starts[cell], ends[cell]))));
    for (const { extract, cells, valueCells } of parts) {
      if (!valueCells.some(isFilled)) continue;
      for (let i = 0; i < cells.length; i++) {
        if (i > 0) extract.addByte(dialect.delimiter);
        if (cells[i] < count) extract.add(bytes, starts[cells[i]], ends[cells[i]]);
      }
      extract.endLine(number);
    }
  });
  // A column that is empty throughout, as that of a currency which has been withdrawn, is no symbol of this file.
  return new Map(parts.flatMap(({ symbol, extract }) => (extract.lineCount > 1 ? [[symbol, extract]] : [])));
}
