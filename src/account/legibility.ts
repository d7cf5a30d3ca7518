/** Whether what an item drew can be read on the finished sheet. */
import type { Box, Drawing, Group, Rectangle, Sheet, Stroke, TextLine } from '../document.js';
import { type Color, channelsOf } from '../form/colors.js';
import { edgesOf, overlap } from '../layout/index.js';
import { boundsOf, glyphInks, lineInk, shareIn, shareInAny, solidOf } from './ink.js';
import type { Opacities } from './opacities.js';

export interface Obstacle {
  readonly kind: 'covered' | 'overprinted' | 'background-colour' | 'off-sheet' | 'too-small';
  /** The item that is in the way. */
  readonly by?: Group;
}

/** A group on its sheet, with the positions of all groups that it touches, itself among them, in paint order. */
export interface GroupOnSheet {
  readonly sheet: Sheet;
  readonly at: number;
  readonly near: readonly number[];
}

/** A drawing of a sheet, and whether it is painted after the value in question. */
interface Layer {
  readonly group: Group;
  readonly drawing: Drawing;
  readonly isAbove: boolean;
  readonly solid: Box | undefined;
  /** Set instead of `solid` when the area is as thin as a rule. */
  readonly rule: Box | undefined;
}

/** A letter that loses this share of its ink may be taken for another. */
const UNREADABLE_SHARE = 0.3;
/** A rule this thin strikes a letter through, and leaves it readable. */
const THIN = 2;
/** From this many overlapping shapes on, their combined coverage of a letter is checked too. */
const MANY_PIECES = 3;
/** In points on paper. */
const LEAST_SIZE = 3;
/** Colours whose channels all differ by less than this, of 255, look the same on paper. */
const LEAST_DIFFERENCE = 24;

/** What keeps one of the group's drawings, a line of text or a mark, from being read. With `letters`, only those glyphs count. */
export function obstacleTo(
  drawing: Drawing,
  holder: GroupOnSheet,
  opacities: Opacities,
  letters?: RegExp,
): Obstacle | undefined {
  const { sheet } = holder;
  if (drawing.kind === 'text' && drawing.size * sheet.transform.scaleY < LEAST_SIZE) return { kind: 'too-small' };
  const bounds = boundsOf(drawing);
  const color = colorOf(drawing);
  const layers = layersAt(bounds, drawing, holder);
  const isOnPaper = liesOnPaper(bounds, sheet);
  const isHarmless = ({ drawing: other, isAbove, solid }: Layer): boolean =>
    !isAbove && solid !== undefined && !looksLike(color, colorOf(other));
  if (isOnPaper && !looksLike(color, sheet.background) && layers.every(isHarmless)) return undefined;

  const texts = new Map<Layer, Box[]>();
  for (const layer of layers) {
    if (layer.drawing.kind === 'text' && drawing.kind === 'text' && !isSameLine(layer.drawing, drawing))
      texts.set(layer, glyphInks(layer.drawing));
  }
  for (const ink of drawing.kind === 'text' ? glyphInks(drawing, letters) : [bounds]) {
    if (!isOnPaper && !liesOnPaper(ink, sheet)) return { kind: 'off-sheet' };
    const obstacle = obstacleAt(ink, color, layers, texts, sheet.background, opacities);
    if (obstacle) return obstacle;
  }
  return undefined;
}

/** Checks one glyph against the layers from the top down, as far as the first solid area beneath it. */
function obstacleAt(
  ink: Box,
  color: Color | undefined,
  layers: readonly Layer[],
  texts: ReadonlyMap<Layer, readonly Box[]>,
  paper: Color,
  opacities: Opacities,
): Obstacle | undefined {
  let background: Color | undefined = paper;
  for (const layer of layers.toReversed()) {
    const { group, drawing, isAbove, solid } = layer;
    const share = solid ? shareIn(ink, solid) : 0;
    if (isAbove && share >= UNREADABLE_SHARE) {
      const opacity = drawing.kind === 'image' ? opacities.over(ink, drawing) : 1;
      if (share * opacity >= UNREADABLE_SHARE) return { kind: 'covered', by: group };
    }
    if (!isAbove && share > 0.5) {
      background = colorOf(drawing);
      break;
    }
  }
  if (looksLike(color, background)) return { kind: 'background-colour' };
  const pieces = layers.flatMap(({ group, drawing, isAbove, solid, rule }) => {
    const box = solid ?? rule;
    return box && isAbove && drawing.kind !== 'image' && shareIn(ink, box) > 0 ? { group, box } : [];
  });
  const boxes = pieces.map(({ box }) => box);
  if (pieces[0] && boxes.length >= MANY_PIECES && shareInAny(ink, boxes) >= 2 * UNREADABLE_SHARE)
    return { kind: 'covered', by: pieces[0].group };

  for (const [layer, inks] of texts) {
    if (looksLike(colorOf(layer.drawing), background) && !layer.isAbove) continue;
    const later = layers.slice(layers.indexOf(layer) + 1);
    if (
      later.some(
        ({ solid, drawing, isAbove }) => solid && !(isAbove && drawing.kind === 'image') && shareIn(ink, solid) > 0.5,
      )
    )
      continue;
    const share = inks.reduce((sum, other) => sum + shareIn(ink, other), 0);
    if (share >= UNREADABLE_SHARE) return { kind: 'overprinted', by: layer.group };
  }
  return undefined;
}

/** The solids and other items' text that reach into `bounds`, in paint order. */
function layersAt(bounds: Box, own: Drawing, { sheet, at, near }: GroupOnSheet): Layer[] {
  const layers: Layer[] = [];
  let isAbove = false;
  for (const position of near) {
    const group = sheet.groups[position] as Group;
    for (const drawing of position === at ? group.drawings : withThickBorders(group.drawings)) {
      if (position === at && drawing === own) isAbove = true;
      // An item's own underlines and arrow keep clear of its text.
      if (position === at && (isAbove || drawing.kind === 'text')) continue;
      const area = solidOf(drawing);
      const reach = drawing.kind === 'text' ? lineInk(drawing) : area;
      if (!reach || !overlap(reach, bounds)) continue;
      const rule = area && Math.min(area.width, area.height) <= THIN ? area : undefined;
      if (isAbove || !rule) layers.push({ group, drawing, isAbove, solid: rule ? undefined : area, rule });
    }
  }
  return layers;
}

const hasThickBorder = (drawing: Drawing): drawing is Rectangle & { stroke: Stroke } =>
  drawing.kind === 'rectangle' && (drawing.stroke?.width ?? 0) > THIN;

/** A thick border hides what four filled bars would. */
function withThickBorders(drawings: readonly Drawing[]): readonly Drawing[] {
  if (!drawings.some(hasThickBorder)) return drawings;
  return drawings.flatMap((drawing): Drawing[] => {
    if (!hasThickBorder(drawing)) return [drawing];
    const { box, stroke } = drawing;
    return [
      drawing,
      ...edgesOf(box, stroke.width).map((bar): Drawing => ({ kind: 'rectangle', box: bar, fill: stroke.color })),
    ];
  });
}

/** Undefined for a picture or a link, which have no single colour. */
function colorOf(drawing: Drawing): Color | undefined {
  if (drawing.kind === 'text') return drawing.color;
  return drawing.kind === 'image' || drawing.kind === 'link' ? undefined : (drawing.fill ?? drawing.stroke?.color);
}

function looksLike(a: Color | undefined, b: Color | undefined): boolean {
  if (!a || !b) return false;
  // Most pairs are told apart by the first digit of red.
  if (a.charAt(1) <= '7' && b.charAt(1) >= 'a') return false;
  const others = channelsOf(b);
  return channelsOf(a).every((channel, at) => Math.abs(channel - (others[at] ?? 0)) < LEAST_DIFFERENCE);
}

/** The same text drawn twice in one place looks bold, and stays readable. */
function isSameLine(a: TextLine, b: TextLine): boolean {
  return a.text === b.text && Math.max(Math.abs(a.x - b.x), Math.abs(a.y - b.y), Math.abs(a.width - b.width)) <= 1;
}

function liesOnPaper({ x, y, width, height }: Box, sheet: Sheet): boolean {
  const { left, top, scaleX, scaleY } = sheet.transform;
  return (
    left + x * scaleX >= 0 &&
    top + y * scaleY >= 0 &&
    left + (x + width) * scaleX <= sheet.width &&
    top + (y + height) * scaleY <= sheet.height
  );
}
