import iconv from 'iconv-lite';
import { isGzip } from '../base/gzip.js';
import { fatal, type Source } from '../base/messages.js';
import { deflate, inflate } from '../platform/deflate.js';
import { deflatedIn, isBlocks, unpack } from '../read/index.js';
import type { SaveWording } from './edits.js';

/** The encoding and container of a form's file, so that edited text can be written in the same way. */
export interface Packing {
  /** Whether the file's encoding has every character of this text. */
  holds(text: string): boolean;
  /**
   * Encodes and compresses the text. If the encoding lacks a character, it uses UTF-8 and calls `onUtf8`. A `format`
   * for which `containerOf` has an answer replaces the file's own container.
   */
  pack(text: string, onUtf8?: () => void, format?: string): Uint8Array;
}

const HEADER = /^(?:\xef\xbb\xbf)?\s*(?:application\/[^\r\n<]*[\r\n]*)?/i;
const BLOCK_BYTES = 60_000;

export function packingOf(file: Uint8Array, { text, name }: Source, { code }: SaveWording): Packing {
  const inner = unpack(file, name);
  const declared = /^\s*<\?xml[^>]*?encoding\s*=\s*["']([^"']*)/.exec(text)?.[1] ?? 'utf-8';
  // The declared encoding may be wrong, so take the first one that reproduces the file's bytes.
  const found = [declared, 'utf-8', 'utf-16le', 'utf-16be', 'windows-1252']
    .filter((encoding) => iconv.encodingExists(encoding))
    .flatMap((encoding) => [false, true].map((addBOM) => ({ encoding, addBOM })))
    .find(({ encoding, addBOM }) => iconv.encode(text, encoding, { addBOM }).equals(inner));
  if (!found) {
    throw fatal(code, `${name} cannot be written back in its encoding without changing it`, {
      hint: 'convert it to UTF-8 first',
    });
  }
  const encodedWhole = (changed: string) => {
    const bytes = iconv.encode(changed, found.encoding, { addBOM: found.addBOM });
    return iconv.decode(bytes, found.encoding) === changed ? bytes : undefined;
  };
  return {
    holds: (changed) => encodedWhole(changed) !== undefined,
    pack(changed, onUtf8, format = '') {
      const bytes = encodedWhole(changed);
      if (!bytes) onUtf8?.();
      const plain = bytes ?? Buffer.from(changed);
      const container = containerOf(format);
      return container ? wrapIn(container, format, plain) : wrapLike(Buffer.from(file), inner, plain);
    },
  };
}

const CONTAINERS = ['none', 'gzip', 'base64', 'base64-gzip', 'asc-gzip'] as const;
type Container = (typeof CONTAINERS)[number];

const FORM_TYPE = /^\s*(application\/(?:uwi_form|(?:vnd\.|x-)?[ux]fdl))\s*(?:;|$)/i;

/** The container that a `saveformat` or `transmitformat` asks for. Undefined if it names no known way to write a form. */
export function containerOf(format: string): Container | undefined {
  const encoding = /content-encoding\s*=\s*["']?([^\s"';]*)/i.exec(format)?.[1]?.toLowerCase() || 'none';
  return FORM_TYPE.test(format) ? CONTAINERS.find((each) => each === encoding) : undefined;
}

function wrapIn(container: Container, format: string, plain: Buffer): Buffer {
  if (container === 'none') return plain;
  const packed =
    container === 'asc-gzip' ? deflateBlocks(plain) : container === 'base64' ? plain : deflate('gzip', plain);
  if (container === 'gzip') return packed;
  return withBase64(`${FORM_TYPE.exec(format)?.[1]};content-encoding="${container}"\n`, packed, '\n');
}

function withBase64(header: string, bytes: Buffer, lineEnd: string): Buffer {
  return Buffer.from(header + bytes.toString('base64').replace(/.{1,76}/g, `$&${lineEnd}`), 'latin1');
}

/** Wraps `changed` in the same containers (header, gzip, base64) that wrap `inner` in `file`. */
function wrapLike(file: Buffer, inner: Buffer, changed: Buffer): Buffer {
  const extra = file.length - inner.length;
  if (extra >= 0 && file.subarray(extra).equals(inner)) return Buffer.concat([file.subarray(0, extra), changed]);
  if (isGzip(file)) return deflate('gzip', wrapLike(inflate('gzip', file), inner, changed));

  const start = file.toString('latin1', 0, 1024);
  const header = HEADER.exec(start)?.[0] ?? '';
  const body = Buffer.from(start.slice(header.length), 'base64');
  const deflated = deflatedIn(file.subarray(header.length));
  const packed =
    (deflated && deflate(deflated.format, changed)) ??
    (isBlocks(body) ? deflateBlocks(changed) : body[0] === 0x3c ? changed : deflate('gzip', changed));
  if (deflated && !deflated.isBase64) return Buffer.concat([file.subarray(0, header.length), packed]);
  return withBase64(header, packed, start.includes('\r\n') ? '\r\n' : '\n');
}

/** The `asc-gzip` container. */
function deflateBlocks(bytes: Buffer): Buffer {
  const parts: Buffer[] = [];
  for (let at = 0; at < bytes.length; at += BLOCK_BYTES) {
    const plain = bytes.subarray(at, at + BLOCK_BYTES);
    const packed = deflate('zlib', plain);
    const lengths = Buffer.alloc(4);
    lengths.writeUInt16BE(packed.length);
    lengths.writeUInt16BE(plain.length, 2);
    parts.push(lengths, packed);
  }
  return Buffer.concat(parts);
}
