import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { Session } from '../../api/session.ts';
import { findFolders } from '../../api/settings.ts';
import { startNodeWorker } from '../../jobs/node-worker.ts';
import { Pool } from '../../jobs/pool.ts';
import { BUILD_FOLDER } from '../assets.ts';
import { serveBrowserMode } from '../browser/server.ts';
import { hasDisplay } from './desktop-app.ts';
import { keepUnstored } from './keeping.ts';
import { printNotice, printText } from './output.ts';

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

function openInBrowser(address: string): void {
  const [opener, ...words] = OPENERS[process.platform] ?? ['xdg-open'];
  // The address is printed anyway, so a missing opener is no failure.
  spawn(opener, [...words, address], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}

/** Serves until the process is told to stop. */
export async function runBrowserMode(
  project: string | undefined,
  flags: { port?: number; open: boolean },
): Promise<void> {
  const session = new Session(new Pool(startNodeWorker), findFolders());
  try {
    if (project) await session.project.open(project);
    const server = await serveBrowserMode(session, join(BUILD_FOLDER, 'renderer'), flags.port);
    // The listeners stay on: Ctrl+C may come twice, from the terminal and through the launcher.
    const stopped = new Promise((resolve) =>
      process.on('SIGINT', resolve).on('SIGTERM', resolve).on('SIGHUP', resolve),
    );
    printNotice('Open this address in a browser on this machine. Press Ctrl+C to stop.');
    printText(server.address);
    if (flags.open && hasDisplay()) openInBrowser(server.oneTimeAddress());
    await stopped;
    server.close();
    for (const run of session.unstored.held()) keepUnstored(run.project, run);
  } finally {
    session.close();
  }
}
