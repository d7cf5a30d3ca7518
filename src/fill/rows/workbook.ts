import { SaxesParser } from 'saxes';
import yauzl from 'yauzl';
import { LIMITS, pastLimit } from '../../base/limits.js';
import { FormError, fatal } from '../../base/messages.js';
import { reasonOf } from '../../platform/host.js';
import { posix } from '../../platform/paths.js';
import { localNameOf } from '../../read/index.js';
import type { DataFile } from './data-file.js';
import { checkRecordLength } from './record-length.js';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names come without their prefix. `text` is what the element holds after its last child. */
export interface XmlReader {
  open?(name: string, attributes: Attributes): void;
  close?(name: string, text: string): void;
}

/** All of an XLSX file but its cells. */
export interface Workbook {
  readonly sheets: { name: string; part: string; hidden: boolean }[];
  readonly strings: string[];
  /** By a cell's style: the text of a number format, or the number of a built-in one. */
  readonly formats: (string | number)[];
  date1904: boolean;
  /** The workbook asks to be recalculated on opening. Programs set this when they write 0 as every formula's result. */
  isUncalculated: boolean;
}

export const isTrue = (attribute: string | undefined): boolean => attribute === '1' || attribute === 'true';

/** One character can be written as `&#1114111;`. */
const LONGEST_ESCAPE = 10;

/** Streams one XML part of the ZIP archive through `reader`, and pauses after each piece. */
export async function* readPart(
  file: DataFile,
  part: string,
  reader: XmlReader,
  most = Infinity,
): AsyncGenerator<void> {
  const parser = new SaxesParser();
  let text = '';
  /** Characters since the last start tag. The parser buffers a whole text node, so its length is limited here. */
  let sinceTag = 0;
  parser.on('opentag', ({ name, attributes }) => {
    [text, sinceTag] = ['', 0];
    reader.open?.(localNameOf(name), attributes);
  });
  const collect = (more: string) => {
    text += more;
  };
  parser.on('text', collect);
  parser.on('cdata', collect);
  parser.on('closetag', ({ name }) => reader.close?.(localNameOf(name), text));
  try {
    for await (const piece of partText(file, part, most)) {
      checkRecordLength('unpackedBytes', sinceTag / LONGEST_ESCAPE, file.name);
      sinceTag += piece.length;
      parser.write(piece);
      yield;
    }
    parser.close();
  } catch (error) {
    throw invalidWorkbook(file, error);
  }
}

function invalidWorkbook(file: DataFile, error: unknown): FormError {
  if (error instanceof FormError) return error;
  return fatal('bad-data', `${file.name} is not a sound XLSX workbook: ${reasonOf(error)}`, {
    hint: 'save it again as XLSX or CSV',
  });
}

export async function* partText(file: DataFile, part: string, most = Infinity): AsyncGenerator<string> {
  let zip: yauzl.ZipFile | undefined;
  try {
    const options = { lazyEntries: true, autoClose: false };
    zip = await (file.bytes ? yauzl.fromBufferPromise(file.bytes, options) : yauzl.openPromise(file.name, options));
    for await (const entry of zip.eachEntry()) {
      if (entry.fileName.toLowerCase() !== part.toLowerCase()) continue;
      if (entry.uncompressedSize > most)
        throw pastLimit('unpackedBytes', `${part} in ${file.name} is too large to read`);
      const decoder = new TextDecoder();
      for await (const chunk of await zip.openReadStreamPromise(entry)) yield decoder.decode(chunk, { stream: true });
      return;
    }
    throw new Error(`it has no ${part}`);
  } catch (error) {
    throw invalidWorkbook(file, error);
  } finally {
    zip?.close();
  }
}

/** Joins the runs of an XLSX string, leaving out its phonetic guide (`rPh`). */
export class TextCollector {
  #text = '';
  #isPhonetic = false;

  constructor(readonly file: string) {}

  open(name: string): void {
    if (name === 'rPh') this.#isPhonetic = true;
  }

  close(name: string, text: string): void {
    if (name === 'rPh') this.#isPhonetic = false;
    if (name !== 't' || this.#isPhonetic) return;
    this.#text += unescaped(text);
    checkRecordLength('unpackedBytes', this.#text.length, this.file);
  }

  take(): string {
    const text = this.#text;
    this.#text = '';
    return text;
  }
}

export function unescaped(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
}

export async function readWorkbook(file: DataFile): Promise<Workbook> {
  const read = async (part: string | undefined, reader: XmlReader) => {
    if (part) for await (const _ of readPart(file, part, reader, LIMITS.unpackedBytes));
  };
  const relationsOf = async (part: string) => {
    const [folder, found] = [posix.dirname(part), new Map<string, string>()];
    await read(posix.join(folder, '_rels', `${posix.basename(part)}.rels`), {
      open(_, { Id = '', Type = '', Target = '' }) {
        const target = Target.startsWith('/') ? Target.slice(1) : posix.join(folder, Target);
        found.set(Id, target).set(`type ${posix.basename(Type)}`, target);
      },
    });
    return found;
  };
  const main = (await relationsOf('')).get('type officeDocument') ?? 'xl/workbook.xml';
  const relations = await relationsOf(main);
  const workbook: Workbook = { sheets: [], strings: [], formats: [], date1904: false, isUncalculated: false };

  await read(main, {
    open(name, attributes) {
      if (name === 'workbookPr') workbook.date1904 ||= isTrue(attributes.date1904);
      if (name === 'calcPr') workbook.isUncalculated = isTrue(attributes.fullCalcOnLoad);
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      const part = name === 'sheet' && id && relations.get(id);
      if (part)
        workbook.sheets.push({ name: attributes.name ?? '', part, hidden: /hidden/i.test(attributes.state ?? '') });
    },
  });

  const rich = new TextCollector(file.name);
  await read(relations.get('type sharedStrings'), {
    open: (name) => rich.open(name),
    close: (name, text) => (name === 'si' ? workbook.strings.push(rich.take()) : rich.close(name, text)),
  });

  const custom = new Map<string, string>();
  let inCellStyles = false;
  await read(relations.get('type styles'), {
    open(name, { numFmtId = '0', formatCode = '' }) {
      if (name === 'numFmt') custom.set(numFmtId, formatCode);
      if (name === 'cellXfs') inCellStyles = true;
      if (name === 'xf' && inCellStyles) workbook.formats.push(custom.get(numFmtId) ?? Number(numFmtId));
    },
    close(name) {
      if (name === 'cellXfs') inCellStyles = false;
    },
  });
  return workbook;
}
