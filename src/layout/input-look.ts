/** What a PDF field needs beyond an input's group: where its value goes, and how typed text should look. */

import { memoize } from '../base/memoize.js';
import type { Box, Drawing, Face, Group, TextLine } from '../document.js';
import type { Color } from '../form/colors.js';
import type { Item } from '../form/model.js';
import { isSwitch, keyword, withLiteral } from '../form/options.js';
import { shrink, union } from './boxes.js';
import { drawItem, isTiny, selectionColor } from './items/draw.js';
import type { Plan } from './items/plan.js';
import { mirrored } from './mirror.js';
import type { PictureRules } from './pictures/rules.js';
import type { Placed } from './placement.js';
import { writingArea } from './sheets/between-rules.js';
import type { Justify } from './text/draw.js';
import { INSET, linesHeight } from './text/font.js';

export interface InputLook {
  readonly item: Item;
  /** The input without its built-in label. It encloses all of `shown`. */
  readonly box: Box;
  /** The padding around typed text. */
  readonly margin: number;
  /** The drawings that depend on the value. For a check box or radio button this is its mark, even when it is off. */
  readonly shown: readonly Drawing[];
  /** The displayed value, without truncation. */
  readonly text: string;
  /** The text of each cell, and the positions of the selected ones. */
  readonly choices: readonly string[];
  readonly selected: readonly number[];
  readonly face: Face;
  /** The font size in form pixels. */
  readonly size: number;
  readonly color: Color;
  readonly justify: Justify;
  readonly hasSeveralLines: boolean;
}

/** Undefined for an input that is too small to use. `group` is its drawn group; `rules` are those of a picture page. */
export function inputLook(item: Item, placed: Placed, group: Group, rules?: PictureRules): InputLook | undefined {
  const { style, content } = placed.plan;
  const { font } = style;
  const [body, mark] = partsOf(placed, group.box);
  const inside = shrink(body, style.borderWidth);
  if (isSwitch(item) ? Math.min(body.width, body.height) <= 2 : isTiny(body, style)) return undefined;

  const ownMark = group.checked ? group.drawings.at(-1) : undefined;
  const shown = mark ? [ownMark ?? mark] : valueDrawings(group, selectionColor(style));
  const lines = shown.filter((drawing) => drawing.kind === 'text');
  const { ascent, descent } = font.typeface.face;
  const isMirrored = placed.rightToLeft && style.justify !== 'center' && !/left|right/.test(keyword(item, 'justify'));
  const readable = (text: string) => (font.typeface.traits.symbols ? font.typeface.toUnicode(text) : text);
  const size = lines[0]?.size ?? Math.min(font.size, Math.max(font.smallestSize, inside.height / (ascent + descent)));
  const lineCount = Math.max(lines.length, inside.height >= linesHeight(font, 2, style.spacing) ? 2 : 1);
  const isBare = !mark && style.borderWidth === 0 && !style.background && !placed.plan.label;
  const area = rules && isBare && lineCount === 1 ? writingArea(body, size, rules) : body;
  const spare = Math.min(area.height - lineCount * size * (ascent + descent), area.width - 2 * size);
  return {
    item,
    box: lines.map(extentOf).reduce(union, area),
    margin: Math.max(0, Math.min(style.borderWidth + INSET, spare / 2)),
    shown,
    text: readable(content.text),
    choices: content.choices.map(readable),
    selected: content.selected,
    face: font.typeface.face,
    size,
    color: style.color,
    justify: isMirrored ? (style.justify === 'left' ? 'right' : 'left') : style.justify,
    hasSeveralLines: lineCount > 1,
  };
}

/** A cache by plan: most inputs have the same plan and box in every record. */
const knownParts = memoize((_: Plan) => ({}) as { box?: Box; rightToLeft?: boolean; parts?: Parts });

type Parts = readonly [body: Box, mark: Drawing | undefined];

function partsOf(placed: Placed, box: Box): Parts {
  const known = knownParts(placed.plan);
  const rightToLeft = placed.rightToLeft === true;
  if (known.parts && known.box === box && known.rightToLeft === rightToLeft) return known.parts;
  return Object.assign(known, { box, rightToLeft, parts: bodyAndMarkOf(placed, box) }).parts;
}

/** Finds an input's body and mark by drawing it again, without text and switched on. */
function bodyAndMarkOf(placed: Placed, box: Box): Parts {
  const { plan } = placed;
  const item = isSwitch(plan.item) ? withLiteral(plan.item, 'value', 'on') : plan.item;
  const content = { ...plan.content, text: '', choices: [], selected: [], picture: undefined };
  const page = { ...plan.page, switches: { ...plan.page.switches, radiosWithoutValues: false } };
  const { group, body = box } = drawItem({
    ...placed,
    box,
    rightToLeft: false,
    plan: { ...plan, item, content, page },
  });
  const parts = { ...group, box: body, drawings: group.checked ? group.drawings.slice(-1) : [] };
  const turned = placed.rightToLeft ? mirrored(parts, box) : parts;
  return [turned.box, turned.drawings[0]];
}

/** The text, its underlines, and the highlights of a list's selected cells. A popup's prompt is included. */
function valueDrawings({ type, drawings }: Group, selection: Color): Drawing[] {
  let hasBegun = false;
  return drawings.filter((drawing) => {
    if (drawing.kind === 'text') {
      hasBegun ||= drawing.part === 'value' || type === 'popup';
      return hasBegun;
    }
    return drawing.kind === 'rectangle' && (hasBegun || (type === 'list' && drawing.fill === selection));
  });
}

function extentOf({ x, y, width, size, runs }: TextLine): Box {
  const above = size * Math.max(...runs.map(({ face }) => face.ascent));
  const below = size * Math.max(...runs.map(({ face }) => face.descent));
  return { x, y: y - above, width, height: above + below };
}
