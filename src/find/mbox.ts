/** A mailbox (RFC 4155) is a folder of e-mails, numbered from 1. It is read in pieces, so it may be of any size. */
import { createReadStream } from 'node:fs';
import { posix } from 'node:path';
import { LIMITS } from '../base/limits.js';
import { diskPath } from '../io/file-names.js';
import type { ContainerReader } from './containers.js';
import { chargeEntries, checkDepth, faultOf, outermost } from './entries.js';
import { EMAIL } from './file-types.js';
import { tooLarge } from './mail.js';

/** Not every program escapes a line of text that starts with "From ", so a header must follow. */
const SEPARATOR = /(?<=\n)From \S[^\n]{0,998}\n[!-9;-~]{1,100}:/g;
const LONGEST_SEPARATOR = 1200;

export const filesInMbox: ContainerReader = async function* (source, { name, path }, _, nesting) {
  try {
    checkDepth(name, nesting);
    const { depth, allowance } = nesting ?? outermost(0);
    let number = 0;
    for await (const text of messagesIn(
      typeof source === 'string' ? createReadStream(diskPath(source)) : piecesOf(source),
    )) {
      chargeEntries(name, 1, allowance);
      const place = {
        name: `${name}/${++number}`,
        path: posix.join(path.replace(/(?<=[^/.])\.(mbox|mbx|eml)$/i, ''), `${number}`),
      };
      if (text === undefined) {
        yield { kind: 'failed', ...place, fault: tooLarge(place.name) };
        continue;
      }
      const bytes = Buffer.from(text.replace(/\n>(>*From )/g, '\n$1'), 'latin1');
      if (!nesting) allowance.bytes = outermost(bytes.length).allowance.bytes;
      yield { kind: 'container', type: EMAIL, ...place, bytes, nesting: { depth: depth + 1, allowance } };
    }
  } catch (error) {
    yield { kind: 'failed', name, path, fault: faultOf(error, name) };
  }
};

function* piecesOf(bytes: Buffer): Generator<Buffer> {
  for (let at = 0; at < bytes.length; at += 2 ** 16) yield bytes.subarray(at, at + 2 ** 16);
}

/** Each message with one character for each byte, or undefined for one that is too large. */
async function* messagesIn(pieces: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<string | undefined> {
  /** The current message is `head` and then `tail`, which is yet to be searched. */
  let [head, tail]: [string | undefined, string] = ['', ''];
  const extended = (text: string) =>
    head === undefined || head.length + text.length > LIMITS.unpackedBytes ? undefined : head + text;
  for await (const piece of pieces) {
    tail += piece.toString('latin1');
    let start = 0;
    for (const { index } of tail.matchAll(SEPARATOR)) {
      yield extended(tail.slice(start, index));
      [head, start] = ['', index];
    }
    const searched = Math.max(start, tail.length - LONGEST_SEPARATOR);
    [head, tail] = [extended(tail.slice(start, searched)), tail.slice(searched)];
  }
  yield extended(tail);
}
