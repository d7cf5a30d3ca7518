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
const ROOT_PAGES = ['README.md', 'CHANGELOG.md', 'CONTRIBUTING.md'];
const pages = [...ROOT_PAGES, ...filesIn('docs', '.md')];
const manual = ['README.md', ...filesIn('docs', '.md')].map(read).join('\n');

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

test('the package holds every page, and the changelog has its version', () => {
  const { files, version } = JSON.parse(read('package.json'));
  // npm adds the README by itself.
  expect(['README.md', ...files]).toEqual(expect.arrayContaining([...ROOT_PAGES, 'docs']));
  expect(read('CHANGELOG.md')).toContain(`\n## ${version}\n`);
});

test('every file of the project that a page or a comment names exists', () => {
  // The list of real forms has paths in other repositories.
  const named = [
    ...pages
      .filter((page) => !page.endsWith('real-forms.md'))
      .flatMap((page) => read(page).match(/(?<=`)(src|test|scripts)\/[\w./-]*(?=`)/g) ?? []),
    ...read('docs/internals/architecture.md')
      .match(/(?<=`)(?!test\/|scripts\/|src\/|dist\/|templates\/|fonts\/)[\w-]+\/[\w./-]*(?=`)/g)
      .map((path) => `src/${path}`),
    ...filesIn('src', '.ts').flatMap((file) => read(file).match(/\bdocs\/[\w/-]+\.md/g) ?? []),
  ];
  expect(named.length).toBeGreaterThan(20);
  expect(named.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});

test('the names and scripts that CONTRIBUTING.md gives exist', () => {
  const page = read('CONTRIBUTING.md');
  const { scripts } = JSON.parse(read('package.json'));
  expect(page.match(/(?<=npm run )[\w:]+/g).filter((name) => !(name in scripts))).toEqual([]);
  const recipes = page.slice(page.indexOf('## Recipes'));
  const words = new Set(filesIn('src', '.ts').flatMap((file) => read(file).match(/\w+/g)));
  expect(recipes.match(/(?<=`)\w+(?=`)/g).filter((name) => !words.has(name))).toEqual([]);
});

test('the glossary defines only terms that the manual uses', () => {
  const glossary = join('docs', 'getting-started', 'glossary.md');
  const others = manual.replace(read(glossary), '').toLowerCase();
  const terms = read(glossary)
    .match(/(?<=^\| )\w[^|]*?(?= +\|)/gm)
    .flatMap((cell) => cell.toLowerCase().split(', '));
  expect(terms.length).toBeGreaterThan(12);
  expect(terms.filter((term) => !others.includes(term))).toEqual([]);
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
