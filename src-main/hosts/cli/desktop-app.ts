import { spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { BUILD_FOLDER } from '../assets.ts';

const DOWNLOAD_TIMEOUT_MILLISECONDS = 180_000;

/** A window that fails sooner than this never opened. */
const START_MILLISECONDS = 10_000;

const PACKAGE_FOLDER = join(BUILD_FOLDER, '..');

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** The package downloads its binary on first use. A child asks for it, so that a failure is quiet and a stall ends. */
function findElectron(): string | null {
  const { status, stdout } = spawnSync(process.execPath, ['--print', 'require("electron")'], {
    cwd: PACKAGE_FOLDER,
    encoding: 'utf8',
    timeout: DOWNLOAD_TIMEOUT_MILLISECONDS,
  });
  const path = status === 0 ? stdout.trim().split(/\r?\n/).at(-1) : undefined;
  return path && existsSync(path) ? path : null;
}

/** Runs the desktop app until it is closed. If it cannot start, gives the reason as the start of a sentence. */
export async function runDesktopApp(project: string | undefined): Promise<string | null> {
  if (!hasDisplay()) return 'There is no display';
  const electron = findElectron();
  if (electron === null) return 'Electron is not installed and could not be downloaded';
  // Chromium refuses to sandbox itself as root.
  const switches = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const startTime = performance.now();
  const child = spawn(electron, [...switches, PACKAGE_FOLDER, ...(project ? [project] : [])], {
    stdio: 'inherit',
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
  });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.once(signal, () => child.kill(signal));
  const status = await new Promise<number>((resolve) => {
    child.on('error', () => resolve(1)).on('exit', (code) => resolve(child.killed ? 0 : (code ?? 1)));
  });
  if (status !== 0 && performance.now() - startTime < START_MILLISECONDS) return 'Electron could not start';
  process.exitCode = status;
  return null;
}
