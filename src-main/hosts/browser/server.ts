import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError, messageOf } from '../../../src-engine/core/errors.ts';
import { toWire } from '../../api/contract.ts';
import type { Session } from '../../api/session.ts';
import { toFailure } from '../../jobs/failure.ts';
import { readAsset } from '../assets.ts';
import { carriesToken, isFromOwnPage } from './guard.ts';
import { OpeningCode } from './opening-code.ts';
import { type Answer, API_HEADERS, createRoutes } from './routes.ts';

export interface BrowserServer {
  /** With the token in its fragment. */
  address: string;
  /** An address that leads to the first one once, and so may stand on a command line. */
  oneTimeAddress(): string;
  close(): void;
}

const SPENT_CODE = `This address works once, and it has been used or has expired. Open the address that Volscope printed.
If you did not use it yourself, another user of this machine may have: stop Volscope and start it again.`;

function answer(response: ServerResponse, status: number, reply: Answer): void {
  if (response.headersSent) response.destroy();
  else response.writeHead(status, API_HEADERS).end(toWire(reply));
}

function refuse(response: ServerResponse, status: number, problem: string): void {
  const remedy = 'Open the whole address that Volscope printed when it started.';
  answer(response, status, { failure: { kind: 'input', problem, remedy } });
}

/** Serves the window on loopback. The page itself holds no data; every call needs the launch's token. */
export async function serveBrowserMode(session: Session, rendererFolder: string, port = 0): Promise<BrowserServer> {
  const token = randomBytes(24).toString('base64url');
  const scratch = mkdtempSync(join(tmpdir(), 'volscope-'));
  const routes = createRoutes(session, scratch);
  const openingCode = new OpeningCode();

  function open(path: string, response: ServerResponse): void {
    if (openingCode.redeem(path))
      return void response.writeHead(303, { ...API_HEADERS, Location: `/#token=${token}` }).end();
    response.writeHead(410, { ...API_HEADERS, 'Content-Type': 'text/plain; charset=utf-8' }).end(SPENT_CODE);
  }

  async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (!isFromOwnPage(request)) return refuse(response, 403, 'This request came from another site.');
    const url = new URL(request.url ?? '/', 'http://127.0.0.1');
    if (url.pathname.startsWith('/open/')) return open(url.pathname, response);
    const asset = request.method === 'GET' ? await readAsset(rendererFolder, url.pathname) : null;
    if (asset) return void response.writeHead(200, asset.headers).end(asset.bytes);
    if (!carriesToken(request, token)) return refuse(response, 401, 'This page lacks the token of this launch.');
    const route = request.method === 'POST' ? routes.get(url.pathname) : undefined;
    if (!route) return refuse(response, 404, 'There is no such page.');
    const reply = await route(request, response, url);
    if (reply) answer(response, 200, reply);
  }

  // No request timeout: a large upload may take minutes.
  const server = createServer({ requestTimeout: 0 }, (request, response) => {
    handle(request, response).catch((error: unknown) => answer(response, 400, { failure: toFailure(error) }));
  });
  const close = (): void => {
    server.close().closeAllConnections();
    rmSync(scratch, { recursive: true, force: true });
  };
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error: unknown) => {
    close();
    throw new InputError(`Port ${port} cannot be used (${messageOf(error)}).`, 'Choose another, or leave it out.');
  });
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { address: `${origin}/#token=${token}`, oneTimeAddress: () => origin + openingCode.issue(), close };
}
