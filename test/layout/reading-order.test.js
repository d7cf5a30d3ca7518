import { expect, test } from 'vitest';
import { ufdl } from '../support/forms.js';
import { at, layOut, linesOf } from '../support/layout.js';

const label = (tag, text, x, y, more = '') => `${tag} = new label { value = "${text}"; ${at(x, y)} ${more} }`;
const field = (tag, x, y, more = '') => `${tag} = new field { borderwidth = "0"; ${at(x, y, 200, 24)} ${more} }`;
const orderOf = ({ sheets }) => sheets[0].readingOrder.map(({ ref }) => ref.slice(2)).join(' ');

test('a value is read straight after its whole caption, whatever the build order', async () => {
  const items = [
    field('rank', 300, 20),
    field('name', 0, 20),
    label('r', 'Rank', 300, 0),
    label('n2', '(last, first)', 42, 0),
    label('n1', 'Name', 0, 0),
  ];
  const result = await layOut(ufdl(items.join('\n')));
  expect(orderOf(result)).toBe('n1 n2 name r rank');
  expect(result.group('name')).toMatchObject({ name: 'Name (last, first)', namedBy: 'P.n2' });
});

test("an item's name is its label, else its acclabel, else the label next to it, not its help", async () => {
  const options = ['label = "own";', 'acclabel = "spoken";', 'help = "h";', ''];
  const items = options.map(
    (_, row) => label(`l${row}`, 'printed', 0, row * 90) + field(`f${row}`, 60, row * 90, options.slice(row).join(' ')),
  );
  const { group } = await layOut(ufdl(`${items.join('\n')} h = new help { value = "helpful"; }`));
  expect(options.map((_, row) => group(`f${row}`).name)).toEqual(['own', 'spoken', 'printed', 'printed']);
  expect(options.map((_, row) => group(`f${row}`).printedCaption)).toEqual(['own', 'printed', 'printed', 'printed']);
});

test("a check takes the label on its right, and a table's cell its column's heading", async () => {
  const items = [
    label('ask', 'Agreed?', 0, 0),
    `c = new check { ${at(70, 3)} }`,
    label('yes', 'Yes', 84, 0),
    label('head', 'Amount', 0, 100),
    field('a', 0, 120),
    field('b', 0, 200),
  ];
  const { group } = await layOut(ufdl(items.join('\n')));
  expect(['c', 'a', 'b'].map((tag) => group(tag).name)).toEqual(['Agreed? Yes', 'Amount', 'Amount (2)']);
});

test('bold text with a row to itself is a heading, and prose in two columns is read down each', async () => {
  const prose = 'Words enough to make this line count as prose.';
  const columns = [0, 1, 2].map(
    (row) => label(`l${row}`, prose, 0, 40 + row * 30) + label(`r${row}`, prose, 500, 40 + row * 30),
  );
  const result = await layOut(
    ufdl(label('h', 'NOTES', 380, 0, 'fontinfo = ["Arial", "8", "bold"];') + columns.join('\n')),
  );
  expect([orderOf(result), result.group('h').role]).toEqual(['h l0 l1 l2 r0 r1 r2', 'heading']);
});

test("a field's blank background does not cut the caption that it grazes, but hides what it covers", async () => {
  const { group } = await layOut(
    ufdl(
      [label('a', 'Name', 0, 0), field('grazing', 0, 14), label('b', 'Old', 0, 100), field('covering', 0, 100)].join(
        '\n',
      ),
    ),
  );
  expect([group('grazing').drawings.length, group('covering').drawings.length]).toEqual([0, 1]);
});

test('a label that would run into the next one is condensed', async () => {
  const { group } = await layOut(ufdl(label('a', 'NAME OF THE RATER', 0, 0) + label('b', '(last, first)', 125, 0)));
  const [[a], [b]] = [linesOf(group('a')), linesOf(group('b'))];
  expect(a.scaleX).toBeLessThan(1);
  expect(a.x + a.width).toBeLessThan(b.x);
});

test('a blank on a rule takes the caption that is centred beneath it', async () => {
  const { group } = await layOut(
    ufdl(`f = new field { borderwidth = "0"; ${at(50, 10, 200, 24)} } r = new line { ${at(50, 32, 200, 1)} }
      l = new label { value = "Date"; justify = "center"; ${at(50, 33, 200, 22)} }`),
  );
  expect(group('f').name).toBe('Date');
});
