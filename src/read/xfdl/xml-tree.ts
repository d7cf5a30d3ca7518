import { SaxesParser } from 'saxes';
import { oncePer } from '../../base/memoize.js';
import type { Source } from '../../base/messages.js';
import type { Setting } from '../../form/model.js';

/**
 * XML exactly as it is written, for signing and saving. The `Form` model is unsuitable for that: it drops what printing
 * does not need, and it may change between releases, while a signed text must not.
 */
export interface XmlElement extends Setting {
  readonly qualifiedName: string;
  /** The last `sid` attribute, with XFDL's prefix or none. This matches how the form is read. */
  readonly sid: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: (XmlElement | string)[];
  readonly start: number;
  literal: string;
  elements: XmlElement[] | undefined;
}

interface XmlDocument {
  readonly root: XmlElement;
  /** Each prefix's first declaration. Prefixes of XFDL's own namespace are not in it, and `name` lacks them. */
  readonly namespaces: ReadonlyMap<string, string>;
}

/** The source must be one that `read` has accepted. */
export const xmlDocumentOf = oncePer((source: Source) => parseDocument(source.text));

export function prefixOf(name: string): string {
  return name.slice(0, Math.max(0, name.indexOf(':')));
}

export function localNameOf(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

function parseDocument(text: string): XmlDocument {
  const offset = Math.max(0, text.indexOf('<'));
  const parser = new SaxesParser({ xmlns: false, position: false });
  const namespaces = new Map<string, string>();
  const ownPrefixes = new Set<string>();
  const open: XmlElement[] = [];
  let root: XmlElement | undefined;
  const ownName = (name: string) => (ownPrefixes.has(prefixOf(name)) ? localNameOf(name) : name);

  parser.on('opentag', ({ name: qualifiedName, attributes }) => {
    const prefix = prefixOf(qualifiedName);
    for (const [attribute, uri] of Object.entries(attributes)) {
      if (prefixOf(attribute) !== 'xmlns') continue;
      const declared = localNameOf(attribute);
      if (!root && uri === attributes[prefix ? `xmlns:${prefix}` : 'xmlns']) ownPrefixes.add(declared);
      if (!ownPrefixes.has(declared) && !namespaces.has(declared)) namespaces.set(declared, uri);
    }
    const name = ownName(qualifiedName);
    const sid = Object.entries(attributes).findLast(([attribute]) => ownName(attribute) === 'sid')?.[1] ?? '';
    const start = text.lastIndexOf('<', offset + parser.position - 1);
    const element: XmlElement = {
      name,
      qualifiedName,
      sid,
      attributes,
      children: [],
      start,
      literal: '',
      elements: undefined,
    };
    const parent = open.at(-1);
    if (parent) {
      parent.children.push(element);
      parent.elements ??= [];
      parent.elements.push(element);
    } else root = element;
    open.push(element);
  });
  const addText = (content: string): void => {
    const element = open.at(-1);
    if (!element) return;
    element.literal += content;
    const last = element.children.at(-1);
    if (typeof last === 'string') element.children[element.children.length - 1] = last + content;
    else element.children.push(content);
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => open.pop());
  parser.write(text.slice(offset).replace(/[\0\x1a]+$/, '')).close();
  if (!root) throw new Error('there is no root element');
  return { root, namespaces };
}
