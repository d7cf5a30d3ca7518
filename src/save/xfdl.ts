import { fatal, type Span } from '../base/messages.js';
import { NOT_XML } from '../base/xml-characters.js';
import { type Form, GLOBAL, type Option, type Setting } from '../form/model.js';
import { localNameOf, prefixOf, xmlDocumentOf } from '../read/index.js';
import {
  type Edit,
  type EditBuilder,
  endBefore,
  insertion,
  removal,
  type SaveWording,
  separatorBefore,
  separatorWithin,
} from './edits.js';
import type { Packing } from './repack.js';

const START_TAG = /<([^\s/>]+)((?:\s+[^\s=]+\s*=\s*(?:"[^"]*"|'[^']*'))*\s*)(\/?)>/y;
const ATTRIBUTE = /\s+([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')/g;
const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#xD;' };

function startTagOf({ source, start }: Span) {
  START_TAG.lastIndex = start;
  const [whole = '', name = '', attributes = '', slash] = START_TAG.exec(source.text) ?? [];
  return { name, attributes, end: start + whole.length, isEmpty: slash === '/' };
}

/** The edits that take attributes off an element. */
export function attributeRemovals(element: Span, isUnwanted: (name: string) => boolean): Edit[] {
  const { name, attributes } = startTagOf(element);
  return [...attributes.matchAll(ATTRIBUTE)].flatMap(({ 0: whole, 1: attribute = '', index }) => {
    const start = element.start + 1 + name.length + index;
    return isUnwanted(attribute) ? { start, end: start + whole.length, text: '' } : [];
  });
}

/** XFDL 4 and 5 have no `global` elements, say in `content` what an option holds, and keep a result in `cval`. */
export const isEarlyXfdl = ({ language, version }: Form): boolean =>
  language === 'xfdl' && Number.parseFloat(version) < 6;

/** The `compute` element of an option in XFDL 4 or 5, as it is written. */
const COMPUTE_ELEMENT = /<((?:[\w.-]+:)?compute)[\s>][\s\S]*<\/\1\s*>/;

export function xfdlEdits(read: Form, { holds }: Packing, { code }: SaveWording): EditBuilder {
  const form = read.global.source;
  const isEarly = isEarlyXfdl(read);
  const contentAttribute = ({ elements }: Setting) => (isEarly && elements ? ' content="array"' : '');
  const prefix = prefixOf(xmlDocumentOf(form).root.qualifiedName);
  const qualified = (name: string) => (prefix && !name.includes(':') ? `${prefix}:${name}` : name);

  const escaped = (text: string): string => {
    if (NOT_XML.test(text)) throw fatal(code, 'a value holds a control character, which XML cannot store');
    return text.replace(/[&<>\r]|[^\0-\x7f]/gu, (character) => {
      return ENTITIES[character] ?? (holds(character) ? character : `&#${character.codePointAt(0)};`);
    });
  };

  const content = ({ literal, elements }: Setting, separator = ''): string => {
    if (!elements) return escaped(literal);
    return `${elements.map((element) => serialise(element, separator && `${separator}   `)).join('')}${separator}`;
  };

  const serialise = (setting: Setting, separator: string): string => {
    const name = setting.name === '' ? 'ae' : qualified(setting.name);
    if (setting.name !== 'mimedata') {
      return `${separator}<${name}${contentAttribute(setting)}>${content(setting, separator)}</${name}>`;
    }
    const lines = setting.literal.match(/.{1,76}/gs) ?? [];
    return `${separator}<${name} encoding="base64">${lines.join(separator.replace(/[ \t]/g, ''))}</${name}>`;
  };
  const serialiseAll = (settings: readonly Setting[], separator: string) =>
    settings.map((setting) => serialise(setting, separator === ' ' ? '' : separator)).join('');

  const rewrite = (option: Option, setting: Setting, keepsCompute: boolean): Edit => {
    const { name, attributes } = startTagOf(option);
    const compute = isEarly && keepsCompute && COMPUTE_ELEMENT.exec(form.text.slice(option.start, option.end))?.[0];
    if (compute) {
      const result = serialise({ ...setting, name: 'cval' }, '');
      return { ...option, text: `<${name}${attributes}>${result}${compute}</${name}>` };
    }
    const kept = attributes.replace(ATTRIBUTE, (whole, attribute: string) => {
      const isStale = localNameOf(attribute) === 'compute' ? !keepsCompute : isEarly && attribute === 'content';
      return isStale ? '' : whole;
    });
    return { ...option, text: `<${name}${kept}${contentAttribute(setting)}>${content(setting)}</${name}>` };
  };

  return {
    storeResult: (option, result) => rewrite(option, result, true),
    replace: (option, setting) => rewrite(option, setting, false),
    addElementsAfter: (last, elements) => insertion(last.end, serialiseAll(elements, separatorBefore(last))),

    addOptions(item, options) {
      const { name, end, isEmpty } = startTagOf(item);
      let text = serialiseAll(options, separatorWithin(item));
      // Where a page or form has no `global` element, its settings have the span of the page or form itself.
      const lacksElement = item.tag === GLOBAL && name !== qualified(GLOBAL);
      if (lacksElement && !isEarly) {
        const wrap = (wrapper: string) => `<${qualified(wrapper)} sid="global">${text}</${qualified(wrapper)}>`;
        text = wrap(GLOBAL);
        if (item.page === GLOBAL) text = wrap('globalpage');
      }
      if (isEmpty) return { start: end - 2, end, text: `>${text}</${name}>` };
      return insertion(lacksElement ? end : endBefore(form, form.text.lastIndexOf('<', item.end - 1)), text);
    },

    addItemAfter(neighbour, type, tag, options) {
      const outer = separatorBefore(neighbour);
      const inner = serialiseAll(options, separatorWithin(neighbour));
      const text = `${outer}<${qualified(type)} sid="${escaped(tag)}">${inner}${outer}</${qualified(type)}>`;
      return insertion(neighbour.end, text);
    },

    rename(definition, tag) {
      const { name, attributes, end, isEmpty } = startTagOf(definition);
      const others = attributes.replace(ATTRIBUTE, (whole, each: string) => (localNameOf(each) === 'sid' ? '' : whole));
      const sid = escaped(tag).replaceAll('"', '&quot;');
      return { start: definition.start, end, text: `<${name} sid="${sid}"${others}${isEmpty ? '/' : ''}>` };
    },

    remove: removal,

    replaceElements(first, { end }, elements) {
      const texts = elements.map((element) => (typeof element === 'string' ? element : serialise(element, '')));
      return { start: first.start, end, text: texts.join(separatorBefore(first).replace(/^ $/, '')) };
    },

    endOfContent: ({ end }) => form.text.lastIndexOf('<', end - 1),
  };
}
