import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { _electron, chromium, expect } from '@playwright/test';
import type { ElectronApplication, Page } from '@playwright/test';

/** The app on either host. Only what passes through a native dialog differs between them. */
export interface App {
  page: Page;
  electron?: ElectronApplication;
  /** `press` opens the file picker, which then picks `path`. */
  pick(path: string, press: () => Promise<void>): Promise<void>;
  /** `press` saves a file, whose bytes come back. */
  save(press: () => Promise<void>): Promise<Buffer>;
  quit(): Promise<void>;
}

const ROOT = resolve(import.meta.dirname, '../..');
const environment = (home: string) => ({ ...process.env, VOLSCOPE_HOME: home });

export async function launchElectron(home: string, project?: string): Promise<App> {
  mkdirSync(home, { recursive: true });
  const switches = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const electron = await _electron.launch({
    args: [ROOT, ...switches, ...(project ? [project] : [])],
    env: environment(home),
  });
  // Closing asks first if a job is running.
  await electron.evaluate(({ dialog }) => void (dialog.showMessageBoxSync = () => 0));
  return {
    electron,
    page: await electron.firstWindow(),
    async pick(path, press) {
      await electron.evaluate(({ dialog }, path) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] });
      }, path);
      await press();
    },
    async save(press) {
      const filePath = join(home, 'saved');
      rmSync(filePath, { force: true });
      await electron.evaluate(({ dialog }, filePath) => {
        dialog.showSaveDialog = async () => ({ canceled: false, filePath });
      }, filePath);
      await press();
      await expect.poll(() => existsSync(filePath)).toBe(true);
      return readFileSync(filePath);
    },
    quit: () => electron.close(),
  };
}

function findChromium(): string {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));
  const path = process.env.CHROMIUM ?? onPath.find((candidate) => existsSync(candidate));
  if (!path) throw new Error('Install Chromium, or set CHROMIUM to its path.');
  return path;
}

export async function launchBrowserMode(home: string, project?: string): Promise<App> {
  const browser = await chromium.launch({ executablePath: findChromium() });
  const words = [join(ROOT, 'bin/volscope.js'), ...(project ? [project] : []), '--browser', '--no-open'];
  const server = spawn(process.execPath, words, { env: environment(home), stdio: ['ignore', 'pipe', 'ignore'] });
  const ended = once(server, 'exit');
  const [address] = await Promise.race([once(createInterface(server.stdout), 'line'), ended]);
  if (typeof address !== 'string') throw new Error('Browser mode did not start.');
  const page = await browser.newPage({ viewport: { width: 1360, height: 860 } });
  await page.goto(address);
  return {
    page,
    async pick(path, press) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press()]);
      await chooser.setFiles(path);
    },
    async save(press) {
      const [download] = await Promise.all([page.waitForEvent('download'), press()]);
      return readFileSync(await download.path());
    },
    async quit() {
      await browser.close();
      server.kill();
      await ended;
    },
  };
}
