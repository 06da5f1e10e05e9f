import { createHash } from 'node:crypto';

/** SHA-256 of the parts, one after another; text counts as UTF-8. SQLite cannot see a changed byte within a value. */
export function checksum(...parts: (string | Uint8Array)[]): Buffer {
  return parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest();
}
