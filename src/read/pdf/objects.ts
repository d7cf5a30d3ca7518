import { type FormError, fatal } from '../../base/messages.js';

export type PdfValue = null | boolean | number | Name | PdfString | PdfValue[] | Dictionary | Stream | Reference;

/** Keys have no slash. */
export type Dictionary = ReadonlyMap<string, PdfValue>;

export class Name {
  /** Without the slash and its `#` escapes, one character a byte. */
  constructor(readonly text: string) {}
}

export class Reference {
  constructor(
    readonly number: number,
    readonly generation: number,
  ) {}
}

export class Stream {
  constructor(
    readonly dictionary: Dictionary,
    /** As the file has it; `ParsedPdf.decode` undoes the filters. */
    readonly encoded: Buffer,
  ) {}
}

/** Where PDFDocEncoding is not Latin-1: from 0x18, and from 0x80. */
const ACCENTS = '˘ˇˆ˙˝˛˚˜';
const PUNCTUATION = '•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž\ufffd€';

export class PdfString {
  constructor(readonly bytes: Buffer) {}

  /** Read as a text string: UTF-16 or UTF-8 by its byte order mark, or else PDFDocEncoding. */
  get text(): string {
    const { bytes } = this;
    const mark = bytes.toString('hex', 0, 3);
    if (mark.startsWith('feff')) return new TextDecoder('utf-16be').decode(bytes);
    if (mark.startsWith('fffe')) return new TextDecoder('utf-16le').decode(bytes);
    if (mark === 'efbbbf') return new TextDecoder().decode(bytes);
    const characterOf = (byte: number) => ACCENTS[byte - 0x18] ?? PUNCTUATION[byte - 0x80] ?? String.fromCharCode(byte);
    return Array.from(bytes, characterOf).join('');
  }
}

export function isDictionary(value: PdfValue | undefined): value is Dictionary {
  return value instanceof Map;
}

export function nameOf(value: PdfValue | undefined): string | undefined {
  return value instanceof Name ? value.text : undefined;
}

export function isCount(value: PdfValue | undefined): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

export function badPdf(reason: string): FormError {
  return fatal('bad-pdf', `the PDF cannot be read: ${reason}`);
}
