import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The folder that the build makes: this code is bundled into its `main`. */
export const BUILD_FOLDER = join(fileURLToPath(import.meta.url), '..', '..');

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

// Naive UI and ECharts set styles at run time, so styles alone may be inline.
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export const SECURITY_HEADERS = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
} as const;

export interface Asset {
  bytes: Buffer<ArrayBuffer>;
  headers: Record<string, string>;
}

/** A file of the built window, or null. Only the page and plain names in `assets` can be asked for. */
export async function readAsset(folder: string, urlPath: string): Promise<Asset | null> {
  const name = urlPath === '/' ? 'index.html' : /^\/(assets\/\w[\w.-]*)$/.exec(urlPath)?.[1];
  const contentType = name && CONTENT_TYPES[extname(name)];
  if (!contentType) return null;
  const bytes = await readFile(join(folder, name)).catch(() => null);
  return bytes && { bytes, headers: { ...SECURITY_HEADERS, 'Content-Type': contentType } };
}
