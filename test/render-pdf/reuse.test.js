import { afterEach, expect, test, vi } from 'vitest';
import { PdfKitFile } from '../../src/render-pdf/file.js';
import { pdfBackEnd } from '../../src/render-pdf/index.js';
import { contextOf, documentOf, group, line, pdfOf, sampler, sheet } from './documents.js';

afterEach(() => vi.restoreAllMocks());

/** The streams that pdfkit is handed for a document, the contents of its pages first. */
async function streamsOf(backEnd, document, attachments) {
  const [pages, others] = ['addPage', 'addStream'].map((method) => vi.spyOn(PdfKitFile.prototype, method));
  await backEnd.write(document, contextOf(attachments));
  const streams = [...pages.mock.calls.map((call) => call[2]), ...others.mock.calls.map((call) => call[0])];
  vi.restoreAllMocks();
  return streams;
}

const label = group('text', [line('Name', 10, 30)], { ref: 'P.LABEL' });
const back = sheet([group('text', [line('Terms', 10, 30)], { ref: 'Q.TERMS' })], { page: 'Q' });
const field = (value) => group('field', value ? [line(value, 90, 30)] : [], { ref: 'P.NAME', name: 'Name' });
const record = (value) => documentOf([sheet([field(value), label]), back]);

test.each(['Grace', ''])(
  'a record with the value "%s" makes only its sheet’s content and the tags of values',
  async (value) => {
    const backEnd = pdfBackEnd();
    const before = await streamsOf(backEnd, record('Ada'));
    const streams = await streamsOf(backEnd, record(value));
    const [content, backContent, structure, valueTags] = streams;
    expect(streams.filter((stream) => !before.includes(stream))).toEqual([content, valueTags]);
    expect(backContent).toBe(before[1]);
    expect([structure, valueTags].map(({ dictionary }) => dictionary.Type)).toEqual(['ObjStm', 'ObjStm']);
  },
);

test('a group that stays is drawn once, wherever it stands', async () => {
  const { runs, ...drawing } = line('Counted', 10, 60);
  const readRuns = vi.fn(() => runs);
  const counted = group('text', [Object.defineProperty(drawing, 'runs', { get: readRuns })], { ref: 'P.COUNTED' });
  const backEnd = pdfBackEnd();
  await backEnd.write(documentOf([sheet([counted])]), contextOf());
  expect(readRuns).toHaveBeenCalled();
  readRuns.mockClear();
  await backEnd.write(documentOf([sheet([field('Ada'), counted])]), contextOf());
  expect(readRuns).not.toHaveBeenCalled();
});

test('subsets, images and attachments are packed once', async () => {
  const source = { name: 'a', bytes: Buffer.from('form'), mimeType: 'text/plain', kind: 'source', description: '' };
  const [backEnd, document] = [pdfBackEnd(), await sampler()];
  const before = await streamsOf(backEnd, document, [source]);
  const streams = await streamsOf(backEnd, document, [source]);
  expect(streams).toHaveLength(before.length);
  // The first sheet has glyphs that no block has, so its tags are made again. Its content comes out the same.
  const made = streams.filter((stream) => !before.includes(stream));
  expect(made.map(({ dictionary }) => dictionary.Type ?? 'content')).toEqual(['ObjStm']);
});

test('a full cache gives the bytes of an empty one, and each record its own identifier', async () => {
  const backEnd = pdfBackEnd();
  const values = ['Ada', '', '→ 漢', 'Bob', '∞ →', 'Жук', '', '→ 漢', 'Ada'];
  const identifiers = new Set();
  for (const value of values) {
    const [{ bytes }] = await backEnd.write(record(value), contextOf());
    expect(Buffer.compare(bytes, await pdfOf(record(value))), value).toBe(0);
    identifiers.add(/\/ID \[<(\w+)>/.exec(bytes.toString('latin1'))[1]);
  }
  expect(identifiers.size).toBe(new Set(values).size);
});
