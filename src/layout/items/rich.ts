import { quote } from '../../base/messages.js';
import { optionText, shownValue } from '../../form/options.js';
import { hasSameWords, richTextOf, type Stretch, textOfStretches } from '../../read/index.js';
import type { FontCatalog } from '../text/catalog.js';
import type { Font } from '../text/font.js';
import type { OptionReader } from './option-reader.js';

/** The text of an item that holds rich text, and a font that carries the style of each span. */
export function richFont(
  reader: OptionReader,
  font: Font,
  fonts: FontCatalog,
): { text: string; font: Font } | undefined {
  const stretches = stretchesOf(reader, font.points);
  if (!stretches) return undefined;
  const { face } = font.typeface;
  let text = '';
  const spans = stretches.map(({ bold, italic, underline, text: own }) => {
    // `toUnicode` can change the length, so it runs before the offsets are taken.
    text += font.typeface.traits.symbols ? own : font.typeface.toUnicode(own);
    return {
      end: text.length,
      typeface: fonts.typeface(font.name, bold || face.bold, italic || face.italic),
      underline,
    };
  });
  return { text: text.trimEnd(), font: spans.length > 0 ? { ...font, spans } : font };
}

/** Undefined if the plain value is to be printed. */
function stretchesOf(reader: OptionReader, points: number): readonly Stretch[] | undefined {
  const { item } = reader;
  const rich = richTextOf(item, points);
  if (!rich) return undefined;
  const warn = (text: string): undefined => void reader.note('warning', 'rich-text', text);
  if (!('styled' in rich)) {
    return rich.kind === 'damaged'
      ? warn(' holds rich text that cannot be read; its value is printed as it is')
      : warn(` has the texttype ${quote(optionText(item, 'texttype').trim())}, and is printed as plain text`);
  }

  const { stretches, unsupported } = rich.styled;
  const isBlank = textOfStretches(stretches).trim() === '';
  if (rich.kind === 'rtf') {
    // Blank forms hold empty rich text, so a value that differs from that needs no warning.
    if (!hasSameWords(rich.styled, shownValue(item)))
      return isBlank ? undefined : warn(' holds rich text that differs from its value; the value is printed');
    const value = optionText(item, 'value');
    if (value.trim() !== '' && !hasSameWords(rich.styled, value))
      warn(` is printed with its rich text, which differs from its value ${quote(value)}`);
  }
  if (unsupported.size > 0 && (!isBlank || unsupported.has('pictures') || unsupported.has('<img>')))
    warn(`: its rich text is printed without ${[...unsupported].join(', ')}`);
  return isBlank && rich.kind === 'rtf' ? undefined : stretches;
}
