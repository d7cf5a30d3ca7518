import { describe, expect, test } from 'vitest';
import { verify } from '../../src/index.js';
import { ParsedPdf, pagesOf } from '../../src/read/pdf/index.js';
import { coversMarks } from '../../src/sign/seal/covered-areas.js';
import { sealerFor, verifySeals } from '../../src/sign/seal/index.js';
import { corpusFile, hasCorpus } from '../support/forms.js';
import { pdfWith, stream, withUpdate } from '../support/pdf-files.js';
import { makeSigner } from '../support/signing.js';

const now = new Date('2030-01-01');
const sealer = sealerFor((await makeSigner()).key, {}, now);
const SIGNATURE = `<</Type/Sig/SubFilter/ETSI.CAdES.detached/ByteRange [0 /********** /********** /**********]
/Contents <${'00'.repeat(sealer.room)}>>>`;
const catalog = (more = '', fields = '') =>
  `<</Pages 2 0 R/Metadata 9 0 R/AcroForm<</Fields[5 0 R 8 0 R ${fields}]>>${more}>>`;
const page = (annotations = '', more = '') =>
  `<</Parent 2 0 R/Contents[4 0 R 30 0 R]/Resources<</Font 7 0 R>>/Annots[5 0 R 8 0 R ${annotations}]${more}>>`;
const widget = (name, more = '', box = '0 0 0 0') =>
  `<</Subtype/Widget/FT/Sig/T(${name})/Rect[${box}]/P 3 0 R${more}>>`;
const xmp = (title, date) =>
  stream(`<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><r:Description xmlns:x="http://ns.adobe.com/xap/1.0/"
 xmlns:d="http://purl.org/dc/elements/1.1/" x:ModifyDate="${date}"><d:title>${title}</d:title></r:Description></r:RDF>`);
const OBJECTS = {
  1: catalog(),
  2: '<</Kids[3 0 R]/Count 1>>',
  3: page(),
  4: stream('(Pay 100) Tj'),
  5: widget('Seal', '/V 6 0 R'),
  6: SIGNATURE,
  7: '<</F1<</BaseFont/Helvetica>>>>',
  8: widget('Empty', '', '0 0 90 30'),
  9: xmp('Claim', 2029),
};
const sealed = await sealer.seal(pdfWith(OBJECTS));
const verdicts = (pdf) => verifySeals(pdf, { anchors: [], now });
const sealOf = async (pdf) => (await verdicts(pdf))[0];
const statusOf = async (pdf) => (await sealOf(pdf)).status;
const STORE = { 1: catalog('/DSS 10 0 R'), 10: '<</CRLs[11 0 R]>>', 11: stream('x') };
const second = (more = '', box) => ({
  1: catalog('', '10 0 R'),
  3: page('10 0 R'),
  10: widget('Second', `/V 11 0 R${more}`, box),
  11: SIGNATURE,
});
const signedAgain = (objects, base = sealed) => sealer.seal(withUpdate(base, objects));

test.each([
  ['validation data', STORE, 'adds only validation data'],
  ['a page as it was', { 3: page() }, 'changes nothing'],
  ['a new date of saving', { 9: xmp('Claim', 2030) }, 'changes nothing'],
])('an update with %s leaves the seal valid', async (_, objects, rest) => {
  const pdf = withUpdate(sealed, objects);
  const covers = `the first ${sealed.length} of ${pdf.length} bytes; the rest ${rest}`;
  expect(await verdicts(pdf)).toMatchObject([{ status: 'valid', covers }]);
});

test.each([
  ['other content', { 4: stream('(Pay 900) Tj') }, 'page 1'],
  ['freed content', { 4: null }, 'page 1'],
  ['an object that a loose reference finds', { 30: stream('(900) Tj') }, 'page 1'],
  ['another font', { 7: '<</F1<</BaseFont/Symbol>>>>' }, 'page 1'],
  ['a font that is also the store', { 1: catalog('/DSS 7 0 R'), 7: '<</CRLs[]>>' }, 'page 1'],
  ['a note', { 3: page('<</Subtype/FreeText/Rect[0 0 9 9]>>') }, 'page 1'],
  ['a crop', { 3: page('', '/CropBox[0 0 9 9]') }, 'page 1'],
  ['a look for the empty field', { 8: widget('Empty', '/AP<</N 4 0 R>>', '0 0 90 30') }, 'page 1'],
  ['a second page', { 2: '<</Kids[3 0 R 10 0 R]/Count 2>>', 10: '<<>>' }, 'page 1'],
  ['a script', { 1: catalog('/OpenAction<</S/JavaScript>>') }, 'OpenAction'],
  ['an attachment', { 1: catalog('/Names<</EmbeddedFiles<<>>>>') }, 'attachments'],
  ['a text field', { 1: catalog('', '<</FT/Tx/T(a)/V(900)>>') }, 'the field'],
  ['another title', { 9: xmp('Gift', 2029) }, 'title'],
  ['more than data in the store', { ...STORE, 10: '<</Resources<<>>>>' }, 'store'],
])('an update with %s makes it invalid, also under a later signature', async (_, objects, part) => {
  const invalid = { status: 'invalid', reason: expect.stringMatching(`in a revision that changes .*${part}`) };
  const changed = withUpdate(sealed, objects);
  expect(await verdicts(changed)).toMatchObject([invalid]);
  expect(await verdicts(await signedAgain({ 40: SIGNATURE }, changed))).toMatchObject([invalid, { status: 'valid' }]);
});

test("the catalog's text may be written again in another encoding", async () => {
  const base = await sealer.seal(pdfWith({ ...OBJECTS, 1: catalog('/Lang<FEFF0065006E>') }));
  const statusWith = (language) => statusOf(withUpdate(base, { 1: catalog(`/Lang(${language})`) }));
  expect(await Promise.all(['en', 'de'].map(statusWith))).toEqual(['valid', 'invalid']);
});

test('a change counts even when it is taken back', async () => {
  const pdf = withUpdate(withUpdate(sealed, { 4: stream('(Pay 900) Tj') }), { 4: OBJECTS[4] });
  expect(await verdicts(pdf)).toMatchObject([{ status: 'invalid' }]);
});

test('a second signature leaves the first valid, unless it acts or changes more', async () => {
  expect(await verdicts(await signedAgain(second()))).toMatchObject([
    { item: 'Seal', status: 'valid', covers: expect.stringMatching(/adds only signatures$/), warnings: [] },
    { item: 'Second', status: 'valid', covers: 'the whole file' },
  ]);
  const first = async (objects) => statusOf(await signedAgain(objects));
  expect(await first(second('/A<</S/JavaScript>>'))).toBe('invalid');
  expect(await first({ ...second(), 4: stream('') })).toBe('invalid');
  expect(await first({ ...second('', '0 0 90 30'), 4: stream('') })).toBe('invalid');
  expect(await first({ ...second(), 10: widget('Seal', '/V 11 0 R') })).toBe('invalid');
});

test('a field that was left empty may be signed and locked, but not moved or uncovered', async () => {
  const filled = async (more, box = '0 0 90 30', base = sealed) =>
    sealOf(await signedAgain({ 8: widget('Empty', `/V 11 0 R/AP<</N 4 0 R>>${more}`, box), 11: SIGNATURE }, base));
  const drawn = { status: 'valid', warnings: [expect.stringContaining('left empty')] };
  expect(await filled('')).toMatchObject(drawn);
  expect(await filled('/F 132/Type/Annot/Lock<</Action/All>>')).toMatchObject(drawn);
  expect(await filled('', '0 0 900 900')).toMatchObject({ status: 'invalid' });
  expect(await filled('/AA<<>>')).toMatchObject({ status: 'invalid' });
  expect(await filled('/F 8')).toMatchObject({ status: 'unverifiable' });
  const hidden = await sealer.seal(pdfWith({ ...OBJECTS, 8: widget('Empty', '/F 2', '0 0 90 30') }));
  expect(await filled('/F 4', undefined, hidden)).toMatchObject({ status: 'unverifiable' });
});

test.skipIf(!hasCorpus)("another program's second signature, in a field that was left empty", async () => {
  const { signatures } = await verify(corpusFile('two-fields-signed-twice.pdf'), { now: '2021-01-05' });
  expect(signatures.map(({ status }) => status)).toEqual(['valid', 'valid']);
});

test('a document that is certified against changes takes validation data, and no signature', async () => {
  const perms = (level) => `/Perms<</DocMDP<</Reference[<</TransformParams<</P ${level}>>>>]>>>>`;
  const certified = (level) => sealer.seal(pdfWith({ ...OBJECTS, 1: catalog(perms(level)) }));
  const signed = async (level, box) =>
    sealOf(await signedAgain({ ...second('', box), 1: catalog(perms(level), '10 0 R') }, await certified(level)));
  expect(await statusOf(withUpdate(await certified(1), { ...STORE, 1: catalog(`${perms(1)}/DSS 10 0 R`) }))).toBe(
    'valid',
  );
  expect(await signed(1)).toMatchObject({ status: 'invalid' });
  expect(await signed(2)).toMatchObject({ status: 'valid' });
  expect(await signed(2, '0 0 90 30')).toMatchObject({
    status: 'unverifiable',
    reason: expect.stringContaining('certified'),
  });
});

describe('a later signature in a visible field of its own', async () => {
  // Text at the top, a line to sign on, a small square, and a note.
  const content = 'BT/F1 12 Tf 100 700 Td(Pay 100)Tj ET 100 300 200 0.5 re f 400 500 6 6 re f';
  const note = '<</Subtype/Square/Rect[400 100 410 110]/AP<</N 12 0 R>>>>';
  const turned = (annotations = '') =>
    `<</Type/Page/Parent 2 0 R/Rotate 90/Contents 4 0 R/Annots[5 0 R 8 0 R ${note} ${annotations}]>>`;
  const base = await sealer.seal(
    pdfWith({
      ...OBJECTS,
      2: '<</Type/Pages/Kids[3 0 R]/Count 1/MediaBox[50 50 600 800]/Resources<</Font 7 0 R>>>>',
      3: turned(),
      4: stream(content),
      7: '<</F1<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>',
      12: stream('0 0 9 9 re f', '/Subtype/Form/BBox[0 0 10 10]'),
    }),
  );
  const drawn = (box, more = '') => ({ ...second(more, box), 3: turned('10 0 R') });

  test.each([
    ['blank paper', '100 400 244 472'],
    ['a line', '234 280 378 352'],
  ])('on %s leaves the seal valid, and says so', async (_, box) => {
    expect(await sealOf(await signedAgain(drawn(box), base))).toMatchObject({
      status: 'valid',
      warnings: [expect.stringMatching(/"Second" was drawn later, in a blank space of 51 by 25 mm on page 1/)],
    });
  });

  test.each([
    ['over the text', '90 690 200 720', 'over text'],
    ['over one digit, with its corners swapped', '131 712 124 698', 'over text'],
    ['over a mark', '380 480 480 520', 'over text'],
    ['over a note', '380 80 480 120', 'over text'],
    ['over the page', '0 0 600 800', 'over text'],
    ['too large to draw', '0 0 99999 99999', 'may cover'],
    ['that does not scale with the page', '100 400 244 472', 'no fixed place', '/F 8'],
    ['with a damaged rectangle', '100 400 244', 'no fixed place'],
  ])('%s does not', async (_, box, reason, more) => {
    expect(await sealOf(await signedAgain(drawn(box, more), base))).toMatchObject({
      status: 'unverifiable',
      reason: expect.stringContaining(reason),
    });
  });

  test('counts only once it is signed, and cannot be drawn anew', async () => {
    const field = (more) => widget('Second', more, '100 400 244 472');
    const empty = withUpdate(base, { ...drawn(), 10: field('/AP<</N 12 0 R>>'), 11: null });
    expect(await sealOf(empty)).toMatchObject({ status: 'unverifiable', reason: expect.stringContaining('nobody') });
    const signed = await signedAgain({ 10: field('/V 13 0 R'), 13: SIGNATURE }, empty);
    expect(await statusOf(signed)).toBe('valid');
    expect(await statusOf(withUpdate(signed, { 10: field('/V 13 0 R/AP<</N 12 0 R>>') }))).toBe('invalid');
  });

  test('is not judged once the time for drawing is up', async () => {
    const pdf = ParsedPdf.read(base);
    const areas = [{ page: pagesOf(pdf)[0].dictionary, box: [100, 400, 244, 472] }];
    expect(await coversMarks(pdf, areas, { milliseconds: 1 })).toBeUndefined();
  });
});

describe('an update with a cross-reference stream beside its table', () => {
  const offsetOf = (pdf, number) => pdf.lastIndexOf(`\n${number} 0 obj`) + 1;
  /** The stream lists the catalog, where the update has it or where the sealed file had it. */
  function withStream({ root = 1, stale = false, trailer = () => '' }) {
    const update = (offset, more) => {
      const row = `01${offset.toString(16).padStart(8, '0')}>`;
      const entries = `/Type/XRef/Size 13/Root ${root} 0 R/W[1 4 0]/Index[1 1]/Filter/ASCIIHexDecode`;
      return withUpdate(sealed, { ...STORE, 12: stream(row, entries) }, `/Root 1 0 R${more}`);
    };
    const draft = update(0, '');
    return update(offsetOf(stale ? sealed : draft, 1), trailer(offsetOf(draft, 12)));
  }
  const hybrid = (offset) => `/XRefStm ${offset}`;

  test.each([
    ['is unused', {}, 'valid'],
    ['makes it a hybrid file', { trailer: hybrid }, 'valid'],
    ['is unused, and finds another object', { stale: true }, 'unverifiable'],
    ['is unused, and names another catalog', { root: 2 }, 'unverifiable'],
    ['is used, and finds another object', { stale: true, trailer: hybrid }, 'unverifiable'],
  ])('that %s', async (_, options, status) => {
    expect(await statusOf(withStream(options))).toBe(status);
  });
});

test('a signature that only the form shows is not passed over', async () => {
  const hidden = '<</SubFilter/ETSI.CAdES.detached/Byte#52ange[0 1 2 3]/Contents<00>>>';
  expect((await verdicts(withUpdate(sealed, { ...second(), 11: hidden })))[1]).toMatchObject({
    item: 'Second',
    status: 'invalid',
  });
});

test('what viewers could read in two ways is never valid, and invalid only with a change', async () => {
  const statusWith = (objects, trailer) => statusOf(withUpdate(sealed, objects, trailer));
  expect(await statusWith({ 11: `1\nendobj\n4 0 obj\n${stream('(Pay 900) Tj')}` })).toBe('unverifiable');
  expect(await statusWith({ 3: page('', '/Parent 2 0 R') })).toBe('unverifiable');
  expect(await statusWith({ 3: page('', '/Parent 2 0 R'), 4: stream('(Pay 900) Tj') })).toBe('invalid');
  expect(await statusWith({ 2: '<</Kids[3 0 R]/Count 1.0>>' })).toBe('unverifiable');
  expect(await statusWith({ 4: '11 0 R', 11: OBJECTS[4] })).toBe('unverifiable');
});

test('an equal copy of an object proves no change, and is not valid either', async () => {
  const copied = (content) => withUpdate(sealed, { 3: page().replace('[4 0 R', '[11 0 R'), 11: content });
  expect(await statusOf(copied(OBJECTS[4]))).toBe('unverifiable');
  expect(await statusOf(copied(stream('(Pay 900) Tj')))).toBe('invalid');
  expect(await statusOf(withUpdate(sealed, { 11: catalog() }, '/Root 11 0 R'))).toBe('unverifiable');
  expect(await statusOf(withUpdate(sealed, { 11: catalog('/OpenAction<<>>') }, '/Root 11 0 R'))).toBe('invalid');
});

test('a PDF that is cut short is never said to have no signature', async () => {
  const pdf = withUpdate(sealed, STORE);
  for (let length = 20; length < pdf.length - 1; length += 61) {
    if (length === sealed.length) continue;
    const outcome = await verify(pdf.subarray(0, length)).then(
      ({ signatures }) => signatures[0].status,
      ({ code }) => code,
    );
    expect(['bad-pdf', length < sealed.length ? 'invalid' : 'unverifiable'], `${length} bytes`).toContain(outcome);
  }
  expect((await verify(pdfWith({ 1: '<<>>' }))).messages).toMatchObject([{ code: 'no-signature' }]);
});
