import { Gunzip, Inflate } from 'fflate';
import { InputError } from '../../core/errors.ts';
import type { ByteSource } from '../../market/series.ts';
import { LIMITS, tooLarge } from '../limits.ts';
import { type StreamPiece, CHUNK_BYTES, readRange, type Stream, viewOf } from './chunks.ts';

// Deflate expands at most 1,032 times, so one step never gives more than 34 MB.
const PACKED_STEP = 2 ** 15;
const NATIVE_BYTES = 2 ** 27;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, value) => {
  for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
  return value;
});

/** fflate checks no sums, and a damaged deflate stream often unpacks to wrong digits without an error. */
function crc32(bytes: Uint8Array, previous: number): number {
  let crc = ~previous;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

export function damaged(name: string): InputError {
  return new InputError(`"${name}" is damaged or cut short, and cannot be unpacked.`, 'Download or export it again.');
}

function* pushThrough(
  name: string,
  packed: Iterable<StreamPiece>,
  inflater: Inflate | Gunzip,
  seen: Inflate['ondata'],
) {
  const ready: Uint8Array[] = [];
  let total = 0;
  inflater.ondata = (bytes, final) => {
    seen(bytes, final);
    ready.push(bytes);
    total += bytes.length;
  };
  for (const { bytes, done } of packed) {
    try {
      inflater.push(bytes, done === 1);
    } catch {
      throw damaged(name);
    }
    if (total > LIMITS.bytes) throw tooLarge(name, 'unpacks to');
    for (const unpacked of ready.splice(0)) yield { bytes: unpacked, done };
  }
}

interface PackedRange {
  start: number;
  packedSize: number;
  size: number;
  crc: number;
  deflated: boolean;
}

/** A member of a zip archive, checked against the size and sum that the archive declares. */
export function* unpackRange(source: ByteSource, member: PackedRange): Iterable<StreamPiece> {
  const packed = readRange(source, member.start, member.packedSize, PACKED_STEP);
  let crc = 0;
  let size = 0;
  for (const chunk of member.deflated ? pushThrough(source.name, packed, new Inflate(), () => {}) : packed) {
    crc = crc32(chunk.bytes, crc);
    size += chunk.bytes.length;
    if (size > member.size) throw damaged(source.name);
    yield chunk;
    if (size === member.size) break;
  }
  if (crc !== member.crc || size !== member.size) throw damaged(source.name);
}

function* streamGzip(source: ByteSource): Iterable<StreamPiece> {
  let crc = 0;
  const endMember = (end: number) => {
    if (viewOf(source.read(end - 8, 4)).getUint32(0, true) !== crc) throw damaged(source.name);
    crc = 0;
  };
  const gunzip = new Gunzip();
  gunzip.onmember = endMember;
  const packed = readRange(source, 0, source.size, PACKED_STEP);
  yield* pushThrough(source.name, packed, gunzip, (bytes) => void (crc = crc32(bytes, crc)));
  endMember(source.size);
}

/** Small files are unpacked whole by the host. What it refuses, as damaged or longer than declared, is streamed. */
function gunzipNatively(source: ByteSource): Uint8Array | null {
  const declaredSize = viewOf(source.read(source.size - 4, 4)).getUint32(0, true);
  if (!source.gunzip || Math.max(declaredSize, 2 * source.size) > NATIVE_BYTES) return null;
  try {
    return source.gunzip(source.read(0, source.size), declaredSize);
  } catch {
    return null;
  }
}

export function gzipStream(source: ByteSource): Stream {
  if (source.size < 18) throw damaged(source.name);
  const whole = gunzipNatively(source);
  return {
    name: source.name,
    *chunks() {
      if (!whole) return yield* streamGzip(source);
      for (let start = 0; start < whole.length; start += CHUNK_BYTES) {
        yield {
          bytes: whole.subarray(start, start + CHUNK_BYTES),
          done: Math.min(1, (start + CHUNK_BYTES) / whole.length),
        };
      }
    },
  };
}
