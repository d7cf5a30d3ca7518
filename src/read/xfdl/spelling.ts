/** Corrects the non-standard spellings of other tools: `itemLocation`, `"Arial"` with its quotes, `False` for `off`. */
import { isStandardType } from '../../form/item-types.js';
import { GLOBAL } from '../../form/model.js';
import { isKnownOption, nameSet } from '../../form/option-names.js';
import { listOf } from '../../form/options.js';
import type { Element, XmlTree } from './xml.js';

const STRUCTURE = nameSet(`globalpage page ${GLOBAL}`);
const SWITCHES = nameSet('active border display labelborder printvisible readonly suppresslabel visible writeonly');
/** Options that hold keywords and numbers, never prose, so a quotation mark at either end is a mistake. */
const SETTINGS =
  nameSet(`bgcolor bordercolor borderinfo borderwidth editstate fontcolor fontinfo gradient image imagemode
  itemlocation justify labelbgcolor labelbordercolor labelborderwidth labelfontcolor labelfontinfo layoutflow linespacing
  printbgcolor printfontcolor printlabelbgcolor printlabelfontcolor scrollhoriz scrollvert size thickness type
  ${[...SWITCHES].join(' ')}`);
/** Besides the settings, the options whose parts have names from the specification. */
const WITH_NAMED_PARTS = nameSet('format formid padding printsettings');
const DATA_TYPES: ReadonlyMap<string, string> = new Map([
  ['int', 'integer'],
  ['bool', 'string'],
  ['boolean', 'string'],
]);
const isStructure = (name: string): boolean => STRUCTURE.has(name);
const isItemOrStructure = (name: string): boolean => isStructure(name) || isStandardType(name);
const HAS_CAPITAL = /[A-Z]/;
const isPlainName = (name: string): boolean => !name.includes(':');
const NONE: readonly Element[] = [];
const QUOTE = /["'“”‘’]/;
const STRAY_QUOTES = /^\s*["'“”‘’]+|["'“”‘’]\s*$/g;

/**
 * Changes names and settings to the specification's spelling. Returns true if that depended on the rest of the form.
 */
export function standardizeSpelling(tree: XmlTree): boolean {
  let exact: ReadonlySet<string> | undefined;
  const rename = (element: Element, isStandard: (name: string) => boolean, rivals: readonly Element[] = NONE): void => {
    if (!HAS_CAPITAL.test(element.name)) return;
    const name = element.name.toLowerCase();
    if (!isStandard(name) || name.startsWith('sign') || rivals.some((rival) => rival.name === name)) return;
    exact ??= namesToKeep(tree);
    if (!exact.has(name) && !exact.has(element.name)) element.name = name;
  };
  const visitPart = (part: Element, isSetting: boolean): void => {
    if (part.name === 'AE' || part.name === 'Ae') part.name = '';
    rename(part, isPlainName);
    if (part.elements) for (const inner of part.elements) visitPart(inner, isSetting);
    else if (isSetting && QUOTE.test(part.literal)) part.literal = part.literal.replace(STRAY_QUOTES, '');
  };
  const visitOption = (option: Element, siblings: readonly Element[]): void => {
    rename(option, isKnownOption, siblings);
    const { name } = option;
    if (SETTINGS.has(name) || WITH_NAMED_PARTS.has(name)) visitPart(option, SETTINGS.has(name));
    if (SWITCHES.has(name))
      option.literal = option.literal.replace(/^\s*true\s*$/i, 'on').replace(/^\s*false\s*$/i, 'off');
    if (name === 'format') {
      const type = option.elements?.[0] ?? option;
      type.literal = DATA_TYPES.get(type.literal.trim().toLowerCase()) ?? type.literal;
    }
  };
  const visit = (element: Element, siblings: readonly Element[]): void => {
    const { elements } = element;
    const hasTag = element.attributes?.sid !== undefined;
    rename(element, hasTag ? isItemOrStructure : isStructure);
    if (element.name === 'signature') return;
    if (hasTag || isStructure(element.name)) {
      if (elements) for (const child of elements) visit(child, elements);
    } else {
      visitOption(element, siblings);
      if (element.name.startsWith('xforms:')) visitControl(element);
    }
  };
  // The items of a pane or a table stand within its XForms control.
  const visitControl = ({ elements = [] }: Element): void => {
    for (const child of elements) {
      if (child.attributes?.sid !== undefined) visit(child, elements);
      else if (child.name.startsWith('xforms:')) visitControl(child);
    }
  };
  const { elements = [] } = tree.root;
  for (const element of elements) visit(element, elements);
  return exact !== undefined;
}

/**
 * The names that must not be corrected, because computes and signature filters match names exactly. If `Value` were
 * read as `value` under a filter that keeps `value`, it would be printed as signed without being in the signed text.
 */
function namesToKeep({ root, computes }: XmlTree): Set<string> {
  const names = new Set<string>();
  const keepSpellings = (text: string): void => {
    for (const [word] of text.matchAll(/\b\w+\b(?!\.)/g)) if (HAS_CAPITAL.test(word)) names.add(word);
  };
  const visit = (element: Element): void => {
    const name = element.name.toLowerCase();
    if (name === 'boundoption') keepSpellings(element.literal);
    if (name === 'signature' || (name === 'type' && /signature/i.test(element.literal))) {
      for (const each of [...STRUCTURE, 'xmlmodel', 'xformsmodels', 'group', 'datagroup']) names.add(each);
    }
    if (name === 'signitems' || name === 'signoptions' || name === 'signoptionrefs') {
      for (const entry of listOf(element)) names.add(entry.replace(/^.*[.:]/, '').toLowerCase());
    }
    element.elements?.forEach(visit);
  };
  visit(root);
  for (const text of computes.values()) keepSpellings(text);
  return names;
}
