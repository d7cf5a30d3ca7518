import { expect, test } from 'vitest';
import { inspect } from '../../src/index.js';
import { ufdl, xfdl } from '../support/forms.js';
import { edited, makeSigner, signed, statusesOf, ufdlButton, xfdlButton } from '../support/signing.js';

const [ada, namesake] = [await makeSigner(), await makeSigner()];
const FIELDS = 'A = new field { value = "1"; } B = new label { value = A.value * "2"; }';
const remove = { remove: true };

test.each([
  ['UFDL', ufdl(`${FIELDS} ${ufdlButton()}`)],
  [
    'XFDL',
    xfdl(
      `<field sid="A"><value>1</value></field><label sid="B"><value compute="A.value * '2'"/></label>${xfdlButton()}`,
    ),
  ],
])('a form in %s can be corrected and signed again', async (_, form) => {
  const unsigned = await signed(await signed(form, ada), ada, remove);
  expect(await statusesOf(unsigned)).toEqual([]);
  expect((await inspect(unsigned)).pages[0].items.map(({ value }) => value)).toEqual(['1', '2', '']);
  const again = await signed(unsigned, ada, { set: { A: 4 } });
  expect([await statusesOf(again), (await inspect(again)).pages[0].items[1].value]).toEqual([['valid'], '8']);
});

test("another's signature, a broken one and a missing one are refused", async () => {
  const blank = ufdl(`${FIELDS} ${ufdlButton()}`);
  const form = await signed(blank, ada);
  await expect(signed(form, namesake, remove)).rejects.toThrow('another certificate');
  await expect(signed(edited(form, '"1"', '"9"'), ada, remove)).rejects.toThrow('only a valid signature');
  await expect(signed(blank, ada, remove)).rejects.toThrow('is not signed');
});

test('a signature that a later one covers stays until that one is gone', async () => {
  const form = ufdl(
    `${FIELDS} ${ufdlButton('signitemrefs = ["omit", "BOSS", "BOSS_ITEM"];')} ${ufdlButton('', 'BOSS')}`,
  );
  const both = await signed(await signed(form, ada), namesake, { button: 'BOSS' });
  await expect(signed(both, ada, remove)).rejects.toThrow('would break the signature P.BOSS_ITEM');
  expect(await statusesOf(await signed(both, namesake, { button: 'BOSS', ...remove }))).toEqual(['valid']);
});
