import { deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../src/base/limits.js';
import { ufdl, xfdl } from '../support/forms.js';
import { readForm, refusalOf } from '../support/reading.js';

const VALUE = Array.from({ length: 400 }, (_, at) => `é${at}`).join(' ');
const XML = xfdl(`<field sid="A"><value>${VALUE}</value></field>`).bytes;
const HEADER = 'application/vnd.xfdl;content-encoding="base64-gzip"';
const ASC_HEADER = 'application/x-xfdl;content-encoding="asc-gzip"';

const base64 = (bytes, end = '\n') => bytes.toString('base64').replace(/.{76}/g, `$&${end}`);
const PACKED = base64(gzipSync(XML));

/** Blocks of 501 bytes, which cut some characters in two. */
function blocksOf(bytes) {
  const blocks = [];
  for (let at = 0; at < bytes.length; at += 501) {
    const plain = bytes.subarray(at, at + 501);
    const packed = deflateSync(plain);
    const lengths = Buffer.alloc(4);
    lengths.writeUInt16BE(packed.length, 0);
    lengths.writeUInt16BE(plain.length, 2);
    blocks.push(Buffer.concat([lengths, packed]));
  }
  return blocks;
}
const ascGzip = (blocks) => `${ASC_HEADER}\n${base64(Buffer.concat(blocks))}`;

test.each([
  ['plain XML', XML],
  ['gzip', gzipSync(XML)],
  ['base64-gzip', `${HEADER}\n${PACKED}\n`],
  ['a space in the header', `application/vnd.xfdl; content-encoding="base64-gzip"\n${PACKED}`],
  ['no quotes in the header', `application/vnd.xfdl;content-encoding=base64-gzip\n${PACKED}`],
  ['CRLF and a blank line', `${HEADER}\r\n\r\n${base64(gzipSync(XML), '\r\n')}\r\n`],
  ['a byte-order mark before the header', `\ufeff${HEADER}\n${PACKED}`],
  ['a packed form saved as UTF-16', Buffer.from(`\ufeff${HEADER}\n${PACKED}`, 'utf16le')],
  ['base64-gzip without its header', PACKED],
  ['a header that claims base64-gzip over plain XML', `${HEADER}\n${XML}`],
  ['a header that claims base64-gzip over base64', `${HEADER}\n${base64(XML)}`],
  ['a header that claims base64-gzip over asc-gzip', ascGzip(blocksOf(XML)).replace(ASC_HEADER, HEADER)],
  ['a header that claims asc-gzip over base64-gzip', `${ASC_HEADER}\n${PACKED}`],
  ['asc-gzip in several blocks', ascGzip(blocksOf(XML))],
  ['gzip around base64-gzip', gzipSync(`${HEADER}\n${PACKED}`)],
  ['gzipped UFDL', gzipSync(ufdl(`A = new field { value = "${VALUE}"; }`).bytes)],
])('reads %s', (_, file) => {
  const { value, messages } = readForm(file);
  expect(value('A')).toBe(VALUE);
  expect(messages).toEqual([]);
});

describe('a damaged container', () => {
  const changed = (bytes, at) => Buffer.from(bytes).fill(bytes[at] ^ 1, at, at + 1);
  const [first, ...rest] = blocksOf(XML);

  test.each([
    ['gzip that is cut off', gzipSync(XML).subarray(0, 300)],
    ['gzip with a changed byte', changed(gzipSync(XML), 300)],
    ['base64-gzip that is cut off', `${HEADER}\n${PACKED.slice(0, 400)}`],
    ['asc-gzip that is cut off', ascGzip([first, rest[0].subarray(0, 40)])],
    ['asc-gzip with an untrue length', ascGzip([changed(first, 3), ...rest])],
  ])('is refused: %s', (_, file) => {
    expect(refusalOf(file)).toMatchObject({ code: 'damaged-container', message: expect.stringContaining('test.xfdl') });
  });

  test('that ends between two blocks gives no half form', () => {
    expect(refusalOf(ascGzip([first]))).toMatchObject({ code: 'syntax', hint: expect.stringContaining('cut off') });
  });

  test('that unpacks past the limit is refused', () => {
    const member = gzipSync(Buffer.alloc(2 ** 20, ' '));
    const members = Array.from({ length: LIMITS.unpackedBytes / 2 ** 20 + 1 }, () => member);
    expect(refusalOf(Buffer.concat(members)).code).toBe('limit');
  });
});

test.each([
  ['', 'is empty'],
  [' \r\n', 'is empty'],
  [`${HEADER}\n`, 'is empty'],
  ['%PDF-1.7\n', 'is a PDF'],
  ['PK\x03\x04\x14\0', 'ZIP archive'],
  ['<!DOCTYPE html>\n<html><body>Sign in<br></body></html>', 'HTML page'],
  ['<?xml version="1.0"?>\n<FDL version="2.0"><Form id="a"/></FDL>', 'Nexacro'],
  [Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'), 'binary data'],
  ['<svg xmlns="http://www.w3.org/2000/svg"/>', 'XML but not XFDL'],
])('says what a file that is no form is (%#)', (file, words) => {
  expect(refusalOf(file)).toMatchObject({ code: 'not-a-form', message: expect.stringContaining(words) });
});
