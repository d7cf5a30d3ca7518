import { SaxesParser, type SaxesTagPlain } from 'saxes';
import { nameSet } from '../../form/option-names.js';
import { type Emphasis, PLAIN, StyledText } from './styled-text.js';

interface OpenElement extends Emphasis {
  readonly name: string;
  readonly isHidden: boolean;
  /** For a list: the number of its items so far. */
  items: number;
}

const BLOCKS = nameSet('p div li ul ol dl dt dd h1 h2 h3 h4 h5 h6 blockquote pre tr table');
const BOLD = nameSet('b strong th h1 h2 h3 h4 h5 h6');
const ITALIC = nameSet('i em cite');
const UNDERLINED = nameSet('u ins');
const HIDDEN = nameSet('head script style');
const SUPPORTED = nameSet('html body span a br p div li ul ol b strong i em cite u ins h1 h2 h3 h4 h5 h6');
const PROPERTIES = nameSet('font-weight font-style text-decoration');

/** Undefined when the markup is not well-formed. It may be a fragment. Nothing in it is fetched or run. */
export function readXhtml(markup: string): StyledText | undefined {
  const styled = new StyledText();
  const open: OpenElement[] = [];
  /** The whitespace to insert before the next text. */
  let gap: '' | ' ' | '\n' = '';
  let startsLine = true;
  let gapStyle = PLAIN;

  const add = (text: string, isMarker = false): void => {
    if (!startsLine) styled.add(gap, gap === ' ' ? gapStyle : PLAIN);
    styled.add(text, isMarker ? PLAIN : (open.at(-1) ?? PLAIN), isMarker);
    [gap, startsLine] = ['', isMarker || text === '\n'];
  };
  const addSpace = (): void => {
    if (gap === '') [gap, gapStyle] = [' ', open.at(-1) ?? PLAIN];
  };
  const addText = (text: string): void => {
    if (open.at(-1)?.isHidden) return;
    for (const [at, word] of text.split(/[ \t\r\n]+/).entries()) {
      if (at > 0) addSpace();
      if (word !== '') add(word);
    }
  };

  const parser = new SaxesParser({ xmlns: false, fragment: true });
  parser.ENTITIES.nbsp = '\u00a0';
  parser.on('opentag', (tag) => {
    const outer = open.at(-1);
    const element = openElement(tag, outer, styled.unsupported);
    open.push(element);
    if (BLOCKS.has(element.name) && !startsLine) gap = '\n';
    if (element.name === 'td' || element.name === 'th') addSpace();
    if (element.name === 'br') add('\n');
    if (element.name === 'li') add(outer?.name === 'ol' ? `${++outer.items}. ` : '• ', true);
  });
  parser.on('closetag', () => {
    if (BLOCKS.has(open.pop()?.name ?? '')) gap = '\n';
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  try {
    parser.write(markup.replace(/^\s*(<\?xml[^>]*>)?\s*(<!DOCTYPE[^>]*>)?/i, '')).close();
  } catch {
    return undefined;
  }
  return styled;
}

function openElement(tag: SaxesTagPlain, outer: OpenElement | undefined, unsupported: Set<string>): OpenElement {
  const name = tag.name.slice(tag.name.indexOf(':') + 1).toLowerCase();
  const isHidden = outer?.isHidden === true || HIDDEN.has(name);
  const css = new Map<string, string>();
  for (const declaration of (tag.attributes.style ?? '').toLowerCase().split(';')) {
    const [property = '', value] = declaration.split(':').map((part) => part.trim());
    if (value) css.set(property, value);
  }
  const [weight, slant, decoration] = [...PROPERTIES].map((property) => css.get(property));
  if (name === 'style' || (!isHidden && !SUPPORTED.has(name))) unsupported.add(`<${name}>`);
  if (tag.attributes.align) unsupported.add('align');
  if (decoration?.includes('line-through')) unsupported.add('line-through');
  for (const property of css.keys()) if (!PROPERTIES.has(property)) unsupported.add(property);
  return {
    name,
    isHidden,
    items: 0,
    bold: weight ? weight.startsWith('bold') || Number(weight) >= 600 : BOLD.has(name) || outer?.bold === true,
    italic: slant ? slant !== 'normal' : ITALIC.has(name) || outer?.italic === true,
    underline: decoration?.includes('underline') === true || UNDERLINED.has(name) || outer?.underline === true,
  };
}
