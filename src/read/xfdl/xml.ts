import { SaxesParser } from 'saxes';
import { LIMITS } from '../../base/limits.js';
import { type FormError, type Source, syntaxError } from '../../base/messages.js';
import type { Expression } from '../../form/expression.js';
import type { Option } from '../../form/model.js';
import type { MovedOptions } from '../../form/moved-options.js';
import { nestsTooDeep } from '../expression/scanner.js';

/** An XML element in the shape of an option, so that the tree of a large form is built only once. */
export interface Element extends Option {
  name: string;
  literal: string;
  elements: Element[] | undefined;
  compute: Expression | undefined;
  attributes: Record<string, string> | undefined;
  end: number;
  /** For a cached item: its options, in place of `elements`. */
  moved?: MovedOptions;
}

export interface XmlTree {
  readonly root: Element;
  /** The namespace of the root element; empty before XFDL 6. */
  readonly namespace: string;
  /** Every namespace prefix that the file declares. */
  readonly prefixes: ReadonlySet<string>;
  /** The namespace that each prefix is first declared with. */
  readonly namespaces: ReadonlyMap<string, string>;
  /** Each element that has a compute attribute, with the attribute's text. */
  readonly computes: Map<Element, string>;
}

/** Names in the root's namespace lose their prefix, and `ae` becomes nameless. No entity is ever expanded. */
export class XmlParser {
  readonly computes = new Map<Element, string>();
  readonly #saxes = new SaxesParser({ xmlns: false, position: false });
  readonly #open: Element[] = [];
  readonly #namespaces = new Map<string, string>();
  readonly #ownPrefixes = new Set<string>();
  #root: Element | undefined;
  #namespace = '';
  #xmlVersion: string | undefined;
  #at: number;
  /** The number of source characters that were not passed to saxes. */
  #skipped: number;
  #endOfTag = -1;

  constructor(readonly source: Source) {
    // XML allows nothing before its declaration, but people's files have blank lines there.
    this.#at = this.#skipped = Math.max(0, source.text.indexOf('<'));
    const addText = (content: string): void => {
      const element = this.#open.at(-1);
      if (element && !element.elements) element.literal += content;
    };
    this.#saxes.on('opentag', (tag) => this.#openElement(tag.name, tag.attributes));
    this.#saxes.on('closetag', () => {
      this.#endOfTag = this.#position();
      const element = this.#open.pop();
      if (element) element.end = this.#endOfTag;
    });
    this.#saxes.on('text', addText);
    this.#saxes.on('cdata', addText);
    this.#saxes.on('error', (error) => {
      throw xmlError(error.message, source, Math.min(this.#position(), source.text.length) - 1);
    });
  }

  /** The offset up to which the source has been parsed. */
  get at(): number {
    return this.#at;
  }

  /**
   * The open elements from the root down. Undefined unless there are some and parsing has stopped right after a tag.
   */
  get openAfterTag(): readonly Element[] | undefined {
    return this.#endOfTag === this.#at && this.#open.length > 0 ? this.#open : undefined;
  }

  /** A cache key for everything besides its own text that affects how an element is parsed. */
  get dialect(): string {
    return [this.#xmlVersion, ...this.#ownPrefixes].join(' ');
  }

  /** Parses the next chunk of the source. */
  write(stretch: string): void {
    this.#at += stretch.length;
    this.#saxes.write(stretch);
  }

  /** Appends a cached element, and skips its text. Parsing must have stopped right after a tag. */
  adopt(element: Element): void {
    this.#append(element);
    this.#skipped += element.end - this.#at;
    this.#at = this.#endOfTag = element.end;
  }

  declare(prefix: string, namespace: string): void {
    if (!this.#namespaces.has(prefix)) this.#namespaces.set(prefix, namespace);
  }

  /** Parses the rest. */
  finish(): XmlTree {
    const { text } = this.source;
    let last = text.length;
    while (text[last - 1] === '\0' || text[last - 1] === '\x1a') last--;
    this.write(text.slice(this.#at, last));
    this.#saxes.close();
    const [root, namespace, namespaces] = [this.#root, this.#namespace, this.#namespaces];
    if (!root) throw xmlError('there is no root element', this.source, this.#skipped);
    return { root, namespace, prefixes: new Set(namespaces.keys()), namespaces, computes: this.computes };
  }

  #position(): number {
    return this.#skipped + this.#saxes.position;
  }

  #localName(name: string): string {
    const colon = name.indexOf(':');
    return colon > 0 && this.#ownPrefixes.has(name.slice(0, colon)) ? name.slice(colon + 1) : name;
  }

  #openElement(name: string, attributes: Record<string, string>): void {
    const { source } = this;
    const end = this.#position();
    this.#endOfTag = end;
    if (!this.#root) {
      this.#xmlVersion = this.#saxes.xmlDecl.version;
      this.#namespace = attributes[name.includes(':') ? `xmlns:${name.split(':')[0]}` : 'xmlns'] ?? '';
      for (const [attribute, uri] of Object.entries(attributes)) {
        if (attribute.startsWith('xmlns:') && uri === this.#namespace) this.#ownPrefixes.add(attribute.slice(6));
      }
    }
    const element: Element = {
      name: name === 'ae' ? '' : this.#localName(name),
      literal: '',
      elements: undefined,
      compute: undefined,
      attributes: undefined,
      source,
      start: source.text.lastIndexOf('<', end - 1),
      end,
    };
    for (const attribute in attributes) {
      const [local, value] = [this.#localName(attribute), attributes[attribute] ?? ''];
      if (attribute.startsWith('xmlns:')) this.declare(attribute.slice(6), value);
      if (local === 'compute' || attribute === 'xfdl:compute') this.computes.set(element, value);
      else {
        element.attributes ??= {};
        element.attributes[local] = value;
      }
    }
    this.#append(element);
    if (this.#open.push(element) > LIMITS.nesting) throw nestsTooDeep(element);
  }

  #append(element: Element): void {
    const parent = this.#open.at(-1);
    if (!parent) this.#root = element;
    else if (parent.elements) parent.elements.push(element);
    else {
      parent.elements = [element];
      parent.literal = '';
    }
  }
}

function xmlError(reason: string, source: Source, start: number): FormError {
  let hint = 'check that tags pair up, and that & and < in text are written &amp; and &lt;';
  if (/entity/.test(reason)) hint = 'write & as &amp;; entities from a DOCTYPE are never read';
  const isCutOff =
    /unclosed|unexpected end|must contain a root/.test(reason) && start >= source.text.trimEnd().length - 1;
  if (isCutOff) hint = 'the file seems to be cut off; fetch or save it again';
  const message = `the XML ${isCutOff ? 'ends too early' : 'is not well-formed'}: ${reason.replace(/\.$/, '')}`;
  return syntaxError(message, { source, start, end: start + 1 }, hint);
}
