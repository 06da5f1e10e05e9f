import { type DateCode, fromFullDate } from './dates.ts';
import { timeOfDay } from './numeric-times.ts';
import { Pattern } from './pattern.ts';
import { type CellSplitter, textBetween } from './split.ts';
import { hourOf, parseStamp, type Stamp } from './stamps.ts';

const COLON = 58;
const [HYPHEN, POINT, SLASH] = [45, 46, 47];
const MOST_KNOWN = 50_000;

function digitAt(bytes: Uint8Array, at: number): number {
  const digit = bytes[at] - 48;
  return digit >= 0 && digit <= 9 ? digit : -1000;
}

/** Negative unless both bytes are digits. */
function pairAt(bytes: Uint8Array, at: number): number {
  return digitAt(bytes, at) * 10 + digitAt(bytes, at + 1);
}

/**
 * Reads the stamps of one column, or of several neighbours that make one. Most stamps differ from the one before in the
 * digits of the clock alone, so `parseStamp` runs only when the bytes around those digits change: about once a day.
 */
export class StampReader {
  date: DateCode = NaN;
  /** NaN if the last cell held no stamp. */
  time = NaN;
  offset = NaN;
  zone = '';
  /** Set when the date or offset may have changed. The caller clears it. */
  changed = true;
  readonly width: number;
  private meridiem = NaN;
  private clock: 'unknown' | 'none' | 'colons' | 'digits' = 'unknown';
  private readonly parts = new Int32Array(3);
  private readonly known = new Map<string, Stamp>();
  private readonly before = new Pattern();
  private readonly after = new Pattern();
  private readonly splitter: CellSplitter;
  private readonly joiner: string;

  /** `joiner` takes the place of the separators between the `width` cells; a colon also that of points and dashes. */
  constructor(splitter: CellSplitter, width: number, joiner: ' ' | ':') {
    this.splitter = splitter;
    this.joiner = joiner;
    this.width = width;
  }

  /** Gives the index of the last cell's end. */
  read(bytes: Uint8Array, start: number): number {
    if (this.clock === 'unknown' || !this.before.isAt(bytes, start)) return this.readText(bytes, start);
    let at = start + this.before.length;
    if (this.clock !== 'none') at = this.readClock(bytes, at);
    const end = at + this.after.length;
    const matches = at >= 0 && this.after.isAt(bytes, at) && this.splitter.endsCell(bytes[end]);
    return matches ? end : this.readText(bytes, start);
  }

  /** Gives the index after the clock, or -1. */
  private readClock(bytes: Uint8Array, start: number): number {
    const gap = this.clock === 'colons' ? 1 : 0;
    const short = gap === 1 && bytes[start + 1] === COLON;
    const hours = short ? digitAt(bytes, start) : pairAt(bytes, start);
    let at = start + (short ? 1 : 2);
    const minutes = gap === 0 || bytes[at] === COLON ? pairAt(bytes, at + gap) : -1;
    at += gap + 2;
    let seconds = gap === 0 || bytes[at] === COLON ? pairAt(bytes, at + gap) : -1;
    if (seconds < 0) seconds = 0;
    else {
      at += gap + 2;
      if (bytes[at] === POINT) at++;
      else if (gap === 1 && digitAt(bytes, at) >= 0) return -1;
      for (let place = 0.1; digitAt(bytes, at) >= 0; place /= 10) seconds += place * digitAt(bytes, at++);
    }
    if (hours < 0 || minutes < 0) return -1;
    this.time = timeOfDay(hourOf(hours, this.meridiem), minutes, seconds);
    return at;
  }

  /** The same dates come again for each symbol of a long file. */
  private parse(text: string): Stamp | null {
    const stamp = this.known.get(text) ?? parseStamp(text);
    if (stamp && this.known.size < MOST_KNOWN) this.known.set(text, stamp);
    return stamp;
  }

  /**
   * Reads a cell such as 2024-01-30 or 1/30/2024 without decoding it, since a daily file has a new date on every row.
   * Gives the index of its end, or -1 if it is anything else.
   */
  private readPlainDate(bytes: Uint8Array, start: number): number {
    const { parts } = this;
    let at = start;
    for (let part = 0; part < 3; part++) {
      const first = at;
      for (parts[part] = 0; at < first + 4 && digitAt(bytes, at) >= 0; at++)
        parts[part] = 10 * parts[part] + digitAt(bytes, at);
      const isYear = at - first === 4 && parts[part] > 999 && part !== 1;
      if (at === first || (at - first > 2 && !isYear)) return -1;
      if (part < 2 && !(bytes[at] >= HYPHEN && bytes[at++] <= SLASH)) return -1;
    }
    const date = parts[0] > 999 !== parts[2] > 999 ? fromFullDate(parts[0], parts[1], parts[2]) : NaN;
    if (Number.isNaN(date) || !this.splitter.endsCell(bytes[at])) return -1;
    this.date = date;
    this.changed = true;
    this.before.copy(bytes, start, at);
    return at;
  }

  private readText(bytes: Uint8Array, start: number): number {
    const { splitter } = this;
    const plainEnd = this.clock === 'none' && this.width === 1 ? this.readPlainDate(bytes, start) : -1;
    if (plainEnd >= 0) return plainEnd;
    let end = splitter.cellEnd(bytes, start);
    for (let cell = 1; cell < this.width && splitter.nextCell(bytes, end) >= 0; cell++) {
      end = splitter.cellEnd(bytes, splitter.nextCell(bytes, end));
    }
    const text = textBetween(bytes, start, end);
    const joined = this.width > 1 ? text.replaceAll(String.fromCharCode(splitter.delimiter), this.joiner) : text;
    const stamp = this.parse(this.joiner === ':' ? joined.replace(/[.-]/g, ':') : joined);
    this.clock = 'unknown';
    this.time = stamp?.time ?? NaN;
    if (!stamp) return end;
    ({ date: this.date, offset: this.offset, meridiem: this.meridiem } = stamp);
    this.changed = true;
    this.zone ||= stamp.zone;
    if (/[\r\n]/.test(text)) return end;
    this.before.set(text.slice(0, stamp.clockStart));
    this.after.set(text.slice(stamp.clockEnd));
    const clock = text.slice(stamp.clockStart, stamp.clockEnd);
    this.clock = clock === '' ? 'none' : clock.includes(':') ? 'colons' : /^\d{4}/.test(clock) ? 'digits' : 'unknown';
    return end;
  }
}
