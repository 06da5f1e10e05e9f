import type { ByteSource } from '../../market/series.ts';

export const CHUNK_BYTES = 2 ** 20;

/** A piece of a stream, and the share of the stream that is done with it. */
export interface StreamPiece {
  bytes: Uint8Array;
  done: number;
}

/** Content that can be streamed from its start any number of times. */
export interface Stream {
  name: string;
  chunks(): Iterable<StreamPiece>;
}

export function* readRange(
  source: ByteSource,
  start: number,
  length: number,
  step = CHUNK_BYTES,
): Iterable<StreamPiece> {
  for (let offset = 0; offset < length; offset += step) {
    const size = Math.min(step, length - offset);
    yield { bytes: source.read(start + offset, size), done: (offset + size) / length };
  }
}

export function memorySource(name: string, bytes: Uint8Array): ByteSource {
  return { name, size: bytes.length, read: (offset, length) => bytes.slice(offset, offset + length) };
}

/** The first `length` bytes, or all there are. */
export function headOf(chunks: Iterable<StreamPiece>, length: number): Uint8Array {
  const parts = [];
  let total = 0;
  for (const { bytes } of chunks) {
    parts.push(bytes.subarray(0, length - total));
    total = Math.min(length, total + bytes.length);
    if (total === length) break;
  }
  const head = new Uint8Array(total);
  parts.reduce((offset, part) => (head.set(part, offset), offset + part.length), 0);
  return head;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
