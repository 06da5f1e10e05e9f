import { type DecimalMark, isMissing, otherMark, parseNumber } from './numbers.ts';
import { type CellSplitter, cleanCell, textBetween } from './split.ts';

const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const EXACT_DIGITS = 15;
const [ZERO, MINUS, QUOTE, POINT, COMMA] = Array.from('0-".,', (character) => character.charCodeAt(0));

/** What rounding took from a * b (Dekker 1971). */
function productError(a: number, b: number): number {
  const aHigh = a * 134217729 - (a * 134217729 - a);
  const bHigh = b * 134217729 - (b * 134217729 - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** Up to 22 digits, as programs print doubles in full. The digits are held in two parts and the quotient corrected. */
function longDecimal(bytes: Uint8Array, start: number, end: number, divisor: number): number {
  let head = 0;
  let tail = 0;
  let tailDigits = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0) continue;
    if (head < 1e14) head = head * 10 + digit;
    else {
      tail = tail * 10 + digit;
      tailDigits++;
    }
  }
  const high = head * POWERS_OF_TEN[tailDigits];
  const low = productError(head, POWERS_OF_TEN[tailDigits]) + tail;
  const quotient = high / divisor;
  return quotient + (high - quotient * divisor - productError(quotient, divisor) + low) / divisor;
}

/** Reads one column's numbers straight from the bytes, and leaves all but plain decimals to `parseNumber`. */
export class NumberReader {
  /** Of the last cell read; NaN if it held no number. */
  value = NaN;
  /** Whether the last NaN was text that is no usual spelling of a missing value. */
  unreadable = false;
  /** Cells that are numbers under the other decimal mark only. */
  conflicts = 0;
  readonly mark: DecimalMark;
  private readonly markByte: number;
  private readonly splitter: CellSplitter;

  constructor(mark: DecimalMark, splitter: CellSplitter) {
    this.mark = mark;
    this.splitter = splitter;
    const markByte = mark === 'point' ? POINT : COMMA;
    this.markByte = markByte === splitter.delimiter ? -1 : markByte;
  }

  /** Gives the index of the cell's end. */
  read(bytes: Uint8Array, start: number): number {
    let at = start;
    let byte = bytes[at];
    const quoted = byte === QUOTE;
    if (quoted) byte = bytes[++at];
    const negative = byte === MINUS;
    if (negative) byte = bytes[++at];
    const first = at;
    let whole = 0;
    for (; byte >= 48 && byte <= 57; byte = bytes[++at]) whole = whole * 10 + (byte - 48);
    let digits = at - first;
    let decimals = 0;
    if (byte === this.markByte) {
      const mark = at;
      for (byte = bytes[++at]; byte >= 48 && byte <= 57; byte = bytes[++at]) whole = whole * 10 + (byte - 48);
      decimals = at - mark - 1;
      digits += decimals;
    }
    const end = quoted ? at + 1 : at;
    if (digits === 0 || digits > 22 || (quoted && byte !== QUOTE) || !this.splitter.endsCell(bytes[end])) {
      return this.readText(bytes, start);
    }
    const divisor = POWERS_OF_TEN[decimals];
    const size = digits <= EXACT_DIGITS ? whole / divisor : longDecimal(bytes, first, at, divisor);
    this.value = negative ? -size : size;
    return end;
  }

  /** For a row that ends before this column. */
  clear(): void {
    this.value = NaN;
    this.unreadable = false;
  }

  private readText(bytes: Uint8Array, start: number): number {
    const end = this.splitter.cellEnd(bytes, start);
    const cell = start === end ? '' : cleanCell(textBetween(bytes, start, end));
    this.value = cell === '' ? NaN : parseNumber(cell, this.mark);
    this.unreadable = Number.isNaN(this.value) && !isMissing(cell);
    if (this.unreadable && !Number.isNaN(parseNumber(cell, otherMark(this.mark)))) this.conflicts++;
    return end;
  }
}
