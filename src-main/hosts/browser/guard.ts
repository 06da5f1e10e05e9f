import { timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/** A foreign Host is a rebound domain name, and a foreign Origin is another site's page. */
export function isFromOwnPage({ headers, socket }: IncomingMessage): boolean {
  const hosts = [`127.0.0.1:${socket.localPort}`, `localhost:${socket.localPort}`];
  return hosts.includes(headers.host ?? '') && [undefined, `http://${headers.host}`].includes(headers.origin);
}

export function carriesToken({ headers }: IncomingMessage, token: string): boolean {
  const given = Buffer.from(headers.authorization ?? '');
  const expected = Buffer.from(`Bearer ${token}`);
  return given.length === expected.length && timingSafeEqual(given, expected);
}
