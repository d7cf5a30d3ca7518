import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FormError, Report } from '../../src/base/messages.js';
import { FAMILY_CACHE_SIZE, FamilyCache } from '../../src/form/family.js';
import { MovedOptions } from '../../src/form/moved-options.js';
import { allItems, findItem } from '../../src/form/references.js';
import { nodeHost } from '../../src/platform/host.js';
import { ReadCache, read } from '../../src/read/index.js';
import { Dice, SCALE, SEED } from '../fuzz/fuzz.js';
import { exampleFile } from '../support/forms.js';
import { instanceOf, UFDL_FORM, XFDL_FORM } from '../support/instances.js';
import { edited } from '../support/signing.js';
import { sweep } from '../support/sweep.js';

const example = (name) => ({ name, bytes: readFileSync(exampleFile(name)) });

/** All of the form and its messages, with every span. */
function outcome(input, cache) {
  const report = new Report();
  try {
    const form = read(input, [], nodeHost, report, cache);
    const plain = (key, value) => {
      if (key === 'source') return form.sources.indexOf(value);
      if (key === 'bytes') return undefined;
      return value?.entries && !Array.isArray(value) ? [...value] : value;
    };
    return JSON.stringify([form, report.messages], plain);
  } catch (error) {
    if (!(error instanceof FormError)) throw error;
    return JSON.stringify([report.messages, error.messages]);
  }
}

test('after any other files, an instance is read as it is alone', () => {
  const dice = new Dice(SEED);
  const forms = [XFDL_FORM, XFDL_FORM, XFDL_FORM, UFDL_FORM, example('delivery-note.xfdl')];
  for (let round = 0; round < sweep(10 * SCALE, 2); round++) {
    const cache = new ReadCache();
    for (let count = 0; count < 40; count++) {
      const instance = instanceOf(dice.pick(forms), dice);
      cache.moreFollow = count % 3 === 0;
      expect(outcome(instance, cache), String(instance.bytes)).toBe(outcome(instance));
    }
  }
});

test.each([XFDL_FORM, UFDL_FORM])('from the third instance of $name on, only changed items are parsed', (form) => {
  const cache = new ReadCache();
  const inputs = [form, form, edited(form, 'Count', 'Number of days')];
  const [, , third] = inputs.map((input) => read(input, [], nodeHost, new Report(), cache));
  const parsed = [...allItems(third)].filter(
    ({ type, options }) => type !== 'global' && !(options instanceof MovedOptions),
  );
  expect(parsed.map(({ tag }) => tag)).toEqual(form === UFDL_FORM ? ['COUNT', 'LOST', 'HIDDEN'] : ['COUNT']);
  const { source, start, end } = findItem(third, 'P', 'MORE').options.get('value');
  expect(source.text.slice(start, end)).toMatch(/^(<value>off<\/value>|value = "off")$/);
});

test('a family gets a value when it comes again or more are known to follow, however large it is', () => {
  const cache = new FamilyCache();
  const get = (name, moreFollow = false, size = 0) =>
    cache.get({ text: `<page sid="${name}">`.padEnd(size) }, moreFollow, () => name) ?? '-';
  expect([...'abab'].map((name) => get(name)).join('')).toBe('--ab');
  expect([get('c', true), get('a')]).toEqual(['c', '-']);
  const large = 2 * FAMILY_CACHE_SIZE;
  expect([get('d', false, large), get('d', false, large), get('a')]).toEqual(['-', 'd', '-']);
});
