// Another character in any filled value changes the pixels of the PDF, or a message names that item.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { judge } from '../../src/account/verdict.js';
import { Report } from '../../src/base/messages.js';
import { flatFillables } from '../../src/fill/fillables.js';
import { inspect } from '../../src/index.js';
import { Pipeline } from '../../src/pipeline.js';
import { rasterise } from '../../src/render-png/index.js';
import { corpusFile, corpusForms, hasCorpus, xfdl } from '../support/forms.js';
import { sweepForms } from '../support/sweep.js';
import { Dice, SCALE, SEED, turns, useLowLimits } from './fuzz.js';

useLowLimits();

/** Digits are equally wide, so that another one moves nothing else. */
const digits = (dice, words) => dice.some(words, () => String(1000 + dice.below(9000))).join(' ');

/** A value that a weak comparison would take for an earlier one: equal, within it, around it, or just as long. */
function lookalikeOf(dice, value) {
  const within = () => value.slice(dice.below(2), value.length - dice.below(2)).trim() || value;
  const asLong = () => value.replace(/\d/g, () => dice.below(10));
  return dice.pick([() => value, () => value, within, () => `4${value}`, () => `${value} 77`, asLong])();
}

function valuesFor(dice, refs, words) {
  const values = [];
  while (values.length < refs.length) {
    const earlier = dice.below(3) > 0 && dice.pick(values);
    values.push(earlier ? lookalikeOf(dice, earlier) : digits(dice, words()));
  }
  return Object.fromEntries(refs.map((ref, at) => [ref, values[at]]));
}

function withAnotherDigit(dice, value) {
  const { index } = dice.pick([...value.matchAll(/\d/g)]);
  return `${value.slice(0, index)}${value[index] === '8' ? '7' : '8'}${value.slice(index + 1)}`;
}

/** Prints go through one pipeline, as the records of a batch do, so that whatever it keeps is tried too. */
function printerOf(form) {
  const pipeline = new Pipeline(form, { now: '2025-03-01', attachments: false }, new Report(), {
    evaluate: { filling: true },
  });
  return async (data) => {
    const report = new Report();
    const { files, document } = await pipeline.print(report, Object.entries(data));
    const rasters = [];
    // One pixel is one point.
    for await (const raster of rasterise(files[0].bytes, 72)) rasters.push(raster);
    // A message that calls the print complete, as `text-overflow` does, is no excuse.
    const told = report.messages.filter((message) => judge([message]).verdict === 'review');
    const names = told.flatMap(({ message }) => message.match(/[\p{L}\d_/-]+\.[\p{L}\d_/-]+/gu) ?? []);
    return { rasters, sheets: document.sheets, names: new Set(names) };
  };
}

const looksTheSame = ({ rasters: a }, { rasters: b }) =>
  a.length === b.length && a.every(({ data }, at) => Buffer.compare(data, b[at].data) === 0);

/** Those of `refs` whose change does not show. Either print may then lack its value, so both must name the item. */
async function silentLosses(dice, print, before, data, refs) {
  const lost = [];
  for (const ref of refs) {
    const value = withAnotherDigit(dice, data[ref]);
    const after = await print({ ...data, [ref]: value });
    const isTold = before.names.has(ref) && after.names.has(ref);
    if (!isTold && looksTheSame(before, after)) lost.push(`${ref}: ${data[ref]} -> ${value}`);
  }
  return lost;
}

/** Where each item lies, in pixels, without the edge that it may share with a neighbour. */
function areasOf({ sheets }) {
  return new Map(
    sheets.flatMap(({ groups, transform: { left, top, scaleX, scaleY } }, sheet) =>
      groups.map(({ ref, box: { x, y, width, height } }) => {
        const [x0, y0] = [left + x * scaleX, top + y * scaleY].map((edge) => Math.max(0, Math.ceil(edge + 1)));
        const [x1, y1] = [left + (x + width) * scaleX, top + (y + height) * scaleY].map((edge) => Math.floor(edge - 1));
        return [ref, { sheet, x0, y0, x1, y1 }];
      }),
    ),
  );
}

const touch = (a, b) => a.sheet === b.sheet && a.x0 < b.x1 && b.x0 < a.x1 && a.y0 < b.y1 && b.y0 < a.y1;

function differsIn({ sheet, x0, y0, x1, y1 }, before, after) {
  const [a, b] = [before.rasters[sheet], after.rasters[sheet]];
  const row = ({ data, width }, y) => data.subarray(4 * (y * width + x0), 4 * (y * width + Math.min(x1, width)));
  for (let y = y0; y < y1; y++) if (b && Buffer.compare(row(a, y), row(b, y)) !== 0) return true;
  return false;
}

/** Changes in one print all the values that lie apart. Gives the refs for which that proves nothing. */
async function unproved(dice, print, before, data, refs) {
  const areas = areasOf(before);
  const apart = [];
  for (const ref of refs)
    if (areas.has(ref) && !apart.some((other) => touch(areas.get(ref), areas.get(other)))) apart.push(ref);
  if (apart.length === 0) return refs;
  const after = await print({
    ...data,
    ...Object.fromEntries(apart.map((ref) => [ref, withAnotherDigit(dice, data[ref])])),
  });
  const proved = new Set(apart.filter((ref) => differsIn(areas.get(ref), before, after)));
  return refs.filter((ref) => !proved.has(ref));
}

const list = (...parts) => parts.map((part) => `<ae>${part}</ae>`).join('');

/** A result of another item: a copy, words around it, a part of it, or a number that may hold it by chance. */
function resultOf(dice, ref) {
  const value = `${ref}.value`;
  const compute = dice.pick([value, `'No. ' +. ${value}`, `substr(${value}, '0', '2')`, `${value} + '40000'`]);
  return `<value compute="${compute}"/>`;
}

function generatedItem(dice, sid, type, refs) {
  const rarely = (name, ...contents) => (dice.below(9) === 0 ? `<${name}>${dice.pick(contents)}</${name}>` : '');
  const colors = ['white', 'black', 'red', 'transparent'].map((color) => list(color));
  const position = (most) => (dice.below(15) === 0 ? dice.pick([-30, -2000, 3000]) : dice.below(most));
  const place = [
    list('absolute', position(300), position(160)),
    list('extent', dice.pick([0, 8, 40, 120, 120, 300]), dice.pick([1, 9, 24, 24, 60])),
    ...(dice.below(15) === 0 ? [list('within', 'BAR')] : []),
  ];
  const wording = `<value>${dice.pick(['', 'Some wording'])}</value>`;
  const options = [
    `<itemlocation>${list(...place)}</itemlocation>`,
    type === 'label' ? dice.pick([wording, resultOf(dice, dice.pick(refs))]) : type === 'button' ? wording : '',
    rarely('label', 'Caption'),
    ...['bgcolor', 'fontcolor', 'printbgcolor', 'printfontcolor'].map((name) => rarely(name, ...colors)),
    rarely('fontinfo', ...[1, 5, 30].map((size) => list('Helvetica', size, 'plain'))),
    rarely('justify', 'center', 'right'),
    rarely('scrollhoriz', 'wordwrap', 'always', 'never'),
    rarely('scrollvert', 'fixed', 'always'),
    rarely('borderwidth', 0, 12),
    rarely('thickness', 20),
    rarely('active', 'off'),
    dice.below(4) === 0 ? dice.pick(['<visible>off</visible>', '<printvisible>off</printvisible>']) : '',
  ];
  return `<${type} sid="${sid}">${options.join('')}</${type}>`;
}

test('generated forms', { timeout: 60_000 * SCALE }, async () => {
  const failures = [];
  for (let run = 0; run < turns(60); run++) {
    const dice = new Dice(SEED * 1_000_003 + run);
    const others = dice.some(5, () => dice.pick(['field', 'combobox', 'label', 'box', 'line', 'button', 'check']));
    const types = ['field', 'field', ...others];
    const refs = types.flatMap((type, at) => (type === 'field' || type === 'combobox' ? `P.I${at}` : []));
    const items = types.map((type, at) => generatedItem(dice, `I${at}`, type, refs));
    const print = printerOf(xfdl(['<toolbar sid="BAR"/>', ...items].join('\n')));
    const data = valuesFor(dice, refs, () => dice.pick([1, 1, 3, 20]));
    const lost = await silentLosses(dice, print, await print(data), data, refs);
    if (lost.length > 0) failures.push(`run ${run}: ${lost.join('; ')}\n${items.join('\n')}`);
  }
  expect(failures.join('\n\n')).toBe('');
});

/** Each of these costs a print of the whole form. */
const MOST_ROUNDS = 4;
const MOST_TRIED_ALONE = 2 * SCALE;

test.runIf(hasCorpus).for(sweepForms(corpusForms()))('%s', { timeout: 60_000 * SCALE }, async (name) => {
  const dice = new Dice(`${SEED} ${name}`);
  const form = { name, bytes: readFileSync(corpusFile(name)) };
  // A date or an amount would be refused or rounded.
  const refs = flatFillables((await inspect(form)).fillable)
    .filter(({ type, format = 'string' }) => type === 'field' && format === 'string')
    .map(({ ref }) => ref);
  const data = valuesFor(dice, refs, () => 1);
  const print = printerOf(form);
  const before = await print(data);
  let left = refs.filter((ref) => !before.names.has(ref));
  for (let round = 0; round < MOST_ROUNDS && left.length > 0; round++) {
    const rest = await unproved(dice, print, before, data, left);
    if (rest.length === left.length) break;
    left = rest;
  }
  const tried = Array.from(
    { length: Math.min(left.length, MOST_TRIED_ALONE) },
    () => left.splice(dice.below(left.length), 1)[0],
  );
  expect(await silentLosses(dice, print, before, data, tried)).toEqual([]);
});
