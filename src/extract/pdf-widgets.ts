/** Finds a PDF's fields, also where a program has copied its pages without the catalog's list of fields. */
import { LIMITS } from '../base/limits.js';
import { type Dictionary, type FormField, formFields, nameOf, type ParsedPdf, pagesOf } from '../read/pdf/index.js';

/** How render-pdf/ names a font among a page's resources, and the font to type in. Stored PDFs have such names. */
export const OWN_FONT = /^[A-Z]{7}\d*$/;
const TYPING_FONT = /\/[A-Z]{7}T [\d.]+ Tf/;

export function annotationsOn(pdf: ParsedPdf, page: Dictionary): Dictionary[] {
  return pdf.array(page, 'Annots').flatMap((annotation) => pdf.dictionary(annotation) ?? []);
}

export function fontNamesOn(pdf: ParsedPdf, page: Dictionary): string[] {
  return [...(pdf.dictionary(page, 'Resources', 'Font')?.keys() ?? [])];
}

/** Those that the catalog lists, and then those that only a page has. Signatures are left out. */
export function allFields(pdf: ParsedPdf): FormField[] {
  const listed = formFields(pdf);
  const known = new Set(listed.flatMap(({ widgets }) => widgets));
  const unlisted = new Map<Dictionary, FormField & { widgets: Dictionary[] }>();
  for (const widget of pagesOf(pdf).flatMap(({ dictionary }) => annotationsOn(pdf, dictionary))) {
    if (known.has(widget) || nameOf(pdf.get(widget, 'Subtype')) !== 'Widget') continue;
    const line = withAncestors(pdf, widget);
    const dictionary = line.find((each) => each.has('T')) ?? widget;
    const inherited = (key: string) =>
      pdf.get(
        line.find((each) => each.has(key)),
        key,
      );
    const name = line.flatMap((each) => pdf.text(each, 'T') || []).reverse();
    // A radio that has lost its group has neither name nor type, but the state that it can take is its tag.
    const state = widget.has('AS') ? onStateOf(pdf, widget) : undefined;
    const type = nameOf(inherited('FT')) ?? (state === undefined ? undefined : 'Btn');
    const field = unlisted.get(dictionary) ?? {
      name: name.join('.') || (state ?? ''),
      type,
      dictionary,
      widgets: [] as Dictionary[],
      inherited,
    };
    field.widgets.push(widget);
    unlisted.set(dictionary, field);
  }
  return [...listed, ...unlisted.values()].filter(({ type }) => type !== 'Sig');
}

function withAncestors(pdf: ParsedPdf, widget: Dictionary): Dictionary[] {
  const line = new Set<Dictionary>();
  let each: Dictionary | undefined = widget;
  for (; each && !line.has(each) && line.size < LIMITS.nesting; each = pdf.dictionary(each, 'Parent')) line.add(each);
  return [...line];
}

function onStateOf(pdf: ParsedPdf, widget: Dictionary): string | undefined {
  const state = [...(pdf.dictionary(widget, 'AP', 'N')?.keys() ?? [])].find((each) => each !== 'Off');
  return state && Buffer.from(state, 'latin1').toString();
}

/** How many fields formpress wrote, where the PDF still says so. */
export function writtenCount(pdf: ParsedPdf): number {
  return Number(pdf.get(pdf.catalog, 'PieceInfo', 'formpress', 'Private', 'FieldCount')) || 0;
}

/** Whether formpress wrote these fields. A copy of its pages says so only by the names of their fonts. */
export function areOwnFields(pdf: ParsedPdf, fields: readonly FormField[]): boolean {
  if (fields.length === 0) return false;
  if (writtenCount(pdf) > 0) return true;
  if (fields.some(({ widgets }) => widgets.some((each) => TYPING_FONT.test(pdf.text(each, 'DA') ?? '')))) return true;
  return pagesOf(pdf).some(({ dictionary }) =>
    fontNamesOn(pdf, dictionary).some((name) => OWN_FONT.test(name) && /\d$/.test(name)),
  );
}
