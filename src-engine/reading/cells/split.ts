export const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
export const SPACE = 32;
const TAB = 9;
const QUOTE = 34;
const LONGEST_QUOTED_CELL = 8192;

export interface Dialect {
  /** A byte. For a space, any run of spaces and tabs separates two cells. */
  delimiter: number;
  /** False where quotes wrap whole lines, and so protect nothing. */
  quoted: boolean;
}

export interface TextRow {
  /** From 1. */
  line: number;
  cells: string[];
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export function textBetween(bytes: Uint8Array, start: number, end: number): string {
  return decoder.decode(bytes.subarray(start, end));
}

/** A cell without its padding, its quotes, and the marks by which spreadsheets keep it as text. */
export function cleanCell(text: string): string {
  const bare = text.replace(/[\u200b-\u200f\ufeff\0]/g, '').trim();
  if (!bare.includes('"') && !bare.includes("'")) return bare;
  return bare
    .replace(/^=?"|"$/g, '')
    .replaceAll('""', '"')
    .replace(/^'(.*?)'?$/, '$1')
    .trim();
}

/** Finds cells in UTF-8 bytes that end with a line feed, which spares every loop a bounds check. */
export class CellSplitter {
  readonly delimiter: number;
  /** Line ends passed inside quotes. The caller adds them to its line count and clears them. */
  innerLines = 0;
  private readonly quoted: boolean;
  private readonly isEnd = new Uint8Array(256);

  constructor({ delimiter, quoted }: Dialect) {
    this.delimiter = delimiter;
    this.quoted = quoted;
    for (const byte of [LINE_FEED, CARRIAGE_RETURN, delimiter, delimiter === SPACE ? TAB : delimiter])
      this.isEnd[byte] = 1;
  }

  endsCell(byte: number): boolean {
    return this.isEnd[byte] === 1;
  }

  /** The index of the separator or line end after the cell at `start`. */
  cellEnd(bytes: Uint8Array, start: number): number {
    const { isEnd } = this;
    let at = start;
    while (bytes[at] === SPACE && this.delimiter !== SPACE) at++;
    if (bytes[at] === QUOTE && this.quoted) at = this.afterQuotes(bytes, at);
    while (isEnd[bytes[at]] === 0) at++;
    return at;
  }

  /** Where a line's first cell starts. */
  firstCell(bytes: Uint8Array, lineStart: number): number {
    let at = lineStart;
    if (this.delimiter === SPACE) while (bytes[at] === SPACE || bytes[at] === TAB) at++;
    return at;
  }

  /** Where the cell after `end` starts, or -1 at the end of the line. */
  nextCell(bytes: Uint8Array, end: number): number {
    if (this.delimiter !== SPACE) return bytes[end] === this.delimiter ? end + 1 : -1;
    const at = this.firstCell(bytes, end);
    return bytes[at] === LINE_FEED || bytes[at] === CARRIAGE_RETURN ? -1 : at;
  }

  /** Where the line after a line's last cell starts. */
  nextLine(bytes: Uint8Array, end: number): number {
    let at = this.firstCell(bytes, end);
    // Text written twice through a Windows text stream ends its lines with CR CR LF.
    if (bytes[at] === CARRIAGE_RETURN && bytes[at + 1] === CARRIAGE_RETURN && bytes[at + 2] === LINE_FEED) at++;
    return bytes[at] === CARRIAGE_RETURN && bytes[at + 1] === LINE_FEED ? at + 2 : at + 1;
  }

  /** A quote that is not closed at the end of a cell is plain text, so that a stray one cannot swallow rows. */
  private afterQuotes(bytes: Uint8Array, opening: number): number {
    const limit = Math.min(bytes.length, opening + LONGEST_QUOTED_CELL);
    let lines = 0;
    for (let at = opening + 1; at < limit; at++) {
      if (bytes[at] === LINE_FEED) lines++;
      if (bytes[at] !== QUOTE || bytes[++at] === QUOTE) continue;
      while (bytes[at] === SPACE && this.delimiter !== SPACE) at++;
      if (this.isEnd[bytes[at]] !== 1) break;
      this.innerLines += lines;
      return at;
    }
    return opening;
  }
}

/** The cleaned cells of the line at `start`, and where the next line starts. */
export function splitLine(bytes: Uint8Array, start: number, splitter: CellSplitter): { cells: string[]; next: number } {
  const cells = [];
  let end = start;
  for (let at = splitter.firstCell(bytes, start); at >= 0; at = splitter.nextCell(bytes, end)) {
    end = splitter.cellEnd(bytes, at);
    cells.push(at === end ? '' : cleanCell(textBetween(bytes, at, end)));
  }
  return { cells, next: splitter.nextLine(bytes, end) };
}

/** The first rows that are not blank, up to a number of rows and of cells. `bytes` ends with a line feed. */
export function splitRows(bytes: Uint8Array, dialect: Dialect, mostRows: number, mostCells: number): TextRow[] {
  const splitter = new CellSplitter(dialect);
  const rows = [];
  for (let at = 0, line = 1, total = 0; at < bytes.length && rows.length < mostRows && total < mostCells; line++) {
    const { cells, next } = splitLine(bytes, at, splitter);
    if (cells.some((cell) => cell !== '')) {
      rows.push({ line, cells });
      total += cells.length;
    }
    line += splitter.innerLines;
    splitter.innerLines = 0;
    at = next;
  }
  return rows;
}
