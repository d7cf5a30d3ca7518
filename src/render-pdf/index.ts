/**
 * The PDF back end: it turns a `Document` into a tagged PDF/A file. This folder builds the content streams, font
 * subsets, tags and attachments, which cache.ts holds for the next record. writer.ts assembles them, and pdfkit writes
 * the file structure around them (file.ts).
 */

import { fatal } from '../base/messages.js';
import type { Attachment, BackEnd, BackEndContext, Document, PrintProvenance } from '../document.js';
import type { Host } from '../platform/host.js';
import type { Sealer, SealOptions } from '../sign/seal/index.js';
import { PdfCache } from './cache.js';
import { PdfWriter } from './writer.js';

export type PdfOptions = SealOptions;

/** Writes a document as one PDF/A-3a file, which is PDF/UA-1 too if all its wording is text. */
export function pdfBackEnd(options: PdfOptions = {}): BackEnd {
  const cache = new PdfCache();
  return {
    async write(document, context) {
      const sealer = await sealerOf({ ...options, host: context.host }, context.now);
      const bytes = await writePdf(cache, document, context, sealer?.room);
      return [{ bytes: sealer ? await sealer.seal(bytes) : bytes }];
    },
  };
}

/** For a process that must not hold the key. The file reserves `sealRoom` bytes, and must be sealed afterwards. */
export function unsealedPdfBackEnd(sealRoom: number): BackEnd {
  const cache = new PdfCache();
  return { write: async (document, context) => [{ bytes: await writePdf(cache, document, context, sealRoom) }] };
}

async function writePdf(
  cache: PdfCache,
  document: Document,
  { now, attachments, provenance }: BackEndContext,
  sealRoom?: number,
): Promise<Buffer> {
  const writer = new PdfWriter(cache, { now, sealRoom });
  await writer.add(document, attachments);
  writer.addProvenance(provenance);
  writer.end(document);
  return writer.take();
}

/**
 * Merges as many documents as there are `bookmarks` into one file. Only the last call to `write` returns the
 * file. With `sealRoom`, space is reserved and the caller seals it.
 */
export function copiesBackEnd(bookmarks: readonly string[], options: PdfOptions, sealRoom?: number): BackEnd {
  let begun: { writer: PdfWriter; sealer: Sealer | undefined; first: Document } | undefined;
  let copy = 0;
  return {
    async write(document, { now, host, attachments, provenance }) {
      if (!begun) {
        const sealer = sealRoom === undefined ? await sealerOf({ ...options, host }, now) : undefined;
        const writer = new PdfWriter(new PdfCache(), { now, isMerged: true, sealRoom: sealRoom ?? sealer?.room });
        begun = { writer, sealer, first: document };
      }
      const { writer, sealer, first } = begun;
      await writer.add(document, attachments, bookmarks[copy++]);
      writer.addProvenance(provenance);
      if (copy < bookmarks.length) return [];
      writer.end(first);
      return [{ bytes: sealer ? await sealer.seal(writer.take()) : writer.take() }];
    },
  };
}

export interface MergeOptions extends PdfOptions {
  now: Date;
  /** Reads the files that a long-term seal needs. */
  host?: Host;
  /** Adds a blank back to each document with an odd number of sheets. */
  duplex?: boolean;
}

/** One PDF of many documents. Await each call before the next. */
export interface MergedPdf {
  /** When this fails with a `FormError`, the PDF goes on without the document. */
  add(
    document: Document,
    bookmark: string,
    attachments?: readonly Attachment[],
    provenance?: PrintProvenance,
  ): Promise<void>;
  end(): Promise<void>;
}

/**
 * Streams the file to `write` in chunks; a sealed file is passed whole at the end. Its title, language and number of
 * copies are those of the first document.
 */
export async function mergedPdf(write: (bytes: Uint8Array) => unknown, options: MergeOptions): Promise<MergedPdf> {
  const sealer = await sealerOf(options, options.now);
  const writer = new PdfWriter(new PdfCache(), { now: options.now, isMerged: true, sealRoom: sealer?.room });
  let first: Document | undefined;
  return {
    async add(document, bookmark, attachments = [], provenance) {
      await writer.add(document, attachments, bookmark);
      writer.addProvenance(provenance);
      first ??= document;
      const last = document.sheets.at(-1);
      if (options.duplex && last && document.sheets.length % 2 === 1) writer.addBlankPage(last);
      if (!sealer) await write(writer.take());
    },
    async end() {
      if (!first) throw fatal('pdf-conformance', 'there is no page to put into the PDF');
      writer.end(first);
      await write(sealer ? await sealer.seal(writer.take()) : writer.take());
    },
  };
}

async function sealerOf(options: SealOptions & { host?: Host }, now: Date): Promise<Sealer | undefined> {
  if (options.seal) return (await import('../sign/seal/index.js')).sealerFor(options.seal, options, now);
  if (options.timestampUrl !== undefined || options.longTerm) throw fatal('bad-option', 'a time stamp needs a seal');
  return undefined;
}
