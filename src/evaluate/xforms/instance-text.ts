import { SaxesParser } from 'saxes';
import { LIMITS, pastLimit } from '../../base/limits.js';
import { fatal, type Span } from '../../base/messages.js';
import { NOT_XML } from '../../base/xml-characters.js';
import type { Replacement } from '../../form/model.js';
import { ATTRIBUTE, type ChangeTracker, DataNode, ELEMENT, TEXT } from './instance.js';

type Namespaces = ReadonlyMap<string, string>;

/** Parses one XML element. The form's reader cannot be used, since it drops mixed content and normalises names. */
export function parseData(span: Span, tracker: ChangeTracker, outer: Namespaces): DataNode {
  const { source } = span;
  const offset = Math.max(span.start, source.text.indexOf('<', span.start));
  const parser = new SaxesParser({ xmlns: false, position: false });
  const open: { node: DataNode; content: (DataNode | string)[]; namespaces: Namespaces; start: number }[] = [];
  let root: DataNode | undefined;

  parser.on('opentag', (tag) => {
    const attributes = Object.entries(tag.attributes);
    const declared = attributes.filter(([name]) => /^xmlns(:|$)/.test(name));
    let namespaces = open.at(-1)?.namespaces ?? outer;
    if (declared.length > 0) {
      namespaces = new Map([...namespaces, ...declared.map(([name, uri]) => [name.slice(6), uri] as const)]);
    }
    const uriOf = (name: string): string => namespaces.get(name.slice(0, Math.max(0, name.indexOf(':')))) ?? '';
    const node = new DataNode(tracker, ELEMENT, tag.name, uriOf(tag.name));
    if (declared.length > 0) node.declarations = Object.fromEntries(declared);
    for (const pair of attributes) {
      if (declared.includes(pair)) continue;
      const [name, text] = pair;
      node.addAttribute(holding(new DataNode(tracker, ATTRIBUTE, name, name.includes(':') ? uriOf(name) : ''), text));
    }
    root ??= node;
    open.at(-1)?.content.push(node);
    const start = source.text.lastIndexOf('<', offset + parser.position - 1);
    if (open.push({ node, content: [], namespaces, start }) > LIMITS.nesting) {
      throw pastLimit('nesting', `${source.name} nests deeper than the limit of ${LIMITS.nesting}`);
    }
  });
  const addText = (text: string): void => {
    const content = open.at(-1)?.content ?? [];
    content.push(typeof content.at(-1) === 'string' ? content.pop() + text : text);
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => {
    const { node, content, start } = open.pop() as (typeof open)[number];
    node.span = { source, start, end: offset + parser.position };
    for (const attribute of node.attributes) attribute.span = node.span;
    if (content.every((part) => typeof part === 'string')) return void holding(node, content.join(''));
    const isMixed = content.some((part) => typeof part === 'string' && part.trim() !== '');
    const textNode = (text: string) => (isMixed ? holding(new DataNode(tracker, TEXT, '#text'), text) : []);
    node.adopt(content.flatMap((part) => (typeof part === 'string' ? textNode(part) : part)));
  });
  parser.on('error', (error) => {
    const start = Math.max(0, Math.min(offset + parser.position, span.end) - 1);
    const reason = error.message.replace(/\.$/, '');
    throw fatal('bad-data', `${source.name} is not well-formed XML: ${reason}`, { at: { source, start, end: start } });
  });
  parser.write(source.text.slice(offset, span.end)).close();
  return root as DataNode;
}

function holding(node: DataNode, text: string): DataNode {
  node.text = text;
  node.stored = text;
  return node;
}

/** Whether XML can hold all the text in a node. */
export function fitsXml(node: DataNode): boolean {
  return !node.all().some(({ text }) => NOT_XML.test(text));
}

/** A node as XML. `textOf` can substitute a node's text, for example to hide a secret. */
export function serialize(node: DataNode, textOf = (each: DataNode): string => each.text): string {
  const text = escaped(textOf(node), /[&<>\r]/g);
  if (node.nodeType === TEXT) return text;
  let xml = `<${node.nodeName}`;
  for (const name in node.declarations) xml += attributeText(name, node.declarations[name] ?? '');
  for (const attribute of node.attributes) xml += attributeText(attribute.nodeName, textOf(attribute));
  xml += node.children.length > 0 ? '>' : `>${text}`;
  for (const child of node.children) xml += serialize(child, textOf);
  return `${xml}</${node.nodeName}>`;
}

const escaped = (text: string, special: RegExp): string => text.replace(special, (it) => `&#${it.charCodeAt(0)};`);

const attributeText = (name: string, value: string): string => ` ${name}="${escaped(value, /[&<"\t\n\r]/g)}"`;

/** Replacements that bring the source text up to date with the node, each for the smallest element that changed. */
export function replacements(node: DataNode): Replacement[] {
  const differs = ({ text, stored }: DataNode): boolean => text !== stored;
  const texts = [node, ...node.attributes, ...node.children.filter(({ nodeType }) => nodeType === TEXT)];
  if (node.span && (node.reshaped || texts.some(differs))) return [{ ...node.span, text: serialize(node) }];
  return node.children.flatMap(replacements);
}
