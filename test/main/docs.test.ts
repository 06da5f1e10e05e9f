import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { volscope } from '../support/command-line.ts';
import { scratchFolder } from '../support/scratch.ts';

const ROOT = resolve(import.meta.dirname, '../..');
const PAGES = ['README.md', ...readdirSync(resolve(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);
const read = (page: string) => readFileSync(resolve(ROOT, page), 'utf8');
const { folder } = scratchFolder();

function anchorsOf(path: string) {
  const headings = [...read(path).matchAll(/^#+ (.*)$/gm)].map(([, heading]) => heading.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\p{L}\p{N} -]/gu, '').replaceAll(' ', '-'));
}

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const links = [...read(page).matchAll(/\]\((?!https?:)([\w./#-]+)\)/g)].map(([, link]) => link);
  const broken = links.filter((link) => {
    const [file, anchor] = link.split('#');
    const path = file ? resolve(ROOT, dirname(page), file) : resolve(ROOT, page);
    return !existsSync(path) || (anchor !== undefined && !anchorsOf(path).includes(anchor));
  });
  expect(broken).toEqual([]);
});

test('the README links every page of the manual', () => {
  expect(PAGES.slice(1).filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});

test("the README's commands run as they are printed", async () => {
  const commands = [...read('README.md').matchAll(/^node bin\/volscope\.js (.*)$/gm)].map(([, words]) => words);
  expect(commands.length).toBeGreaterThan(1);
  for (const command of commands) {
    const { status, stderr } = await volscope(command.split(' '), { cwd: folder });
    expect(status, `${command}: ${stderr}`).toBe(0);
  }
});
