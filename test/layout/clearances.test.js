import { describe, expect, test } from 'vitest';
import { render } from '../../src/index.js';
import { crossings, gluedLabels, gluedWords, htmlText } from '../support/collisions.js';
import { xfdl } from '../support/forms.js';
import { layOut, linesOf } from '../support/layout.js';
import { pageTexts } from '../support/pdf-text.js';

const array = (...parts) => parts.map((part) => `<ae>${part}</ae>`).join('');
const place = (x, y, ...size) =>
  `<itemlocation>${array(array('absolute', x, y), ...(size.length ? [array('extent', ...size)] : []))}</itemlocation>`;
const item = (type, tag, options) => `<${type} sid="${tag}">${options}</${type}>`;
const label = (tag, text, options, points = 7, effect = 'plain') =>
  item('label', tag, `<value>${text}</value><fontinfo>${array('Arial', points, effect)}</fontinfo>${options}`);
const rule = (...box) => item('line', 'RULE', place(...box));
const endOf = ({ x, width }) => x + width;

/** In Arial 7 at x = 20, its letters run from 23 to 237.1. */
const GATE = 'Every visitor who opens the garden gate';
const gate = (options = '', effect = 'plain') => label('A', GATE, place(20, 20) + options, 7, effect);
const lineOf = async (items) => linesOf((await layOut(xfdl(items))).group('A'))[0];

describe('a page that overhangs', () => {
  const transformOf = async (...box) =>
    (await layOut(xfdl(item('spacer', 'AREA', place(0, 0, 960, 1260)) + rule(...box)))).sheets[0].transform;

  test.each([
    [-15, 40, 990, 2],
    [40, -15, 2, 1290],
  ])('by 15 pixels is printed at full size from the corner: %d, %d', async (...box) => {
    const { scaleX, scaleY, left, top } = await transformOf(...box);
    expect([scaleX, scaleY, left, top].map((each) => +each.toFixed(6))).toEqual([0.6, 0.6, 18, 18]);
  });

  test.each([
    [-16, 40, 976, 2],
    [0, 40, 976, 2],
    [40, 0, 2, 1276],
  ])('by 16 is scaled to the margins: %d, %d, %d, %d', async (...box) => {
    expect((await transformOf(...box)).scaleX).toBeCloseTo(Math.min(576 / box[2], 756 / box[3]), 6);
  });
});

test('capitals clear the rule above them', async () => {
  const { group, sheets } = await layOut(
    xfdl(rule(10, 100, 300, 1) + label('A', 'DUES', place(20, 96, 120, 19), 6, 'bold')),
  );
  expect([linesOf(group('A'))[0].y, crossings(sheets[0])]).toEqual([109, []]);
});

describe('a label', () => {
  test.each([
    ['a rule', rule(230, 10, 2, 60), 229],
    ['the side of a box', item('box', 'B', `<borderwidth>1</borderwidth>${place(10, 10, 221, 60)}`), 229],
    ['a check', item('check', 'B', place(230, 20, 20, 20)), 229],
    [
      'the value of a field without a frame',
      item('field', 'B', `<borderwidth>0</borderwidth>${place(230, 20, 99, 21)}`),
      229.64,
    ],
    ['the next word', label('B', 'SHALL', place(235, 20)), 234.64],
    ['a word that is indented', label('B', ' SHALL', place(227, 20)), 229.97],
    ['a comma', label('B', ', then', place(230, 20)), 233],
  ])('ends before %s', async (_, other, end) => {
    const line = await lineOf(gate() + other);
    expect(line.x).toBeCloseTo(23);
    expect(endOf(line)).toBeCloseTo(end, 1);
  });

  test('starts after a rule that grazes its first letter', async () => {
    const line = await lineOf(gate() + rule(24, 10, 1, 60));
    expect(line.x).toBeCloseTo(26);
    expect(endOf(line)).toBeCloseTo(endOf(await lineOf(gate())));
  });

  test.each([
    ['a rule through its middle', gate() + rule(130, 10, 1, 60)],
    ['a rule that ends above it', gate() + rule(230, 0, 1, 22)],
    ['a rule that its background hides', rule(230, 10, 1, 60) + gate(`<bgcolor>${array('white')}</bgcolor>`)],
    ['a word beyond a rule', gate() + rule(239, 10, 1, 60) + label('B', 'SHALL', place(237, 20))],
    ['the rest of its word', label('A', 'N', place(20, 20)) + label('B', 'ame', place(29, 20))],
  ])('is not condensed for %s', async (_, items) => {
    expect((await lineOf(items)).scaleX).toBe(1);
  });

  test('is not moved further under a field that lies over its first words', async () => {
    expect(await lineOf(gate() + item('field', 'B', place(40, 16, 62, 30)))).toMatchObject({ x: 23, scaleX: 1 });
  });

  test('is not condensed where that would draw its words under the check in its gap', async () => {
    const words = label('A', 'Every visitor who       opens the gate', place(20, 20));
    const { width } = await lineOf(words);
    const atEnd = rule(Math.round(width), 10, 1, 60);
    expect((await lineOf(words + atEnd)).scaleX).toBeLessThan(1);
    expect((await lineOf(words + atEnd + item('check', 'B', place(118, 20, 18, 18)))).scaleX).toBe(1);
  });

  test('is condensed with its underline, and only in the line that needs it', async () => {
    const form = xfdl(label('A', `${GATE}\nshuts it`, place(20, 20), 7, 'underline') + rule(230, 10, 1, 60));
    const [first, underline, second] = (await layOut(form)).group('A').drawings;
    expect([endOf(first), endOf(underline.box), second.scaleX].map(Math.round)).toEqual([229, 229, 1]);
  });

  test('keeps the spaces at its end for the label that is placed after it', async () => {
    const after = `<itemlocation>${array(array('after', 'A'), array('offset', -10, 0))}</itemlocation>`;
    const { group } = await layOut(xfdl(label('A', 'In Ohio:  ', place(20, 20), 9) + label('B', 'Any', after, 9)));
    const [first, next] = ['A', 'B'].map((tag) => linesOf(group(tag))[0]);
    // Two spaces of 0.278 em, and the rounding of the box to whole pixels.
    expect([Math.floor(next.x - endOf(first) - 2 * 0.278 * 15), first.scaleX]).toEqual([0, 1]);
  });
});

test('neighbours are words of their own on the sheet, in the PDF and in HTML', async () => {
  const help = item('help', 'H', '<value>Mind the dog</value>');
  const form = xfdl(
    gate() +
      label('B', 'SHALL', place(235, 20)) +
      label('C', 'Kennel', `${place(20, 90)}<help>H</help><acclabel>Hut</acclabel>`) +
      help,
  );
  const document = await layOut(form);
  expect(gluedLabels(document.sheets[0])).toEqual([]);
  expect((await pageTexts((await render(form)).files[0].bytes))[0]).toContain('gate SHALL');
  const text = htmlText(Buffer.from((await render(form, { format: 'html' })).files[0].bytes).toString());
  expect(text).toMatch(/gate\s+SHALL/);
  expect(gluedWords(text, document)).toEqual([]);
});
