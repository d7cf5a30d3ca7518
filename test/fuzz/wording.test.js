// Another character in a label changes the pixels of the PDF, or a message that calls for review names that item.
import { hash } from 'node:crypto';
import { expect, test } from 'vitest';
import { judge } from '../../src/account/verdict.js';
import { Report } from '../../src/base/messages.js';
import { optionText, withLiteral } from '../../src/form/options.js';
import { overlap, sameBox } from '../../src/layout/index.js';
import { Pipeline, readForm } from '../../src/pipeline.js';
import { rasterise } from '../../src/render-png/index.js';
import { corpusFile, corpusForms, xfdl } from '../support/forms.js';
import { sweepForms } from '../support/sweep.js';
import { Dice, SCALE, SEED, turns } from './fuzz.js';

const OPTIONS = { now: '2025-03-01', attachments: false };
/** Letters of about the same width, so that a change moves little else. */
const ALIKE = [
  '0123456789',
  'bdhnpqu',
  'ao',
  'ce',
  'il',
  'ft',
  'vxy',
  'BEPS',
  'DHNRU',
  'GOQ',
  'AKVXY',
  'FTZ',
  'ноп',
  'НП',
];

/** Undefined for a text that has none of those letters. */
function withAnotherLetter(dice, text) {
  const at = dice.pick(text.split('').flatMap((letter, index) => (ALIKE.join('').includes(letter) ? index : [])));
  if (at === undefined) return undefined;
  const others = [...ALIKE.find((letters) => letters.includes(text[at]))].filter((letter) => letter !== text[at]);
  return text.slice(0, at) + dice.pick(others) + text.slice(at + 1);
}

async function print(input, options) {
  const report = new Report();
  const { files, document } = await new Pipeline(input, { ...OPTIONS, ...options }, report).print(report);
  const told = report.messages.filter((message) => judge([message]).verdict === 'review');
  const names = new Set(told.flatMap(({ message }) => message.match(/[\w/-]+\.[\w/-]+/g) ?? []));
  return { pdf: files[0].bytes, sheets: document.sheets, names };
}

/** For each sheet, a hash of the pixels in each of its boxes. A box is in points; without any, it is the whole sheet. */
async function pixelsOf(pdf, boxes) {
  const hashes = [];
  for await (const { data, width, height } of rasterise(pdf, 72)) {
    const channels = data.length / (width * height);
    const clamp = (value, most) => Math.max(0, Math.min(most, Math.round(value)));
    const within = ({ x, y, width: across, height: down }) => {
      const [left, right] = [clamp(x, width), clamp(x + across, width)];
      const rows = Array.from({ length: clamp(y + down, height) - clamp(y, height) }, (_, row) => {
        const start = (clamp(y, height) + row) * width;
        return data.subarray((start + left) * channels, (start + right) * channels);
      });
      return hash('sha1', Buffer.concat(rows));
    };
    hashes.push((boxes?.[hashes.length] ?? [{ x: 0, y: 0, width, height }]).map(within));
  }
  return hashes;
}

const list = (...parts) => parts.map((part) => `<ae>${part}</ae>`).join('');
const WORDINGS = [
  'No',
  'Do not pay',
  'Do not pay',
  'Pay within 10 days',
  'The tenant shall keep the house and garden in order',
];

const wordingOptionOf = ({ type }) =>
  ({ label: 'value', button: 'value', field: 'label', check: 'label', radio: 'label' })[type];

function generatedItem(dice, sid, type) {
  const rarely = (name, ...contents) => (dice.below(9) === 0 ? `<${name}>${dice.pick(contents)}</${name}>` : '');
  const colors = ['white', 'black', 'red', 'transparent'].map((color) => list(color));
  const position = (most) => (dice.below(25) === 0 ? 3000 : dice.below(most));
  const place = [
    list('absolute', position(200), position(80)),
    list('extent', dice.pick([0, 8, 40, 120, 120, 300, 300]), dice.pick([1, 9, 24, 24, 24, 60, 60])),
  ];
  const options = [
    `<itemlocation>${list(...place)}</itemlocation>`,
    type === 'field' ? rarely('value', 'Ada Lovelace') : '',
    ...['bgcolor', 'fontcolor', 'labelbgcolor', 'labelfontcolor'].map((name) => rarely(name, ...colors)),
    ...['fontinfo', 'labelfontinfo'].map((name) =>
      rarely(name, ...[1, 5, 30].map((size) => list('Arial', size, 'plain'))),
    ),
    rarely('justify', 'center', 'right'),
    rarely('borderwidth', 0, 12),
    rarely('thickness', 20),
  ].join('');
  const option = wordingOptionOf({ type });
  const text = option && dice.pick(WORDINGS);
  const write = (wording = text) =>
    `<${type} sid="${sid}">${options}${option ? `<${option}>${wording}</${option}>` : ''}</${type}>`;
  return { ref: `P.${sid}`, text, write };
}

test('generated forms', { timeout: 120_000 * SCALE }, async () => {
  const failures = [];
  let compared = 0;
  for (let run = 0; run < turns(24); run++) {
    const dice = new Dice(SEED * 1_000_003 + run);
    const types = ['label', ...dice.some(4, () => dice.pick(['label', 'field', 'box', 'line', 'button', 'check']))];
    const items = types.map((type, at) => generatedItem(dice, `I${at}`, type));
    const formWith = (changed, text) =>
      xfdl(items.map((item) => item.write(item === changed ? text : undefined)).join('\n'));
    const before = await print(formWith());
    const pixels = String(await pixelsOf(before.pdf));
    for (const item of items.filter(({ ref, text }) => text && !before.names.has(ref))) {
      const text = withAnotherLetter(dice, item.text);
      const after = await print(formWith(item, text));
      compared++;
      if (!after.names.has(item.ref) && String(await pixelsOf(after.pdf)) === pixels)
        failures.push(`run ${run}: ${item.ref} -> ${text}\n${items.map(({ write }) => write()).join('\n')}`);
    }
  }
  expect(failures.join('\n\n')).toBe('');
  expect(compared).toBeGreaterThan(0);
});

/** The form as it was read, with other texts in some labels. */
function reworded(read, texts) {
  const reword = (item) => {
    const text = texts.get(`${item.page}.${item.tag}`);
    return text === undefined ? item : withLiteral(item, wordingOptionOf(item), text);
  };
  const pages = read.pages.map((page) => ({ ...page, items: page.items.map(reword) }));
  return { ...read, pages };
}

// A print takes too long to change one label at a time. So many are changed at once, whose boxes do not overlap, and
// the pixels of each box are compared. A signed form would tell of the change anyway, and the others have no labels.
const WORDED_FORMS = corpusForms().filter((name) => !/signed|^picture|^hello/.test(name));

test.for(sweepForms(WORDED_FORMS))('%s', { timeout: 60_000 }, async (name) => {
  const dice = new Dice(`${SEED} ${name}`);
  const read = readForm(corpusFile(name), {}, new Report());
  const texts = new Map();
  for (const item of read.pages.flatMap(({ items }) => items)) {
    const option = wordingOptionOf(item);
    if (option && !item.options.has('image') && !item.options.get(option)?.compute)
      texts.set(`${item.page}.${item.tag}`, withAnotherLetter(dice, optionText(item, option)));
  }
  const before = await print(read);

  // A label that grows with its text moves others, whose pixels would then change for that reason.
  const trial = await new Pipeline(reworded(read, texts), OPTIONS, new Report()).layOut(new Report());
  const boxes = new Map(trial.document.sheets.flatMap(({ groups }) => groups.map(({ ref, box }) => [ref, box])));
  const chosen = before.sheets.map(({ groups }) => {
    const apart = [];
    for (const [, group] of groups.map((each) => [dice.next(), each]).sort(([a], [b]) => a - b)) {
      const { ref, box } = group;
      if (texts.get(ref) && sameBox(box, boxes.get(ref)) && !apart.some((other) => overlap(other.box, box)))
        apart.push(group);
    }
    return apart;
  });
  const after = await print(reworded(read, new Map(chosen.flat().map(({ ref }) => [ref, texts.get(ref)]))));

  const onPaper = before.sheets.map(({ transform: { left, top, scaleX, scaleY } }, sheet) =>
    chosen[sheet].map(({ box }) => ({
      x: left + box.x * scaleX,
      y: top + box.y * scaleY,
      width: box.width * scaleX,
      height: box.height * scaleY,
    })),
  );
  const [old, changed] = [await pixelsOf(before.pdf, onPaper), await pixelsOf(after.pdf, onPaper)];
  const shown = new Set(
    chosen.flatMap((groups, sheet) =>
      groups.filter((_, at) => old[sheet][at] !== changed[sheet][at]).map(({ ref }) => ref),
    ),
  );
  const silent = chosen.flat().filter(({ ref }) => !shown.has(ref) && !after.names.has(ref));
  expect(silent.map(({ ref }) => `${ref} -> ${texts.get(ref)}`)).toEqual([]);
  expect(shown.size).toBeGreaterThan(0);
});
