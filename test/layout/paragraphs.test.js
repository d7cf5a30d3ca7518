// A paragraph that is made of several labels is read in the order in which it is seen.
import { expect, test } from 'vitest';
import { render } from '../../src/index.js';
import { Dice } from '../fuzz/fuzz.js';
import { htmlText } from '../support/collisions.js';
import { ufdl } from '../support/forms.js';
import { at, layOut, linesOf } from '../support/layout.js';
import { sweep } from '../support/sweep.js';

const label = (tag, text, box, effect = 'plain') =>
  `${tag} = new label { value = "${text}"; fontinfo = ["Helvetica", "10", "${effect}"]; ${at(...box)} }`;
const readingOf = async (items) => (await layOut(ufdl(items.join('\n')))).sheets[0].readingOrder;
const tagsOf = (groups) => groups.map(({ ref }) => ref.slice(2)).join(' ');

test('boxes that overlap, and differ by a pixel', async () => {
  const items = [
    label('a', 'ONE the tenant will pay the landlord', [86, 489, 330, 26]),
    label('b', 'TWO (at the rate shown in the schedule)', [392, 488, 373, 26], 'italic'),
    label('c', 'THREE for all', [753, 489, 141, 26]),
    label('d', 'FOUR of the fuel and water', [68, 510, 215, 26]),
    label('e', 'FIVE (also gas, oil and the like)', [272, 510, 480, 26], 'italic'),
    label('f', 'SIX that is used', [745, 510, 150, 26]),
    label('g', 'SEVEN during the lease.', [68, 531, 200, 26]),
  ].reverse();
  const order = await readingOf(items);
  expect(tagsOf(order)).toBe('a b c d e f g');
  expect(tagsOf(order.filter(({ continuesPhrase }) => continuesPhrase))).toMatch(/^b c (d )?e f/);
  const { files } = await render(ufdl(items.join('\n')), { format: 'html' });
  const words = htmlText(Buffer.from(files[0].bytes).toString()).match(/\b[A-Z]{3,}\b/g);
  expect(words.join(' ')).toBe('ONE TWO THREE FOUR FIVE SIX SEVEN');
});

test('each bullet is read before its own words', async () => {
  const items = [0, 1, 2].flatMap((row) => [
    label(`b${row}`, '•', [20, 22 + 18 * row]),
    label(`t${row}`, 'to keep the garden gate shut; and', [50, 20 + 18 * row]),
  ]);
  expect(tagsOf(await readingOf(items))).toBe('b0 t0 b1 t1 b2 t2');
});

test('the words after a blank are read before the next line', async () => {
  const items = [
    label('a', 'The tenant will stay for', [20, 20]),
    `n = new field { ${at(200, 20, 60, 20)} }`,
    label('b', 'years in the house', [300, 20]),
    label('c', 'and will then give back the keys of the house and of the garden gate.', [20, 40]),
  ];
  expect(tagsOf(await readingOf(items))).toBe('a n b c');
});

test('two columns whose boxes meet stay two', async () => {
  const column = (tag, x) =>
    [0, 1, 2].map((row) => label(`${tag}${row}`, 'words that go on down the column', [x, 20 + 20 * row, 410, 24]));
  expect(tagsOf(await readingOf([...column('l', 20), ...column('r', 420)]))).toBe('l0 l1 l2 r0 r1 r2');
});

const WORDS = 'the tenant shall pay Landlord rent (monthly) and keep house, garden in good order. NOT for water'.split(
  ' ',
);

test('paragraphs that were cut into labels for a font of another width', async () => {
  const widths = new Map();
  const { groups } = await layOut(ufdl(WORDS.map((word, n) => label(`w${n}`, word, [0, 30 * n])).join('\n')));
  for (const group of groups) widths.set(group.value, linesOf(group)[0].width + 4);

  const scrambled = [];
  for (let run = 0; run < sweep(300, 40); run++) {
    const dice = new Dice(run);
    const stretch = dice.pick([0.93, 1, 1.1, 1.3]);
    const items = [];
    for (let line = 0, lines = 2 + dice.below(4); line < lines; line++) {
      const end = line === lines - 1 ? 100 + dice.below(500) : 600;
      for (let x = line === 0 ? 20 + dice.below(20) : 20; x < end; ) {
        const words = dice.some(8, () => dice.pick(WORDS));
        const width = Math.round(stretch * words.reduce((sum, word) => sum + widths.get(word), 0));
        const box = [
          x,
          40 + 20 * line + dice.below(3),
          Math.round(width / Math.min(1, stretch)) + 8 + dice.below(20),
          26,
        ];
        items.push(label(`l${items.length}`, words.join(' '), box, dice.pick(['plain', 'plain', 'italic'])));
        x += width;
      }
    }
    const order = tagsOf(await readingOf(items.toReversed()));
    if (order !== items.map((_, n) => `l${n}`).join(' ')) scrambled.push(`run ${run}, ${stretch}: ${order}`);
  }
  expect(scrambled).toEqual([]);
});
