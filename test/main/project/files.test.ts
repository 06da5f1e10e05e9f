import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { projectAmong } from '../../../src-main/hosts/electron/launch-words.ts';
import { writeExportFile } from '../../../src-main/project/atomic-file.ts';
import { safeFileName, safeNameWithExtension } from '../../../src-main/project/names.ts';
import { checkProject, ensureProject } from '../../../src-main/project/project-file.ts';
import { skipOnWindows } from '../../support/platform.ts';
import { scratchFolder } from '../../support/scratch.ts';

const { at, folder, write } = scratchFolder();

test('an export replaces no project, whatever its name, and no journal', () => {
  ensureProject(at('desk'));
  for (const name of ['desk', 'other.VOLSCOPE', 'other.volscope-journal']) {
    expect(() => writeExportFile(at(name), ['a,b'])).toThrow(/never replaces/);
  }
  checkProject(at('desk'));
});

test('an export does not reach a project through a link', (context) => {
  skipOnWindows(context, 'symbolic links for ordinary users');
  ensureProject(at('linked'));
  symlinkSync(at('linked'), at('link.csv'));
  expect(() => writeExportFile(at('link.csv'), ['a,b'])).toThrow(/never replaces/);
});

test('an export that replaces a private file is private too', (context) => {
  skipOnWindows(context, 'file modes');
  chmodSync(write('private.csv', 'old'), 0o600);
  writeExportFile(at('private.csv'), ['new']);
  expect(readFileSync(at('private.csv'), 'utf8')).toBe('new');
  expect(statSync(at('private.csv')).mode & 0o777).toBe(0o600);
});

test("a killed writer's part file is removed by the next, and a live writer's is not", () => {
  const { pid } = spawnSync(process.execPath, ['--version']);
  const parts = [pid, process.ppid].map((id) => write(`draws.csv.volscope-${id}.part`, 'half'));
  writeExportFile(at('draws.csv'), ['whole']);
  expect(parts.map((part) => existsSync(part))).toEqual([false, true]);
});

test('any text gives a name that the file system and a URL take', () => {
  const texts = fc.string({ unit: fc.constantFrom(...'日😀é/\\. a\n', '\ud800'), maxLength: 300, size: 'max' });
  const property = fc.property(texts, (text) => {
    const name = safeFileName(text);
    expect(name).not.toMatch(/^[. ]|[. ]$|[/\\\n]/);
    expect(Buffer.byteLength(`${name} (100).volscope.format-1.backup.volscope-4194304.part`)).toBeLessThan(256);
    expect(decodeURIComponent(encodeURIComponent(name))).toBe(name);
  });
  fc.assert(property, { seed: 1 });
});

test("a name avoids Windows's devices and keeps its extension", () => {
  expect(['CON', 'con.de', 'Conoco'].map(safeFileName)).toEqual(['CON_', 'con_.de', 'Conoco']);
  expect(safeNameWithExtension(`${'long '.repeat(60)}.png`)).toMatch(/^long.{100,150}\.png$/);
});

test('a launch names its project by path or by URL', () => {
  const project = at('a b.volscope');
  for (const word of [project, 'a b.volscope', pathToFileURL(project).href]) {
    expect(projectAmong(['volscope', '--log-file=x.volscope', word], folder)).toBe(project);
  }
  expect(projectAmong(['volscope', '.'], folder)).toBeUndefined();
});
