import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/forms.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');

/** Only a twin, or a part that scripts/bundle-viewer.js leaves out, imports these. */
const WITHOUT_TWIN = ['download-relay.ts', 'download.ts', 'recognition.ts'];

test('each module of platform/ has a twin for browsers, whose exports the type check compares', () => {
  const modules = readdirSync(join(ROOT, 'src/platform')).filter((name) => name.endsWith('.ts'));
  const hasTwin = (name) =>
    existsSync(join(ROOT, 'src/platform/browser', name)) &&
    read('src/platform/browser/twins.ts').includes(`import('../${name.replace('.ts', '.js')}')`);
  expect(modules.filter((name) => !hasTwin(name) && !WITHOUT_TWIN.includes(name))).toEqual([]);
});

test.each(['page', 'reader', 'painter'])('the script of the %s needs no other module', (name) => {
  const script = read(`dist/browser/${name}.js`);
  // The bundler makes a parameter of each module that it leaves outside.
  expect(script.split('\n', 1)).toEqual(['(function() {']);
  expect(script.match(/(?<![.\w])(import|__require|requireFrom)\(["'][^)]*\)/g)).toBeNull();
});

test("the page's script cannot end its element", () => {
  expect(read('dist/browser/page.js')).not.toMatch(/<\/script|<!--/i);
});
