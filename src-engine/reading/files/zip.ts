import { InputError } from '../../core/errors.ts';
import type { ByteSource } from '../../market/series.ts';
import { LIMITS, tooLarge } from '../limits.ts';
import { type Stream, viewOf } from './chunks.ts';
import { damaged, unpackRange } from './inflate.ts';

// Offsets and signatures are those of PKWARE's APPNOTE, section 4.3. fflate reads archives only whole, in memory.
const END_RECORD = 0x06054b50;
const END_LOCATOR_64 = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
const SEE_ZIP64 = 0xffffffff;

export interface ZipMember extends Stream {
  size: number;
}

function readDirectory(source: ByteSource): Uint8Array {
  const tailStart = Math.max(0, source.size - 65_600);
  const tail = viewOf(source.read(tailStart, source.size - tailStart));
  let end = tail.byteLength - 22;
  while (tail.getUint32(end, true) !== END_RECORD) end--;
  let size = tail.getUint32(end + 12, true);
  let start = tail.getUint32(end + 16, true);
  if (end >= 20 && tail.getUint32(end - 20, true) === END_LOCATOR_64) {
    const record = viewOf(source.read(Number(tail.getBigUint64(end - 12, true)), 56));
    size = Number(record.getBigUint64(40, true));
    start = Number(record.getBigUint64(48, true));
  }
  if (start + size > source.size || size > LIMITS.heldBytes) throw damaged(source.name);
  return source.read(start, size);
}

/** Replaces each value that did not fit 32 bits by the next one of the entry's zip64 field. */
function widen(values: number[], extra: DataView): number[] {
  if (!values.includes(SEE_ZIP64)) return values;
  let at = 0;
  while (extra.getUint16(at, true) !== 1) at += 4 + extra.getUint16(at + 2, true);
  at -= 4;
  return values.map((value) => (value === SEE_ZIP64 ? Number(extra.getBigUint64((at += 8), true)) : value));
}

function memberOf(source: ByteSource, entry: Uint8Array): ZipMember {
  const view = viewOf(entry);
  const nameEnd = 46 + view.getUint16(28, true);
  const name = new TextDecoder().decode(entry.subarray(46, nameEnd));
  const narrow = [24, 20, 42].map((at) => view.getUint32(at, true));
  const [size, packedSize, headerStart] = widen(narrow, viewOf(entry.subarray(nameEnd)));
  const method = view.getUint16(10, true);
  return {
    name,
    size,
    chunks() {
      if (view.getUint16(8, true) & 1) {
        throw new InputError(`"${source.name}" is protected by a password.`, 'Unpack it, and choose the file inside.');
      }
      if (method !== 0 && method !== 8) {
        throw new InputError(
          `"${source.name}" is packed by a method other than deflate.`,
          'Unpack it, and choose the file inside.',
        );
      }
      if (headerStart + 30 + packedSize > source.size) throw damaged(source.name);
      const header = viewOf(source.read(headerStart, 30));
      const start = headerStart + 30 + header.getUint16(26, true) + header.getUint16(28, true);
      return unpackRange(source, { start, packedSize, size, crc: view.getUint32(16, true), deflated: method === 8 });
    },
  };
}

export function zipMembers(source: ByteSource): ZipMember[] {
  const members = [];
  try {
    const directory = readDirectory(source);
    const view = viewOf(directory);
    for (let at = 0; at < directory.length && view.getUint32(at, true) === DIRECTORY_ENTRY;) {
      const end = [28, 30, 32].reduce((total, field) => total + view.getUint16(at + field, true), at + 46);
      members.push(memberOf(source, directory.subarray(at, end)));
      at = end;
    }
  } catch (error) {
    throw error instanceof RangeError ? damaged(source.name) : error;
  }
  if (members.reduce((total, { size }) => total + size, 0) > LIMITS.bytes) throw tooLarge(source.name, 'unpacks to');
  return members;
}
