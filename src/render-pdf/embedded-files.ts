import type { Attachment } from '../document.js';
import type { PdfKitFile } from './file.js';
import { deflatedStream, name, recordStream, type Stream, text } from './syntax.js';

const RELATIONSHIPS = { source: 'Source', include: 'Source', data: 'Data', enclosure: 'Supplement' } as const;
const MIME_TYPE = /^[\w.+-]{1,60}\/[\w.+-]{1,100}$/;
const LONGEST_NAME = 127;

/** Matches a form that is gzipped and base64-encoded. It has no repeated strings, so Huffman coding alone is used. */
const PACKED = /^application\/[^\r\n]*gzip"?\s+[\w+/]{32}/;

export function attachmentStream(bytes: Uint8Array): Stream {
  const isPacked = PACKED.test(String.fromCharCode(...bytes.subarray(0, 128)));
  return deflatedStream(bytes, {}, undefined, isPacked);
}

/** The attachments of one file. The same bytes under the same name are stored once. */
export class EmbeddedFiles {
  readonly #names = new Set<string>();
  readonly #stored = new Map<string, number>();

  constructor(
    readonly file: PdfKitFile,
    readonly now: Date,
    readonly streamOf: typeof attachmentStream,
    readonly compress: boolean,
  ) {}

  /** Returns the object number of its file specification. */
  add(attachment: Attachment): number {
    const { bytes, mimeType, kind, description } = attachment;
    const stream = kind === 'data' ? recordStream(bytes, {}, this.compress) : this.streamOf(bytes);
    const stored = this.#stored.get(stream.digest + attachment.name);
    if (stored !== undefined) return stored;

    let fileName = attachment.name;
    for (let number = this.#names.size + 1; this.#names.has(fileName); number++) {
      fileName = attachment.name.replace(/(\.[^.]*)?$/, `-${number}$1`);
    }
    const type = MIME_TYPE.test(mimeType) && mimeType.length <= LONGEST_NAME ? mimeType : 'application/octet-stream';
    // A later date is clamped, as reproducible builds do, so that a fresh copy of a form gives the same bytes.
    const modified = attachment.modified && attachment.modified < this.now ? attachment.modified : this.now;
    // `extract` and `render` run the form's computes at this time again.
    const filledAt = kind === 'source' ? (attachment.filledAt ?? this.now) : undefined;
    const content = this.file.addStream(stream, {
      Type: 'EmbeddedFile',
      Subtype: name(type),
      Params: { Size: bytes.length, ModDate: modified, formpress_FilledAt: filledAt },
    });
    const specification = this.file.add({
      Type: 'Filespec',
      F: text(fileName.replace(/[^ -~]/g, '_')),
      UF: text(fileName),
      Desc: text(description),
      AFRelationship: RELATIONSHIPS[kind],
      EF: { F: content, UF: content },
    });
    this.file.addEmbeddedFile(fileName, specification);
    this.#names.add(fileName);
    this.#stored.set(stream.digest + attachment.name, specification.id);
    return specification.id;
  }
}
