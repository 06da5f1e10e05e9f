import { mkdirSync } from 'node:fs';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, expect, test, vi } from 'vitest';
import { fromWire, toWire } from '../../../src-main/api/contract.ts';
import { Session } from '../../../src-main/api/session.ts';
import { serveBrowserMode } from '../../../src-main/hosts/browser/server.ts';
import { Pool } from '../../../src-main/jobs/pool.ts';
import { scratchFolder } from '../../support/scratch.ts';

const { at, write } = scratchFolder();
mkdirSync(at('renderer'));
write('renderer/index.html', '<title>Volscope</title>');
write('outside.js', 'not for the page');
let worker;
const idlePool = new Pool((listeners) => {
  worker = listeners;
  return { send() {}, kill() {} };
});
const session = new Session(idlePool, { projects: at('projects'), settings: at('settings') });
const server = await serveBrowserMode(session, at('renderer'));
afterAll(() => server.close());
const { hostname, port, hash } = new URL(server.address);
const authorization = `Bearer ${hash.replace('#token=', '')}`;

function ask(path: string, headers = {}, body?: unknown) {
  return new Promise((resolve, reject) => {
    request({ hostname, port, path, headers, method: body ? 'POST' : 'GET' }, async (response) =>
      resolve({ status: response.statusCode, headers: response.headers, body: await text(response) }),
    )
      .on('error', reject)
      .end(body && JSON.stringify(body));
  });
}
const call = (headers, method = 'app.state', input = {}) => ask('/api/call', headers, { method, request: input });

test('serves its own page on loopback, under a strict policy', async () => {
  expect(hostname).toBe('127.0.0.1');
  const page = await ask('/');
  expect(page.body).toContain('Volscope');
  expect(page.headers['content-security-policy']).toMatch(/default-src 'none'; script-src 'self';/);
  expect(JSON.parse((await call({ authorization, origin: `http://127.0.0.1:${port}` })).body).value.jobs).toEqual([]);
});

test.each([
  ['no token', {}, 401],
  ['a wrong token', { authorization: 'Bearer wrong' }, 401],
  ['a foreign Host', { authorization, host: `other.example:${port}` }, 403],
  ['a foreign Origin', { authorization, origin: 'http://other.example' }, 403],
  ['an opaque Origin', { authorization, origin: 'null' }, 403],
])('refuses %s', async (_, headers, status) => {
  expect((await call(headers)).status).toBe(status);
});

test.each(['/../outside.js', '/assets/../../outside.js', '/assets/..%2F..%2Foutside.js'])(
  'does not serve %s',
  async (path) => {
    expect((await ask(path, { authorization })).status).toBe(404);
  },
);

test.each([
  ['constructor', {}, /No such call/],
  ['run.read', { id: 'one' }, /"id" is not valid/],
  ['project.open', { path: at('outside.js') }, /not among the recent/],
  ['run.execute', { task: 'import', input: {}, files: [at('outside.js')] }, /no longer at hand/],
])('checks the call %s against the contract and the picked files', async (method, input, message) => {
  expect(JSON.parse((await call({ authorization }, method, input)).body).failure.problem).toMatch(message);
});

test('a slow call gives up its connection, and its reply is collected with a ticket', async () => {
  const pending = JSON.parse((await call({ authorization }, 'app.describe')).body);
  expect(Object.keys(pending)).toEqual(['ticket']);
  expect((await ask('/api/call', {}, pending)).status).toBe(401);
  worker.onMessage({ type: 'operation-ended', outcome: { value: 'the catalog' } });
  expect(JSON.parse((await ask('/api/call', { authorization }, pending)).body).value.catalog).toBe('the catalog');
});

test("the opener's address holds no token, and leads to it once", async () => {
  const { pathname, href } = new URL(server.oneTimeAddress());
  expect(href).not.toContain(hash.replace('#token=', ''));
  expect((await ask('/open/wrong')).status).toBe(410);
  expect(await ask(pathname)).toMatchObject({ status: 303, headers: { location: `/${hash}` } });
  expect(await ask(pathname)).toMatchObject({ status: 410, body: expect.stringMatching(/works once/) });
});

test("the opener's address expires", async () => {
  const { pathname } = new URL(server.oneTimeAddress());
  vi.setSystemTime(Date.now() + 121_000);
  expect((await ask(pathname).finally(() => vi.useRealTimers())).status).toBe(410);
});

test('the wire keeps columns and missing values', () => {
  const message = { values: Float64Array.of(0.1, NaN, -Infinity), empty: new Float64Array(0), gap: NaN, none: null };
  expect(fromWire(toWire(message))).toEqual(message);
});
