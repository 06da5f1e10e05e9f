// npm runs this after installing a checkout's dependencies, and before packing it. It imports nothing but Node's own.
import { spawnSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, unlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = realpathSync(fileURLToPath(new URL('..', import.meta.url)));

function npm(...words) {
  const env = { ...process.env, npm_config_global: 'false', npm_config_location: 'project' };
  const { status } = spawnSync(process.execPath, [process.env.npm_execpath, ...words], {
    cwd: root,
    env,
    // Standard output belongs to the caller: `npm pack` prints the tarball's name there.
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * better-sqlite3 ships its binaries and says `"gypfile": false`, but npm leaves that key out whenever it writes the lock
 * file. `npm ci` then calls node-gyp, which needs Python and a compiler.
 */
function keepSqliteUncompiled() {
  const path = join(root, 'package-lock.json');
  if (!existsSync(path)) return;
  const lock = JSON.parse(readFileSync(path, 'utf8'));
  const entry = lock.packages['node_modules/better-sqlite3'];
  if (entry.gypfile === false) return;
  entry.gypfile = false;
  writeFileSync(path, `${JSON.stringify(lock, null, 2)}\n`);
}

/**
 * In `npm install --global git+URL`, npm leaks `--global` into the install that prepares its temporary clone. That
 * replaces the package's folder by a link to the clone, which is about to be deleted. It works together with
 * `bundleDependencies`, which makes npm prepare the package before it unpacks any dependency into that folder.
 */
function undoLinkToTemporaryClone() {
  const { _PACOTE_NO_PREPARE_: isGitInstall, npm_config_global_prefix: prefix } = process.env;
  if (!isGitInstall || !prefix) return;
  const folder = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'volscope');
  if (!existsSync(folder) || !lstatSync(folder).isSymbolicLink() || realpathSync(folder) !== root) return;
  unlinkSync(folder);
  mkdirSync(folder);
}

keepSqliteUncompiled();
if (!process.argv.includes('--lock-only')) {
  undoLinkToTemporaryClone();
  // A global install fetches no build tools.
  if (!existsSync(join(root, 'node_modules', 'electron-vite'))) npm('ci', '--include=dev', '--ignore-scripts');
  npm('run', '--silent', 'build');
}
