import { LINE_FEED } from '../cells/split.ts';
import { CHUNK_BYTES, type Stream } from '../files/chunks.ts';
import { utf8Chunks } from '../files/encoding.ts';
import { LIMITS } from '../limits.ts';

const GROWTH = 1.5;

/** One symbol's part of a panel, as the text of a file of its own. */
export class PanelExtract {
  lineCount = 0;
  private bytes = new Uint8Array(256);
  private length = 0;
  private lines = new Uint32Array(16);

  add(source: Uint8Array, start: number, end: number): void {
    this.reserve(end - start);
    // A view costs more than copying a single cell byte by byte.
    if (end - start > 32) this.bytes.set(source.subarray(start, end), this.length);
    else for (let at = start, to = this.length; at < end; at++) this.bytes[to++] = source[at];
    this.length += end - start;
  }

  addByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  /** Ends a line, which was line `original` of the panel. */
  endLine(original: number): void {
    this.addByte(LINE_FEED);
    if (this.lineCount === this.lines.length) {
      const lines = new Uint32Array(Math.ceil(GROWTH * this.lineCount));
      lines.set(this.lines);
      this.lines = lines;
    }
    this.lines[this.lineCount++] = original;
  }

  /** Copies without the spare room, since a view would take its whole buffer along to a worker. */
  content(): { bytes: Uint8Array; lines: Uint32Array } {
    return { bytes: this.bytes.slice(0, this.length), lines: this.lines.slice(0, this.lineCount) };
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const bytes = new Uint8Array(Math.ceil(GROWTH * (this.length + count)));
    bytes.set(this.bytes.subarray(0, this.length));
    this.bytes = bytes;
  }
}

/** Hands each line of a stream, in UTF-8, to `take`, which gives where the next line starts. */
export function forEachLine(
  stream: Stream,
  encoding: string,
  take: (bytes: Uint8Array, start: number) => number,
): void {
  const buffer = new Uint8Array(CHUNK_BYTES + LIMITS.lineBytes + 1);
  let length = 0;
  // Lines are taken only up to a longest line short of the buffer's end, so none is ever cut.
  const drain = (limit: number) => {
    buffer[length] = LINE_FEED;
    const bytes = buffer.subarray(0, length + 1);
    let at = 0;
    while (at < limit) at = take(bytes, at);
    buffer.copyWithin(0, at, length);
    length = Math.max(0, length - at);
  };
  for (const { bytes } of utf8Chunks(stream, encoding)) {
    for (let at = 0; at < bytes.length;) {
      const part = bytes.subarray(at, at + buffer.length - 1 - length);
      buffer.set(part, length);
      length += part.length;
      at += part.length;
      if (length === buffer.length - 1) drain(CHUNK_BYTES);
    }
  }
  drain(length);
}
