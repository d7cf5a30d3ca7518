import { isGzip } from '../base/gzip.js';
import { LIMITS, pastLimit, sizeText } from '../base/limits.js';
import { type FormError, fatal } from '../base/messages.js';
import { type DeflateFormat, inflate, inflateStart, isTooLarge } from '../platform/deflate.js';
import { reasonOf } from '../platform/host.js';
import { utf16Of } from './encodings.js';

/** A first line such as `application/vnd.xfdl;content-encoding="base64-gzip"`, after any byte-order mark. */
const MIME_HEADER = /^(?:\xef\xbb\xbf)?\s*application\/[\w.+-]+[^\r\n<]*[\r\n]*/i;
const BASE64_GZIP = /^(?:\xef\xbb\xbf)?\s*H4sI/;
const BASE64 = /^[\w+/=\s]+$/;
const MOST_LAYERS = 4;
/** Deflate has no signature, so it is known by what it unpacks to: a header, XML, or UFDL's comment, include or option. */
const FORM_START = /^\s*(application\/|<[?!\w]|\/[/*]|#\s*(opt)?include|[\w.]+\s*=|H4sI)/;

/** Takes a form out of its containers. Headers are often untrue, so the bytes decide. */
export function unpack(file: Uint8Array, name: string): Buffer {
  let bytes = Buffer.from(file.buffer, file.byteOffset, file.byteLength);
  try {
    for (let layer = 0; layer < MOST_LAYERS; layer++) {
      const inner = unwrap(bytes);
      if (!inner) break;
      bytes = inner;
    }
  } catch (error) {
    if (isTooLarge(error)) throw tooLarge(name);
    throw fatal('damaged-container', `${name} is cut off or damaged: it does not unpack (${reasonOf(error)})`);
  }
  if (bytes.length > LIMITS.unpackedBytes) throw tooLarge(name);
  return bytes;
}

/** Base64 and a header make a file larger than its form, but not twice as large. */
export function checkPackedSize(bytes: number, name: string): void {
  if (bytes > 2 * LIMITS.unpackedBytes + 2 ** 16) throw tooLarge(name);
}

function tooLarge(name: string): FormError {
  return pastLimit('unpackedBytes', `${name} unpacks to more than the limit of ${sizeText(LIMITS.unpackedBytes)}`);
}

function unwrap(bytes: Buffer): Buffer | undefined {
  if (isGzip(bytes)) return inflate('gzip', bytes, LIMITS.unpackedBytes);
  const start = bytes.toString('latin1', 0, 1024);
  if (BASE64_GZIP.test(start)) return fromBase64(bytes);

  const utf16 = utf16Of(bytes);
  if (utf16) {
    // An editor saved a packed form as UTF-16.
    const text = new TextDecoder(utf16).decode(bytes);
    return MIME_HEADER.test(text) ? Buffer.from(text.replace(/(<\?xml[^>]*?)encoding=(["']).*?\2/, '$1')) : undefined;
  }

  const header = MIME_HEADER.exec(start)?.[0];
  if (header === undefined) {
    const deflated = deflatedIn(bytes);
    return deflated && inflate(deflated.format, deflated.isBase64 ? fromBase64(bytes) : bytes, LIMITS.unpackedBytes);
  }
  const body = bytes.subarray(header.length);
  if (!isBase64(body)) return body;
  const decoded = fromBase64(body);
  return isBlocks(decoded) ? inflateBlocks(decoded) : decoded;
}

const isBase64 = (bytes: Buffer): boolean => BASE64.test(bytes.toString('latin1', 0, 256));

export const isBlocks = (bytes: Buffer): boolean =>
  bytes[4] === 0x78 && bytes[0] !== 0x1f && bytes[0] !== 0x3c && !deflatedIn(bytes);

interface Deflated {
  readonly format: DeflateFormat;
  readonly isRaw: boolean;
  readonly isBase64: boolean;
  readonly start: Buffer;
}

/** How these bytes hold a deflated form, if they do. */
export function deflatedIn(bytes: Buffer): Deflated | undefined {
  const first = bytes.subarray(0, PACKED_START);
  const encoded = isBase64(first);
  if (!encoded && isText(first.toString('latin1'))) return undefined;
  for (const format of ['zlib', 'raw'] as const) {
    const start = startOf(format, encoded ? fromBase64(first) : first);
    const text = start ? textOf(start).slice(0, 256) : '';
    if (start && FORM_START.test(text) && isText(text))
      return { format, isRaw: format === 'raw', isBase64: encoded, start };
  }
  return undefined;
}

const isText = (text: string): boolean => !/[\0-\x08\x0e-\x19]/.test(text);

/** It unpacks to 4 MB at the most. */
const PACKED_START = 4096;

/** What the first bytes of a stream unpack to. Damage among them need not hide how it begins. */
function startOf(format: DeflateFormat, packed: Buffer): Buffer | undefined {
  for (const length of [PACKED_START, 512, 160]) {
    try {
      return inflateStart(format, packed.subarray(0, length));
    } catch {
      // Try less.
    }
  }
  return undefined;
}

/** Good enough for the ASCII in it. */
function textOf(bytes: Buffer): string {
  const utf16 = utf16Of(bytes);
  return utf16 ? new TextDecoder(utf16).decode(bytes) : bytes.toString('latin1').replace(/^\xef\xbb\xbf/, '');
}

/** From the first bytes of a file, the first of what it holds. A form's own header is left on. */
export function startOfContent(first: Buffer): { text: string; isPacked: boolean; isDamaged: boolean } {
  let bytes = first;
  for (let layer = 0; layer < MOST_LAYERS; layer++) {
    const isEncoded = BASE64_GZIP.test(bytes.toString('latin1', 0, 1024));
    const inner = isGzip(bytes) ? startOf('gzip', bytes) : isEncoded ? fromBase64(bytes) : deflatedIn(bytes)?.start;
    if (isGzip(bytes) && !inner?.length) return { text: '', isPacked: true, isDamaged: true };
    if (!inner) break;
    bytes = inner;
  }
  return { text: textOf(bytes.subarray(0, 65_536)), isPacked: bytes !== first, isDamaged: false };
}

function fromBase64(bytes: Buffer): Buffer {
  const text = bytes.toString('latin1');
  // Node passes over line ends by itself, but not over all else: it stops at the first `=`.
  const isPlain = !/[^\w+/\r\n]/.test(text.slice(0, -8)) && /^[\w+/\r\n]*[=\r\n]*$/.test(text.slice(-8));
  return Buffer.from(isPlain ? text : text.replace(/[^\w+/]+/g, ''), 'base64');
}

/** `asc-gzip`: each block is its packed and its plain length, two big-endian bytes each, then a zlib stream. */
function inflateBlocks(bytes: Buffer): Buffer {
  const blocks: Buffer[] = [];
  let total = 0;
  for (let at = 0; at + 4 < bytes.length && total <= LIMITS.unpackedBytes; ) {
    const end = at + 4 + bytes.readUInt16BE(at);
    const block = inflate('zlib', bytes.subarray(at + 4, end), LIMITS.unpackedBytes);
    if (block.length !== bytes.readUInt16BE(at + 2)) throw new Error('a block has the wrong length');
    blocks.push(block);
    total += block.length;
    at = end;
  }
  return Buffer.concat(blocks);
}
