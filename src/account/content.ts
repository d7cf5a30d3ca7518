/** Finds content that is not printed because it is not understood: unknown items, attributes and positions. */

import { quote, type Span } from '../base/messages.js';
import type { Sheet } from '../document.js';
import { itemFilter } from '../form/item-filter.js';
import { isExternalType, typeNameOf } from '../form/item-types.js';
import { type Form, type Item, isCustomName, type Page } from '../form/model.js';
import { optionFilter } from '../form/moved-options.js';
import { isKnownOption, nameSet } from '../form/option-names.js';
import { changesNoPrint, syntaxOf } from '../form/option-table.js';
import { optionText, textOf } from '../form/options.js';
import { referenceTo } from '../form/references.js';
import { type Finding, namesOf } from './findings.js';
import { sourceOf } from './values.js';

/** How PNG, JPEG, GIF and TIFF files begin in base64. */
const PICTURE = /(?:^|[>,"])\s*(?:iVBORw0KGgo|\/9j\/|R0lGOD|SUkqA|TU0AK)[\w+/]{8}/;
/** A comment, a declaration, a tag with its name, or text. */
const XML_PART = /<!--.*?-->|<[!?][^>]*>|<(\/)?([^\s<>/]+)(?:"[^"]*"|'[^']*'|[^<>"'])*>|[^<]+/gs;
const POSITION = /location|position|bounds|coord|^(x|y|left|top|rect)$/i;
/** A page with fewer inputs than this may need no wording. */
const LEAST_BARE_INPUTS = 5;

const isKnownType = ({ type }: Item): boolean => type !== 'custom' && type !== 'unknown';

function unknownContent(what: string, content: string, at: Span): Finding {
  return {
    code: 'unknown-content',
    message: `${what} is not understood, and holds ${content} that is not printed`,
    at,
  };
}

const unknownPictures = optionFilter((option) => !isKnownOption(option.name) && PICTURE.test(textOf(option)));

/** A start tag that has more than a `sid`, with its name and its attributes. */
const START_TAG = /<([^\s<>/]+)(?!\s+sid="[^"]*"\s*\/?>)((?:\s+[^\s=<>]+\s*=\s*(?:"[^"]*"|'[^']*'))+)/y;
const ATTRIBUTE = /([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/g;
const COMMON_ATTRIBUTES = 'sid xmlns transient';
/** The known attributes: those that the reader uses, and those that only name the design tool or a page. */
const ATTRIBUTES: ReadonlyMap<string, ReadonlySet<string>> = new Map([
  ['xfdl', nameSet(`${COMMON_ATTRIBUTES} version designer`)],
  ['page', nameSet(`${COMMON_ATTRIBUTES} width height title`)],
]);
const ITEM_ATTRIBUTES = nameSet(COMMON_ATTRIBUTES);

/** The attributes of the form, a page or an item are no part of a `Form`, so they are looked for in its text. */
function unknownAttributes(at: Span): Finding[] {
  START_TAG.lastIndex = at.start;
  const [, element = '', attributes] = START_TAG.exec(at.source.text) ?? [];
  if (!attributes) return [];
  const known = ATTRIBUTES.get(element.replace(/.*:/, '').toLowerCase()) ?? ITEM_ATTRIBUTES;
  return [...attributes.matchAll(ATTRIBUTE)].flatMap(([, name = '', quoted = '']) => {
    if (known.has(name) || changesNoPrint(name) || quoted.slice(1, -1).trim() === '') return [];
    return notSupported(`the attribute ${name} of <${element}>`, at);
  });
}

function notSupported(what: string, at: Span): Finding {
  return { code: 'unsupported-option', message: `${what} is not supported, so the print may differ`, at };
}

/**
 * For a page's settings this includes the page's own attributes. Rows and choices that repeat a template are skipped.
 */
function unknownAttributesOf(form: Form, item: Item): Finding[] {
  if (form.language !== 'xfdl' || !(isExternalType(item.type) || item.type === 'global')) return [];
  if (item.parent !== undefined && /\/(\d+$|(?!1\/)\d+\/)/.test(item.tag)) return [];
  const page = item.type === 'global' ? form.pages[form.positions.get(item.page) ?? -1] : undefined;
  return unknownAttributes(item).concat(page && page.start !== item.start ? unknownAttributes(page) : []);
}

/**
 * Unknown content in one item. Custom items and options are the form's own data, so only a picture in them is reported.
 */
export function unknownContentOf(form: Form, item: Item): Finding[] {
  if (isKnownType(item)) {
    const pictures = unknownPictures(item).map((name) =>
      unknownContent(`${quote(name)} in ${referenceTo(item)}`, 'a picture', item.options.get(name) ?? item),
    );
    return pictures.concat(unknownAttributesOf(form, item));
  }
  const what = `the ${quote(typeNameOf(item))} ${referenceTo(item)}`;
  const written = sourceOf(item);
  if (PICTURE.test(written)) return [unknownContent(what, 'a picture', item)];
  if (item.type === 'custom') return [];
  const bare = form.language === 'xfdl' && item.options.size === 0 ? written.replace(/<!--.*?-->|<[^<>]*>/gs, '') : '';
  const words = [...item.options.keys()].filter((name) => /^(value|label|image)$/.test(name) || !isKnownOption(name));
  const holdsText = bare.trim() !== '' || words.some((name) => optionText(item, name).trim() !== '');
  return holdsText ? [unknownContent(what, 'text', item)] : [];
}

/** The items for which `unknownContentOf` may find something. */
export const itemsWithUnknownContent = itemFilter(
  (item) => {
    if (isKnownType(item)) return unknownPictures(item).length > 0 || unknownAttributes(item).length > 0;
    return item.type !== 'custom' || PICTURE.test(sourceOf(item));
  },
  { ignoresValue: true },
);

/** Unknown content in XFDL elements outside the form's settings and pages, which a `Form` does not contain. */
export function unknownContentAround(form: Form): Finding[] {
  const findings: Finding[] = [];
  const [source] = form.sources;
  if (form.language !== 'xfdl' || !source) return findings;
  const known = [form.global, ...form.pages].toSorted((a, b) => a.start - b.start);
  const open: string[] = [];
  for (const [at, from] of [0, ...known.map(({ end }) => end)].entries()) {
    for (const match of source.text.slice(from, known[at]?.start).matchAll(XML_PART)) {
      const [part, closes, name] = match;
      const start = from + match.index;
      const place = { source, start, end: start };
      if (!closes && (name === 'globalpage' || (name && open.length === 0))) findings.push(...unknownAttributes(place));
      if (closes) open.pop();
      else if (name && !part.endsWith('/>')) open.push(open.length > 0 && / xmlns=/.test(part) ? `:${name}` : name);
      if (part.startsWith('<') || part.trim() === '' || open.length < 2) continue;
      const content = PICTURE.test(part) ? 'a picture' : 'text';
      const outermost = open[open[1] === 'globalpage' ? 2 : 1] ?? '';
      if (content === 'a picture' || !open.some((each) => isCustomName(each) || isKnownOption(each)))
        findings.push(unknownContent(`the element ${quote(open.at(-1) ?? '')}`, content, place));
      else if (syntaxOf(outermost) && !isCustomName(outermost))
        findings.push(notSupported(`${outermost} outside the form's <global>`, place));
    }
  }
  return findings;
}

/** Items without `itemlocation` that seem to give their position in an unknown option. */
const unplacedItems = itemFilter(
  ({ type, options }) =>
    isExternalType(type) &&
    !options.has('itemlocation') &&
    [...options.values()].some(
      (option) =>
        !isKnownOption(option.name) &&
        (/^\s*absolute\s*,/i.test(textOf(option)) ||
          (!isCustomName(option.name) && POSITION.test(option.name) && /\d/.test(textOf(option)))),
    ),
  { ignoresValue: true },
);

export function unplacedOn(page: Page): Finding[] {
  const unplaced = unplacedItems(page);
  if (unplaced.length === 0) return [];
  const message = `the position of ${namesOf(unplaced)} is not understood, so each is printed below the item before it`;
  return [{ code: 'no-position', message, at: unplaced[0] }];
}

/** Warns of a page that has inputs but neither text nor a picture, since its wording was probably not read. */
export function missingWording(page: Page, sheets: readonly Sheet[]): Finding[] {
  let inputs = 0;
  for (const { groups } of sheets) {
    for (const { role, drawings, cells } of groups) {
      const takesInput = role === 'field' || role === 'choice' || role === 'check' || role === 'radio';
      if (drawings.some((it) => it.kind === 'image' || (it.kind === 'text' && (!takesInput || it.part === 'label'))))
        return [];
      if (takesInput && !cells) inputs++;
    }
  }
  const message = `${page.tag} has ${inputs} inputs but no wording, so some of the page may be missing`;
  return inputs < LEAST_BARE_INPUTS ? [] : [{ code: 'no-wording', message, at: page }];
}
