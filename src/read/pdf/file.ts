import { type Entry, readSection, type Section } from './cross-references.js';
import { Decoder } from './filters.js';
import {
  badPdf,
  type Dictionary,
  isCount,
  isDictionary,
  PdfString,
  type PdfValue,
  Reference,
  Stream,
} from './objects.js';
import { Parser } from './parser.js';

export function isPdf(bytes: Uint8Array): boolean {
  return /^\s*%PDF-/.test(Buffer.from(bytes.subarray(0, 1024)).toString('latin1'));
}

/** The objects of an object stream, in their order. */
export interface ObjectStream {
  readonly objects: readonly { readonly number: number; readonly value: PdfValue }[];
  readonly ambiguity: string | undefined;
}

/** The cache that all revisions of a file share, so that nothing is parsed twice. */
interface RevisionCache {
  readonly decoder: Decoder;
  readonly sections: Map<number, Section>;
  readonly objects: Map<number, { number: number; value: PdfValue; end: number }>;
  readonly packed: Map<Stream, ObjectStream>;
}

const MOST_SECTIONS = 1000;
const MAX_REFERENCE_DEPTH = 32;
/** Viewers look for the end of a file in this many bytes. */
const TAIL = 1024;

/** One revision of an existing PDF. Objects are parsed on first use. */
export class ParsedPdf {
  /** The newest first. */
  readonly sections: readonly Section[];
  readonly trailer: Dictionary;
  readonly #cache: RevisionCache;
  readonly #entries = new Map<number, Entry>();
  readonly #values = new Map<number, PdfValue>();
  readonly #packed = new Map<Stream, ObjectStream>();
  readonly #reading = new Set<number>();

  /** The file with all its updates. */
  static read(bytes: Uint8Array): ParsedPdf {
    const cache = { decoder: new Decoder(), sections: new Map(), objects: new Map(), packed: new Map() };
    return new ParsedPdf(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), cache);
  }

  private constructor(
    readonly bytes: Buffer,
    cache: RevisionCache,
  ) {
    this.#cache = cache;
    const tail = bytes.toString('latin1', Math.max(0, bytes.length - TAIL));
    const start = /^startxref\s+(\d{1,15})\s+%%EOF/.exec(tail.slice(tail.lastIndexOf('startxref')))?.[1];
    if (!start) throw badPdf('its end is missing, so it is cut short or damaged');
    const sections: Section[] = [];
    for (let offset: PdfValue | undefined = Number(start); offset !== undefined; ) {
      if (!isCount(offset) || sections.some((section) => section.offset === offset)) {
        throw badPdf('its revisions do not follow one another');
      }
      if (sections.length === MOST_SECTIONS) throw badPdf(`it has more than ${MOST_SECTIONS} revisions`);
      const section: Section = cache.sections.get(offset) ?? readSection(bytes, offset, cache.decoder);
      if (section.end > bytes.length) throw badPdf('it ends too early');
      cache.sections.set(offset, section);
      sections.push(section);
      for (const [number, entry] of section.entries) if (!this.#entries.has(number)) this.#entries.set(number, entry);
      offset = section.trailer.get('Prev');
    }
    this.sections = sections;
    this.trailer = sections[0]?.trailer ?? new Map();
  }

  /** The file as it was when it had this length. */
  revision(length: number): ParsedPdf {
    return length === this.bytes.length ? this : new ParsedPdf(this.bytes.subarray(0, length), this.#cache);
  }

  /** formpress does not decrypt, so the strings and streams of an encrypted file cannot be read. */
  get isEncrypted(): boolean {
    return this.trailer.has('Encrypt');
  }

  get catalog(): Dictionary {
    const catalog = this.dictionary(this.trailer, 'Root');
    if (!catalog) throw badPdf('it has no catalog');
    return catalog;
  }

  /** One more than the highest object number in use, or the trailer's `Size` if that is higher. */
  get size(): number {
    const stated = this.trailer.get('Size');
    let size = isCount(stated) ? stated : 1;
    for (const number of this.#entries.keys()) size = Math.max(size, number + 1);
    return size;
  }

  /** Reads a cross-reference section that need not be among `sections`. */
  sectionAt(offset: number): Section {
    return readSection(this.bytes, offset, this.#cache.decoder);
  }

  entryOf(number: number): Entry | undefined {
    return this.#entries.get(number);
  }

  /** Resolves `start`, then looks up each key in turn, in a dictionary or a stream's dictionary. Null when absent. */
  get(start: PdfValue | undefined, ...keys: string[]): PdfValue {
    let value = this.#resolve(start);
    for (const key of keys) {
      const dictionary = value instanceof Stream ? value.dictionary : value;
      value = isDictionary(dictionary) ? this.#resolve(dictionary.get(key)) : null;
    }
    return value;
  }

  dictionary(start: PdfValue | undefined, ...keys: string[]): Dictionary | undefined {
    const value = this.get(start, ...keys);
    return isDictionary(value) ? value : undefined;
  }

  /** Its elements may be references. Empty for anything but an array. */
  array(start: PdfValue | undefined, ...keys: string[]): readonly PdfValue[] {
    const value = this.get(start, ...keys);
    return Array.isArray(value) ? value : [];
  }

  text(start: PdfValue | undefined, ...keys: string[]): string | undefined {
    const value = this.get(start, ...keys);
    return value instanceof PdfString ? value.text : undefined;
  }

  /** The content of a stream. All that one file unpacks counts towards the limit `unpackedBytes`. */
  decode(stream: Stream): Buffer {
    if (this.isEncrypted) throw badPdf('it is encrypted');
    return this.#cache.decoder.decode(stream, (value) => this.#resolve(value));
  }

  unpack(stream: Stream): ObjectStream {
    // A reference in the stream's dictionary may resolve differently in another revision, so that result is not shared.
    const streams = hasReference(stream.dictionary) ? this.#packed : this.#cache.packed;
    const cached = streams.get(stream);
    if (cached) return cached;
    const [count, first] = [this.get(stream, 'N'), this.get(stream, 'First')];
    if (!isCount(count) || !isCount(first)) throw badPdf('an object stream is damaged');
    const data = this.decode(stream);
    const [index, body] = [new Parser(data), new Parser(data, first)];
    const objects = [];
    while (objects.length < count) {
      const [number, offset] = [index.count(), first + index.count()];
      if (offset < body.at) throw badPdf('the objects of an object stream overlap');
      body.at = offset;
      objects.push({ number, value: body.value() });
    }
    const packed = { objects, ambiguity: body.ambiguity };
    streams.set(stream, packed);
    return packed;
  }

  #resolve(start: PdfValue | undefined): PdfValue {
    let value = start ?? null;
    for (let steps = 0; value instanceof Reference; steps++) {
      if (steps === MAX_REFERENCE_DEPTH) throw badPdf(`object ${value.number} refers to itself`);
      value = this.#object(value);
    }
    return value;
  }

  #object({ number, generation }: Reference): PdfValue {
    const entry = this.#entries.get(number);
    if (!entry || entry.kind === 'free' || generation !== (entry.kind === 'plain' ? entry.generation : 0)) return null;
    const cached = this.#values.get(number);
    if (cached !== undefined) return cached;
    if (this.#reading.has(number) || this.#reading.size > MAX_REFERENCE_DEPTH) {
      throw badPdf(`object ${number} is needed to read itself`);
    }
    this.#reading.add(number);
    try {
      const found = entry.kind === 'plain' ? this.#plainObject(entry.offset) : this.#packedObject(entry);
      if (found?.number !== number) throw badPdf(`object ${number} is not where the file says`);
      this.#values.set(number, found.value);
      return found.value;
    } finally {
      this.#reading.delete(number);
    }
  }

  #plainObject(offset: number) {
    const cached = this.#cache.objects.get(offset);
    if (cached && cached.end <= this.bytes.length) return cached;
    const parser = new Parser(this.bytes, offset);
    let isFixed = true;
    const { number, value } = parser.indirectObject((length) => {
      isFixed = !(length instanceof Reference);
      return this.#resolve(length);
    });
    const object = { number, value, end: parser.at };
    if (isFixed) this.#cache.objects.set(offset, object);
    return object;
  }

  #packedObject({ container, index }: { container: number; index: number }) {
    const stream = this.#object(new Reference(container, 0));
    return stream instanceof Stream ? this.unpack(stream).objects[index] : undefined;
  }
}

function hasReference(value: PdfValue): boolean {
  if (isDictionary(value)) return [...value.values()].some(hasReference);
  return Array.isArray(value) ? value.some(hasReference) : value instanceof Reference;
}
