/**
 * The only file that uses pdfkit. Its version is pinned, and test/render-pdf/file.test.js covers each internal used.
 */

import PDFDocument from 'pdfkit';
import { fatal } from '../base/messages.js';
import { createHash } from '../platform/hashes.js';
import { type Dictionary, type ObjectStream, type PdfValue, type Stream, storedStream, tableStream } from './syntax.js';

/** An indirect object. Its number is known at once, and its entries may be filled in until it is ended. */
export interface PdfReference {
  readonly id: number;
  readonly data: Dictionary;
  end(): void;
}

/** A page that is open until `endPages`. */
export interface PdfPage {
  readonly dictionary: PdfReference;
  /** Its resources, by name. */
  readonly fonts: Dictionary;
  readonly xobjects: Dictionary;
  readonly annotations: PdfValue[];
}

interface ObjectStreams {
  locations: Locations;
  flush(): void;
}

/** What we use of a pdfkit document. Its published types are those of an older version, and leave out the internals. */
interface Kit {
  readonly options: { readonly output: Output };
  readonly info: Record<string, string | Date>;
  readonly page: PdfPage & { content: PdfReference };
  readonly outline: { readonly outlineData: Dictionary; addItem(title: string, options: object): void };
  ref(data?: Dictionary): PdfReference;
  addPage(options: object): void;
  flushPages(): void;
  addNamedEmbeddedFile(name: string, specification: PdfReference): void;
  appendXML(xml: string, newline?: boolean): void;
  getStructTreeRoot(): PdfReference;
  getStructParentTree(): { limits: boolean; add(key: number, value: PdfValue): void };
  createStructParentTreeNextKey(): number;
  endAcroForm(): void;
  end(): void;
  readonly _root: PdfReference;
  readonly _offsets: number[];
  _offset: number;
  _id: Uint8Array;
  /** While it is set, an object that is no stream is packed into an object stream when it ends. */
  _objectStreams: ObjectStreams | undefined;
  _write(data: string | Uint8Array): void;
  _finalize(): void;
}

const MOST_OBJECTS = 8_388_607;
/** pdfkit gives an offset four bytes in a cross-reference stream. */
const MOST_BYTES = 0xffff_ffff;

/** In bytes. Starting the compressor takes longer than a shorter table is worth. */
const LEAST_COMPRESSED_TABLE = 4096;

function tooLarge(message: string): Error {
  return fatal('pdf-conformance', message, { hint: 'write fewer pages into one file' });
}

class KitDocument extends (PDFDocument as unknown as new (options: object) => Kit) {
  /** pdfkit's object stream writer. It also writes the cross-reference stream, which our own object streams need. */
  readonly packer = this._objectStreams as ObjectStreams;

  /** The stream data of the object being written. We write it ourselves, because pdfkit would copy it twice. */
  finished: Stream | undefined;

  /** Writes straight to `Output`. pdfkit would copy each line into a new array and queue it in a Node stream. */
  override _write(data: string | Uint8Array): void {
    const { output } = this.options;
    if (this.finished && data === 'endobj') {
      const { bytes, digest } = this.finished;
      this._offset += output.add('stream\n') + output.add(bytes, digest) + output.add('\nendstream\n');
    }
    this._offset += output.add(typeof data === 'string' ? `${data}\n` : data);
  }

  /** Compresses the cross-reference stream, which pdfkit writes last. It has a row for every structure element. */
  override ref(data?: Dictionary): PdfReference {
    const object = super.ref(data);
    if (data?.Type !== 'XRef') return object;
    const end = object.end.bind(object);
    return Object.assign(object, {
      end: (table: Uint8Array) => {
        const columns = table.length / Number(data.Size);
        this.finished = table.length < LEAST_COMPRESSED_TABLE ? storedStream(table) : tableStream(table, columns);
        Object.assign(data, this.finished.dictionary).Length = this.finished.bytes.length;
        this._objectStreams = undefined;
        end();
      },
    });
  }

  /** Disabled: ending the Node stream queues a tick that holds the document in memory until the event loop runs. */
  push(): void {}

  /**
   * Replaces pdfkit's file identifier, a hash of the title and date, which would be equal for all records of a batch.
   */
  override _finalize(): void {
    this._objectStreams = this.packer;
    this.packer.flush();
    if (this._offset > MOST_BYTES) throw tooLarge('the PDF would be larger than 4 GB');
    this._id = this.options.output.identifier();
    super._finalize();
  }

  /** Escapes `/ByteRange` in the uncompressed metadata, where @signpdf would mistake it for its placeholder. */
  override appendXML(xml: string, newline?: boolean): void {
    super.appendXML(xml.replaceAll('/ByteRange', '&#47;ByteRange'), newline);
  }

  /** Disabled: pdfkit's AcroForm cannot hold signature fields, so we write that catalog entry ourselves. */
  override endAcroForm(): void {}
}

/** Buffers pdfkit's output until `take`, and hashes all of it for the file identifier. */
class Output {
  readonly #hash = createHash('sha1');
  #chunks: (string | Uint8Array)[] = [];
  #text = '';
  #unhashed = '';

  /** Returns the number of bytes added. A `digest`, if given, is hashed in place of the bytes. */
  add(data: string | Uint8Array, digest?: string): number {
    if (typeof data === 'string') this.#text += data;
    else {
      this.#endText();
      this.#chunks.push(data);
      if (digest === undefined) this.#hashText().update(data);
      else this.#unhashed += digest;
    }
    return data.length;
  }

  identifier(): Uint8Array {
    this.#endText();
    return this.#hashText().copy().digest().subarray(0, 16);
  }

  take(): Buffer {
    this.#endText();
    const chunks = this.#chunks.splice(0);
    const bytes = Buffer.allocUnsafe(chunks.reduce((sum, { length }) => sum + length, 0));
    let at = 0;
    for (const chunk of chunks) {
      if (typeof chunk === 'string') bytes.write(chunk, at, 'latin1');
      else bytes.set(chunk, at);
      at += chunk.length;
    }
    return bytes;
  }

  #endText(): void {
    this.#chunks.push(this.#text);
    this.#unhashed += this.#text;
    this.#text = '';
  }

  #hashText() {
    this.#hash.update(this.#unhashed, 'latin1');
    this.#unhashed = '';
    return this.#hash;
  }
}

/** The object stream and the index of each packed object. pdfkit's `Map` would take most of a large merge's memory. */
class Locations {
  #pairs = new Uint32Array(4096);
  readonly #found: [number, number] = [0, 0];

  set(id: number, [stream, index]: readonly [number, number]): void {
    this.place(id, stream, index);
  }

  place(id: number, stream: number, index: number): void {
    if (2 * id >= this.#pairs.length) {
      const known = this.#pairs;
      this.#pairs = new Uint32Array(3 * id);
      this.#pairs.set(known);
    }
    this.#pairs[2 * id] = stream;
    this.#pairs[2 * id + 1] = index;
  }

  /** The returned array is reused by the next call. */
  get(id: number): [number, number] | undefined {
    this.#found[0] = this.#pairs[2 * id] ?? 0;
    this.#found[1] = this.#pairs[2 * id + 1] ?? 0;
    return this.#found[0] ? this.#found : undefined;
  }
}

/** One tagged PDF/A-3a file, written by pdfkit. It accepts streams and object streams that are already encoded. */
export class PdfKitFile {
  readonly #output = new Output();
  readonly #locations = new Locations();
  readonly #kit: KitDocument;

  /** `compress` applies to the objects that pdfkit encodes itself. */
  constructor(now: Date, compress: boolean) {
    this.#kit = new KitDocument({
      output: this.#output,
      pdfVersion: '1.7',
      subset: 'PDF/A-3a',
      tagged: true,
      objectStreams: true,
      compress,
      font: null,
      autoFirstPage: false,
      bufferPages: true,
      info: { CreationDate: now },
    });
    this.#kit.packer.locations = this.#locations;
    // Uncompressed object streams save no space, and take time.
    if (!compress) this.#kit._objectStreams = undefined;
    // The root of a number tree has no limits (ISO 32000-1, 7.9.7), and we name no destinations.
    this.#kit.getStructParentTree().limits = false;
    (this.catalog.Names as PdfReference).data.Dests = undefined;
    this.catalog.PageMode = 'UseNone';
  }

  get catalog(): Dictionary {
    return this.#kit._root.data;
  }

  get structureRoot(): PdfReference {
    return this.#kit.getStructTreeRoot();
  }

  /** An object that the caller has to end before the file ends. */
  open(dictionary: Dictionary = {}): PdfReference {
    return this.#kit.ref(dictionary);
  }

  /** Writes a value as a new object, or as one that was opened. */
  add(value: PdfValue, object = this.open()): PdfReference {
    Object.assign(object, { data: value }).end();
    return object;
  }

  /** Writes an object outside any object stream, as a signature dictionary must be. */
  endUnpacked(object: PdfReference): void {
    const objectStreams = this.#kit._objectStreams;
    this.#kit._objectStreams = undefined;
    object.end();
    this.#kit._objectStreams = objectStreams;
  }

  addStream(stream: Stream, moreEntries?: Dictionary): PdfReference {
    return this.#endStream(this.open(moreEntries), stream);
  }

  #endStream(object: PdfReference, stream: Stream): PdfReference {
    Object.assign(object.data, stream.dictionary).Length = stream.bytes.length;
    this.#kit.finished = stream;
    this.endUnpacked(object);
    this.#kit.finished = undefined;
    return object;
  }

  /** The number that the next object gets. */
  get nextId(): number {
    return this.#kit._offsets.length + 1;
  }

  /** Its objects are either new, numbered from `nextId`, or replace objects of an earlier object stream. */
  addObjectStream({ ids, stream }: ObjectStream): void {
    if (ids[0] === this.nextId) this.#kit._offsets.length += ids.length;
    const { id } = this.addStream(stream);
    for (let index = 0; index < ids.length; index++) this.#locations.place(ids[index] as number, id, index);
    this.#checkCount();
  }

  /** Without `content` the page is blank. */
  addPage(width: number, height: number, content?: Stream): PdfPage {
    this.#kit.addPage({ size: [width, height], margin: 0 });
    const { page } = this.#kit;
    if (content) {
      // Discard the coordinate transform with which pdfkit begins every page.
      this.#endStream(Object.assign(page.content, { data: {}, buffer: [] }), content);
      page.content = { ...page.content, end() {} };
    }
    return page;
  }

  endPages(): void {
    this.#kit.flushPages();
  }

  /** Adds an entry to the structure parent tree, and returns its key. */
  addStructureParent(parent: PdfValue): number {
    const key = this.#kit.createStructParentTreeNextKey();
    this.#kit.getStructParentTree().add(key, parent);
    return key;
  }

  /** Adds a bookmark to the top left corner of a page, which keeps the zoom. `pageNumber` counts from 0. */
  addBookmark(title: string, pageNumber: number, pageWidth: number): void {
    const { outline } = this.#kit;
    // pdfkit measures `left` from the right edge.
    outline.addItem(title, { pageNumber, left: pageWidth });
    outline.outlineData.Count = Number(outline.outlineData.Count ?? 0) + 1;
  }

  addEmbeddedFile(fileName: string, specification: PdfReference): void {
    // Escape the key: pdfkit's sort matches PDF's byte order only for ASCII, and it would lose the key `__proto__`.
    const key = fileName.replace(/[^ -$&-~]|^_/g, (unit) => `%${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
    this.#kit.addNamedEmbeddedFile(key, specification);
    this.catalog.AF ??= [];
    (this.catalog.AF as PdfValue[]).push(specification);
  }

  /** Finishes the file. pdfkit copies `info` into the XMP metadata, and `xmp` is appended to that. */
  end(info: Record<string, string | Date>, xmp: string): void {
    Object.assign(this.#kit.info, info);
    this.#kit.appendXML(xmp);
    this.#kit.end();
    this.#checkCount();
  }

  /** The bytes written since the last call. */
  take(): Buffer {
    return this.#output.take();
  }

  #checkCount(): void {
    if (this.nextId > MOST_OBJECTS) throw tooLarge('the PDF would hold more objects than PDF/A allows');
  }
}
