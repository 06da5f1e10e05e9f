import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const STALL_MILLISECONDS = 60_000;
const LOOK_MILLISECONDS = 250;

/** Null if no download is under way in the folder: it has not begun, or it is being unpacked. */
function downloadedBytes(folder: string): number | null {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    const files = names.map((name) => statSync(join(folder, name))).filter((entry) => entry.isFile());
    return names.length > 0 ? files.reduce((total, { size }) => total + size, 0) : null;
  } catch {
    // The installer has just moved the finished file away.
    return null;
  }
}

/**
 * Runs Electron's own installer, which ends at once if it has nothing to do. It reports no progress to a caller, so it
 * gets a temporary folder of its own, whose size tells how far the download is and whether it has stalled.
 */
export async function downloadElectron(
  installer: string,
  onProgress: (bytes: number) => void,
  stallMilliseconds = STALL_MILLISECONDS,
): Promise<'done' | 'stalled' | 'failed'> {
  const folder = mkdtempSync(join(tmpdir(), 'volscope-'));
  const env = { ...process.env, TMPDIR: folder, TEMP: folder, TMP: folder };
  const child = spawn(process.execPath, [installer], { env, stdio: 'ignore' });
  let last = { bytes: null as number | null, time: 0 };
  const watch = setInterval(() => {
    const bytes = downloadedBytes(folder);
    if (bytes === null || bytes !== last.bytes) last = { bytes, time: performance.now() };
    else if (performance.now() - last.time > stallMilliseconds) child.kill();
    if (bytes !== null) onProgress(bytes);
  }, LOOK_MILLISECONDS);
  try {
    const [status] = await once(child, 'exit');
    return status === 0 ? 'done' : child.killed ? 'stalled' : 'failed';
  } finally {
    clearInterval(watch);
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
