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
/**
 * Deflate has no magic number, so it is recognised by its output: a header, XML, or a UFDL comment, include or option.
 */
const FORM_START = /^\s*(application\/|<[?!\w]|\/[/*]|#\s*(opt)?include|[\w.]+\s*=|H4sI)/;

/** Removes a form's header, base64 and compression. Headers are often wrong, so the bytes decide. */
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

/** Rejects a file that is too large before it is unpacked. Base64 and a header never double a form's size. */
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
  readonly isBase64: boolean;
  readonly start: Buffer;
}

/** Detects a deflated form, and how it is encoded. Undefined for anything else. */
export function deflatedIn(bytes: Buffer): Deflated | undefined {
  const first = bytes.subarray(0, PACKED_START);
  const encoded = isBase64(first);
  if (!encoded && isText(first.toString('latin1'))) return undefined;
  for (const format of ['zlib', 'raw'] as const) {
    const start = startOf(format, encoded ? fromBase64(first) : first);
    const text = start ? textOf(start).slice(0, 256) : '';
    if (start && FORM_START.test(text) && isText(text)) return { format, isBase64: encoded, start };
  }
  return undefined;
}

const isText = (text: string): boolean => !/[\0-\x08\x0e-\x19]/.test(text);

/** The number of bytes that are inflated for detection. They unpack to 4 MB at most. */
const PACKED_START = 4096;

/** Unpacks the start of a stream. Shorter prefixes are tried too, in case the longer one is damaged. */
function startOf(format: DeflateFormat, packed: Buffer): Buffer | undefined {
  for (const length of [PACKED_START, 512, 160]) {
    try {
      return inflateStart(format, packed.subarray(0, length));
    } catch {
      // Try a shorter prefix.
    }
  }
  return undefined;
}

/** A rough decoding, which is correct only for ASCII. */
function textOf(bytes: Buffer): string {
  const utf16 = utf16Of(bytes);
  return utf16 ? new TextDecoder(utf16).decode(bytes) : bytes.toString('latin1').replace(/^\xef\xbb\xbf/, '');
}

/** The start of a file's content, unpacked from its first bytes. A form's MIME header is not removed. */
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

/** The text in a file's first `length` bytes, roughly decoded. It may throw where `unpack` does. */
export function unpackStart(file: Uint8Array, length: number): string {
  const first = Buffer.from(file.buffer, file.byteOffset, Math.min(length, file.byteLength));
  const body = first.subarray(MIME_HEADER.exec(first.toString('latin1', 0, 1024))?.[0].length);
  const start = body.toString('latin1', 0, 1024);
  const packed = BASE64_GZIP.test(start) ? fromBase64(body) : body;
  if (isGzip(packed)) return textOf(inflateStart('gzip', packed, LIMITS.unpackedBytes));
  return textOf(FORM_START.test(start) ? body : unpack(file, ''));
}

function fromBase64(bytes: Buffer): Buffer {
  const text = bytes.toString('latin1');
  // Node's decoder skips line ends, but stops at the first `=`, so other input is cleaned first.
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
