import { isDeepStrictEqual } from '../../platform/equality.js';
import type { Entry, Section } from './cross-references.js';
import type { ParsedPdf } from './file.js';
import { badPdf, isCount, nameOf, type PdfValue, Reference, Stream } from './objects.js';
import { Parser } from './parser.js';

/**
 * Throws unless `after` is `before` and one update that every viewer must read alike: objects that its
 * cross-reference section lists, that section, and the end of file. A viewer that repairs a file by searching it for
 * objects would find anything else, and could show what `ParsedPdf` does not see.
 */
export function checkUpdateIsPlain(before: ParsedPdf, after: ParsedPdf): void {
  const [section, previous] = after.sections;
  if (!section || previous !== before.sections[0] || section.offset < before.bytes.length) {
    throw badPdf('an update does not build on the revision before it');
  }
  const { entries } = section;
  const parser = new Parser(after.bytes, before.bytes.length);
  const unseen = new Set([...entries].filter(([, { kind }]) => kind !== 'free').map(([number]) => number));
  const size = section.trailer.get('Size');
  const sizeBefore = before.trailer.get('Size');
  // Viewers ignore objects whose number is `Size` or higher.
  if (!isCount(size) || (isCount(sizeBefore) && size < sizeBefore)) throw badPdf('an update lowers the object count');
  const seen = (number: number, value: PdfValue, isListed: boolean) => {
    if (number >= size) throw badPdf(`an update does not count its object ${number}`);
    if (value instanceof Reference) throw badPdf(`an update makes object ${number} stand for another`);
    if (!isListed || !unseen.delete(number)) throw badPdf(`an update holds an object ${number} that it does not list`);
  };
  const skipSpace = () => {
    const start = parser.at;
    parser.skipSpace();
    if (/\d\s+obj|xref|trailer/.test(after.bytes.toString('latin1', start, parser.at))) {
      throw badPdf('an update has objects in a comment');
    }
    return start;
  };
  const sectionStart = new Parser(after.bytes, section.offset);
  sectionStart.skipSpace();

  let ambiguity = section.ambiguity;
  if (section.trailer.has('XRefStm') && !readsAlikeWithoutStream(section, before)) {
    ambiguity = 'its two kinds of cross-references differ';
  }
  for (let gap = skipSpace(); parser.at < sectionStart.at; gap = skipSpace()) {
    const start = parser.at;
    const { number, generation, value } = parser.indirectObject((length) => after.get(length));
    const entry = entries.get(number);
    const isHere = entry?.kind === 'plain' && entry.offset <= start && entry.offset >= gap - 1;
    seen(number, value, isHere && entry.generation === generation);
    const type = value instanceof Stream && nameOf(after.get(value, 'Type'));
    if (type === 'XRef' && !agreesWith(after.sectionAt(start), before, after)) {
      ambiguity ??= 'it has a second cross-reference stream, which differs';
    }
    if (type !== 'ObjStm') continue;
    const packed = after.unpack(value as Stream);
    ambiguity ??= packed.ambiguity;
    for (const [index, { number: inner, value }] of packed.objects.entries()) {
      const place = entries.get(inner);
      seen(inner, value, place?.kind === 'packed' && place.container === number && place.index === index);
    }
  }
  if (parser.at !== sectionStart.at) throw badPdf('the cross-reference data of an update lies inside an object');
  if (section.isStream) {
    const own = parser.count();
    const entry = entries.get(own);
    if (entry?.kind === 'plain' && entry.offset === section.offset) unseen.delete(own);
    else if (entry || own < before.size) ambiguity ??= 'its cross-reference stream has the number of another object';
  }
  for (const number of unseen) {
    // Some writers list every object again, where it already was.
    if (!isDeepStrictEqual(entries.get(number), before.entryOf(number))) {
      throw badPdf(`an update lists an object ${number} that it does not hold`);
    }
  }
  ambiguity ??= parser.ambiguity;
  if (ambiguity) throw badPdf(`an update is ambiguous: ${ambiguity}`);
  if (!/^\s*startxref\s+\d+\s+%%EOF[\0\s]*$/.test(after.bytes.toString('latin1', section.end))) {
    throw badPdf('an update is followed by other data');
  }
}

const isSameEntry = (one: Entry | undefined, other: Entry | undefined) =>
  isDeepStrictEqual(one ?? { kind: 'free' }, other ?? { kind: 'free' });

/** Whether a viewer that knows only tables finds the same objects in a hybrid update (ISO 32000-1, 7.5.8.4). */
function readsAlikeWithoutStream({ hybrid }: Section, before: ParsedPdf): boolean {
  return (
    hybrid !== undefined &&
    [...hybrid.stream].every(([number, entry]) =>
      isSameEntry(entry, hybrid.table.get(number) ?? before.entryOf(number)),
    )
  );
}

/**
 * Some programs that update a hybrid file write a cross-reference stream as well as the table that counts. A viewer
 * that repairs the file may take that stream, so it must say nothing else.
 */
function agreesWith({ entries, trailer, ambiguity }: Section, before: ParsedPdf, after: ParsedPdf): boolean {
  const size = trailer.get('Size');
  const isAsInTrailer = (key: string) =>
    !trailer.has(key) || isDeepStrictEqual(trailer.get(key), after.trailer.get(key));
  return (
    !ambiguity &&
    isCount(size) &&
    size >= before.size &&
    ['Root', 'Info', 'Encrypt', 'Prev'].every(isAsInTrailer) &&
    (isAsInTrailer('XRefStm') ||
      before.sections.some((each) => each.trailer.get('XRefStm') === trailer.get('XRefStm'))) &&
    [...entries].every(([number, entry]) => isSameEntry(entry, after.entryOf(number)))
  );
}

/** The revisions that follow `base`, which is one of `pdf`'s, the oldest first. The last is `pdf`. */
export function* revisionsAfter(base: ParsedPdf, pdf: ParsedPdf): Generator<ParsedPdf> {
  const later = pdf.sections.slice(1).filter(({ offset }) => offset >= base.bytes.length);
  for (const { end } of later.reverse()) {
    const closing = /^\s*startxref\s+\d+\s+%%EOF/.exec(pdf.bytes.toString('latin1', end, end + 1024));
    if (!closing) throw badPdf('an update has no end');
    yield pdf.revision(end + closing[0].length);
  }
  if (pdf.bytes.length > base.bytes.length) yield pdf;
}
