/** Rich text in RTF or XHTML, reduced to what is printed of it: bold, italic, underline, paragraphs and lists. */

import { isGzip } from '../../base/gzip.js';
import { LIMITS } from '../../base/limits.js';
import type { Item, Option } from '../../form/model.js';
import { isWriteOnly, keyword, mayBeRichText, optionText } from '../../form/options.js';
import { inflate } from '../../platform/deflate.js';
import { readRtf } from './rtf.js';
import type { Stretch, StyledText } from './styled-text.js';
import { readXhtml } from './xhtml.js';

export type { Stretch } from './styled-text.js';

/** An item's rich text with the option that it came from, or the reason why it cannot be read. */
type RichText =
  { readonly kind: 'rtf' | 'value'; readonly styled: StyledText } | { readonly kind: 'damaged' | 'unknown-type' };

const isRtf = (text: string): boolean => /^\s*\{\\rtf/.test(text);
const collapseSpace = (text: string): string => text.replace(/\s+/g, ' ').trim();

export const textOfStretches = (stretches: readonly Stretch[]): string => stretches.map(({ text }) => text).join('');

/** Undefined for an item that has none. `points` is the size at which it will be printed. */
export function richTextOf(item: Item, points = 0): RichText | undefined {
  if (!mayBeRichText(item) || (item.type !== 'field' && item.type !== 'label') || isWriteOnly(item)) return undefined;
  const type = keyword(item, 'texttype');
  if (type === 'text/plain') return undefined;
  if (!/^$|rtf|html/.test(type)) return { kind: 'unknown-type' };

  // A value that is bound to instance data is the markup itself.
  const value = optionText(item, 'value');
  const takesAnyMarkup = type === '' && item.writtenType === 'richtext';
  const isMarkup =
    ((takesAnyMarkup || type.includes('html')) && /<\/[a-z]|\/>|&#?\w+;/i.test(value)) ||
    ((takesAnyMarkup || type.includes('rtf')) && isRtf(value));
  const source = isMarkup ? value : markupOf(item.options.get('rtf'));
  if (source === undefined) return { kind: 'damaged' };
  if (source.trim() === '') return undefined;
  const styled = isRtf(source) ? readRtf(source, points) : readXhtml(source);
  return styled ? { kind: isMarkup ? 'value' : 'rtf', styled } : { kind: 'damaged' };
}

/** Whether a plain text has the same words as a rich text. It may lack the bullets and numbers of lists. */
export function hasSameWords({ stretches }: StyledText, plain: string): boolean {
  const versions = [stretches, stretches.filter(({ isMarker }) => !isMarker)];
  return versions.some((version) => collapseSpace(textOfStretches(version)) === collapseSpace(plain));
}

/** The markup in an `rtf` option, unpacked if necessary. Undefined if it is damaged. */
function markupOf(option: Option | undefined): string | undefined {
  if (!option) return '';
  // The model drops text between elements, so unescaped markup is read from the source.
  if (option.elements) return option.source.text.slice(option.start, option.end).replace(/^<[^>]*>|<[^<]*$/g, '');
  if (!option.attributes?.encoding?.includes('base64')) return option.literal;
  try {
    const bytes = Buffer.from(option.literal, 'base64');
    const plain = isGzip(bytes) ? inflate('gzip', bytes, LIMITS.computedLength) : bytes;
    return plain.toString();
  } catch {
    return undefined;
  }
}
