import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { oneForEachColumn } from '../../src/captions/index.js';
import { inspect, render } from '../../src/index.js';
import { placeTags } from '../../src/layout/outline-tags.js';
import { mapTemplate } from '../../src/operations/map-template.js';
import { filled } from '../support/batch.js';
import { corpusFile, ufdl } from '../support/forms.js';

const field = (tag, x, y, more = '') =>
  `${tag} = new field { ${more} itemlocation = [["absolute", "${x}", "${y}"], ["extent", "150", "50"]]; }`;
const FORM = ufdl(`
  ${field('UNSEEN', 10, 300, 'visible = "off";')}
  ${field('ZIP_CODE', 10, 100, 'label = "2. Postal code";')}
  ${field('NAME', 10, 10, 'label = "1. Name"; editstate = "readonly";')}
  ${field('ECHO', 10, 200, 'value = NAME.value; editstate = "readonly";')}
  ${field('LOCKED', 10, 400, 'visible = "off"; editstate = "readonly";')}
`);

test('printed inputs come first, in reading order, with the read-only ones', async () => {
  const { fillable } = await inspect(FORM);
  expect(fillable.map(({ name, printed, readOnly, caption }) => [name, printed, readOnly, caption])).toEqual([
    ['NAME', true, true, '1. Name'],
    ['ZIP_CODE', true, undefined, '2. Postal code'],
    ['UNSEEN', false, undefined, undefined],
  ]);
});

const columnsOf = async (form) =>
  oneForEachColumn((await inspect(form)).fillable).flatMap(({ cells }) => (cells ? [cells] : []));

test('numbered items without rules are a grid, unless they lie far apart', async () => {
  const rows = (pitch) =>
    ufdl(
      [1, 2, 3]
        .map((n) =>
          ['A', 'B'].map((tag, at) => field(tag + n, 10 + at * 200, n * pitch, 'borderwidth = "0";')).join('\n'),
        )
        .join('\n'),
    );
  expect(await columnsOf(rows(60))).toEqual([
    ['A1', 'A2', 'A3'],
    ['B1', 'B2', 'B3'],
  ]);
  expect(await columnsOf(rows(300))).toEqual([]);
});

test.skipIf(!existsSync(corpusFile('da2062.xfdl')))('the grid of DA 2062 goes over both pages', async () => {
  const numbered = (stem, count) => Array.from({ length: count }, (_, at) => (at ? `${stem}_${at}` : stem));
  const columns = await columnsOf(corpusFile('da2062.xfdl'));
  expect(columns).toHaveLength(12);
  expect(columns[0]).toEqual([...numbered('STOCKNRA', 16), ...numbered('STOCKNRB', 21)]);
});

test('a map template has the columns that match, names the others, and works as a map', async () => {
  const rows = 'Postal code,Last name\n00420,Lovelace\n';
  const { text, messages } = await mapTemplate(FORM, { name: 'rows.csv', bytes: Buffer.from(rows) }, {});
  const { UNSEEN, ...map } = JSON.parse(text);
  expect(Object.keys(map)).toEqual(['(Last name)', 'NAME', 'ZIP_CODE']);
  expect([UNSEEN, map]).toEqual([
    { column: '', caption: '[not printed]' },
    {
      '(Last name)': { column: '', caption: 'no item yet; likely: NAME' },
      NAME: { column: '', caption: '1. Name' },
      ZIP_CODE: { column: 'Postal code', caption: '2. Postal code' },
    },
  ]);
  expect(messages).toMatchObject([{ code: 'column-unused', hint: 'the nearest captions: "1. Name" (NAME)' }]);
  expect((await filled(rows, { map })).records).toEqual([{ ZIP_CODE: '00420' }]);
});

test('a map template offers the check boxes whose captions a column holds', async () => {
  const form = ufdl(
    ['Trust', 'LLC', 'Corporation'].map((tag) => `${tag}_box = new check { label = "${tag}"; }`).join('\n'),
  );
  const { text } = await mapTemplate(
    form,
    { name: 'rows.csv', bytes: Buffer.from('Entity type,Trust\nCorporation,no\nLLC,no\n') },
    {},
  );
  expect(Object.keys(JSON.parse(text))).toEqual(['(Entity type)', 'Corporation_box', 'LLC_box', 'Trust_box']);
});

test("outline: 'inputs' names the inputs and nothing else", async () => {
  const form = ufdl(`TITLE = new label { value = "Claim"; }\n${field('NAME', 10, 100)}`);
  const names = async (outline) => {
    let drawings;
    const write = async ({ sheets }) => {
      ({ drawings } = sheets[0].groups.at(-1));
      return [];
    };
    await render(form, { outline, format: { write } });
    return drawings.flatMap(({ text }) => text ?? []);
  };
  expect([await names('inputs'), await names(true)]).toEqual([['NAME'], ['TITLE', 'NAME']]);
});

test('the names of crowded inputs are whole, on the sheet, and cover no other', () => {
  const inputs = Array.from({ length: 12 }, (_, at) => ({
    name: `ANSWER_${at}`,
    box: { x: 100 + (at % 4) * 25, y: 100 + Math.floor(at / 4) * 40, width: 24, height: at < 4 ? 36 : 14 },
  }));
  const tags = placeTags(inputs, { x: 0, y: 0, width: 200, height: 400 }, 11, (text) => text.length * 6);
  expect(tags.map(({ lines }) => lines.join(''))).toEqual(inputs.map(({ name }) => name));
  const meets = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  for (const { box } of tags) {
    expect(tags.filter((other) => meets(box, other.box))).toHaveLength(1);
    expect(box.x + box.width).toBeLessThanOrEqual(200);
  }
});
