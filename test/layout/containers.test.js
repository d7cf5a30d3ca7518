import { describe, expect, test } from 'vitest';
import { Report } from '../../src/base/messages.js';
import { render } from '../../src/index.js';
import { Pipeline } from '../../src/pipeline.js';
import { codesOf, corpusFile, exampleFile, hasCorpus, xfdl } from '../support/forms.js';
import { renderHtml } from '../support/html.js';
import { boxesOf, layOut, textOf } from '../support/layout.js';

function form(items, data = '') {
  const settings = `<xformsmodels><xforms:model><xforms:instance xmlns=""><d>${data}</d></xforms:instance></xforms:model></xformsmodels>`;
  const { name, bytes } = xfdl(items, { version: '8.0', settings });
  return {
    name,
    bytes: Buffer.from(`${bytes}`.replace('<XFDL', '<XFDL xmlns:xforms="http://www.w3.org/2002/xforms"')),
  };
}
const where = (steps) =>
  `<itemlocation>${Object.entries(steps).reduce((all, [name, to]) => `${all}<${name}>${to}</${name}>`, '')}</itemlocation>`;
const box = (sid, steps) => `<box sid="${sid}">${where({ width: 40, height: 20, ...steps })}</box>`;
const pane = (sid, items, more = '') => `<pane sid="${sid}"><xforms:group>${items}</xforms:group>${more}</pane>`;
const table = (sid, nodes, items, more = '') =>
  `<table sid="${sid}"><xforms:repeat nodeset="${nodes}">${items}</xforms:repeat>${more}</table>`;
const field = (sid, ref, steps) =>
  `<field sid="${sid}"><xforms:input ref="${ref}"/>${where({ width: 100, height: 24, ...steps })}</field>`;
const label = (sid, steps) => `<label sid="${sid}"><value>${sid}</value>${where(steps)}</label>`;
const rows = (count) => Array.from({ length: count }, (_, at) => `<r><a>a${at + 1}</a><b>b${at + 1}</b></r>`).join('');
const CELLS = field('A', 'a') + field('B', 'b', { after: 'A' });
const HEADED =
  label('First', { x: 3, y: 0 }) + label('Second', { x: 107, y: 0 }) + table('T', 'r', CELLS, where({ x: 0, y: 24 }));

describe('a pane', () => {
  test('holds its items 3 pixels from its edge, and moves with them', async () => {
    const inner = pane('N', box('A', { x: 10, y: 5 }) + box('B', { after: 'A' }), where({ y: 50, alignr2r: 'A' }));
    expect(await boxesOf(form(box('A', { x: 460, y: 0 }) + inner + box('Z', { below: 'N' })))).toMatchObject({
      N: [400, 50, 100, 31],
      'N/A': [413, 58, 40, 20],
      'N/B': [457, 58, 40, 20],
      Z: [400, 86, 40, 20],
    });
  });

  test.each([
    ['<padding>0</padding>', [40, 20], [0, 0]],
    ['<padding><left>10</left><bottom>7</bottom></padding>', [53, 30], [10, 3]],
    ['<border>on</border><borderinfo><width>2</width></borderinfo>', [50, 30], [5, 5]],
    [where({ height: 5 }), [46, 26], [3, 3]],
  ])('with %s', async (options, size, corner) => {
    const boxes = await boxesOf(form(pane('N', box('A'), options)));
    expect([boxes.N.slice(2), boxes['N/A'].slice(0, 2)]).toEqual([size, corner]);
  });

  test('hides what it holds, and lies beneath its boxes', async () => {
    const hidden = pane('H', label('X', {}), '<visible>off</visible>');
    const { groups } = await layOut(form(label('L', {}) + pane('N', label('M', {}) + box('B')) + hidden));
    expect(groups.map(({ ref }) => ref)).toEqual(['P.L', 'P.N', 'P.N/B', 'P.N/M']);
  });

  test('gives no room to a case that is not selected', async () => {
    const cases = `<xforms:case id="a">${box('A')}</xforms:case><xforms:case id="b" selected="true">${box('B')}</xforms:case>`;
    const boxes = await boxesOf(form(`<pane sid="N"><xforms:switch>${cases}</xforms:switch></pane>`));
    expect([boxes.N, boxes['N/A']]).toEqual([[0, 0, 46, 26], null]);
  });
});

describe('a table', () => {
  test('stacks its rows, each as high as what it holds', async () => {
    const inner = table('U', 'n', field('N', '.'), where({ after: 'A' }));
    const data = '<r><a/><n/><n/></r><r><a/><n/></r>';
    expect(
      await boxesOf(form(table('T', 'r', field('A', 'a') + inner, '<rowpadding>2</rowpadding>'), data)),
    ).toMatchObject({
      T: [0, 0, 216, 76],
      'T/1/U/2/N': [110, 26, 100, 24],
      'T/2/A': [3, 52, 100, 24],
    });
  });

  test('is read row by row, and takes names from the labels over its columns', async () => {
    const { sheets } = await layOut(form(HEADED, rows(2)));
    const read = sheets[0].readingOrder.map(
      ({ value, name, cells: [{ row, column }] }) => `${row}${column} ${name} ${value}`,
    );
    expect(read).toEqual([
      '00 First First',
      '01 Second Second',
      '10 First a1',
      '11 Second b1',
      '20 First a2',
      '21 Second b2',
    ]);
  });

  test('continues between rows, under its headings', async () => {
    const tall = HEADED.replace('<after>A</after>', '<below>A</below><x>104</x>');
    for (const [items, headings] of [
      [HEADED, ['First', 'Second']],
      [tall, []],
    ]) {
      const { sheets, messages } = await layOut(form(items, rows(200)));
      expect(messages).toEqual([]);
      expect(sheets.length).toBeGreaterThan(3);
      const values = sheets.map(({ readingOrder }) => readingOrder.filter(({ type }) => type === 'field').map(textOf));
      expect(values.flat().join('')).toBe(rows(200).replace(/<.*?>/g, ''));
      for (const [at, { readingOrder, window, transform, height }] of sheets.entries()) {
        expect(values[at][0]).toMatch(/^a/);
        expect(readingOrder.filter(({ cells }) => cells?.[0].row === 0).map(textOf)).toEqual(headings);
        expect(transform.top + (window.y + window.height) * transform.scaleY).toBeLessThanOrEqual(height - 18 + 1e-6);
      }
    }
  });

  test('warns once of a fault in its template, and of an item that it grows into', async () => {
    const items = table('T', 'r', CELLS + box('X', { after: 'NONE' })) + field('F', 'f', { x: 0, y: 100 });
    expect(codesOf(await layOut(form(items, `${rows(9)}<f>f</f>`)))).toEqual([
      'bad-location',
      'table-overlap',
      'covered-value',
    ]);
  });

  test('warns of an item that it grows into only for the records whose letters lie there', async () => {
    const items = table('T', 'r', CELLS) + label('L', { x: 4, y: 4 });
    const pipeline = new Pipeline(form(items, rows(1)), {}, new Report(), { evaluate: { filling: true } });
    for (const value of ['', 'a', '']) {
      const report = new Report();
      await pipeline.layOut(report, [['T/1/A', value]]);
      expect(codesOf(report).includes('table-overlap')).toBe(value !== '');
    }
  });

  test('lets rows differ in their options', async () => {
    const cell = field('A', 'a').replace('</field>', `<fontcolor compute="value == 'a2' ? 'red' : 'blue'"/></field>`);
    const { groups } = await layOut(form(table('T', 'r', cell), rows(3)));
    const colors = groups.filter(({ type }) => type === 'field').map(({ drawings }) => drawings.at(-1).color);
    expect(colors).toEqual(['#0000ff', '#ff0000', '#0000ff']);
  });

  test('is a table in HTML', async () => {
    const { JSDOM } = await import('jsdom');
    const { document } = new JSDOM((await renderHtml(form(HEADED, rows(2)))).html).window;
    const texts = (selector) => [...document.querySelectorAll(selector)].map(({ textContent }) => textContent);
    expect(texts('thead th[scope=col]')).toEqual(['First', 'Second']);
    expect(texts('tbody tr:nth-child(2) td .value')).toEqual(['a2', 'b2']);
  });

  test.skipIf(!hasCorpus)('of a real form prints 60 rows across sheets', async () => {
    const TABLE2 = Array.from({ length: 60 }, (_, at) => ({ SUM_POK: `${at + 1}.50` }));
    const { groups, sheets } = await layOut(corpusFile('currency-order-ru.xfdl'), { data: { TABLE2 } });
    expect(sheets).toHaveLength(3);
    expect(groups.filter(({ ref }) => ref.endsWith('/SUM_POK')).map(textOf)).toEqual(
      TABLE2.map(({ SUM_POK }) => SUM_POK),
    );
  });
});

const ITEMS = ['x', 'y', 'z']
  .map((v) => `<xforms:item><xforms:label>${v}${v}</xforms:label><xforms:value>${v}</xforms:value></xforms:item>`)
  .join('');

test('a checkgroup is read as its label and then its choices', async () => {
  const select = `<xforms:select ref="v"><xforms:label>Pick</xforms:label>${ITEMS}</xforms:select>`;
  const { sheets } = await layOut(form(`<checkgroup sid="G">${select}</checkgroup>`, '<v>x z</v>'));
  expect(sheets[0].readingOrder.map((group) => `${textOf(group)} ${group.checked}`)).toEqual([
    'Pick undefined',
    'xx true',
    'yy false',
    'zz true',
  ]);
});

test("choices follow their group's colour from one record to the next", async () => {
  const select = `<xforms:select ref="v" appearance="full">${ITEMS}</xforms:select><fontcolor compute="C.value"/>`;
  const items = `<field sid="C"><value>red</value></field><checkgroup sid="G">${select}</checkgroup>`;
  const pipeline = new Pipeline(form(items, '<v/>'), {}, new Report(), { evaluate: { filling: true } });
  for (const color of ['#ff0000', '#0000ff']) {
    const { document } = await pipeline.layOut(new Report(), [['C', color]]);
    const choice = document.sheets[0].groups.find(({ type }) => type === 'check');
    expect(choice.drawings.find(({ kind }) => kind === 'text').color).toBe(color);
  }
});

test('a list too short to show all that is selected prints just that', async () => {
  const list = `<list sid="L"><xforms:select ref="v">${ITEMS}</xforms:select>${where({ width: 200, height: 24 })}</list>`;
  expect(textOf((await layOut(form(list, '<v>x z</v>'))).group('L'))).toBe('xx, zz');
});

test.each([
  ['15', 54, []],
  ['99', undefined, ['bad-setting']],
])('a slider prints %s', async (value, middle, codes) => {
  const slider = `<slider sid="S"><xforms:range ref="v" start="10" end="30" step="5"/>${where({ width: 200 })}</slider>`;
  const result = await layOut(form(slider, `<v>${value}</v>`));
  const thumb = result.group('S').drawings.find(({ fill }) => fill === '#000000')?.box;
  expect([textOf(result.group('S')), thumb && thumb.x + thumb.width / 2]).toEqual([value, middle]);
  expect(codesOf(result)).toEqual(expect.arrayContaining(codes));
});

test('a gradient runs from its colour down to the background, inside the border', async () => {
  const options =
    '<bgcolor>black</bgcolor><gradient><type>linear</type><color>white</color></gradient><borderinfo><color>red</color></borderinfo>';
  const { drawings } = (await layOut(form(box('B').replace('</box>', `${options}</box>`)))).group('B');
  const colorAt = (y) => drawings.findLast(({ box }) => box.y <= y && y < box.y + box.height).fill;
  expect([drawings[0].stroke.color, colorAt(1), colorAt(18)]).toEqual(['#ff0000', '#ffffff', '#000000']);
});

test.each([
  ['<borderinfo><radius>4</radius></borderinfo>', 'borderinfo.radius'],
  ['<direction>rtl</direction>', 'direction'],
  ['<rotation>90</rotation>', 'rotation'],
])('%s is named as unsupported', async (option, name) => {
  const { messages } = await layOut(form(`<label sid="L"><value>x</value>${option}</label>`));
  expect(messages.map(({ message }) => message)).toEqual([`P.L: ${name} is not supported, so the print may differ`]);
});

test('the example renders without a message', async () => {
  expect((await render(exampleFile('delivery-note.xfdl'))).messages).toEqual([]);
});
