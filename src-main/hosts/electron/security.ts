import { join } from 'node:path';
import { app, protocol, session } from 'electron';
import type { Session } from 'electron';
import { BUILD_FOLDER, readAsset } from '../assets.ts';

const SCHEME = 'volscope';

/** The window has an origin of its own, since a file:// page could read any file. */
export const APP_ADDRESS = `${SCHEME}://app/`;

/** Call before the app is ready. */
export function restrictApp(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  app.on('web-contents-created', (_, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

/** No network, no downloads and no permission but writing to the clipboard. */
export function restrictSession(target: Session, allowedAddress: string): void {
  const isAllowed = (permission: string): boolean => permission === 'clipboard-sanitized-write';
  target.setPermissionRequestHandler((_, permission, grant) => grant(isAllowed(permission)));
  target.setPermissionCheckHandler((_, permission) => isAllowed(permission));
  // The spell checker would fetch its dictionaries.
  target.setSpellCheckerLanguages([]);
  target.on('will-download', (event) => event.preventDefault());
  target.webRequest.onBeforeRequest(({ url }, decide) => {
    decide({ cancel: ![allowedAddress, 'data:', 'blob:', 'devtools:'].some((start) => url.startsWith(start)) });
  });
}

export function serveWindow(): void {
  restrictSession(session.defaultSession, APP_ADDRESS);
  protocol.handle(SCHEME, async (request) => {
    const asset = await readAsset(join(BUILD_FOLDER, 'renderer'), new URL(request.url).pathname);
    return asset ? new Response(asset.bytes, { headers: asset.headers }) : new Response('', { status: 404 });
  });
}
