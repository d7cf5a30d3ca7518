import type { Decoder } from './filters.js';
import { badPdf, type Dictionary, isCount, isDictionary, nameOf, type PdfValue, Reference, Stream } from './objects.js';
import { Parser } from './parser.js';

/** Where an object lies: in the file, in an object stream, or nowhere since it is free. */
export type Entry =
  | { readonly kind: 'plain'; readonly offset: number; readonly generation: number }
  | { readonly kind: 'packed'; readonly container: number; readonly index: number }
  | { readonly kind: 'free' };

/** One cross-reference table or stream. Each update of a file adds one. */
export interface Section {
  readonly offset: number;
  /** Where its trailer, or its stream object, ends. */
  readonly end: number;
  readonly isStream: boolean;
  readonly entries: ReadonlyMap<number, Entry>;
  /** In a hybrid file: what the table says, and what its stream says. `entries` has both. */
  readonly hybrid?: Readonly<Record<'table' | 'stream', ReadonlyMap<number, Entry>>>;
  readonly trailer: Dictionary;
  readonly ambiguity: string | undefined;
}

const FREE: Entry = { kind: 'free' };
/** ISO 32000-1, annex C. */
const HIGHEST_OBJECT = 8_388_607;

export function readSection(bytes: Buffer, offset: number, decoder: Decoder, mustBeStream = false): Section {
  const parser = new Parser(bytes, offset);
  const entries = new Map<number, Entry>();
  const add = (number: number, entry: Entry) => {
    if (number > HIGHEST_OBJECT) throw badPdf(`it has an object with the number ${number}`);
    if (entries.has(number)) parser.ambiguity ??= `object ${number} is listed twice`;
    else entries.set(number, entry);
  };
  const isStream = mustBeStream || !parser.take('xref');
  const trailer = isStream ? readStream(parser, decoder, add) : readTable(parser, add);
  const section = { offset, end: parser.at, isStream, entries, trailer, ambiguity: parser.ambiguity };
  const streamOffset = trailer.get('XRefStm');
  if (isStream || !isCount(streamOffset)) return section;
  const stream = readSection(bytes, streamOffset, decoder, true);
  // In a hybrid file, the table marks as free those objects that only the stream lists.
  const placed = [...stream.entries].filter(([number]) => (entries.get(number) ?? FREE) === FREE);
  return {
    ...section,
    entries: new Map([...entries, ...placed]),
    hybrid: { table: entries, stream: stream.entries },
    ambiguity: section.ambiguity ?? stream.ambiguity,
  };
}

type Add = (number: number, entry: Entry) => void;

function readTable(parser: Parser, add: Add): Dictionary {
  while (!parser.take('trailer')) {
    const [first, count] = [parser.count(), parser.count()];
    for (let number = first; number < first + count; number++) {
      const [offset, generation] = [parser.count(), parser.count()];
      if (parser.take('n')) add(number, { kind: 'plain', offset, generation });
      else if (parser.take('f')) add(number, FREE);
      else throw damaged();
    }
  }
  const trailer = parser.value();
  if (!isDictionary(trailer)) throw damaged();
  return trailer;
}

function readStream(parser: Parser, decoder: Decoder, add: Add): Dictionary {
  const direct = (value: PdfValue | undefined) => {
    if (value instanceof Reference) throw damaged();
    return value ?? null;
  };
  const { value: stream } = parser.indirectObject(direct);
  if (!(stream instanceof Stream) || nameOf(stream.dictionary.get('Type')) !== 'XRef') throw damaged();
  const { dictionary } = stream;
  const widths = countsOf(dictionary.get('W'));
  const ranges = countsOf(dictionary.get('Index') ?? [0, dictionary.get('Size') ?? null]);
  if (widths.length !== 3 || widths.some((width) => width > 8) || widths[1] === 0 || ranges.length % 2) throw damaged();
  const data = decoder.decode(stream, direct);
  let at = 0;
  const field = (width: number) => {
    if (at + width > data.length) throw damaged();
    let value = 0;
    for (const end = at + width; at < end; at++) value = value * 256 + (data[at] ?? 0);
    return value;
  };
  for (let range = 0; range < ranges.length; range += 2) {
    const [first = 0, count = 0] = ranges.slice(range, range + 2);
    for (let number = first; number < first + count; number++) {
      const [type, second = 0, third = 0] = widths.map(field);
      if (type === 1 || widths[0] === 0) add(number, { kind: 'plain', offset: second, generation: third });
      else add(number, type === 2 ? { kind: 'packed', container: second, index: third } : FREE);
    }
  }
  return dictionary;
}

function countsOf(value: PdfValue | undefined): number[] {
  if (!Array.isArray(value) || !value.every(isCount)) throw damaged();
  return value;
}

const damaged = () => badPdf('its cross-reference data is damaged');
