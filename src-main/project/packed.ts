/** Plain data as one blob: its checksum, the length of its JSON, that JSON, and then the bytes of its Float64Arrays. */
import { checksum } from './checksum.ts';
import { DamageError } from './file-errors.ts';
import { parseJson } from './stored-shapes.ts';

const CHECKSUM_BYTES = 32;
const LENGTH_BYTES = 4;

export function pack(value: unknown): Buffer {
  const columns: Uint8Array[] = [];
  let size = 0;
  const text = JSON.stringify(value, (_, part: unknown) => {
    if (typeof part === 'number' && !Number.isFinite(part)) return { $number: String(part) };
    if (!(part instanceof Float64Array)) return part;
    columns.push(new Uint8Array(part.buffer, part.byteOffset, part.byteLength));
    return { $bytes: [size, (size += part.byteLength)] };
  });
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32LE(Buffer.byteLength(text));
  const body = Buffer.concat([length, Buffer.from(text), ...columns]);
  return Buffer.concat([checksum(body), body]);
}

/** `subject` names it in the error for a blob that has changed. */
export function unpack(blob: unknown, subject: string): unknown {
  const body =
    Buffer.isBuffer(blob) && blob.length > CHECKSUM_BYTES + LENGTH_BYTES ? blob.subarray(CHECKSUM_BYTES) : null;
  if (!body || !checksum(body).equals((blob as Buffer).subarray(0, CHECKSUM_BYTES)))
    throw new DamageError(`${subject} has changed`);
  const end = LENGTH_BYTES + body.readUInt32LE();
  return parseJson(body.toString('utf8', LENGTH_BYTES, end), (_, part) => {
    const { $number, $bytes } = (part ?? {}) as Record<string, unknown>;
    if (typeof $number === 'string') return Number($number);
    if (!Array.isArray($bytes)) return part;
    return new Float64Array(new Uint8Array(body.subarray(end + Number($bytes[0]), end + Number($bytes[1]))).buffer);
  });
}
