/** Finds what someone has put on a PDF's pages outside its fields. No item of the form can take it. */
import { attempt } from '../base/attempt.js';
import { createMessage, type Message, quote } from '../base/messages.js';
import { type Dictionary, nameOf, type ParsedPdf, pagesOf, Stream, shownText } from '../read/pdf/index.js';
import { textsOf } from './pdf-fields.js';
import { recordParts } from './pdf-records.js';
import { annotationsOn, fontNamesOn, OWN_FONT } from './pdf-widgets.js';

/** What to call each kind of annotation (ISO 32000-1, 12.5.6). */
const KINDS: ReadonlyMap<string | undefined, string> = new Map([
  ['FreeText', 'a text box'],
  ['Text', 'a note'],
  ['Caret', 'an insertion'],
  ['StrikeOut', 'a deletion'],
  ['Redact', 'a redaction'],
  ['Stamp', 'a stamp or picture'],
  ['FileAttachment', 'a file'],
  ...['Ink', 'Line', 'Square', 'Circle', 'Polygon', 'PolyLine'].map((type) => [type, 'a drawing'] as const),
]);
/** Formpress writes the first two, and a popup only shows the text of another annotation. */
const NO_ADDITIONS: ReadonlySet<string | undefined> = new Set(['Link', 'Widget', 'Popup']);
/** These are ignored when they have no text. */
const WORDLESS: ReadonlySet<string | undefined> = new Set(['FreeText', 'Text', 'Highlight', 'Underline', 'Squiggly']);
const LONGEST_QUOTE = 2000;

/** Each with the number of its record, from 1. Fields that were flattened look like drawings, and have their own message. */
export function additionsTo(pdf: ParsedPdf, isFlattened: boolean): { record: number; message: Message }[] {
  const starts = new Map(recordParts(pdf).map((part, at) => [firstPageOf(pdf, part), at + 1]));
  let record = 1;
  return pagesOf(pdf).flatMap(({ dictionary: page }, at) => {
    record = starts.get(page) ?? record;
    const added = annotationsOn(pdf, page).flatMap((annotation) => describe(pdf, annotation) ?? []);
    if (!isFlattened && isDrawnOn(pdf, page)) added.push(describeDrawing(pdf, page));
    return added.map((what) => ({
      record,
      message: createMessage('warning', 'text-added', `added to page ${at + 1} of the PDF, in no field: ${what}`, {
        hint: 'it is not among the values; look at the PDF, and enter it by hand if it belongs there',
      }),
    }));
  });
}

function describe(pdf: ParsedPdf, annotation: Dictionary): string | undefined {
  const type = nameOf(pdf.get(annotation, 'Subtype'));
  if (NO_ADDITIONS.has(type)) return undefined;
  const textIn = (key: string) => textsOf(pdf, pdf.get(annotation, key)).join('').trim();
  const text = textIn('Contents') || withoutMarkup(textIn('RC'));
  const kind = KINDS.get(type) ?? 'a comment';
  if (text !== '') return `${kind} with ${quote(text, LONGEST_QUOTE)}`;
  return WORDLESS.has(type) ? undefined : kind;
}

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** Rich text is XHTML. It is only quoted, so what is not well formed must not fail. */
function withoutMarkup(xhtml: string): string {
  return xhtml
    .replace(/<\/p>|<br\s*\/>/g, '\n')
    .replace(/<[^<>]*>/g, '')
    .replace(/&(?:#(\d{1,6}|x[\da-fA-F]{1,5})|(amp|lt|gt|quot|apos));/g, (_, code: string | undefined, name: string) =>
      code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[name] as string),
    )
    .trim();
}

/**
 * Some tools write into the page itself, which then has a font or a form XObject that formpress did not give it. A page
 * with none of our fonts was rewritten as a whole, so additions cannot be detected.
 */
function isDrawnOn(pdf: ParsedPdf, page: Dictionary): boolean {
  const fonts = fontNamesOn(pdf, page);
  if (!fonts.some((name) => OWN_FONT.test(name))) return false;
  const objects = [...(pdf.dictionary(page, 'Resources', 'XObject')?.values() ?? [])].map((each) => pdf.get(each));
  return (
    fonts.some((name) => !OWN_FONT.test(name)) ||
    objects.some((each) => each instanceof Stream && nameOf(pdf.get(each, 'Subtype')) === 'Form')
  );
}

function describeDrawing(pdf: ParsedPdf, page: Dictionary): string {
  const text = attempt(() => shownText(pdf, page, (font) => !OWN_FONT.test(font), LONGEST_QUOTE)) ?? '';
  return /[^\s\ufffd]/.test(text) ? `the text ${quote(text, LONGEST_QUOTE)}` : 'text or marks that cannot be read';
}

function firstPageOf(pdf: ParsedPdf, part: Dictionary): Dictionary | undefined {
  const elements = new Set([part]);
  for (const element of elements) {
    const page = pdf.dictionary(element, 'Pg');
    if (page) return page;
    const kids = pdf.get(element, 'K');
    for (const kid of Array.isArray(kids) ? kids : [kids]) elements.add(pdf.dictionary(kid) ?? part);
  }
  return undefined;
}
