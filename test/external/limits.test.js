// Each limit from the command line, in a process with little memory. The time-out only catches hangs.
import { spawnSync } from 'node:child_process';
import { crc32, gzipSync } from 'node:zlib';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { MAIN } from '../support/cli.js';
import { folderWith, ufdl, xfdl } from '../support/forms.js';
import { output, table, xforms } from '../support/xforms.js';

function run(files, ...words) {
  const options = { cwd: folderWith(files), timeout: 120_000, encoding: 'utf8', maxBuffer: 1 << 26 };
  return spawnSync(process.execPath, ['--max-old-space-size=384', MAIN, ...words], options);
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const form = (items) => ({ form: ufdl(items).bytes });
const computing = (expression, more = '') => form(`A = new label { value = ${expression}; n = "0"; ${more} }`);
/** Each level but the first runs once for every turn of the level before it. */
const loop = (level, turns) =>
  `n${level} = "0"; loop${level} = ${level > 0 ? `toggle(n${level - 1})` : '"1"'} == "1" ? for("A.n${level}", "1", "${turns}") : "";`;
const nested = (depth, open, core, close) => open.repeat(depth) + core + close.repeat(depth);

const pixel = await sharp({ create: { width: 4, height: 4, channels: 3, background: 'red' } })
  .png()
  .toBuffer();

function pictureOf(side) {
  const png = Buffer.from(pixel);
  for (const at of [16, 20]) png.writeUInt32BE(side, at);
  png.writeUInt32BE(crc32(png.subarray(12, 29)), 29);
  return form(`A = new label { image = "D"; } D = new data { mimedata = "${png.toString('base64')}"; }`);
}

function includes(depth, each) {
  const files = times(depth, (level) => [
    `${level}`,
    level + 1 < depth ? `#include "${level + 1}"\n`.repeat(each) : '',
  ]);
  return { ...form('#include "0"'), ...Object.fromEntries(files) };
}

/** For each limit: what makes the files, a size past the default, and a size that is within it but past `lowered`. */
const CASES = {
  'unpacked-bytes': {
    make: (mebibytes) => ({
      form: Buffer.concat([gzipSync(ufdl('').bytes), ...Array(mebibytes).fill(gzipSync(' '.repeat(2 ** 20)))]),
    }),
    past: 4000,
    within: 2,
    lowered: '1.5MiB',
  },
  nesting: { make: (depth) => computing(nested(depth, '(', '"1"', ')')), past: 100_000 },
  'include-depth': { make: (depth) => includes(depth, 1), past: 40 },
  'include-count': { make: (depth) => includes(depth, 2), past: 30, within: 5 },
  'image-pixels': { make: pictureOf, past: 60_000, within: 4, status: 0 },
  sheets: {
    make: (count) =>
      form(`A = new box { itemlocation = [["absolute", "0", "0"], ["extent", "900", "${count * 1200}"]]; }`),
    past: 50_000,
  },
  'compute-runs': { make: (last) => computing(`value < "${last}" ? value + "1" : value`), past: 1e9, within: 50 },
  steps: {
    make: (turns) => computing('"1"', loop(0, turns) + loop(1, turns)),
    past: 90_000,
    within: 60,
    lowered: '100',
  },
  'loop-turns': { make: (turns) => computing(`for("A.n", "1", "${turns}")`), past: 1e9 },
  'loop-nesting': { make: (depth) => computing('"1"', times(depth, (level) => loop(level, 1)).join('')), past: 300 },
  'duplicated-items': {
    make: (pages) =>
      form(`A = new label { ${loop(0, pages)}
        copy = toggle(n0) == "1" ? duplicate("Q", "page", "Q", "page", "after_sibling", "Q" +. n0) : ""; } }
        Q = new page { ${times(500, (index) => `B${index} = new spacer { }`).join(' ')}`),
    past: 200,
    within: 2,
  },
  'table-items': {
    make: (rows) => ({
      form: xforms('<r/>'.repeat(rows), table('T', 'r', table('U', '../r', output('A', '1')))).bytes,
    }),
    past: 1500,
    within: 4,
  },
  'array-length': { make: (index) => computing(`set("A.list[${index}]", "1")`, 'list = ["0"];'), past: 1e9 },
  'computed-length': {
    make: (count) => computing('"1"', `v0 = "x"; ${times(count, (at) => `v${at + 1} = v${at} +. v${at};`).join(' ')}`),
    past: 60,
    within: 5,
  },
};

describe.each(Object.entries(CASES))('%s', (name, { make, past, within = 20, lowered = '10', status = 1 }) => {
  const refusal = { status, stderr: expect.stringContaining(`--limit ${name}=`) };

  test('refuses what is past it', () => {
    expect(run(make(past), 'render', 'form', '-o', 'out.pdf')).toMatchObject(refusal);
  });

  test('is adjustable', () => {
    const passed = run(make(within), 'render', 'form', '-o', 'out.pdf');
    expect(passed).toMatchObject({ status: 0, stderr: expect.not.stringContaining('--limit') });
    expect(run(make(within), 'render', 'form', '-o', 'out.pdf', '--limit', `${name}=${lowered}`)).toMatchObject(
      refusal,
    );
  });
});

const DEEP = {
  parentheses: (depth) => computing(nested(depth, '(', '"1"', ')')),
  calls: (depth) => computing(nested(depth, 'abs(', '"1"', ')')),
  decisions: (depth) => computing(nested(depth >> 1, '"1" == "1" ? (', '"1"', ') : "0"')),
  arrays: (depth) => computing('"1"', `format = ${nested(depth, '[', '"string"', ']')};`),
  elements: (depth) => ({
    form: xfdl(`<label sid="A"><custom:a>${nested(depth, '<ae>', '1', '</ae>')}</custom:a></label>`).bytes,
  }),
  panes: (depth) => ({
    form: xforms('', nested(depth >> 1, '<pane sid="G"><xf:group>', output('A', '1'), '</xf:group></pane>')).bytes,
  }),
  instance: (depth) => ({ form: xforms(nested(depth, '<a>', '1', '</a>'), output('A', 'count(//a)')).bytes }),
  XPath: (depth) => ({ form: xforms('', output('A', nested(depth, 'number(', '1', ')'))).bytes }),
  XFL: (depth) => computing(`xfl_formula.eval("${nested(depth >> 1, '@Abs(', '1', ')')}")`),
  Campground: (depth) => computing(`campground_expr.eval("${nested(depth >> 1, '(', '1', ')')}")`),
  data: (depth) => ({ ...computing('"1"'), data: `{"A.n": ${nested(depth, '[', '1', ']')}}` }),
};

test.each(Object.entries(DEEP))('with nesting raised to the most, %s never overflow the stack', (_, make) => {
  const outcomeAt = (depth) => {
    const files = { data: '{}', ...make(depth) };
    return run(files, 'render', 'form', '--data', 'data', '-o', 'out.pdf', '--limit', 'nesting=500');
  };
  expect(outcomeAt(490)).toMatchObject({ status: 0, stderr: expect.not.stringMatching(/stack|limit/) });
  expect(outcomeAt(50_000).stderr).toMatch(/^error\[(?!internal).*(nest|deep)/m);
});

describe('the limit on sheets acts before the work', () => {
  const item = (type, value) => ({ form: xfdl(`<${type} sid="A"><value>${value}</value></${type}>`).bytes });

  test.each([
    ['short lines in a field', () => item('field', 'a\n'.repeat(2e6))],
    ['one paragraph in a field', () => item('field', 'ab '.repeat(2e6))],
    ['one word in a field', () => item('field', 'a'.repeat(6e6))],
    ['Arabic in a field', () => item('field', 'سلام\n'.repeat(1e6))],
    ['short lines in a label', () => item('label', 'a\n'.repeat(2e6))],
  ])('on %s', (_, make) => {
    expect(run(make(), 'render', 'form', '-o', 'out.pdf', '--limit', 'sheets=200')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('--limit sheets='),
    });
  });

  test('and 9,000 pages print', () => {
    const pages = form(
      times(9000, (at) => `A = new label { value = "x"; }${at < 8999 ? `} P${at} = new page {` : ''}`).join('\n'),
    );
    expect(run(pages, 'render', 'form', '-o', 'out.pdf').stderr).toContain('(9000 sheets)');
    expect(run({ 'forms/a': pages.form }, 'batch', 'forms', '-o', 'out', '-j', '1')).toMatchObject({ status: 0 });
  });
});

test.each([
  ['rows.csv', (value) => `A\n${value}\n`, 'csv-record-length'],
  ['rows.json', (value) => `[{"A": "${value}"}]`, 'unpacked-bytes'],
])('a record of 200 million characters in %s is refused', (name, make, limit) => {
  const files = { ...form('A = new field { }'), [name]: make('a'.repeat(2e8)) };
  expect(
    run(files, 'batch', 'form', '--data', name, '-o', 'out', '--limit', 'unpacked-bytes=5000000').stderr,
  ).toContain(`--limit ${limit}=`);
});
