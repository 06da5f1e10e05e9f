import { formatFixed } from './numbers.ts';

/** A size in decimal units: "86 kB", "2.1 MB", "540 MB". */
export function formatBytes(bytes: number): string {
  const [size, unit] =
    bytes < 999_500 ? [bytes / 1e3, 'kB'] : bytes < 999.5e6 ? [bytes / 1e6, 'MB'] : [bytes / 1e9, 'GB'];
  return `${formatFixed(size, unit !== 'kB' && size < 9.95 ? 1 : 0)} ${unit}`;
}
