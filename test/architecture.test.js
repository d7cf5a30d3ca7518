import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/forms.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const files = readdirSync(join(ROOT, 'src'), { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.replaceAll('\\', '/'));
const IMPORT = /(?:\bfrom |\bimport\(|\brequire\(|import\.meta\.url\)\(\s*)'([^'\s]+)'/g;
const imports = files.flatMap((file) => [...read(`src/${file}`).matchAll(IMPORT)].map(([, name]) => ({ file, name })));

/** A folder of src/, or a file that lies directly in it. */
const partOf = (path) => path.split('/')[0].replace(/\.[jt]s$/, '');
const crossings = imports
  .filter(({ name }) => name.startsWith('.'))
  .map(({ file, name }) => ({ file, target: posix.join(posix.dirname(file), name) }))
  .filter(({ file, target }) => partOf(file) !== partOf(target));

test('no folders import each other in a cycle, not even for types', () => {
  const remaining = new Set(files.map(partOf));
  const waits = (part) => crossings.some(({ file, target }) => partOf(file) === part && remaining.has(partOf(target)));
  for (let size = 0; size !== remaining.size; ) {
    size = remaining.size;
    for (const part of remaining) if (!waits(part)) remaining.delete(part);
  }
  expect(crossings.length).toBeGreaterThan(100);
  expect([...remaining]).toEqual([]);
});

/** What a print runs through, and so what has to work on any platform. */
const PORTABLE =
  /^(pipeline|options|document|base|form|read|fill|evaluate|layout|account|captions|recognise|render-\w+|save|submit|check|sign)$/;
const isPortable = ({ file }) => PORTABLE.test(partOf(file));

test('the root of the source holds four files', () => {
  expect(files.filter((file) => !file.includes('/')).sort()).toEqual([
    'document.ts',
    'index.ts',
    'options.ts',
    'pipeline.ts',
  ]);
});

test('platform/ imports no other folder, and base/ only platform/', () => {
  const importedBy = (part) =>
    new Set(crossings.filter(({ file }) => partOf(file) === part).map(({ target }) => partOf(target)));
  expect([...importedBy('platform')]).toEqual([]);
  expect([...importedBy('base')]).toEqual(['platform']);
});

test('the stages and back ends reach Node only through platform/', () => {
  expect(imports.filter(isPortable).filter(({ name }) => isBuiltin(name) || name === 'sharp')).toEqual([]);
  const leaves = ({ target }) => partOf(target) !== 'platform' && !PORTABLE.test(partOf(target));
  expect(crossings.filter(isPortable).filter(leaves)).toEqual([]);
  // `Buffer` is allowed: a browser gets it from the package `buffer`.
  const NODE_GLOBAL = /\b(process\.\w|NodeJS\.|setImmediate\(|require\(|import\.meta\.(?!url))/;
  expect(files.filter((file) => isPortable({ file }) && NODE_GLOBAL.test(read(`src/${file}`)))).toEqual([]);
});

test('a bundler can see each module that is loaded with requireFrom', () => {
  const HIDDEN = /\brequireFrom\((?!import\.meta\.url\)\(\s*'[^']+',?\s*\))/;
  expect(files.filter((file) => partOf(file) !== 'platform' && HIDDEN.test(read(`src/${file}`)))).toEqual([]);
});

test('certificates, keys and downloads load only for signatures, and only through platform/pki.ts', () => {
  const users = crossings.filter(isPortable).filter(({ target }) => /^platform\/(pki|download)/.test(target));
  expect(new Set(users.map(({ file, target }) => `${partOf(file)} ${target}`))).toEqual(
    new Set(['sign platform/pki.js']),
  );

  const STATIC_IMPORT = /^(?:import|export) (?!type )[^;]*?\bfrom '(\.[^']+)\.js'/gm;
  const loaded = new Set(['pipeline', 'render-pdf/index', 'render-html/index']);
  for (const module of loaded) {
    for (const [, name] of read(`src/${module}.ts`).matchAll(STATIC_IMPORT))
      loaded.add(posix.join(posix.dirname(module), name));
  }
  expect(loaded).toContain('sign/index');
  expect(loaded).not.toContain('platform/pki');
});

test('a folder is used through an index, except for the foundations and operations/, whose files are loaded one by one', () => {
  const reaches = crossings.filter(
    ({ target }) => target.includes('/') && !/^(base|platform|io|form|operations)\/|\/index\.js$/.test(target),
  );
  expect(reaches).toEqual([]);
});

test('the source uses every dependency, and no other package', () => {
  const { dependencies, peerDependencies } = JSON.parse(read('package.json'));
  // The build copies what platform/browser/ imports into the viewer, so users need not install it.
  const packages = imports
    .filter(({ file, name }) => !name.startsWith('.') && !isBuiltin(name) && !file.startsWith('platform/browser/'))
    .map(({ name }) => /^(@[^/]+\/)?[^/]+/.exec(name)[0]);
  const fonts = Object.values(JSON.parse(read('fonts/catalog.json')).families).map((family) => family.package);
  const declared = Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !name.startsWith('@types/'));
  expect([...new Set([...packages, ...fonts])].sort()).toEqual(declared.sort());
});

test('test files import the source, not the build', () => {
  const tests = readdirSync(join(ROOT, 'test'), { recursive: true }).filter((file) => file.endsWith('.test.js'));
  expect(tests.filter((file) => /'(\.\.\/)+dist\//.test(read(`test/${file}`)))).toEqual([]);
});

test('only the batch operation, the check of its output and the command line use batch/', () => {
  const users = crossings.filter(({ file, target }) => partOf(target) === 'batch' && partOf(file) !== 'cli');
  // index.ts and option-names.ts import only types.
  expect([...new Set(users.map(({ file }) => file))].sort()).toEqual([
    'index.ts',
    'operations/batch.ts',
    'operations/option-names.ts',
    'operations/verify-folder.ts',
  ]);
});

test('the built command requires our modules from its joined files, since loading them one by one is slow', () => {
  const joined = readdirSync(join(ROOT, 'dist/command')).map((file) => read(`dist/command/${file}`));
  const required = joined.flatMap((code) => [...code.matchAll(/\.href\)\("(\.[^"]+)"\)/g)].map(([, name]) => name));
  expect(required).toContain('../command/operations.render.js');
  expect(required.filter((name) => !name.includes('/command/'))).toEqual([]);
});
