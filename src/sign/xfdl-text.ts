import { GLOBAL, type Item } from '../form/model.js';
import { elementOf } from '../form/options.js';
import { localNameOf, prefixOf, type XmlElement, xmlDocumentOf } from '../read/index.js';
import type { Coverage, FilteredItem } from './filters.js';
import { type InstanceOmissions, instanceOmissions, modelsOf } from './instances.js';

/** `formpress` drops the white space between elements. `viewer` keeps it, as IBM's viewer does. */
export type TextVariant = 'formpress' | 'viewer';

/** The signed part of an XFDL form, as canonical XML. */
export function xfdlText(signature: Item, coverage: Coverage, style: TextVariant): string {
  const { root } = xmlDocumentOf(signature.source);
  const settings = elementOf(elementOf(root, 'globalpage'), GLOBAL);
  const omitted = instanceOmissions(signature.options.get('signinstance'), modelsOf(root));
  const unsignedResults = new Set<XmlElement>();

  /** Returns whether any part of the item is signed. */
  const filterItem = (element: XmlElement, page: string, tag: string): boolean => {
    const options = element.elements ?? [];
    const item: FilteredItem = {
      page,
      tag,
      type: element.name,
      start: element.start,
      options: new Map(options.map((option) => [option.name, option])),
    };
    const isSigned = coverage.item(item);
    let stays = isSigned;
    for (const option of options) {
      if (!coverage.option(item, option.name, isSigned)) omitted.elements.add(option);
      else {
        stays = true;
        if (coverage.isOwn(item)) continue;
        if (holdsData(option)) filterData(option, coverage, omitted);
        else if (!coverage.signsResults) collectComputes(option, unsignedResults);
      }
    }
    if (!stays) omitted.elements.add(element);
    return stays;
  };

  if (settings) filterItem(settings, GLOBAL, GLOBAL);
  for (const page of root.elements?.filter(({ name }) => name === 'page') ?? []) {
    const tag = page.sid;
    const own = elementOf(page, GLOBAL);
    const signed = (page.elements ?? []).map((item) => filterItem(item, tag, item === own ? GLOBAL : item.sid));
    if (!signed.includes(true) && !(style === 'viewer' && coverage.page(tag))) omitted.elements.add(page);
  }

  const parts: string[] = [];
  writeElement(root, { omitted, unsignedResults, coverage, style, parts });
  return parts.join('');
}

/** Inside any other option, an element of any namespace changes what is printed, so none is left out. */
function holdsData({ name }: XmlElement): boolean {
  return name === 'xmlmodel' || name === 'xformsmodels';
}

function filterData(parent: XmlElement, coverage: Coverage, omitted: InstanceOmissions): void {
  for (const element of parent.elements ?? []) {
    if (coverage.namespace(element.name)) filterData(element, coverage, omitted);
    else omitted.elements.add(element);
  }
}

function collectComputes(element: XmlElement, into: Set<XmlElement>): void {
  if (element.elements) for (const inner of element.elements) collectComputes(inner, into);
  else if ((element.attributes.compute ?? element.attributes['xfdl:compute'])?.trim()) into.add(element);
}

interface XmlOutput {
  /** The elements whose text is left out. */
  readonly unsignedResults: ReadonlySet<XmlElement>;
  readonly omitted: InstanceOmissions;
  readonly coverage: Coverage;
  readonly style: TextVariant;
  readonly parts: string[];
}

function writeElement(element: XmlElement, output: XmlOutput): void {
  const { omitted, style, parts } = output;
  parts.push(`<${element.qualifiedName}${signedAttributes(element, output)}>`);
  for (const [index, child] of output.unsignedResults.has(element) ? [] : element.children.entries()) {
    if (typeof child !== 'string') {
      if (!omitted.elements.has(child)) writeElement(child, output);
      continue;
    }
    const isIndentation = element.elements && !/[^ \t\r\n]/.test(child);
    if (!isIndentation || (style === 'viewer' && viewerKeepsIndentation(element, index, omitted)))
      parts.push(escaped(child, /[&<>\r]/g));
  }
  parts.push(`</${element.qualifiedName}>`);
}

/** Indentation goes with the element after it. In an instance under `keep`, it stays on both sides of what is kept. */
function viewerKeepsIndentation(parent: XmlElement, index: number, { elements, shells }: InstanceOmissions): boolean {
  const [before, after] = [parent.children[index - 1], parent.children[index + 1]];
  const stays = (sibling: typeof before) => typeof sibling === 'object' && !elements.has(sibling);
  return stays(after) || (shells.has(parent) ? stays(before) : after === undefined);
}

function signedAttributes(element: XmlElement, { omitted, coverage }: XmlOutput): string {
  const rank = (name: string) => (name === 'xmlns' ? 0 : prefixOf(name) === 'xmlns' ? 1 : 2);
  const isSigned = (name: string) =>
    rank(name) < 2 ||
    (!omitted.attributes.get(element)?.has(name) && (localNameOf(name) === 'compute' || coverage.namespace(name)));
  return Object.keys(element.attributes)
    .filter(isSigned)
    .sort((a, b) => rank(a) - rank(b) || (a < b ? -1 : 1))
    .map((name) => ` ${name}="${escaped(element.attributes[name] ?? '', /[&<"\t\n\r]/g)}"`)
    .join('');
}

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#x9;',
  '\n': '&#xA;',
  '\r': '&#xD;',
};

function escaped(text: string, characters: RegExp): string {
  return text.replace(characters, (character) => ENTITIES[character] ?? character);
}
