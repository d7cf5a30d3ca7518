import iconv from 'iconv-lite';
import { LIMITS } from '../../base/limits.js';
import { type FormError, fatal, quote, type Report } from '../../base/messages.js';
import { isAscii } from '../../platform/bytes.js';
import { type Host, reasonOf } from '../../platform/host.js';
import { canStream, streamFile } from '../../platform/streaming.js';

const CHUNK_BYTES = 64 * 1024;

/** A data file that can be read repeatedly. A regular file is streamed from disk; any other input is held in memory. */
export class DataFile {
  readonly name: string;
  readonly bytes: Buffer | undefined;

  constructor(input: string | { name: string; bytes: Uint8Array }, host: Host) {
    this.name = typeof input === 'string' ? input : input.name;
    try {
      const streams = typeof input === 'string' && canStream(host, input);
      const bytes = streams ? undefined : typeof input === 'string' ? host.readFile(input) : input.bytes;
      this.bytes = bytes && Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    } catch (error) {
      throw this.#unreadable(error);
    }
  }

  /** Given a `scratch` buffer, each chunk may overwrite the one before. */
  async *chunks(scratch?: Buffer): AsyncGenerator<Buffer> {
    const { bytes } = this;
    for (let at = 0; bytes && at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
    try {
      if (!bytes) yield* streamFile(this.name, () => scratch ?? Buffer.allocUnsafe(CHUNK_BYTES));
    } catch (error) {
      throw this.#unreadable(error);
    }
  }

  async start(): Promise<Buffer> {
    for await (const chunk of this.chunks()) return chunk;
    return Buffer.alloc(0);
  }

  #unreadable(error: unknown): FormError {
    return fatal('unreadable-file', `cannot read ${this.name}: ${reasonOf(error)}`);
  }
}

/**
 * Streams a file's text in chunks of whole lines, with every line end normalised to a line feed. Only a line longer
 * than the limit for a CSV record is split across chunks.
 */
export type TextChunks = () => AsyncGenerator<string>;

/** The replacement character, which the decoder gives for invalid bytes. */
export const UNDECODABLE = '\ufffd';

export function undecodable(): FormError {
  return fatal('encoding', 'the record holds bytes that are not of the encoding of its file', {
    hint: 'name the true encoding with --encoding, or retype the damaged letters',
  });
}

export async function openText(file: DataFile, asked: string | undefined, report: Report): Promise<TextChunks> {
  if (asked !== undefined && !iconv.encodingExists(asked)) {
    throw fatal('usage', `the encoding ${quote(asked)} is unknown`, { hint: 'give one such as utf-8 or windows-1251' });
  }
  const encoding = markedEncoding(await file.start()) ?? asked ?? (await guessEncoding(file, report));
  return async function* () {
    const decoder = iconv.getDecoder(encoding as iconv.Encoding);
    const tidy = (text: string) => text.replace(/\r\r\n|\r\n?/g, '\n').replace(/^\ufeff+/gm, '');
    let [rest, isWithinLine] = ['', false];
    for await (const chunk of file.chunks()) {
      const text = decoder.write(chunk);
      // A carriage return at the very end may be half of a line end.
      const end = text.lastIndexOf('\n') + 1 || text.replace(/\r+$/, '').lastIndexOf('\r') + 1;
      if (end > 0) yield tidy(rest + text.slice(0, end));
      isWithinLine &&= end === 0;
      rest = end > 0 ? text.slice(end) : rest + text;
      if (rest.length > Math.max(CHUNK_BYTES, LIMITS.csvRecordLength) && !text.endsWith('\r')) {
        yield tidy(rest);
        [rest, isWithinLine] = ['', true];
      }
    }
    // DOS ends a file with Ctrl-Z.
    rest = (rest + (decoder.end() ?? '')).replace(/\x1a$/, '');
    if (rest !== '' || isWithinLine) yield tidy(`${rest}\n`);
  };
}

function markedEncoding(start: Buffer): string | undefined {
  const mark = start.toString('hex', 0, 4);
  if (mark.startsWith('efbbbf')) return 'utf-8';
  if (mark === 'fffe0000') return 'utf-32le';
  if (mark === '0000feff') return 'utf-32be';
  if (/^(fffe|(?!00)..00(?!00)..00)/.test(mark)) return 'utf-16le';
  return /^(feff|00(?!00)..00(?!00))/.test(mark) ? 'utf-16be' : undefined;
}

/** UTF-8, unless most non-ASCII characters are invalid. A few invalid bytes fail only their own records. */
async function guessEncoding(file: DataFile, report: Report): Promise<string> {
  const decoder = new TextDecoder();
  let [valid, invalid] = [0, 0];
  // Reuse one buffer: this loop would allocate faster than the garbage collector frees.
  for await (const chunk of file.chunks(Buffer.allocUnsafe(CHUNK_BYTES))) {
    if (isAscii(chunk) && valid + invalid === 0) continue;
    for (const [character] of decoder.decode(chunk, { stream: true }).matchAll(/[^\0-\x7f]/g)) {
      if (character === UNDECODABLE) invalid++;
      else valid++;
    }
  }
  if (invalid + decoder.decode().length <= valid) return 'utf-8';
  report.warning('encoding', `${file.name} is not UTF-8, and was read as Windows-1252`, {
    hint: 'if letters look wrong, name the true encoding with --encoding',
  });
  return 'windows-1252';
}

export function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}
