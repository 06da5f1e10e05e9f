import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BrowserWindow, session } from 'electron';
import { restrictSession } from './security.ts';

const PAGE_ADDRESS = 'volscope://report/';

/** Prints the page that `writePage` writes, in a hidden window with no scripts and nothing else to load. */
export async function printPage(writePage: (path: string) => Promise<void>): Promise<Uint8Array> {
  const folder = await mkdtemp(join(tmpdir(), 'volscope-'));
  let window: BrowserWindow | undefined;
  try {
    const path = join(folder, 'report.html');
    await writePage(path);
    const printing = session.fromPartition(folder);
    restrictSession(printing, PAGE_ADDRESS);
    const headers = { 'Content-Type': 'text/html; charset=utf-8' };
    printing.protocol.handle('volscope', async () => new Response(await readFile(path), { headers }));
    window = new BrowserWindow({
      show: false,
      webPreferences: { session: printing, sandbox: true, javascript: false },
    });
    await window.loadURL(PAGE_ADDRESS);
    return await window.webContents.printToPDF({ pageSize: 'A4', printBackground: true });
  } finally {
    window?.destroy();
    await rm(folder, { recursive: true, force: true });
  }
}
