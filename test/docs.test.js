import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../src/cli/commands.js';
import { ROOT } from './support/forms.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const filesIn = (folder, extension) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith(extension))
    .map((name) => join(folder, name));
const pages = ['README.md', ...filesIn('docs', '.md')];
const manual = pages.map(read).join('\n');

test('every link leads to a file, and to a heading in it', () => {
  const anchorsOf = (path) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) =>
    [
      ...read(page)
        .replace(/```.*?```|`.*?`/gs, '')
        .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
    ].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

test('the index leads to every page', () => {
  const index = read('docs/README.md');
  const paths = filesIn('docs', '.md').map((page) => relative('docs', page).replaceAll(sep, '/'));
  expect(paths.filter((path) => !index.includes(`(${path})`))).toEqual(['README.md']);
});

test('every flag is in the manual', async () => {
  const commands = await Promise.all(COMMANDS.map(({ load }) => load()));
  const flags = new Set(
    commands.flatMap(({ command }) =>
      command.groups.flatMap((group) =>
        Object.entries(group.flags)
          .filter(([, { short }]) => short !== 'o')
          .map(([name]) => name),
      ),
    ),
  );
  expect([...flags].filter((flag) => !manual.includes(`--${flag}`))).toEqual([]);
});

test('every message code is listed', () => {
  const CODE =
    /(?:\b(?:fatal|warning|error|complain|warn)\(|code: |\b(?:note|add)\(\s*'(?:warning|error)',)\s*'([a-z-]+)'/g;
  const codes = new Set(
    filesIn('src', '.ts').flatMap((file) => [...read(file).matchAll(CODE)].map(([, code]) => code)),
  );
  const listed = read('docs/reference/messages.md') + read('docs/guides/check.md');
  expect(codes.size).toBeGreaterThan(100);
  expect([...codes].filter((code) => !listed.includes(`\`${code}\``))).toEqual([]);
});
