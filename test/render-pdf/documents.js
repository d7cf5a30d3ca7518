// Display lists built by hand, so that the back ends are tested apart from layout.
import { create } from 'fontkit';
import { Report } from '../../src/base/messages.js';
import { nodeHost } from '../../src/platform/host.js';
import { pdfBackEnd } from '../../src/render-pdf/index.js';

const bytes = nodeHost.readAsset('dejavu-fonts-ttf/ttf/DejaVuSans.ttf');
const font = create(bytes);
export const FACE = { name: font.postscriptName, bytes, bold: false, italic: false, ascent: 0.93, descent: 0.24 };
export const NOW = new Date('2025-03-04T05:06:07Z');

export const box = (x, y, width, height) => ({ x, y, width, height });

export function line(text, x, y, more = {}) {
  const glyphs = [...text].map((character) => {
    const missing = !font.hasGlyphForCodePoint(character.codePointAt(0));
    const { id, advanceWidth } = font.glyphForCodePoint(missing ? 0xfffd : character.codePointAt(0));
    return { id, text: character, advance: advanceWidth / font.unitsPerEm, dx: 0, dy: 0, ...(missing && { missing }) };
  });
  const width = glyphs.reduce((sum, { advance }) => sum + advance * 20, 0);
  const runs = [{ face: FACE, text, rightToLeft: false, glyphs }];
  const style = { size: 20, scaleX: 1, color: '#000000', rightToLeft: false };
  return { kind: 'text', part: 'value', text, joiner: '', x, y, width, runs, ...style, ...more };
}

export function group(role, drawings, more = {}) {
  const value = drawings.map(({ text = '' }) => text).join('');
  const plain = { ref: 'P.ITEM', type: 'label', name: '', description: '', inactive: false, box: box(0, 0, 500, 500) };
  return { ...plain, role, value, drawings, ...more };
}

/** 500 form pixels square, which is as many image pixels at 120 dpi. */
export function sheet(groups, more = {}) {
  const paper = { width: 300, height: 300, background: '#ffffff', window: box(0, 0, 500, 500) };
  const transform = { scaleX: 0.6, scaleY: 0.6, left: 0, top: 0 };
  const readingOrder = groups.filter(({ role }) => role !== 'decoration');
  return { page: 'P', title: 'A page', part: 0, ...paper, transform, groups, readingOrder, ...more };
}

export const documentOf = (sheets, more = {}) => ({ title: 'A form', language: 'en', copies: 1, sheets, ...more });

export const contextOf = (attachments = []) => ({ host: nodeHost, now: NOW, attachments, report: new Report() });

export async function pdfOf(document, attachments = [], options = undefined) {
  const [file] = await pdfBackEnd(options).write(document, contextOf(attachments));
  return file.bytes;
}

/** One of everything that a back end draws. */
export async function sampler() {
  const { default: sharp } = await import('sharp');
  const picture = async (format, channels, background) => ({
    type: `image/${format}`,
    bytes: await sharp({ create: { width: 8, height: 8, channels, background } })
      [format]()
      .toBuffer(),
    width: 8,
    height: 8,
  });
  const image = (source, x) => ({
    kind: 'image',
    picture: source,
    box: box(x, 300, 40, 40),
    clip: box(x, 300, 30, 40),
  });
  const stroke = { color: '#000000', width: 2 };
  const tick = {
    kind: 'polyline',
    points: [
      [14, 160],
      [19, 166],
      [27, 154],
    ],
    stroke,
  };
  return documentOf([
    sheet([
      group('decoration', [{ kind: 'rectangle', box: box(0, 0, 500, 45), fill: '#ddeeff' }]),
      group('heading', [line('Claim (draft) \\ é Ж', 10, 30)]),
      group(
        'field',
        [
          line('Name', 10, 70, { part: 'label' }),
          { kind: 'rectangle', box: box(10, 80, 300, 30), stroke },
          line('Ada → 漢字 \ue000', 14, 102),
        ],
        { name: 'Name' },
      ),
      group('check', [{ kind: 'rectangle', box: box(10, 150, 20, 20), stroke }, tick], { name: 'Paid', checked: true }),
      group('radio', [{ kind: 'ellipse', box: box(50, 150, 20, 20), stroke }], { name: 'Cash', checked: false }),
      group('button', [
        line('Site', 10, 220),
        { kind: 'link', box: box(10, 200, 50, 25), target: { url: 'https://example.org/é(1)' } },
      ]),
      group('button', [line('Next', 110, 220), { kind: 'link', box: box(110, 200, 50, 25), target: { page: 'Q' } }]),
      group('image', [image(await picture('png', 3, '#ff0000'), 10)], { name: 'Red' }),
      group('image', [image(await picture('png', 4, '#0000ff80'), 60)], { name: 'Half blue' }),
      group('image', [image(await picture('jpeg', 3, '#00ff00'), 110)], { name: 'Green' }),
    ]),
    sheet([group('text', [line('Second', 10, 30, { joiner: ' ' }), line('sheet', 10, 55)])], {
      page: 'Q',
      title: 'Übersicht',
    }),
  ]);
}
