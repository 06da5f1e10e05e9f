import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { release } from 'node:os';
import { dirname, join } from 'node:path';
import { formatBytes } from '../../../src-engine/core/wording/bytes.ts';
import { quoteForShell } from '../../api/command-text.ts';
import { BUILD_FOLDER } from '../assets.ts';
import { downloadElectron } from './electron-download.ts';
import { clearProgress, createStatusLine } from './output.ts';

/** Why the desktop app cannot run, as the start of a sentence, and what would let it. */
export interface Obstacle {
  reason: string;
  cure?: string;
}

/** A window that fails sooner than this never opened. */
const START_MILLISECONDS = 10_000;
/** The kernel of macOS 13. */
const LEAST_DARWIN = 22;

const PACKAGE_FOLDER = join(BUILD_FOLDER, '..');
const packageRequire = createRequire(join(PACKAGE_FOLDER, 'package.json'));

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

function findInstaller(): string | null {
  try {
    return packageRequire.resolve('electron/install.js');
  } catch {
    return null;
  }
}

/** Gives the path of Electron's program, which its package downloads on first use. */
async function findElectron(): Promise<string | Obstacle> {
  const installer = findInstaller();
  if (installer === null) return { reason: 'This installation has no Electron' };
  if (!process.env.ELECTRON_OVERRIDE_DIST_PATH) {
    const showStatus = createStatusLine(0);
    const outcome = await downloadElectron(installer, (bytes) =>
      showStatus(`Downloading Electron, which only the first start needs: ${formatBytes(bytes)}`),
    ).finally(clearProgress);
    if (outcome !== 'done') {
      return {
        reason: outcome === 'stalled' ? "Electron's download has stalled" : 'Electron could not be downloaded',
        cure: 'The next start tries again. Behind a proxy, set ELECTRON_GET_USE_PROXY=1 and HTTPS_PROXY.',
      };
    }
  }
  const path = packageRequire('electron') as string;
  return existsSync(path) ? path : { reason: `Electron is not at "${path}"` };
}

/** Ubuntu 24.04 forbids user namespaces, and Chromium then needs its helper to be owned by root. */
function explainFailedStart(electron: string, errorText: string): Obstacle {
  if (!/SUID sandbox helper|No usable sandbox/.test(errorText)) return { reason: 'Electron could not start' };
  const helper = quoteForShell(join(dirname(electron), 'chrome-sandbox'), 'posix');
  return {
    reason: "This system does not let Electron's sandbox start",
    cure: `To use the desktop app, run this once:\n  sudo chown root ${helper} && sudo chmod 4755 ${helper}`,
  };
}

/** Runs the desktop app until it is closed, unless something stands in its way. */
export async function runDesktopApp(project: string | undefined): Promise<Obstacle | null> {
  if (!hasDisplay()) return { reason: 'There is no display' };
  if (process.platform === 'darwin' && parseInt(release()) < LEAST_DARWIN) {
    return { reason: 'The desktop app needs macOS 13 or later' };
  }
  const electron = await findElectron();
  if (typeof electron !== 'string') return electron;
  // Chromium refuses to sandbox itself as root.
  const switches = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const startTime = performance.now();
  const isStarting = (): boolean => performance.now() - startTime < START_MILLISECONDS;
  const child = spawn(electron, [...switches, PACKAGE_FOLDER, ...(project ? [project] : [])], {
    stdio: ['inherit', 'inherit', 'pipe'],
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
  });
  let errorText = '';
  child.stderr.on('data', (bytes: Buffer) => {
    process.stderr.write(bytes);
    if (isStarting()) errorText += String(bytes);
  });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.once(signal, () => child.kill(signal));
  const status = await new Promise<number>((resolve) => {
    child.on('error', () => resolve(1)).on('close', (code) => resolve(child.killed ? 0 : (code ?? 1)));
  });
  if (status !== 0 && isStarting()) return explainFailedStart(electron, errorText);
  process.exitCode = status;
  return null;
}
