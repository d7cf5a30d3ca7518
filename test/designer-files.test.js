import { expect, test } from 'vitest';
import { batch, render } from '../src/index.js';
import { ufdl } from './support/forms.js';

const PNG = Buffer.from('89504e470d0a1a0a0000000d', 'hex');
const PROFILE = Buffer.from(`${' '.repeat(36)}acsp`);
const data = (tag, name, options = '', bytes = Buffer.from(tag)) =>
  `${tag} = new data { filename = "${name}"; ${options} mimedata = "${bytes.toString('base64')}"; }`;
const button = (tag, type, options) => `${tag} = new button { type = "${type}"; ${options} }`;

const DESIGNERS = [
  data('A', 'Logo (R)', 'mimetype = "image/bmp";'),
  data('B', 'arrow', '', PNG),
  data('C', 'sRGB', 'mimetype = "application/octet-stream";', PROFILE),
  data('D', 'rules.jar'),
  data('E', 'fig.htm', 'datagroup = ["FIG"];') +
    button('SHOW', 'display', 'value = "Instructions"; datagroup = ["FIG"];'),
].join('\n');

async function enclosuresOf(items, options) {
  for await (const { enclosures } of batch(ufdl(items), { jobs: 1, ...options })) return enclosures;
}

test("the designer's pictures, profiles, code and help are no enclosures, in the manifest or in HTML", async () => {
  expect(await enclosuresOf(DESIGNERS)).toBeUndefined();
  const { files } = await render(ufdl(DESIGNERS), { format: 'html' });
  expect(Buffer.from(files[0].bytes).toString()).not.toContain('fig.htm');
});

test('whatever someone may have enclosed stays, whatever its type', async () => {
  const items = [
    data('F', 'photo.png', 'datagroup = ["PHOTOS"];', PNG),
    data('G', 'mine.icc', '', PROFILE) + button('ADD', 'enclose', 'data = "G";'),
    data('H', 'guide.htm', 'datagroup = ["FILES"];'),
    button('HELP', 'display', 'datagroup = ["FILES"];') + button('MORE', 'enclose', 'datagroup = ["FILES"];'),
    data('I', 'invoice.pdf') + button('VIEW', 'display', 'data = "I";'),
    data('J', 'notes.txt'),
  ];
  const enclose = { A: { name: 'scan.png', bytes: PNG } };
  expect(await enclosuresOf(DESIGNERS + items.join('\n'), { data: [{}], enclose })).toEqual([
    ...['scan.png', 'photo.png', 'mine.icc', 'guide.htm', 'invoice.pdf', 'notes.txt'],
  ]);
});
