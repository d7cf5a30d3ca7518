/** Finds what formpress attached to a PDF: the form, its includes and the data that was filled in. */
import { dirname, join, resolve } from 'node:path';
import { LIMITS } from '../base/limits.js';
import { fatal, type Report } from '../base/messages.js';
import { type DataPairs, readData } from '../fill/index.js';
import { safeFileName } from '../form/attachments.js';
import { sameElements } from '../layout/index.js';
import { type Host, nodeHost } from '../platform/host.js';
import { type Dictionary, nameOf, type ParsedPdf, type PdfValue, Stream, treeEntries } from '../read/pdf/index.js';

/** A form to read with `host`, and the records that were printed from it. */
export interface AttachedForm {
  readonly path: string;
  readonly host: Host;
  readonly includeDirs: readonly string[];
  /** When it was printed. */
  readonly now: Date | undefined;
  /** False for a PDF of 0.2.0 or earlier, which filled a form without opening it as a viewer does. */
  readonly opensForm: boolean;
  readonly records: readonly DataPairs[];
}

interface Embedded {
  readonly specification: PdfValue;
  readonly name: string;
  readonly kind: 'source' | 'include' | 'data';
  readonly bytes: Uint8Array;
  readonly modified: Date | undefined;
  readonly filledAt: Date | undefined;
}

/** Stored PDFs have these words, so they cannot change. */
const SOURCE_KINDS: ReadonlyMap<string | undefined, Embedded['kind']> = new Map([
  ['The source form', 'source'],
  ['A file that the source form includes', 'include'],
]);

/** Undefined for a PDF that formpress did not make. */
export function formsIn(pdf: ParsedPdf, name: string, report: Report): AttachedForm[] | undefined {
  const files = embeddedIn(pdf);
  if (ofKind(files, 'source').length === 0) {
    if (!isOurs(pdf)) return undefined;
    throw fatal('no-source', `${name} does not hold its form`, {
      hint: 'it was made with --no-attachments, or from a form with a writeonly value; extract from the form itself',
    });
  }
  const parts = recordParts(pdf);
  const records = listedByParts(pdf, parts, files) ?? guessedFromOrder(files, Math.max(1, parts.length));
  if (!records) {
    const message = `${name} merges ${parts.length} records, and its attachments do not show which belong to which`;
    throw fatal('no-source', message, { hint: 'extract from the forms, or from PDFs made without --merge' });
  }
  // Records of one form that follow each other share it, so that it is read once.
  const runs: { source: Embedded; includes: Embedded[]; records: DataPairs[] }[] = [];
  for (const own of records) {
    const [source, includes] = [ofKind(own, 'source')[0] as Embedded, ofKind(own, 'include')];
    const pairs = ofKind(own, 'data').flatMap((file) => readData({ data: file }, nodeHost, report));
    const last = runs.at(-1);
    if (last?.source === source && sameElements(last.includes, includes)) last.records.push(pairs);
    else runs.push({ source, includes, records: [pairs] });
  }
  return runs.map(({ source, includes, records }) => ({
    ...folderOf(name, source, includes),
    // PDFs of 0.2.0 and earlier have the time of filling as the attachment's date.
    now: source.filledAt ?? source.modified,
    opensForm: source.filledAt !== undefined,
    records,
  }));
}

const ofKind = (files: readonly Embedded[], kind: Embedded['kind']) => files.filter((file) => file.kind === kind);

/** The files of each record, as its part of the tags lists them. Undefined unless each lists one form. */
function listedByParts(pdf: ParsedPdf, parts: readonly Dictionary[], files: readonly Embedded[]) {
  const bySpecification = new Map(files.map((file) => [file.specification, file]));
  const listed = parts.map((part) => pdf.array(part, 'AF').flatMap((file) => bySpecification.get(pdf.get(file)) ?? []));
  return listed.length > 0 && listed.every((own) => ofKind(own, 'source').length === 1) ? listed : undefined;
}

/** For a PDF of one record, and for a merged one of 0.2.0 or earlier, whose parts list nothing. */
function guessedFromOrder(files: readonly Embedded[], count: number): Embedded[][] | undefined {
  const [sources, includes, data] = [ofKind(files, 'source'), ofKind(files, 'include'), ofKind(files, 'data')];
  if (sources.length === count && data.length === 0 && (count === 1 || includes.length === 0))
    return sources.map((source) => [source, ...includes]);
  return sources.length > 1 ? undefined : recordsOf(data, count)?.map((own) => [...sources, ...includes, ...own]);
}

function isOurs(pdf: ParsedPdf): boolean {
  const metadata = pdf.get(pdf.catalog, 'Metadata');
  return metadata instanceof Stream && pdf.decode(metadata).includes('Producer>formpress');
}

/** In the order in which they were attached, which their names do not keep. */
function embeddedIn(pdf: ParsedPdf): Embedded[] {
  // A program that saves the PDF may number its objects anew, but keeps the order of this list.
  const places = new Map(pdf.array(pdf.catalog, 'AF').map((file, at) => [pdf.get(file), at]));
  const placeOf = (file: PdfValue) => places.get(pdf.get(file)) ?? 0;
  return treeEntries(pdf, pdf.get(pdf.catalog, 'Names', 'EmbeddedFiles'))
    .sort(([, a], [, b]) => placeOf(a) - placeOf(b))
    .flatMap(([name, file]) => {
      const description = pdf.text(file, 'Desc');
      const isData = nameOf(pdf.get(file, 'AFRelationship')) === 'Data' && description?.endsWith(' data filled in');
      const kind = isData ? 'data' : SOURCE_KINDS.get(description);
      if (!kind) return [];
      const stream = pdf.get(file, 'EF', 'F');
      if (!(stream instanceof Stream)) throw fatal('bad-pdf', `the PDF's attachment ${name} has no content`);
      const modified = dateOf(pdf.text(stream, 'Params', 'ModDate'));
      const filledAt = dateOf(pdf.text(stream, 'Params', 'formpress_FilledAt'));
      return { specification: pdf.get(file), name, kind, bytes: pdf.decode(stream), modified, filledAt };
    });
}

/** A merged PDF has a part for each record, and any other has none. */
export function recordParts(pdf: ParsedPdf): Dictionary[] {
  const root = pdf.get(pdf.catalog, 'StructTreeRoot', 'K');
  const children = pdf.array(Array.isArray(root) ? root[0] : root, 'K');
  return children.flatMap((child) => (nameOf(pdf.get(child, 'S')) === 'Part' && pdf.dictionary(child)) || []);
}

/** Undefined unless every record has attached the same kinds of file. */
function recordsOf(data: readonly Embedded[], count: number): Embedded[][] | undefined {
  const each = data.length / count;
  if (!Number.isInteger(each) || each === 0) return undefined;
  const records = Array.from({ length: count }, (_, index) => data.slice(index * each, (index + 1) * each));
  const kinds = new Set(records.map((files) => files.map(({ name }) => name.endsWith('.json')).join()));
  return kinds.size === 1 ? records : undefined;
}

function dateOf(text = ''): Date | undefined {
  const date = new Date(text.replace(/^D:(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)Z$/, '$1-$2-$3T$4:$5:$6Z'));
  return Number.isNaN(date.getTime()) ? undefined : date;
}

/**
 * A host that serves only these files. An include has lost its path, but those of one name were attached in the order
 * in which the form asks for them.
 */
function folderOf(pdfName: string, source: Embedded, includes: readonly Embedded[]) {
  const path = join(pdfName, safeFileName(source.name));
  const root = resolve('/');
  const found = new Map<string, Embedded>([[resolve(path), source]]);
  const find = (wanted: string): Embedded | undefined => {
    const name = safeFileName(wanted).toLowerCase();
    const named = includes.filter((file) =>
      [file.name, file.name.replace(/-\d+(?=(\.[^.]*)?$)/, '')].some((each) => each.toLowerCase() === name),
    );
    const taken = new Set(found.values());
    const file = found.get(wanted) ?? named.find((each) => !taken.has(each)) ?? named.at(-1);
    if (file && found.size <= LIMITS.includeCount) found.set(wanted, file);
    return file;
  };
  const host: Host = {
    ...nodeHost,
    realPath: (name) =>
      [root, resolve(dirname(path))].includes(resolve(name)) || find(resolve(name)) ? resolve(name) : undefined,
    modifiedAt: (name) => found.get(resolve(name))?.modified,
    readFile(name) {
      const file = found.get(resolve(name));
      if (!file) throw new Error('it is not attached');
      return file.bytes;
    },
  };
  return { path, host, includeDirs: [root] };
}
