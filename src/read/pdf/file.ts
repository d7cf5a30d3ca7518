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
export interface Packed {
  readonly objects: readonly { readonly number: number; readonly value: PdfValue }[];
  readonly ambiguity: string | undefined;
}

/** What the revisions of a file have in common, so that nothing is read twice. */
interface Store {
  readonly decoder: Decoder;
  readonly sections: Map<number, Section>;
  readonly objects: Map<number, { number: number; value: PdfValue; end: number }>;
  readonly packed: Map<Stream, Packed>;
}

const MOST_SECTIONS = 1000;
const LONGEST_DETOUR = 32;
/** Viewers look for the end of a file in this many bytes. */
const TAIL = 1024;

/** A PDF as one of its revisions has it. Objects are read when they are asked for. */
export class PdfFile {
  /** The newest first. */
  readonly sections: readonly Section[];
  readonly trailer: Dictionary;
  readonly #store: Store;
  readonly #entries = new Map<number, Entry>();
  readonly #values = new Map<number, PdfValue>();
  readonly #packed = new Map<Stream, Packed>();
  readonly #reading = new Set<number>();

  /** The file with all its updates. */
  static read(bytes: Uint8Array): PdfFile {
    const store = { decoder: new Decoder(), sections: new Map(), objects: new Map(), packed: new Map() };
    return new PdfFile(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), store);
  }

  private constructor(
    readonly bytes: Buffer,
    store: Store,
  ) {
    this.#store = store;
    const tail = bytes.toString('latin1', Math.max(0, bytes.length - TAIL));
    const start = /^startxref\s+(\d{1,15})\s+%%EOF/.exec(tail.slice(tail.lastIndexOf('startxref')))?.[1];
    if (!start) throw badPdf('its end is missing, so it is cut short or damaged');
    const sections: Section[] = [];
    for (let offset: PdfValue | undefined = Number(start); offset !== undefined; ) {
      if (!isCount(offset) || sections.some((section) => section.offset === offset)) {
        throw badPdf('its revisions do not follow one another');
      }
      if (sections.length === MOST_SECTIONS) throw badPdf(`it has more than ${MOST_SECTIONS} revisions`);
      const section: Section = store.sections.get(offset) ?? readSection(bytes, offset, store.decoder);
      if (section.end > bytes.length) throw badPdf('it ends too early');
      store.sections.set(offset, section);
      sections.push(section);
      for (const [number, entry] of section.entries) if (!this.#entries.has(number)) this.#entries.set(number, entry);
      offset = section.trailer.get('Prev');
    }
    this.sections = sections;
    this.trailer = sections[0]?.trailer ?? new Map();
  }

  /** The file as it was when it had this length. */
  revision(length: number): PdfFile {
    return length === this.bytes.length ? this : new PdfFile(this.bytes.subarray(0, length), this.#store);
  }

  /** Its strings and streams are then of no use: formpress does not decrypt. */
  get isEncrypted(): boolean {
    return this.trailer.has('Encrypt');
  }

  get catalog(): Dictionary {
    const catalog = this.dictionary(this.trailer, 'Root');
    if (!catalog) throw badPdf('it has no catalog');
    return catalog;
  }

  /** The lowest object number from which on all are unused. */
  get size(): number {
    const stated = this.trailer.get('Size');
    let size = isCount(stated) ? stated : 1;
    for (const number of this.#entries.keys()) size = Math.max(size, number + 1);
    return size;
  }

  /** Reads a cross-reference section that need not be among `sections`. */
  sectionAt(offset: number): Section {
    return readSection(this.bytes, offset, this.#store.decoder);
  }

  entryOf(number: number): Entry | undefined {
    return this.#entries.get(number);
  }

  /** Follows references, then each key in turn. A key of a stream is one of its dictionary. What is absent is null. */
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
    return this.#store.decoder.decode(stream, (value) => this.#resolve(value));
  }

  unpack(stream: Stream): Packed {
    // With a reference in its dictionary, another revision may unpack it otherwise.
    const kept = hasReference(stream.dictionary) ? this.#packed : this.#store.packed;
    const known = kept.get(stream);
    if (known) return known;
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
    kept.set(stream, packed);
    return packed;
  }

  #resolve(start: PdfValue | undefined): PdfValue {
    let value = start ?? null;
    for (let steps = 0; value instanceof Reference; steps++) {
      if (steps === LONGEST_DETOUR) throw badPdf(`object ${value.number} refers to itself`);
      value = this.#object(value);
    }
    return value;
  }

  #object({ number, generation }: Reference): PdfValue {
    const entry = this.#entries.get(number);
    if (!entry || entry.kind === 'free' || generation !== (entry.kind === 'plain' ? entry.generation : 0)) return null;
    const known = this.#values.get(number);
    if (known !== undefined) return known;
    if (this.#reading.has(number) || this.#reading.size > LONGEST_DETOUR) {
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
    const known = this.#store.objects.get(offset);
    if (known && known.end <= this.bytes.length) return known;
    const parser = new Parser(this.bytes, offset);
    let isFixed = true;
    const { number, value } = parser.indirectObject((length) => {
      isFixed = !(length instanceof Reference);
      return this.#resolve(length);
    });
    const object = { number, value, end: parser.at };
    if (isFixed) this.#store.objects.set(offset, object);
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
