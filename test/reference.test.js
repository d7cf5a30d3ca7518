import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { STANDARD_TYPES } from '../src/form/item-types.js';
import { standardOptions } from '../src/form/option-names.js';
import { check } from '../src/index.js';
import { ROOT, ufdl, xfdl } from './support/forms.js';

const page = readFileSync(join(ROOT, 'docs/reference/items.md'), 'utf8');
const examples = page.split(/^#+ /m).flatMap((section) =>
  [...section.matchAll(/^```(c|xml)\n(.*?)^```/gms)].map(([, fence, text]) => ({
    heading: section.slice(0, section.indexOf('\n')),
    language: fence === 'c' ? 'ufdl' : 'xfdl',
    text,
  })),
);
const allOf = (language) => examples.flatMap((each) => (each.language === language ? each.text : [])).join('');
const formOf = (language, items) => (language === 'ufdl' ? ufdl(items) : xfdl(items, { version: '7.7' }));

test.each(examples)('the $language example under "$heading" is sound', async ({ language, text }) => {
  const form = /^(version|<XFDL)/.test(text) ? Buffer.from(text) : formOf(language, text);
  expect((await check(form)).messages).toEqual([]);
});

test('every entry in the table of itemlocation is sound', async () => {
  const table = page.slice(page.indexOf('| In UFDL'), page.indexOf('In the names that start'));
  const entries = [...table.matchAll(/`(.*?)`/g)].map(([, entry]) => entry);
  expect(entries.length).toBeGreaterThan(20);
  for (const entry of entries) {
    const form = entry.startsWith('[')
      ? ufdl(`TOOLS = new toolbar {} A = new spacer {} B = new spacer {} C = new spacer { itemlocation = [${entry}]; }`)
      : formOf(
          'xfdl',
          `<toolbar sid="TOOLS"/><spacer sid="A"/><spacer sid="B"/><spacer sid="C"><itemlocation>${entry}</itemlocation></spacer>`,
        );
    expect((await check(form)).messages, entry).toEqual([]);
  }
});

test('every item has an example', () => {
  // formpress makes rows, and signing makes signatures.
  const types = STANDARD_TYPES.filter((type) => type !== 'row' && type !== 'signature');
  expect(types.filter((type) => !allOf('xfdl').includes(`<${type} sid=`))).toEqual([]);
  const notInUfdl = types.filter((type) => !allOf('ufdl').includes(`= new ${type} {`));
  expect(notInUfdl.sort()).toEqual(['checkgroup', 'pane', 'radiogroup', 'slider', 'table']);
  expect(page).toContain('\n### signature\n');
});

test('every option has a row, and each of UFDL an example', () => {
  const firstCells = [...page.matchAll(/^\|([^|]*)\|/gm)].map(([, cell]) => cell).join('');
  expect([...standardOptions({ language: 'xfdl' })].filter((name) => !firstCells.includes(`\`${name}\``))).toEqual([]);
  const code = allOf('ufdl').replace(/"[^"]*"|new \w+/g, '');
  const words = new Set(code.split(/\W+/));
  expect([...standardOptions({ language: 'ufdl' })].filter((name) => !words.has(name))).toEqual([]);
});
