import { LIMITS, pastLimit } from '../../base/limits.js';
import type { ParsedPdf } from './file.js';
import { badPdf, type Dictionary, nameOf, PdfString, type PdfValue } from './objects.js';

interface TreeNode {
  /** As its parent lists it, which is usually a reference. */
  readonly listed: PdfValue;
  readonly dictionary: Dictionary;
  readonly parent: TreeNode | undefined;
}

/** Every node under the roots, parents first, in the order of the file. */
function* nodesOf(pdf: ParsedPdf, roots: readonly PdfValue[]): Generator<TreeNode> {
  const seen = new Set<Dictionary>();
  const waiting = roots.map((listed) => ({ listed, parent: undefined as TreeNode | undefined })).reverse();
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const dictionary = pdf.dictionary(next.listed);
    if (!dictionary) continue;
    if (seen.has(dictionary)) throw badPdf('one of its trees holds a node twice');
    seen.add(dictionary);
    const node = { ...next, dictionary };
    yield node;
    for (const listed of pdf.array(dictionary, 'Kids').toReversed()) waiting.push({ listed, parent: node });
  }
}

export function pagesOf(pdf: ParsedPdf): Pick<TreeNode, 'listed' | 'dictionary'>[] {
  return [...nodesOf(pdf, [pdf.catalog.get('Pages') ?? null])].filter(({ dictionary }) => !dictionary.has('Kids'));
}

/** The entries of a name tree, such as the catalog's `Names`, `EmbeddedFiles`. Values may be references. */
export function treeEntries(pdf: ParsedPdf, root: PdfValue): [name: string, value: PdfValue][] {
  return [...nodesOf(pdf, [root])].flatMap(({ dictionary }) => {
    const names = pdf.array(dictionary, 'Names');
    return names.flatMap((key, index): [string, PdfValue][] => {
      const name = index % 2 === 0 && pdf.get(key);
      return name instanceof PdfString ? [[name.text, names[index + 1] ?? null]] : [];
    });
  });
}

/** A field of the interactive form that has no fields below it. */
export interface FormField {
  /** The fully qualified name, with dots. */
  readonly name: string;
  /** `Tx`, `Btn`, `Ch` or `Sig`. */
  readonly type: string | undefined;
  readonly dictionary: Dictionary;
  /** Its annotations. A field with only one may be that annotation itself. */
  readonly widgets: readonly Dictionary[];
  /** Its own entry for a key such as `V` or `Ff`, or else the nearest ancestor's. Never a reference. */
  inherited(key: string): PdfValue;
}

export function formFields(pdf: ParsedPdf): FormField[] {
  const fields: FormField[] = [];
  const known = new Map<TreeNode | undefined, { name: string; depth: number }>();
  for (const node of nodesOf(pdf, pdf.array(pdf.catalog, 'AcroForm', 'Fields'))) {
    const { dictionary, parent } = node;
    const above = known.get(parent);
    const name = [above?.name, pdf.text(dictionary, 'T')].filter(Boolean).join('.');
    const depth = (above?.depth ?? 0) + 1;
    if (depth > LIMITS.nesting) throw pastLimit('nesting', `the PDF's fields are nested over ${LIMITS.nesting} deep`);
    known.set(node, { name, depth });
    const kids = pdf.array(dictionary, 'Kids').flatMap((kid) => pdf.dictionary(kid) ?? []);
    if ((parent && !dictionary.has('T')) || kids.some((kid) => kid.has('T'))) continue;
    const inherited = (key: string) => {
      let holder: TreeNode | undefined = node;
      while (holder && !holder.dictionary.has(key)) holder = holder.parent;
      return pdf.get(holder?.dictionary, key);
    };
    const widgets = kids.length > 0 ? kids : [dictionary];
    fields.push({ name, type: nameOf(inherited('FT')), dictionary, widgets, inherited });
  }
  return fields;
}
