import { spawn } from 'node:child_process';
import { chmodSync, mkdirSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { findFolders } from '../../../src-main/api/settings.ts';
import { findSyncService } from '../../../src-main/api/synced-folders.ts';
import { downloadElectron } from '../../../src-main/hosts/cli/electron-download.ts';
import { LAUNCHER, volscope } from '../../support/command-line.ts';
import { SHELL, skipOnWindows } from '../../support/platform.ts';
import { scratchFolder } from '../../support/scratch.ts';

const { at, folder, write } = scratchFolder();

/** Stands in for Electron's installer: it downloads `pieces` of 1 kB, ten a second, and then does `ending`. */
function installer(pieces: number, ending: string) {
  return write(
    `installer-${pieces}.cjs`,
    `const fs = require('fs');
    const folder = fs.mkdtempSync(require('os').tmpdir() + '/download-');
    const add = (left) => {
      fs.appendFileSync(folder + '/electron.zip', Buffer.alloc(1000));
      if (left > 1) return setTimeout(add, 100, left - 1);
      ${ending};
    };
    add(${pieces});`,
  );
}

test.concurrent.each([
  [
    'goes on while it is slow, and while it is unpacked',
    30,
    'fs.rmSync(folder, { recursive: true }); setTimeout(() => {}, 3000)',
    'done',
  ],
  ['is given up when it stalls', 10, 'setInterval(() => {}, 1000)', 'stalled'],
  ['fails with its installer', 11, 'setTimeout(process.exit, 500, 1)', 'failed'],
])("Electron's download %s", async (_, pieces, ending, outcome) => {
  const sizes = [];
  expect(await downloadElectron(installer(pieces, ending), (bytes) => sizes.push(bytes), 2500)).toBe(outcome);
  expect(Math.max(...sizes)).toBeGreaterThan(1000);
});

test('a sandbox that cannot start gives its cure, and browser mode', async (context) => {
  skipOnWindows(context, 'sandbox helper');
  const complaint = 'The SUID sandbox helper binary was found, but is not configured correctly.';
  mkdirSync(at('Electron.app/Contents/MacOS'), { recursive: true });
  for (const name of ['electron', 'Electron.app/Contents/MacOS/Electron']) {
    chmodSync(write(name, `#!${SHELL}\necho '${complaint}' >&2; exit 1`), 0o755);
  }
  const env = { ...process.env, DISPLAY: ':0', ELECTRON_OVERRIDE_DIST_PATH: folder, VOLSCOPE_HOME: at('home') };
  const child = spawn(process.execPath, [LAUNCHER, '--no-open'], { env });
  context.onTestFinished(() => void child.kill());
  let said = '';
  child.stderr.on('data', (text) => (said += text));
  await vi.waitFor(() => expect(said).toContain('Open this address'), { timeout: 60_000 });
  expect(said).toMatch(/sudo chown root '.*chrome-sandbox' && sudo chmod 4755/);
});

test('the app and browser mode keep to the projects folder of whichever started first', (context) => {
  vi.stubEnv('VOLSCOPE_HOME', '');
  context.onTestFinished(() => void vi.unstubAllEnvs());
  mkdirSync(at('OneDrive', 'Documents'), { recursive: true });
  const first = findFolders(at('OneDrive', 'Documents'), at('settings'));
  expect(first.projects).toBe(at('OneDrive', 'Documents', 'Volscope'));
  expect(findFolders(at('Documents'), at('settings'))).toEqual(first);
});

test.each([
  ['C:\\Users\\ann\\OneDrive - Contoso\\Documents\\Volscope', 'OneDrive'],
  ['/Users/ann/Library/CloudStorage/GoogleDrive-ann@example.com/desk.volscope', 'Google Drive'],
  ['/home/ann/Dropbox/desk.volscope', 'Dropbox'],
  ['/home/ann/Documents/Volscope/Dropbox.volscope', null],
  [at('Documents', 'Volscope'), 'iCloud Drive'],
])('%s is synced by %s', (path, service) => {
  mkdirSync(at('Library/Mobile Documents/com~apple~CloudDocs/Documents'), { recursive: true });
  expect(findSyncService(path, folder)).toBe(service);
});

test("help shows a model's own options only on request", async () => {
  const [common, harris] = await Promise.all([
    volscope(['forecast', '--help']),
    volscope(['forecast', '--model', 'harris', '--help']),
  ]);
  expect(common.stdout).toMatch(/--horizon[^]*--model NAME --help/);
  expect(common.stdout).not.toContain('Options of the');
  expect(harris.stdout.match(/Options of the .*\n +--/g)).toEqual(['Options of the harris model:\n  --']);
});
