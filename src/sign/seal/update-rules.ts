/** The rules for one incremental update of a sealed PDF. Whatever they do not allow counts as a change. */

import { attempt } from '../../base/attempt.js';
import { quote } from '../../base/messages.js';
import { isDeepStrictEqual } from '../../platform/equality.js';
import {
  checkUpdateIsPlain,
  type Dictionary,
  type FormField,
  formFields,
  nameOf,
  type ParsedPdf,
  PdfString,
  type PdfValue,
  pagesOf,
  Stream,
} from '../../read/pdf/index.js';
import type { Area } from './covered-areas.js';
import { ObjectComparison, type StepCount } from './object-comparison.js';
import { statementsOf } from './xmp.js';

export interface Additions {
  /** In words, such as "validation data". */
  readonly added: readonly string[];
  readonly warnings: readonly string[];
  /** Why the seal does not hold for the file as it is. It is `unread` when the update could not be followed. */
  readonly fault?: { readonly kind: 'change' | 'doubt' | 'unread'; readonly text: string };
}

/** The entries of a new signature field and its widget. Actions are not among them. */
const SIGNATURE_KEYS = new Set([
  ...['FT', 'T', 'TU', 'TM', 'Ff', 'V', 'Lock', 'SV', 'Kids', 'Parent', 'DA', 'DR', 'Q'],
  ...['Type', 'Subtype', 'Rect', 'P', 'F', 'AP', 'MK', 'BS', 'Border', 'H', 'M', 'NM', 'Contents', 'StructParent'],
]);
/** What signing may set in a field that was left empty for it, and in its widgets. */
const KEYS_SET_BY_SIGNING = ['V', 'Ff', 'Lock', 'AP', 'AS', 'MK', 'DA', 'Q', 'F', 'M'];
/** Annotation flags (ISO 32000-1, 12.5.3): Print, ReadOnly, Locked and LockedContents. */
const FLAGS_SET_BY_SIGNING = 4 | 64 | 128 | 512;
/** NoZoom and NoRotate, with which an annotation can leave its rectangle. */
const UNANCHORED = 8 | 16;
const OF_THE_STORE = ['Type', 'Certs', 'CRLs', 'OCSPs', 'VRI'];
const PARTS: Readonly<Record<string, string>> = {
  Pages: 'the pages',
  Names: 'the attachments or scripts',
  AF: 'the attachments',
  OCProperties: 'the layers',
  Outlines: 'the bookmarks',
};

/** Compares one revision with the one before it. */
export class Update {
  /** Where the widgets of new signature fields lie. `number` is that of the page. */
  readonly drawn: (Area & { readonly name: string; readonly number: number })[] = [];
  readonly #objects: ObjectComparison;
  readonly #added: string[] = [];
  readonly #warnings: string[] = [];
  /** The only annotations that a page may gain. */
  readonly #newWidgets = new Set<Dictionary | undefined>();
  readonly #newFields = new Set<Dictionary | undefined>();
  #doubt: string | undefined;
  #isSigned = false;

  constructor(
    readonly before: ParsedPdf,
    readonly after: ParsedPdf,
    stepCount: StepCount,
  ) {
    this.#objects = new ObjectComparison(before, after, stepCount);
  }

  judge(): Additions {
    const found = { added: this.#added, warnings: this.#warnings };
    if (this.before.isEncrypted) {
      return { ...found, fault: { kind: 'doubt', text: 'cannot be checked, as the PDF is encrypted' } };
    }
    // A change that is found through the cross-references is certain, even if the update is also ambiguous.
    const change = this.#firstChange();
    if (change) return { ...found, fault: { kind: 'change', text: `changes ${change}` } };
    checkUpdateIsPlain(this.before, this.after);
    if (this.#objects.hasCopies) this.#doubt ??= 'puts copies in the place of objects, which viewers may tell apart';
    return this.#doubt ? { ...found, fault: { kind: 'doubt', text: this.#doubt } } : found;
  }

  #firstChange(): string | undefined {
    const { before, after } = this;
    const objects = this.#objects;
    const pages = pagesOf(before);
    objects.skip(before.trailer.get('Root'));
    for (const { listed } of pages) objects.skip(listed);
    if (!isDeepStrictEqual(before.trailer.get('Root'), after.trailer.get('Root'))) objects.hasCopies = true;
    if (after.isEncrypted) return 'the encryption';

    const fields = formFields(before);
    const inFields = this.#changeInSignatures(fields);
    for (const [index, { listed, dictionary }] of pages.entries()) {
      if (!this.#isSamePage(dictionary, after.dictionary(listed))) return `page ${index + 1}`;
    }
    if (inFields) return inFields;
    const hasFreeText = ({ dictionary }: { dictionary: Dictionary }) =>
      before.array(dictionary, 'Annots').some((each) => nameOf(before.get(each, 'Subtype')) === 'FreeText');
    if (!this.#isSameForm(fields.some(({ type }) => type !== 'Sig') || pages.some(hasFreeText))) {
      return 'the form fields';
    }

    objects.readsText = true;
    const apart = ['AcroForm', 'DSS', 'Metadata', 'StructTreeRoot', 'Extensions', 'Version'];
    const key = objects.changedKey(before.catalog, after.catalog, apart);
    if (key) return Object.hasOwn(PARTS, key) ? PARTS[key] : `the document's entry ${quote(key)}`;
    if (!this.#isSameMetadata()) return "the document's title or other metadata";
    if (!objects.same(before.catalog.get('StructTreeRoot'), after.catalog.get('StructTreeRoot'))) {
      if (!this.#isSigned) return 'the tags';
      this.#doubt ??= 'adds a signature and changes the tags, which say how the pages are read aloud';
    }
    return this.#changeInStore();
  }

  /** Notes the signatures that are new, in fields of their own or in ones that were left empty for them. */
  #changeInSignatures(fieldsBefore: readonly FormField[]): string | undefined {
    const { before, after } = this;
    const known = new Map(fieldsBefore.map((field) => [field.name, field]));
    for (const field of formFields(after)) {
      const old = known.get(field.name);
      const signature = field.inherited('V');
      if (old && (old.type !== 'Sig' || old.inherited('V') !== null || signature === null)) continue;
      const name = `the field ${quote(field.name)}`;
      const isSignature = after.get(signature, 'Contents') instanceof PdfString && after.get(signature, 'ByteRange');
      if (field.type !== 'Sig' || (signature !== null && !isSignature)) return name;
      if (old) {
        for (const each of [old.dictionary, ...old.widgets]) {
          this.#objects.free(each, each.has('Type') ? KEYS_SET_BY_SIGNING : [...KEYS_SET_BY_SIGNING, 'Type']);
        }
        if (
          old.widgets.some(
            (each, at) => (flagsOf(before, each) ^ flagsOf(after, field.widgets[at])) & ~FLAGS_SET_BY_SIGNING,
          )
        ) {
          this.#doubt ??= `signs ${name}, and changes whether or where it is shown`;
        }
        if (old.widgets.some((widget) => hasSize(before, widget))) {
          this.#warnings.push(`a later signature is drawn in ${name}, which was left empty for it`);
        }
      } else if (!this.#admit(field)) return name;

      if (signature === null) this.#added.push('an empty signature field');
      else if (nameOf(after.get(signature, 'SubFilter')) === 'ETSI.RFC3161') this.#added.push('time stamps');
      else {
        if (allowsNoChange(before)) return 'a document that is certified to allow no further signature';
        this.#added.push('signatures');
      }
      this.#isSigned = true;
    }
    return undefined;
  }

  #admit({ name, dictionary, widgets }: FormField): boolean {
    const { after } = this;
    if (![dictionary, ...widgets].every((each) => [...each.keys()].every((key) => SIGNATURE_KEYS.has(key)))) {
      return false;
    }
    if (dictionary.has('Parent')) return false;
    this.#newFields.add(dictionary);
    for (const widget of widgets) {
      if (nameOf(after.get(widget, 'Subtype')) !== 'Widget') continue;
      this.#newWidgets.add(widget);
      if (hasSize(after, widget)) this.#place(name, widget);
    }
    return true;
  }

  #place(name: string, widget: Dictionary): void {
    const { before, after } = this;
    const box = boxOf(after, widget);
    const pages = [...pagesOf(before).entries()].filter(([, { listed }]) =>
      after.array(listed, 'Annots').some((each) => after.dictionary(each) === widget),
    );
    if (!box || pages.length === 0 || flagsOf(after, widget) & UNANCHORED) {
      this.#doubt ??= `draws the signature ${quote(name)} in no fixed place, and may cover text`;
    } else if (before.get(before.catalog, 'Perms', 'DocMDP') !== null) {
      // ISO 32000-1, 12.8.2.2 allows signing, and validators differ on whether that includes a new field.
      this.#doubt ??= `draws the signature ${quote(name)} in a certified document that had no field for it`;
    } else
      for (const [index, { dictionary }] of pages) this.drawn.push({ name, number: index + 1, page: dictionary, box });
  }

  #isSamePage(old: Dictionary, now: Dictionary | undefined): boolean {
    if (!now || !this.#onlyGains(old, now, 'Annots', this.#newWidgets)) return false;
    // The order of tabbing is set with a page's first annotation.
    return this.#objects.changedKey(old, now, old.has('Tabs') ? ['Annots'] : ['Annots', 'Tabs']) === undefined;
  }

  /** With `showsDefaults`, something on a page may be drawn with the form's default fonts. */
  #isSameForm(showsDefaults: boolean): boolean {
    const [old, now] = [this.before, this.after].map((pdf) => pdf.dictionary(pdf.catalog, 'AcroForm'));
    const redraws = (pdf: ParsedPdf) => pdf.get(pdf.catalog, 'AcroForm', 'NeedAppearances') === true;
    if (!this.#onlyGains(old, now, 'Fields', this.#newFields)) return false;
    const defaults = ['DR', 'DA', 'NeedAppearances'];
    if (this.#objects.changedKey(old, now, ['Fields', 'SigFlags', ...defaults])) return false;
    const keeps = (key: string) => this.#objects.same(old?.get(key), now?.get(key));
    if (!showsDefaults || (keeps('DR') && keeps('DA') && redraws(this.before) === redraws(this.after))) return true;
    this.#doubt ??= "adds a signature and changes the form's defaults, which may change how its fields look";
    return this.#isSigned;
  }

  /** Whether the list is as it was, but for any of `allowed`. */
  #onlyGains(old: PdfValue | undefined, now: PdfValue | undefined, key: string, allowed: Set<Dictionary | undefined>) {
    const listed = this.before.array(old, key);
    const kept = this.after.array(now, key).filter((each) => !allowed.has(this.after.dictionary(each)));
    return kept.length === listed.length && listed.every((each, index) => this.#objects.same(each, kept[index]));
  }

  #isSameMetadata(): boolean {
    const { before, after } = this;
    const [old, now] = [before, after].map((pdf) => pdf.dictionary(pdf.trailer, 'Info'));
    if (this.#objects.changedKey(old, now, ['ModDate', 'Producer'])) return false;
    const [xmpBefore, xmpAfter] = [before, after].map((pdf) => {
      const stream = pdf.get(pdf.catalog, 'Metadata');
      return stream instanceof Stream ? pdf.decode(stream) : Buffer.from('<x/>');
    }) as [Buffer, Buffer];
    return xmpBefore.equals(xmpAfter) || attempt(() => statementsOf(xmpBefore) === statementsOf(xmpAfter)) === true;
  }

  /** The document security store may change freely: what it holds is signed, and nothing shows it. */
  #changeInStore(): string | undefined {
    const { before, after } = this;
    if (after.get(after.catalog, 'DSS') === null) return undefined;
    const store = after.dictionary(after.catalog, 'DSS');
    if (!store || [...store.keys()].some((key) => !OF_THE_STORE.includes(key))) return 'the store of validation data';
    const count = (pdf: ParsedPdf) => OF_THE_STORE.flatMap((key) => pdf.array(pdf.catalog, 'DSS', key)).length;
    if (count(after) > count(before)) this.#added.unshift('validation data');
    return undefined;
  }
}

function hasSize(pdf: ParsedPdf, widget: Dictionary): boolean {
  const [left, bottom, right, top] = pdf.array(widget, 'Rect').map((each) => pdf.get(each));
  return typeof left !== 'number' || typeof bottom !== 'number' || left !== right || bottom !== top;
}

function boxOf(pdf: ParsedPdf, widget: Dictionary): Area['box'] | undefined {
  const corners = pdf.array(widget, 'Rect').map((each) => pdf.get(each));
  if (corners.length !== 4 || !corners.every((each) => typeof each === 'number')) return undefined;
  const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = corners;
  return [Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2)];
}

function flagsOf(pdf: ParsedPdf, widget: Dictionary | undefined): number {
  const flags = pdf.get(widget, 'F');
  return typeof flags === 'number' ? flags : 0;
}

/** ISO 32000-1, 12.8.2.2. */
function allowsNoChange(pdf: ParsedPdf): boolean {
  const references = pdf.array(pdf.catalog, 'Perms', 'DocMDP', 'Reference');
  return references.some((each) => pdf.get(each, 'TransformParams', 'P') === 1);
}
