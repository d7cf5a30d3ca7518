/** Deflate compression (RFC 1951), bare or in the wrappers of zlib and gzip. */
import * as zlib from 'node:zlib';

export type DeflateFormat = 'raw' | 'zlib' | 'gzip';

const { Z_DEFAULT_CHUNK, Z_DEFAULT_STRATEGY, Z_HUFFMAN_ONLY, Z_SYNC_FLUSH } = zlib.constants;
const DEFLATE = { raw: zlib.deflateRawSync, zlib: zlib.deflateSync, gzip: zlib.gzipSync };
const INFLATE = { raw: zlib.inflateRawSync, zlib: zlib.inflateSync, gzip: zlib.gunzipSync };

export interface DeflateOptions {
  /** From 1, the fastest, to 9, the smallest. */
  readonly level?: number;
  /** Skips the search for repeats, which finds none in compressed data. It only saves time, so it may be ignored. */
  readonly huffmanOnly?: boolean;
}

export function deflate(format: DeflateFormat, bytes: Uint8Array, options: DeflateOptions = {}): Buffer {
  const { level = 6, huffmanOnly } = options;
  // Node allocates a whole chunk for each call, and its default is far more than most streams need.
  const chunkSize = Math.max(1024, bytes.length >> 2);
  return DEFLATE[format](bytes, { level, chunkSize, strategy: huffmanOnly ? Z_HUFFMAN_ONLY : Z_DEFAULT_STRATEGY });
}

/** Throws when the data is damaged or cut off. It also stops and throws past `maxOutputLength`: see `isTooLarge`. */
export function inflate(format: DeflateFormat, bytes: Uint8Array, maxOutputLength?: number): Buffer {
  const chunkSize = format === 'gzip' ? gzipChunkSize(bytes) : Z_DEFAULT_CHUNK;
  return INFLATE[format](bytes, { chunkSize, maxOutputLength });
}

/** Whether `inflate` threw this error because of its `maxOutputLength`. */
export function isTooLarge(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE';
}

/** Inflates the first bytes of a stream as far as they go. Throws when they are damaged. */
export function inflateStart(format: DeflateFormat, start: Uint8Array, maxOutputLength?: number): Buffer {
  return INFLATE[format](start, { finishFlush: Z_SYNC_FLUSH, maxOutputLength });
}

export const crc32: (bytes: Uint8Array) => number = zlib.crc32;

/** Text is seldom compressed by more than this factor. */
const BEST_RATIO = 100;
const LARGEST_CHUNK = 1 << 24;

/** A gzip file ends with its inflated size. That may be false, so it only sizes a buffer, to avoid joining many small ones. */
function gzipChunkSize(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const stated = bytes.length < 4 ? 0 : view.getUint32(bytes.length - 4, true);
  return Math.max(Math.min(stated + 1, BEST_RATIO * bytes.length, LARGEST_CHUNK), Z_DEFAULT_CHUNK);
}
