import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import yauzl from 'yauzl';
import { diskPath } from '../io/file-names.js';

// With its strings decoded, yauzl would refuse the whole file for one name that leads upwards.
const OPENING = { lazyEntries: true, autoClose: false, decodeStrings: false };
const END_RECORD = { signature: 'PK\x05\x06', length: 22 };
const TAIL_BYTES = 2 ** 17;

/** Web servers, tapes and old transfer programs put line breaks or filler after a file, which yauzl refuses. */
export async function openZip(source: string | Buffer): Promise<yauzl.ZipFile> {
  const isPath = typeof source === 'string';
  try {
    return await (isPath
      ? yauzl.openPromise(diskPath(source) as string, OPENING)
      : yauzl.fromBufferPromise(source, OPENING));
  } catch (error) {
    const { size, tail } = isPath ? await tailOf(source) : { size: source.length, tail: source.subarray(-TAIL_BYTES) };
    const filler = fillerIn(tail);
    if (filler === 0) throw error;
    return isPath
      ? yauzl.fromRandomAccessReaderPromise(new FileRanges(source), size - filler, OPENING)
      : yauzl.fromBufferPromise(source.subarray(0, -filler), OPENING);
  }
}

/** The number of bytes after the end record and its comment, or 0 if any of them is not padding. */
function fillerIn(tail: Buffer): number {
  const start = tail.lastIndexOf(END_RECORD.signature);
  const comment = start + END_RECORD.length;
  if (start < 0 || comment > tail.length) return 0;
  const rest = tail.toString('latin1', comment + tail.readUInt16LE(comment - 2));
  return /^[\0\x1a\s]*$/.test(rest) ? rest.length : 0;
}

async function tailOf(path: string): Promise<{ size: number; tail: Buffer }> {
  const file = await open(diskPath(path));
  try {
    const { size } = await file.stat();
    const tail = Buffer.alloc(Math.min(size, TAIL_BYTES));
    await file.read(tail, 0, tail.length, size - tail.length);
    return { size, tail };
  } finally {
    await file.close();
  }
}

class FileRanges extends yauzl.RandomAccessReader {
  constructor(readonly path: string) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return createReadStream(diskPath(this.path), { start, end: end - 1 });
  }
}
