import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { setLimits } from '../../src/base/limits.js';
import { inspect, render } from '../../src/index.js';
import { collect } from '../support/batch.js';
import { invoke } from '../support/cli.js';
import { folderWith, ufdl } from '../support/forms.js';

const SHEET_COUNT = { write: async ({ sheets }) => [{ bytes: Uint8Array.of(sheets.length) }] };
const DEEP = ufdl(`A = new label { value = ${'('.repeat(250)}"1"${')'.repeat(250)}; }`);

test('a refusal names the limit, and the flag raises it, also in the threads of a batch', async () => {
  const cwd = folderWith({ 'forms/a.ufdl': DEEP.bytes });
  const batch = (...words) => invoke(['batch', 'forms', '-o', 'out', ...words], { cwd });
  expect(await batch()).toMatchObject({ status: 1, stderr: expect.stringContaining('--limit nesting=N') });
  expect((await batch('--limit', 'nesting=300', '--limit', 'unpacked-bytes=500MiB')).status).toBe(0);
});

test.each([
  ['sheet=5', /no limit "sheet".*did you mean sheets/s],
  ['__proto__=5', /no limit "__proto__"/],
  ['sheets', /takes a whole number from 1, not ""/],
  ['sheets=0', /whole number/],
  ['sheets=1.5', /whole number/],
  ['sheets=5MiB', /whole number/],
  ['nesting=100000', /from 1 to 500/],
  ['unpacked-bytes=2GiB', /a size from 1 byte to/],
])('--limit %s is a usage error', async (setting, words) => {
  expect(await invoke(['eval', '1', '--limit', setting])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(words),
  });
});

test('setLimits gives the earlier limits, and changes all that it is given or nothing', async () => {
  const before = setLimits({ nesting: 300 });
  onTestFinished(() => setLimits(before));
  expect(before).toMatchObject({
    nesting: 200,
    unpackedBytes: 200 * 2 ** 20,
    includeDepth: 32,
    imagePixels: 1e8,
    sheets: 10_000,
  });
  expect(() => setLimits({ nesting: 10, sheets: -1 })).toThrow(/sheets must be a whole number/);
  expect(() => setLimits({ constructor: 1 })).toThrow(/no limit "constructor"/);
  expect((await inspect(DEEP)).pages[0].items[0].value).toBe('1');
  expect(await collect(DEEP)).toMatchObject([{ status: 'ok' }]);
  setLimits(before);
  expect(await collect(DEEP)).toMatchObject([{ status: 'failed', messages: [{ code: 'limit' }] }]);
});

test.each([
  ['lines', 'a\n'.repeat(3000)],
  ['words', 'ab '.repeat(9000)],
  ['one word', 'W'.repeat(20_000)],
  ['lines with spaces after them', `a${' '.repeat(400)}\n`.repeat(300)],
])('a long value of %s prints at exactly the limit on sheets, and not under it', async (_, value) => {
  const form = ufdl('A = new field { size = ["40", "3"]; }');
  const print = (sheets) => render(form, { data: { A: value }, format: SHEET_COUNT, limits: { sheets } });
  const [sheets] = (await print(1000)).files[0].bytes;
  expect(sheets).toBeGreaterThan(2);
  expect([...(await print(sheets)).files[0].bytes]).toEqual([sheets]);
  await expect(print(sheets - 1)).rejects.toMatchObject({ code: 'limit' });
});

test.each([
  ['a form', ['render', 'large']],
  ['a form in a batch', ['batch', 'large', '--merge']],
  ['an include', ['render', 'including']],
  ['an enclosure', ['render', 'plain', '--enclose', 'D=large']],
])('%s that is far too large is refused without being read', async (_, words) => {
  const cwd = folderWith({
    large: '',
    including: ufdl('#include "large"').bytes,
    plain: ufdl('D = new data { }').bytes,
  });
  // It takes no room on disk, and is more than Node can read at once.
  truncateSync(join(cwd, 'large'), 2 ** 31 + 1);
  expect(await invoke([...words, '-o', 'out.pdf'], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--limit unpacked-bytes='),
  });
});
