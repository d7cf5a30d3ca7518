/** An e-mail is a folder of its attachments. Its own text is not converted. */
import { readFileSync, statSync } from 'node:fs';
import { LIMITS, pastLimit, sizeText } from '../base/limits.js';
import type { FormError } from '../base/messages.js';
import { safeFileName } from '../form/attachments.js';
import { diskPath } from '../io/file-names.js';
import { UniqueNames } from '../io/unique-names.js';
import type { ContainerOptions, ContainerReader } from './containers.js';
import { chargeEntries, checkDepth, type Entry, faultOf, filesAmong, outermost } from './entries.js';
import type { Mail } from './found.js';

export interface ParsedMail {
  readonly from: { readonly name?: string | undefined; readonly address?: string | undefined } | undefined;
  readonly date: string | undefined;
  readonly subject: string | undefined;
  readonly attachments: readonly { readonly name: string | undefined; readonly bytes: Uint8Array }[];
  /** Why the attachments may not be all. */
  readonly fault?: FormError | undefined;
}

type MailParser = (bytes: Buffer, name: string, options: ContainerOptions) => ParsedMail | Promise<ParsedMail>;

export function mailReader(parse: MailParser): ContainerReader {
  return async function* (source, { name, path, mail: outer }, options, nesting) {
    let mail = outer;
    try {
      checkDepth(name, nesting);
      const size = typeof source === 'string' ? statSync(diskPath(source)).size : source.length;
      if (size > LIMITS.unpackedBytes) throw tooLarge(name);
      const parsed = await parse(typeof source === 'string' ? readFileSync(diskPath(source)) : source, name, options);
      mail = headersOf(parsed) ?? outer;
      const within = nesting ?? outermost(size);
      chargeEntries(name, parsed.attachments.length, within.allowance);
      const folder = { name, path: path.replace(/(?<=[^/.])\.(eml|msg)$/i, ''), mail };
      yield* filesAmong(entriesOf(parsed, mail?.date), folder, options, within);
      if (parsed.fault) throw parsed.fault;
      if (parsed.attachments.length === 0) yield { kind: 'other', name, path, what: 'an e-mail without attachments' };
    } catch (error) {
      yield { kind: 'failed', name, path, ...(mail && { mail }), fault: faultOf(error, name) };
    }
  };
}

export const tooLarge = (name: string): FormError =>
  pastLimit('unpackedBytes', `the e-mail ${name} is larger than the limit of ${sizeText(LIMITS.unpackedBytes)}`);

/** Undefined for a MIME part without headers of its own, such as the signed content of an Outlook message. */
function headersOf({ from, date = '', subject }: ParsedMail): Mail | undefined {
  const { name, address } = from ?? {};
  const sent = new Date(date);
  const mail = {
    from: (name && address && name !== address ? `${name} <${address}>` : name || address) || null,
    date: Number.isNaN(sent.getTime()) ? null : sent.toISOString().replace(/\.\d+Z$/, 'Z'),
    subject: subject || null,
  };
  return mail.from || mail.date || mail.subject ? mail : undefined;
}

/** An attachment is dated like its e-mail, and its name is made unique. */
function entriesOf({ attachments }: ParsedMail, date: string | null | undefined): Entry[] {
  const names = new Map<string, UniqueNames>();
  return attachments.map(({ name, bytes }, at) => {
    const [, stem = '', extension = ''] = /^(.+?)(\.[^.]*)?$/s.exec(safeFileName(name || `attachment-${at + 1}`)) ?? [];
    const stems = names.get(extension) ?? new UniqueNames();
    names.set(extension, stems);
    return {
      name: stems.claim(stem) + extension,
      size: bytes.length,
      modified: date ? new Date(date) : undefined,
      read: (_, first) => Buffer.from(bytes.buffer, bytes.byteOffset, first ?? bytes.length),
    };
  });
}
