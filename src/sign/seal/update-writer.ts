import { deflate } from '../../platform/deflate.js';
import { createHash } from '../../platform/hashes.js';
import {
  type Dictionary,
  isDictionary,
  Name,
  type ParsedPdf,
  PdfString,
  type PdfValue,
  Reference,
  Stream,
} from '../../read/pdf/index.js';

export const dictionaryOf = (entries: Record<string, PdfValue>, base?: Dictionary): Dictionary =>
  new Map([...(base ?? []), ...Object.entries(entries)]);

/** Appends a revision to a PDF, and leaves each byte before it as it is. pdfkit can only write whole files. */
export class UpdateWriter {
  readonly #objects = new Map<number, { generation: number; value: PdfValue }>();
  #size: number;

  constructor(readonly pdf: ParsedPdf) {
    this.#size = pdf.size;
  }

  add(value: PdfValue): Reference {
    const reference = new Reference(this.#size++, 0);
    this.replace(reference, value);
    return reference;
  }

  addStream(data: Uint8Array): Reference {
    return this.add(new Stream(dictionaryOf({ Filter: new Name('FlateDecode') }), deflate('zlib', data)));
  }

  replace({ number, generation }: Reference, value: PdfValue): void {
    this.#objects.set(number, { generation, value });
  }

  /**
   * Replaces `old`, in its own object if it is a reference. Returns the value that the containing dictionary must hold.
   */
  rewrite(old: PdfValue | undefined, value: PdfValue): PdfValue {
    if (!(old instanceof Reference) || this.pdf.get(old) === null) return value;
    this.replace(old, value);
    return old;
  }

  /** Returns the updated file. The update has a cross-reference table or stream, whichever the file used. */
  end(): Buffer {
    const { bytes, trailer, sections } = this.pdf;
    let text = '\n';
    const places: [number: number, offset: number, generation: number][] = [];
    for (const [number, { generation, value }] of [...this.#objects].sort(([a], [b]) => a - b)) {
      places.push([number, bytes.length + text.length, generation]);
      text += `${number} ${generation} obj\n${spell(value)}\nendobj\n`;
    }
    const start = bytes.length + text.length;
    const changing = new PdfString(createHash('sha256').update(text, 'latin1').digest().subarray(0, 16));
    const kept = new Map([...trailer].filter(([key]) => key === 'Root' || key === 'Info'));
    const ID = [this.pdf.array(trailer, 'ID')[0] ?? changing, changing];
    const entries = { ID, Prev: sections[0]?.offset ?? 0, Size: this.#size };
    if (sections[0]?.isStream) {
      places.push([entries.Size++, start, 0]);
      const rows = Buffer.alloc(8 * places.length, 1);
      for (const [index, [, offset, generation]] of places.entries()) {
        rows.writeUIntBE(offset, 8 * index + 1, 5);
        rows.writeUInt16BE(generation, 8 * index + 6);
      }
      const layout = { Type: new Name('XRef'), W: [1, 5, 2], Index: places.flatMap(([number]) => [number, 1]) };
      text += `${this.#size} 0 obj\n${spell(new Stream(dictionaryOf({ ...layout, ...entries }, kept), rows))}\nendobj`;
    } else {
      const digits = (value: number, count: number) => String(value).padStart(count, '0');
      const rows = places.map(
        ([number, at, generation]) => `${number} 1\n${digits(at, 10)} ${digits(generation, 5)} n \n`,
      );
      text += `xref\n0 1\n0000000000 65535 f \n${rows.join('')}trailer\n${spell(dictionaryOf(entries, kept))}`;
    }
    return Buffer.concat([bytes, Buffer.from(`${text}\nstartxref\n${start}\n%%EOF\n`, 'latin1')]);
  }
}

function spell(value: PdfValue): string {
  if (value instanceof Reference) return `${value.number} ${value.generation} R`;
  if (value instanceof PdfString) return `<${value.bytes.toString('hex')}>`;
  if (value instanceof Name) {
    const coded = (character: string) => `#${Buffer.from(character, 'latin1').toString('hex')}`;
    return `/${value.text.replace(/[^!-~]|[#%()/<>[\]{}]/g, coded)}`;
  }
  if (value instanceof Stream) {
    const dictionary = dictionaryOf({ Length: value.encoded.length }, value.dictionary);
    return `${spell(dictionary)}\nstream\n${value.encoded.toString('latin1')}\nendstream`;
  }
  if (Array.isArray(value)) return `[${value.map(spell).join(' ')}]`;
  if (isDictionary(value))
    return `<<${[...value].map(([key, each]) => `${spell(new Name(key))} ${spell(each)}`).join('\n')}>>`;
  // PDF has no exponents.
  return typeof value === 'number' && String(value).includes('e') ? value.toFixed(20) : String(value);
}
