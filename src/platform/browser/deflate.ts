/** pako is a port of zlib, so it finds the same damage as Node does. fflate checks no checksum. */
import * as pako from 'pako';
import type { DeflateFormat, DeflateOptions } from '../deflate.js';

const WINDOW_BITS = { raw: -15, zlib: 15, gzip: 31 };
const DEFLATE = { raw: pako.deflateRaw, zlib: pako.deflate, gzip: pako.gzip };
const CHUNK = 1 << 16;

class TooLarge extends RangeError {}

export function deflate(format: DeflateFormat, bytes: Uint8Array, options: DeflateOptions = {}): Buffer {
  const { level = 6, huffmanOnly } = options;
  const packed = DEFLATE[format](bytes, { level, strategy: huffmanOnly ? pako.Z_HUFFMAN_ONLY : 0 });
  return Buffer.from(packed.buffer, packed.byteOffset, packed.length);
}

export function inflate(format: DeflateFormat, bytes: Uint8Array, maxOutputLength = Infinity): Buffer {
  const { output, hasEnded } = inflateAvailable(format, bytes, maxOutputLength);
  if (!hasEnded) throw new Error('unexpected end of file');
  return output;
}

export const isTooLarge = (error: unknown): boolean => error instanceof TooLarge;

export const inflateStart = (format: DeflateFormat, start: Uint8Array, maxOutputLength = Infinity): Buffer =>
  inflateAvailable(format, start, maxOutputLength).output;

function inflateAvailable(format: DeflateFormat, input: Uint8Array, most: number) {
  const stream = Object.assign(new pako.ZStream(), { input, next_in: 0, avail_in: input.length });
  pako.zlibInflateInit2(stream, WINDOW_BITS[format]);
  const chunks: Uint8Array[] = [];
  for (let total = 0; ; ) {
    Object.assign(stream, { output: new Uint8Array(CHUNK), next_out: 0, avail_out: CHUNK });
    const status = pako.zlibInflate(stream, pako.Z_NO_FLUSH);
    const hasEnded = status === pako.Z_STREAM_END;
    if (!hasEnded && status !== pako.Z_OK && status !== pako.Z_BUF_ERROR) throw new Error(stream.msg || 'bad data');
    chunks.push(stream.output.subarray(0, stream.next_out));
    total += stream.next_out;
    if (total > most) throw new TooLarge(`it unpacks to more than ${most} bytes`);
    // A gzip file may have several members, and zeros after the last.
    if (hasEnded && format === 'gzip' && input[stream.next_in]) pako.zlibInflateReset(stream);
    else if (hasEnded || stream.avail_out > 0) return { output: Buffer.concat(chunks), hasEnded };
  }
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

export function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) crc = (CRC_TABLE[(crc ^ byte) & 0xff] as number) ^ (crc >>> 8);
  return ~crc >>> 0;
}
