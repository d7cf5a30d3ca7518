import { expect, test } from 'vitest';
import { traitsOf, typeFieldsFor, typeNameOf, typesWhere } from '../src/form/item-types.js';
import { inspect } from '../src/index.js';

test.each([
  ['field', 'field', 'field'],
  ['richtext', 'field', 'field'],
  ['my_note', 'custom', 'my_note'],
  ['acme:note', 'custom', 'acme:note'],
  ['textbox', 'unknown', 'textbox'],
  ['custom', 'unknown', 'custom'],
  ['constructor', 'unknown', 'constructor'],
])('an item written as %s has the type %s, and is called %s', (written, type, name) => {
  const fields = typeFieldsFor(written);
  expect([fields.type, typeNameOf(fields)]).toEqual([type, name]);
});

test('inspect gives the name that the form wrote for a custom or unknown type', async () => {
  const form = 'version = "4.0.1"; P = new page { a = new my_note { } b = new gadget { } c = new field { } }';
  const { pages } = await inspect(Buffer.from(form));
  expect(pages[0].items.map(({ type }) => type)).toEqual(['my_note', 'gadget', 'field']);
});

test.each(typesWhere(({ input, isContainer }) => input && !isContainer))('the value of a %s is drawn', (type) => {
  const { input, isExternal, printsValue, hasCells, shape, role } = traitsOf(type);
  const isDrawn =
    input === 'switch' ? shape === 'check' || shape === 'radio' : input === 'cell' ? hasCells : printsValue;
  expect([isExternal, isDrawn, shape !== 'none', role !== undefined]).toEqual([true, true, true, true]);
});
