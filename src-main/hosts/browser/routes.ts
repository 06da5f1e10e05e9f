import { constants, createReadStream, createWriteStream } from 'node:fs';
import { copyFile, mkdtemp, rm } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { z } from 'zod';
import { InputError } from '../../../src-engine/core/errors.ts';
import { parseOptions } from '../../../src-engine/core/options.ts';
import { exportSchema, toWire } from '../../api/contract.ts';
import type { Pending, Reply } from '../../api/contract.ts';
import { createApi } from '../../api/handlers.ts';
import type { Session } from '../../api/session.ts';
import { explainFileError } from '../../project/file-errors.ts';
import { isProjectPath, projectName, safeNameWithExtension } from '../../project/names.ts';
import { SECURITY_HEADERS } from '../assets.ts';
import { SlowReplies } from './slow-replies.ts';

export type Answer = Reply<unknown> | Pending;

/** Gives a reply to send, or nothing if it has answered by itself. */
type Route = (request: IncomingMessage, response: ServerResponse, url: URL) => Promise<Answer | undefined>;

export const API_HEADERS = { ...SECURITY_HEADERS, 'Cache-Control': 'no-store', 'Content-Type': 'application/json' };

const LONGEST_CALL_BYTES = 1 << 20;
const callShape = z.union([z.object({ method: z.string(), request: z.unknown() }), z.object({ ticket: z.string() })]);

async function readJson<Value>(request: IncomingMessage, shape: z.ZodType<Value>): Promise<Value> {
  let text = '';
  for await (const part of request.setEncoding('utf8')) {
    text += part;
    if (text.length > LONGEST_CALL_BYTES) throw new Error('The request is too long.');
  }
  return parseOptions(shape, JSON.parse(text), 'this call');
}

/** `scratch` is a private folder for uploads and exports. */
export function createRoutes(session: Session, scratch: string): Map<string, Route> {
  const api = createApi(session);
  const replies = new SlowReplies();

  const call: Route = async (request) => {
    const body = await readJson(request, callShape);
    return 'ticket' in body ? replies.collect(body.ticket) : replies.add(api(body.method, body.request));
  };

  const events: Route = async (_, response) => {
    response.writeHead(200, API_HEADERS).flushHeaders();
    const unsubscribe = session.subscribe((event) => response.write(`${toWire(event)}\n`));
    response.on('close', unsubscribe);
    return undefined;
  };

  // A page cannot tell where a file lies, so a dropped project is copied into the projects folder and opened there.
  const upload: Route = async (request, _, url) => {
    const name = url.searchParams.get('name') ?? '';
    const folder = await mkdtemp(join(scratch, 'upload-'));
    const path = join(folder, safeNameWithExtension(name));
    await pipeline(request, createWriteStream(path)).catch((error: unknown) => {
      throw explainFileError(error, name);
    });
    if (!isProjectPath(path)) return { value: await session.acceptPaths([path]) };
    await session.pool.query('openProject', { project: path });
    const copy = session.project.unusedPathFor(projectName(path));
    await copyFile(path, copy, constants.COPYFILE_EXCL).catch((error: unknown) => {
      throw explainFileError(error, copy);
    });
    return { value: await session.acceptPaths([copy]) };
  };

  const download: Route = async (request, response) => {
    const wanted = await readJson(request, exportSchema);
    if (wanted.kind === 'pdf') throw new InputError('PDF needs the desktop app.', 'Export HTML and print that page.');
    const folder = await mkdtemp(join(scratch, 'export-'));
    try {
      const path = join(folder, 'export');
      await session.writeExport(wanted, path);
      const name = encodeURIComponent(session.exportName(wanted));
      response.writeHead(200, {
        ...API_HEADERS,
        'Content-Type': 'application/octet-stream',
        'Volscope-File-Name': name,
      });
      await pipeline(createReadStream(path), response);
      return undefined;
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  };

  return new Map([
    ['/api/call', call],
    ['/api/events', events],
    ['/api/upload', upload],
    ['/api/export', download],
  ]);
}
