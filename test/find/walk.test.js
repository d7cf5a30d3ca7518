import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { withLimits } from '../../src/base/limits.js';
import { Report } from '../../src/base/messages.js';
import { hostFor, Walk } from '../../src/find/index.js';
import { nodeHost } from '../../src/platform/host.js';
import { read, unpack } from '../../src/read/index.js';
import { packingOf } from '../../src/save/repack.js';
import { zip } from '../support/batch.js';
import { folderWith, ufdl, xfdl } from '../support/forms.js';

const XFDL = xfdl('<label sid="L"><value>Hello</value></label>').bytes;
const UFDL = ufdl('L = new label { value = "Hello"; }').bytes;
const HEADER = 'application/vnd.xfdl;content-encoding="base64-gzip"\n';
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

async function found(inputs, options) {
  const files = [];
  for await (const file of new Walk(inputs, options).files()) files.push(file);
  return files;
}

const outcomeOf = ({ kind, what, fault }) => what ?? fault?.code ?? kind;
const outcomesOf = (files) => Object.fromEntries(files.map((file) => [file.path, outcomeOf(file)]));
const outcomesIn = async (files, options) => outcomesOf(await found([folderWith(files)], options));

const DEFLATED = {
  raw: deflateRawSync(XFDL),
  zlib: deflateSync(XFDL),
  'raw UFDL': deflateRawSync(UFDL),
  'raw after a header': joined(HEADER, deflateRawSync(XFDL)),
  'raw in base64 after a header': joined(HEADER, deflateRawSync(XFDL).toString('base64')),
  'raw in base64': joined(deflateRawSync(XFDL).toString('base64')),
};

test.each(Object.entries(DEFLATED))('a deflated form opens, and is saved as it came: %s', (name, bytes) => {
  const text = (name.includes('UFDL') ? UFDL : XFDL).toString();
  expect(unpack(bytes, name).toString()).toBe(text);
  const saved = Buffer.from(packingOf(bytes, { name, text }, { code: 'cannot-save' }).pack(text));
  expect(saved.toString('latin1').replaceAll('\n', '')).toBe(bytes.toString('latin1').replaceAll('\n', ''));
});

test('a deflated form that is cut off or too large is refused', () => {
  expect(() => unpack(DEFLATED.raw.subarray(0, -20), 'a')).toThrow('cut off or damaged');
  expect(() => withLimits({ unpackedBytes: 300 }, () => unpack(DEFLATED.raw, 'a'))).toThrow('more than the limit');
});

describe('in a folder', () => {
  test('a form is known by its content, also when it is damaged', async () => {
    const forms = {
      ...DEFLATED,
      'ATT00001.dat': joined(HEADER, gzipSync(XFDL).toString('base64')),
      'scan.pdf': XFDL,
      '.hidden': UFDL,
      gzipped: gzipSync(UFDL),
      'base64.txt': gzipSync(XFDL).toString('base64'),
      'utf16.txt': Buffer.from(`\ufeff${XFDL}`, 'utf16le'),
      'licence first': `/* ${'x'.repeat(40_000)} */${UFDL}`,
      'comment first': `<!-- ${'x'.repeat(40_000)} -->${XFDL.subarray(39)}`,
      'cut.dat': XFDL.subarray(0, 60),
      'cut.xml': XFDL.subarray(0, 39),
      'cut.gz': gzipSync(XFDL).subarray(0, 20),
      'cut header': HEADER,
      'overwritten.dat': joined(Buffer.alloc(44), XFDL.subarray(44)),
      'empty.xfdl': '',
      'noise.xfdl': Buffer.alloc(100, 1),
      'error page.xfdl': '<html><body>404</body></html>',
    };
    expect(await outcomesIn(forms)).toEqual(Object.fromEntries(Object.keys(forms).map((name) => [name, 'form'])));
  });

  test('every other file is told what it is', async () => {
    const others = {
      'a.xfdl': ['%PDF-1.7', 'a PDF'],
      'b.xfdl': ['<?xml version="1.0"?><FDL version="2.0"/>', 'a Nexacro file'],
      'main.frm': ['VERSION 5.00\r\nBegin VB.Form', 'a Visual Basic form'],
      photo: [Buffer.from([0xff, 0xd8, 0xff, 0xe0]), 'a JPEG picture'],
      'notes.txt': ['The XFDL forms of 2009', 'a text file'],
      'notes.gz': [gzipSync('The forms of 2009'), 'a text file'],
      'main.c': ['#include "a.h"\nint main() { version = "1.0"; }', 'a text file'],
      'items.inc': ['A = new label { }', 'a part of a UFDL form'],
      'pom.xml': ['<project><name>XFDL</name></project>', 'XML that is not XFDL'],
      'letter.docx': [zip({ '[Content_Types].xml': '', '_rels/.rels': '' }), 'an Office document'],
      'mail.eml': ['From: a@example.org\nTo: b@example.org\n', 'an e-mail without attachments'],
      empty: ['', 'an empty file'],
    };
    const column = (at) => Object.fromEntries(Object.entries(others).map(([name, pair]) => [name, pair[at]]));
    expect(await outcomesIn(column(0))).toEqual(column(1));
  });

  test('links and hidden folders are accounted for, and the output folder is left out', async () => {
    const folder = folderWith({ '.git/a.xfdl': XFDL, 'out/a.pdf': '%PDF-', 'sub/a.pdf': '%PDF-' });
    symlinkSync(folder, join(folder, 'sub/up'));
    for (const name of ['gone', 'gone.xfdl']) symlinkSync('nowhere', join(folder, name));
    expect(outcomesOf(await found([folder], { leaveOut: [join(folder, 'out')], pdfs: true }))).toEqual({
      '.git': 'a hidden folder, which is not opened',
      gone: 'a broken link',
      'gone.xfdl': 'unreadable-file',
      'sub/a.pdf': 'form',
      'sub/up': 'a link to a folder above',
    });
  });
});

describe('in a ZIP file', () => {
  test('entries are found at any depth, and no path leads upwards', async () => {
    const inner = zip({ 'b.dat': UFDL, 'read me': 'Hello' });
    const entries = {
      '../../up.xfdl': XFDL,
      '/etc/a.xfdl': XFDL,
      'C:\\x\\..\\é.xfdl': XFDL,
      'in.zip': inner,
      'd/': '',
    };
    const folder = folderWith({ 'mail.zip': zip(entries) });
    const files = await found([folder]);
    expect(outcomesOf(files)).toEqual({
      'mail/up.xfdl': 'form',
      'mail/etc/a.xfdl': 'form',
      'mail/C_/x/é.xfdl': 'form',
      'mail/in/b.dat': 'form',
      'mail/in/read me': 'a text file',
    });
    expect(files[3].input).toEqual({ name: `${join(folder, 'mail.zip')}/in.zip/b.dat`, bytes: UFDL });
    expect(await new Walk([folder]).count()).toBe(4);
  });

  test('what cannot be looked into is a failure', async () => {
    const sound = zip({ 'a.xfdl': XFDL, 'b.xfdl': XFDL });
    const [changed, locked] = [Buffer.from(sound), Buffer.from(sound)];
    changed[changed.indexOf('Hello')] = 0x4a;
    // The first entry's flags and method: encrypted, and deflated.
    locked.set([1, 0, 8], locked.indexOf('PK\x01\x02') + 8);
    expect(
      await outcomesIn({ 'cut.zip': sound.subarray(0, 500), 'changed.zip': changed, 'locked.zip': locked }),
    ).toEqual({
      'cut.zip': 'damaged-container',
      'changed/a.xfdl': 'damaged-container',
      'changed/b.xfdl': 'form',
      'locked/a.xfdl': 'unreadable-file',
      'locked/b.xfdl': 'form',
    });
  });

  test('a ZIP file that has lost its start is not passed over', async () => {
    const overwritten = zip({ 'a.xfdl': gzipSync(XFDL), 'b.xfdl': gzipSync(XFDL) }).fill(0, 0, 20);
    expect(await outcomesIn({ 'a.zip': overwritten, 'empty.zip': '' })).toEqual({
      'a/a.xfdl': 'damaged-container',
      'a/b.xfdl': 'form',
      'empty.zip': 'damaged-container',
    });
  });

  test.each([
    ['zipDepth', 1, { 'a/in.zip': 'limit' }],
    ['zipEntries', 2, { 'a/in.zip': 'limit' }],
    ['unpackedBytes', 100, { 'a/in.zip': 'limit' }],
    ['zipEntries', 3, { 'a/in/a': 'form', 'a/in/b': 'form' }],
  ])('the limit %s at %d', async (name, value, fates) => {
    const files = { 'a.zip': zip({ 'in.zip': zip({ a: XFDL, b: XFDL }) }) };
    expect(await withLimits({ [name]: value }, () => outcomesIn(files))).toEqual(fates);
  });

  test('filler after a ZIP file is passed over, and anything else is damage', async () => {
    const ending = (end) => joined(zip({ a: XFDL }, { deflate: true }), end);
    const files = {
      'web.zip': ending('\r\n'),
      'tape.zip': ending(Buffer.alloc(70_000)),
      'outer.zip': zip({ 'in.zip': ending('\x1a\x1a') }),
      'more.zip': ending(UFDL),
    };
    expect(await outcomesIn(files)).toEqual({
      'web/a': 'form',
      'tape/a': 'form',
      'outer/in/a': 'form',
      'more.zip': 'damaged-container',
    });
  });

  test('a ZIP file may grow as far as deflate packs, and no further', async () => {
    const padded = joined(XFDL, ' '.repeat(200_000));
    const once = zip(Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`${at}.xfdl`, padded])), {
      deflate: true,
    });
    const twice = zip({ 'in.zip': once }, { deflate: true });
    const walk = (bytes) => withLimits({ unpackedBytes: 300_000 }, () => found([{ name: 'a.zip', bytes }]));
    expect((await walk(once)).map(outcomeOf)).toEqual(Array(30).fill('form'));
    const files = await walk(twice);
    const fitting = Math.floor((300_000 + 1100 * twice.length - once.length) / padded.length);
    expect(files.map(outcomeOf)).toEqual([...Array(fitting).fill('form'), ...Array(30 - fitting).fill('limit')]);
    expect(files.at(-1).fault.message).toContain('more than 1100 times its size');
  });

  test('a form finds its includes', async () => {
    const parts = { 'f/parts/a.inc': '#include "b.inc"', 'f/parts/b.inc': 'B = new label { }' };
    const folder = folderWith({ 'a.zip': zip({ 'f/a.ufdl': ufdl('#include "parts\\a.inc"').bytes, ...parts }) });
    const [file] = await found([folder]);
    const form = read(file.input, [], hostFor(file, nodeHost), new Report());
    expect(form.pages[0].items.map(({ tag }) => tag)).toEqual(['B']);
  });
});
