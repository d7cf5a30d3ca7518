/** The document security store of PAdES (ETSI EN 319 142-1, 5.4): certificates and revocation data inside a PDF. */
import { FormError } from '../../base/messages.js';
import { Name, type ParsedPdf, type PdfValue, Stream } from '../../read/pdf/index.js';
import { der } from '../cms/index.js';
import { dictionaryOf, UpdateWriter } from './update-writer.js';

/** All in DER. It can be posted to a thread. */
export interface ValidationData {
  readonly certificates: readonly Uint8Array[];
  readonly crls: readonly Uint8Array[];
  readonly ocsps: readonly Uint8Array[];
}

const KEYS = { certificates: 'Certs', crls: 'CRLs', ocsps: 'OCSPs' } as const;
type Kind = keyof typeof KEYS;

function byKind(listOf: (kind: Kind) => readonly Uint8Array[]): ValidationData {
  return { certificates: listOf('certificates'), crls: listOf('crls'), ocsps: listOf('ocsps') };
}

const holds = (list: readonly Uint8Array[], bytes: Uint8Array) => list.some((each) => !Buffer.compare(each, bytes));

export function joinData(...all: readonly Partial<ValidationData>[]): ValidationData {
  return byKind((kind) => der.distinctBytes(all.flatMap((data) => data[kind] ?? [])));
}

/** What `data` has and `held` lacks, if anything. */
export function missingFrom(held: ValidationData, data: ValidationData): ValidationData | undefined {
  const missing = byKind((kind) => data[kind].filter((bytes) => !holds(held[kind], bytes)));
  return Object.values(missing).some((list) => list.length > 0) ? missing : undefined;
}

/** Limits the work on a file with an excessive number of entries. */
const MOST_OF_A_KIND = 1000;

/** The contents of the security stores of these revisions. An unreadable entry proves nothing, and is skipped. */
export function readStore(...revisions: readonly ParsedPdf[]): ValidationData {
  const read = (kind: Kind) => {
    const streams = new Map<Stream, Uint8Array[]>();
    for (const pdf of revisions) {
      for (const entry of readable(() => pdf.array(pdf.catalog, 'DSS', KEYS[kind])) ?? []) {
        const stream = readable(() => pdf.get(entry));
        if (!(stream instanceof Stream) || streams.has(stream) || streams.size === MOST_OF_A_KIND) continue;
        streams.set(stream, readable(() => [pdf.decode(stream)]) ?? []);
      }
    }
    return [...streams.values()].flat();
  };
  return joinData(byKind(read));
}

/** Undefined where the PDF is damaged. */
export function readable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof FormError && error.code === 'bad-pdf') return undefined;
    throw error;
  }
}

/** Appends a revision with whatever the store lacks of `data`. */
export function addToStore(pdf: ParsedPdf, data: ValidationData): Buffer {
  const missing = missingFrom(readStore(pdf), data);
  if (!missing) return pdf.bytes;
  const { catalog } = pdf;
  const writer = new UpdateWriter(pdf);
  const old = pdf.dictionary(catalog, 'DSS');
  const lists = Object.entries(KEYS).flatMap(([kind, key]): [string, PdfValue][] => {
    const list = [...pdf.array(old, key), ...missing[kind as Kind].map((bytes) => writer.addStream(bytes))];
    return list.length > 0 ? [[key, list]] : [];
  });
  const DSS = writer.add(dictionaryOf({ Type: new Name('DSS'), ...Object.fromEntries(lists) }, old));
  // PDF 1.7 has the store and document time stamps as an extension.
  const extensions = pdf.dictionary(catalog, 'Extensions');
  const ESIC = dictionaryOf({ BaseVersion: new Name('1.7'), ExtensionLevel: 5 });
  const declared: Record<string, PdfValue> = extensions?.has('ESIC')
    ? {}
    : { Extensions: dictionaryOf({ ESIC }, extensions) };
  writer.rewrite(pdf.trailer.get('Root'), dictionaryOf({ DSS, ...declared }, catalog));
  return writer.end();
}
