import { BoundedCache } from '../base/cache.js';
import { memoize } from '../base/memoize.js';
import type { Box, Face, TextLine } from '../document.js';
import type { Color } from '../form/colors.js';
import { readableShade, reflowedColor } from './contrast.js';
import type { FontUse } from './fonts.js';
import type { Backdrops } from './shapes.js';
import { cssColor, px, type Rule, round, type Styles } from './styles.js';
import type { LineView, TextView } from './view.js';

export interface TextContext {
  readonly styles: Styles;
  readonly fonts: Pick<FontUse, 'familyOf' | 'add'>;
  readonly backdrops: Backdrops;
}

/**
 * The lines stay one flow of inline text, so that a phrase can be found and copied across a wrap. The block is placed
 * by its first line, and a later line is shifted only by its distance from where the flow puts it.
 */
export function textView(lines: readonly TextLine[], origin: Box, context: TextContext): TextView | undefined {
  const { styles, fonts } = context;
  const [first, second] = lines;
  const model = lines.find((line) => line.text.trim() !== '' && line.runs.length > 0);
  const face = model && mainFaceOf(model);
  if (!first || !model || !face) return undefined;

  const pitch = second && second.y > first.y ? second.y - first.y : Math.ceil(model.size * 1.15);
  const top = first.y - baselineIn(pitch, face, model.size);
  const font = fontClass(model, face, context);
  const mixed = lines.some((line) => line.rightToLeft);

  const lineView = (line: TextLine, index: number): LineView => {
    const ownFace = mainFaceOf(line) ?? face;
    const ownFont = line === model || line.text.trim() === '' ? font : fontClass(line, ownFace, context);
    const [dx, dy] = [round(line.x - first.x), round(line.y - first.y - index * pitch)];
    let shift = '';
    if (dx || dy || line.scaleX !== 1) {
      const scale = line.scaleX !== 1 && `display:inline-block;scale:${round(line.scaleX, 10000)} 1`;
      shift = styles.classFor([dx && `left:${dx}px`, dy && `top:${dy}px`, scale].filter(Boolean).join(';'));
    }
    const last = index === lines.length - 1;
    for (const run of line.runs) fonts.add(run.face, run.text);
    return {
      classes: ownFont === font ? shift : `${ownFont} ${shift}`.trimEnd(),
      direction: mixed ? (line.rightToLeft ? 'rtl' : 'ltr') : undefined,
      pieces: piecesOf(line, ownFace, context),
      breaks: !last && line.joiner === '\n',
      wraps: !last && line.joiner !== '\n',
      joiner: line.joiner,
    };
  };

  const place = styles.textPlace(first.x - origin.x, top - origin.y, pitch);
  return { classes: `${font} ${place}`, direction: model.rightToLeft ? 'rtl' : undefined, lines: lines.map(lineView) };
}

export function plainTextOf(lines: readonly TextLine[]): string {
  return lines.map((line) => line.text + line.joiner).join('');
}

/** Browsers round the ascent and the descent to whole pixels, and the leading above them down. */
function baselineIn(pitch: number, face: Face, size: number): number {
  const [ascent, descent] = [Math.round(face.ascent * size), Math.round(face.descent * size)];
  return ascent + Math.floor((pitch - ascent - descent) / 2);
}

function mainFaceOf({ runs }: TextLine): Face | undefined {
  let longest = runs[0];
  for (const run of runs) if (longest && run.glyphs.length > longest.glyphs.length) longest = run;
  return longest?.face;
}

function fontClass(line: TextLine, face: Face, { styles, fonts, backdrops }: TextContext): string {
  const [family, backdrop] = [fonts.familyOf(face), backdrops.get(line)];
  // The pieces of rich text have their own weights and slants.
  const isPlain = !line.runs.some(({ style }) => style);
  const { size, color } = line;
  const rule = fontRulesOf(face).getOrCreate(`${size} ${color} ${backdrop} ${family} ${isPlain}`, () =>
    fontRule({ size, color, backdrop, family, isPlain }, face, styles),
  );
  return styles.use(rule);
}

/** All that the class of a line's font depends on, besides its face. */
interface TextLook {
  readonly size: number;
  readonly color: Color;
  readonly backdrop: Color | undefined;
  readonly family: string;
  readonly isPlain: boolean;
}

const fontRulesOf = memoize((_: Face) => new BoundedCache<string, Rule>(32));

function fontRule({ size, color: given, backdrop, family, isPlain }: TextLook, face: Face, styles: Styles): Rule {
  const color = cssColor(given);
  const readable = backdrop ? readableShade(color, cssColor(backdrop)) : color;
  const hue = reflowedColor(color);
  return styles.classes.ruleFor(
    `font-family:${family},sans-serif;font-size:${px(size)};color:${color}`,
    [isPlain && face.bold && 'font-weight:700', isPlain && face.italic && 'font-style:italic', hue && `color:${hue}`]
      .filter(Boolean)
      .join(';'),
    readable === color ? '' : `color:${readable}`,
  );
}

/** In rich text the same letter has many faces, so each run is a piece. */
function styledPieces(line: TextLine, { styles, fonts }: Omit<TextContext, 'backdrops'>): LineView['pieces'] {
  const rest = line.rightToLeft ? line.runs.toReversed() : [...line.runs];
  const pieces = [];
  for (let at = 0; rest.length > 0; ) {
    // Runs are in visual order, so the next in logical order is sought.
    const next = rest.findIndex(({ text }) => line.text.startsWith(text, at));
    const [run] = rest.splice(Math.max(0, next), 1);
    if (!run) break;
    const { face, style, text, glyphs } = run;
    const emphasis = [
      face.bold && 'font-weight:700',
      face.italic && 'font-style:italic',
      style?.underline && 'text-decoration:underline',
    ];
    const family = glyphs.some(({ missing }) => missing) ? 'sans-serif' : `${fonts.familyOf(face)},sans-serif`;
    const classes = styles.classFor(`font-family:${family}`, emphasis.filter(Boolean).join(';'));
    pieces.push({ text: text.replace(/\p{Cc}/gu, '\ufffd'), classes });
    at += text.length;
  }
  return pieces;
}

/** Runs are in visual order, and a browser wants logical order, so the line's text is cut by the face of each character. */
function piecesOf(line: TextLine, main: Face, { styles, fonts }: TextContext): LineView['pieces'] {
  if (line.runs.some(({ style }) => style)) return styledPieces(line, { styles, fonts });
  const isPlain = line.runs.every(({ face, glyphs }) => face === main && !glyphs.some(({ missing }) => missing));
  if (isPlain) return [{ text: line.text, classes: '' }];

  const classesOf = new Map<string, string>();
  const inFamily = (family: string) => styles.classFor(`font-family:${family}`, `font-family:${family}`);
  for (const { face, text, glyphs } of line.runs) {
    // The browser's own fonts may lack these characters too, so the reflowed view keeps the fallback.
    const classes = face === main ? '' : inFamily(`${fonts.familyOf(face)},sans-serif`);
    for (const character of text) if (face === main || !classesOf.has(character)) classesOf.set(character, classes);
    // The browser's fonts show the character or a box for it, where a subset would show nothing.
    for (const glyph of glyphs) if (glyph.missing) classesOf.set(glyph.text, inFamily('sans-serif'));
  }
  const pieces: { text: string; classes: string }[] = [];
  for (const character of line.text) {
    const last = pieces.at(-1);
    const classes = classesOf.get(character) ?? last?.classes ?? '';
    // No font shows a control character.
    const text = character.replace(/\p{Cc}/u, '\ufffd');
    if (last?.classes === classes) last.text += text;
    else pieces.push({ text, classes });
  }
  return pieces;
}
