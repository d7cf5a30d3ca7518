import { inflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { check, render } from '../../src/index.js';
import { violationsIn } from '../support/axe.js';
import { ufdl } from '../support/forms.js';
import { at, layOut } from '../support/layout.js';

const font = (size = 8, style = 'plain') => `fontinfo = ["Arial", "${size}", "${style}"];`;
const label = (tag, text, x, y, type = font()) => `${tag} = new label { value = "${text}"; ${at(x, y)} ${type} }`;
const field = (tag, x, y, width, more = '') =>
  `${tag} = new field { borderwidth = "0"; ${at(x, y, width, 22)} ${more} }`;
let count = 0;
const line = (...place) => `r${count++} = new line { ${at(...place)} }`;
/** Rules at each of `xs` and `ys`, from the first to the last. */
const rules = (xs, ys) => [
  ...xs.map((x) => line(x, ys[0], 1, ys.at(-1) - ys[0])),
  ...ys.map((y) => line(xs[0], y, xs.at(-1) - xs[0], 1)),
];
const form = (...items) => ufdl(items.flat(2).join('\n'));
const controlsOf = async (input) =>
  (await layOut(input)).sheets.flatMap(({ readingOrder }) => readingOrder).filter(({ role }) => role === 'field');
const namesOf = async (input) => (await controlsOf(input)).map(({ name }) => name);
const html = async (input) => Buffer.from((await render(input, { format: 'html' })).files[0].bytes).toString();
const shownText = async (input) =>
  (await html(input))
    .split('<main>')[1]
    .replace(/<span[^>]* hidden>[^<]*/g, '')
    .replace(/<[^>]*>/g, ' ')
    .replace(/\s+/g, ' ');
/** The PDF's object streams as text. PDFium's tree would leave out the elements that have no content. */
async function tagsOf(input) {
  const pdf = Buffer.from((await render(input)).files[0].bytes).toString('latin1');
  const streams = [...pdf.matchAll(/(\/ObjStm.*?)stream\r?\n(.*?)endstream/gs)];
  return streams
    .map(([, head, body]) => (head.includes('Flate') ? inflateSync(Buffer.from(body, 'latin1')) : body))
    .join('');
}
const doubtsOf = async (input) =>
  (await check(input)).messages.filter(({ code }) => code === 'doubtful-name').map(({ message }) => message);

describe('blocks side by side', () => {
  const contacts = (...captions) =>
    form(
      label('h', 'CONTACTS', 0, 0, font(14, 'bold')),
      rules([0, 300, 600], [40, 70, 100]),
      captions.map((text, n) => [
        label(`l${n}`, text, 4 + 300 * (n % 2), 45 + 30 * (n >> 1)),
        field(`f${n}`, 80 + 300 * (n % 2), 44 + 30 * (n >> 1), 200, `value = "v${n}";`),
      ]),
    );

  test('with the same wording are read one after the other, each as a group', async () => {
    const input = contacts('Name', 'Name', 'Phone', 'Phone');
    expect(await shownText(input)).toContain('Name v0 Phone v2 Name v1 Phone v3');
    expect((await html(input)).match(/(?<=class="section" role="group" aria-label=")[^"]*/g)).toEqual([
      'CONTACTS (1)',
      'CONTACTS (2)',
    ]);
    expect(new Set((await tagsOf(input)).match(/\/T\(CONTACTS\D*\d/g)).size).toBe(2);
    expect(await doubtsOf(input)).toEqual([]);
  });

  test('are not made of rows whose boxes differ', async () => {
    expect(await namesOf(contacts('Name', 'Rank', 'Town', 'Zip'))).toEqual(['Name', 'Rank', 'Town', 'Zip']);
  });
});

test('an answer follows its question, which is shown once', async () => {
  const input = form(
    rules([0, 500, 550], [0, 24, 84, 144]),
    label('h', 'Y / N', 504, 3),
    ['Any boats?', 'Any pets?'].map((text, n) => [
      label(`q${n}`, text, 4, 28 + 60 * n),
      field(`Explanation_${n}`, 4, 52 + 60 * n, 480, 'value = "two";'),
      field(`a${n}`, 506, 28 + 60 * n, 36, 'value = "Y";'),
    ]),
  );
  expect((await namesOf(input)).slice(0, 2)).toEqual(['Any boats? Y / N', 'Any boats? Explanation']);
  expect(await shownText(input)).toContain('Any boats? Y / N Y Explanation two Any pets? Y / N Y Explanation two');
});

test.each([
  [
    ['To_FullName', 'To_Address_Street', 'To_Address_City'],
    ['SEND TO: Full Name', 'SEND TO: Street', 'SEND TO: City'],
  ],
  [
    ['FIELD1', 'FIELD2', 'FIELD3'],
    ['SEND TO', 'SEND TO (2)', 'SEND TO (3)'],
  ],
])('the boxes %s under one caption are told apart', async (tags, names) => {
  const boxes = tags.map((tag, n) => field(tag, 4, 22 + 24 * n, 280));
  expect(await namesOf(form(rules([0, 300], [0, 100]), label('l', 'SEND TO', 4, 2), boxes))).toEqual(names);
});

test('help is the name only without a caption', async () => {
  const helped = (tag, y) => field(tag, 60, y, 200, 'help = "h";');
  const input = form(
    label('l', 'Town', 0, 0),
    helped('a', 0),
    helped('b', 200),
    'h = new help { value = "Type it."; }',
  );
  expect(await controlsOf(input)).toMatchObject([{ name: 'Town', description: 'Type it.' }, { name: 'Type it.' }]);
});

describe('a box for Yes or No is named with its question', () => {
  const box = (tag, x, y) => `${tag} = new check { ${at(x, y, 14, 14)} }`;
  const pair = (x, y) =>
    ['Yes', 'No'].flatMap((word, n) => [
      box(`${word}${x}_${y}`, x + 60 * n, y),
      label(`l${word}${x}_${y}`, word, x + 60 * n + 16, y - 2),
    ]);
  const checksOf = async (...items) =>
    (await layOut(form(...items))).sheets[0].groups.filter(({ role }) => role === 'check');
  const names = async (...items) => (await checksOf(...items)).map(({ name }) => name);

  test('far along its row, and keeps the caption by which data ticks it', async () => {
    expect(await checksOf(label('q', 'Any pets?', 0, 0), pair(600, 2))).toMatchObject([
      { name: 'Any pets? Yes', printedCaption: 'Yes' },
      { name: 'Any pets? No', printedCaption: 'No' },
    ]);
  });

  test('on the line above', async () => {
    const question = label('q', 'Is there a caretaker in the winter?', 0, 0);
    expect(await names(question, pair(4, 22))).toEqual(
      ['Yes', 'No'].map((word) => `Is there a caretaker in the winter? ${word}`),
    );
  });

  test('in a grid', async () => {
    const found = await names(
      rules([0, 100, 240, 380], [0, 30, 60, 90]),
      ['Shop', 'Yard'].map((text, n) => label(`h${n}`, text, 110 + 140 * n, 6)),
      ['Fenced', 'Lit'].map((text, n) => label(`q${n}`, text, 4, 36 + 30 * n)),
      [38, 68].flatMap((y) => [pair(106, y), pair(246, y)]),
    );
    expect(found).toHaveLength(8);
    for (const word of ['Lit', 'Yard', 'No']) expect(found.at(-1)).toContain(word);
    expect(new Set(found).size).toBe(8);
  });

  test('under the headings Yes and No', async () => {
    const found = await names(
      [label('yes', 'Yes', 66, 0), label('no', 'No', 108, 0)],
      ['Steel:', 'Boats:'].map((text, n) => [
        label(`q${n}`, text, 20, 20 + 20 * n),
        box(`y${n}`, 72, 22 + 20 * n),
        box(`n${n}`, 112, 22 + 20 * n),
      ]),
    );
    expect(found).toEqual(['Steel: Yes', 'Steel: No', 'Boats: Yes', 'Boats: No']);
  });

  test('cut to the longest name', async () => {
    const [name] = await names(label('q', `${'it is '.repeat(30)}so?`, 0, 0), pair(860, 2));
    expect(name).toMatch(/^it is .{140,149}… Yes$/);
  });
});

describe('a grid', () => {
  const cells = (xs, ys) => ys.map((y) => xs.map((x) => field(`f${x}_${y}`, x + 4, y + 4, 90)));

  test('may leave its last heading to the user', async () => {
    const input = form(
      rules([0, 100, 200, 300, 500], [0, 30, 60, 90]),
      ['ITEM', 'CAR', 'HOME', 'OTHER:'].map((text, n) => label(`h${n}`, text, 4 + 100 * n, 6)),
      field('other', 380, 4, 100),
      ['COST', 'TERM'].map((text, n) => label(`row${n}`, text, 4, 36 + 30 * n)),
      cells([100, 200, 300], [30, 60]),
    );
    expect((await namesOf(input)).slice(1, 5)).toEqual(['CAR, COST', 'HOME, COST', 'OTHER:, COST', 'CAR, TERM']);
  });

  test('has stacked headings without a rule between them', async () => {
    const input = form(
      rules([0, 100, 300], [0, 50, 80, 110]),
      line(200, 26, 1, 84),
      label('a', 'SITE', 4, 28),
      label('b', 'STAFF', 175, 2),
      label('c', 'DAY', 110, 28),
      label('d', 'NIGHT', 210, 28),
      cells([0, 100, 200], [50, 80]),
    );
    expect((await namesOf(input)).slice(0, 3)).toEqual(['SITE, 1', 'STAFF DAY, 1', 'STAFF NIGHT, 1']);
  });

  test('has its header cells on each sheet on which it continues', async () => {
    const ys = Array.from({ length: 70 }, (_, n) => 30 * n);
    const input = form(
      rules([0, 100, 200], ys),
      label('a', 'Part', 4, 6),
      label('b', 'Price', 104, 6),
      cells([0, 100], ys.slice(1, -1)),
    );
    const { sheets } = await layOut(input);
    expect(sheets.length).toBeGreaterThan(1);
    expect((await tagsOf(input)).match(/\bTH\b/g)).toHaveLength(2 * sheets.length);
  });
});

test('a numbered clause in capitals is a heading, and levels go on across pages', async () => {
  const prose = 'The tenant shall pay the rent on the first day of each month.';
  const input = form(
    label('t', 'LEASE', 0, 0, font(18, 'bold')),
    label('a', '1. RENT.', 0, 60),
    label('b', prose, 0, 80),
    label('c', '2. ANY PETS?', 0, 140),
    label('d', prose, 0, 160),
    '} Q = new page {',
    label('e', '3. NOTICE', 0, 0),
    label('f', prose, 0, 20),
  );
  const { groups } = await layOut(input, { pages: ['P', 'Q'] });
  const headings = groups.filter(({ role }) => role === 'heading');
  expect(headings.map(({ ref, headingLevel }) => `${ref} ${headingLevel}`)).toEqual(['P.t 1', 'P.a 2', 'Q.e 2']);
  const { files } = await render(input, { pages: ['P', 'Q'], format: 'html' });
  expect(await violationsIn(Buffer.from(files[0].bytes).toString())).toEqual([]);
});

test('check doubts a repeated name once, a caption from the row above, and a very long caption', async () => {
  const twice = [0, 1, 2].map((n) => [label(`l${n}`, 'Date', 0, 60 * n), field(`f${n}`, 50, 60 * n, 100)]);
  expect(await doubtsOf(form(twice))).toEqual([expect.stringMatching(/^P.f1 has the same name as P.f0 and 1 more/)]);
  const below = form(
    rules([0, 300], [0, 30, 60]),
    label('l', 'Limit', 4, 6),
    field('a', 60, 4, 200),
    field('b', 60, 34, 200),
  );
  expect(await doubtsOf(below)).toEqual([expect.stringMatching(/^P.b has the same name as P.a/)]);
  const long = form(label('l', 'word '.repeat(40), 0, 0, font(4)), field('f', 0, 14, 900));
  expect(await doubtsOf(long)).toEqual(['P.f has a name of 199 characters']);
});
