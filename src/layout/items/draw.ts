import type { Box, Drawing, Group, Role } from '../../document.js';
import { type Color, mix, WHITE } from '../../form/colors.js';
import { groupOf } from '../../form/groups.js';
import type { Shape } from '../../form/item-types.js';
import { traitsOf } from '../../form/item-types.js';
import type { Item } from '../../form/model.js';
import { isOn, isSwitch, keyword, optionText } from '../../form/options.js';
import { referenceTo } from '../../form/references.js';
import { rightOf, shrink } from '../boxes.js';
import { mirrored, withSidesSwapped } from '../mirror.js';
import type { Note } from '../notes.js';
import type { Placed } from '../placement.js';
import { textSize } from '../text/draw.js';
import { INSET, lineHeight, linesHeight } from '../text/font.js';
import { Canvas, type ValueArea } from './canvas.js';
import { frame, underlined } from './frame.js';
import type { Plan } from './plan.js';
import { ARROW_ROOM, arrow, centeredSquare, dot, image, tick } from './shapes.js';
import type { Size } from './size.js';
import { drawScale, TRACK_HEIGHT, valueBox } from './slider.js';
import type { ItemStyle } from './style.js';

export interface Drawn {
  /** Its name is empty if it is to be taken from a nearby caption. */
  readonly group: Group;
  /** The full text of whatever was truncated. */
  readonly overflow: readonly string[];
  readonly notes: readonly Note[];
  readonly valueArea?: ValueArea | undefined;
  /** The box without the built-in label, before any mirroring. */
  readonly body?: Box;
  readonly rightToLeft?: true;
}

export function drawItem(placed: Placed): Drawn {
  if (!placed.rightToLeft) return drawLeftToRight(placed);
  const drawn = drawLeftToRight({ ...placed, plan: withSidesSwapped(placed.plan) });
  return { ...drawn, group: mirrored(drawn.group, placed.box), valueArea: undefined, rightToLeft: true };
}

function drawLeftToRight({ plan, box, container }: Placed): Drawn {
  const { item, content, style, label } = plan;
  const canvas = new Canvas(item);
  let body = box;
  // A container has no value, so its label is tagged as its content.
  const { isContainer, shape } = traitsOf(item.type);
  if (label) {
    let area: Box;
    [area, body] = label.isBeside ? labelBeside(box, plan.body) : labelAbove(box, plan.body, label, isContainer);
    const part = isContainer && !label.isBeside ? 'value' : 'label';
    canvas.drawings.push(...frame(area, label.style));
    canvas.text(content.label, label.style, shrink(area, label.style.borderWidth), part);
  }
  BODIES[shape](canvas, plan, body);
  if (content.link) canvas.drawings.push({ kind: 'link', box, target: content.link });

  const value = showsPrompt(plan) ? '' : style.font.typeface.toUnicode(isContainer ? content.label : content.text);
  const role = roleOf(plan, box, canvas.drawings);
  const ownLabel = (label?.style ?? style).font.typeface.toUnicode(optionText(item, 'label'));
  const given = ownLabel.trim() || optionText(item, 'acclabel').trim();
  const name = given || content.help.trim();
  const group: { -readonly [Key in keyof Group]: Group[Key] } = {
    ref: referenceTo(item),
    type: item.type,
    role,
    name,
    description: name === content.help.trim() ? '' : content.help.trim(),
    value,
    inactive: keyword(item, 'active') === 'off',
    box,
    drawings: canvas.drawings,
    span: { source: item.source, start: item.start, end: item.end },
  };
  if (item.options.get('acclabel')?.isCorrection && name !== '') group.isNamedByData = true;
  if (name !== given) group.hasOnlyHelp = true;
  if (style.font.typeface.traits.symbols) group.symbolFont = style.font.typeface.traits.symbols;
  if (label?.style.font.typeface.traits.symbols) group.labelSymbolFont = label.style.font.typeface.traits.symbols;
  if (isSwitch(item)) group.checked = isMarked(plan);
  if (item.type === 'radio')
    group.radioGroup = groupOf(item) || referenceTo(label?.isBeside && container ? container.plan.item : item);
  return { group, overflow: canvas.overflow, notes: canvas.notes, valueArea: canvas.valueArea, body };
}

function labelBeside(box: Box, { width, height }: Size): [label: Box, body: Box] {
  const body = { x: box.x, y: box.y + Math.floor((box.height - height) / 2), width, height };
  return [{ ...box, x: rightOf(body) + INSET, width: Math.max(0, box.width - width - INSET) }, body];
}

function labelAbove(box: Box, own: Size, label: Size, isContainer: boolean): [label: Box, body: Box] {
  const height = Math.min(label.height, Math.max(box.height - own.height, Math.floor((box.height * 2) / 3)));
  // A label wider than its item widens the bounding box, not the item.
  const width = !isContainer && box.width === label.width && own.width < box.width ? own.width : box.width;
  const body = { x: box.x, y: box.y + height, width, height: box.height - height };
  return [{ ...box, height }, body];
}

/**
 * Redraws a field with new text, reusing its frame. The earlier drawing must have had no notes. `group` may be
 * adjusted.
 */
export function redrawField(
  item: Item,
  text: string,
  style: ItemStyle,
  group: Group,
  { box, count }: ValueArea,
): Drawn {
  const canvas = new Canvas(item, group.drawings.slice(0, group.drawings.length - count));
  canvas.text(text, style, box, 'value');
  const { drawings, overflow, notes } = canvas;
  return { group: { ...group, value: style.font.typeface.toUnicode(text), drawings }, overflow, notes };
}

function isMarked({ item, page }: Plan): boolean {
  return isOn(item) && !(item.type === 'radio' && page.switches.radiosWithoutValues);
}

/** Draws an item without its built-in label. */
type DrawBody = (canvas: Canvas, plan: Plan, box: Box) => void;

const BODIES: Readonly<Record<Shape, DrawBody>> = {
  none() {},
  rule(canvas, { style }, box) {
    canvas.drawings.push(...frame(box, { ...style, background: style.color, borderWidth: 0 }));
  },
  frame(canvas, plan, box) {
    canvas.text(plan.content.text, plan.style, drawFrame(canvas, plan, box), 'value');
  },
  field(canvas, plan, box) {
    const { content, style, page } = plan;
    const isOneLine = shrink(box, style.borderWidth).height < linesHeight(style.font, 2, style.spacing);
    const inside = drawFrame(canvas, plan, box, page.switches.fieldsAsLines && isOneLine ? underlined : frame);
    canvas.fieldValue(content.text, style, writingAreaOf(plan, inside));
  },
  check(canvas, plan, box) {
    const inside = shrink(box, plan.style.borderWidth);
    canvas.drawings.push(...frame(box, plan.style));
    if (isMarked(plan)) canvas.drawings.push(tick(inside, plan.style));
    drawPicture(canvas, plan, inside);
  },
  radio({ drawings }, plan, box) {
    const { style } = plan;
    const { radiosAsChecks } = plan.page.switches;
    const circle = centeredSquare(plan.label ? { ...box, width: Math.min(box.width, box.height) } : box);
    drawings.push(...frame(circle, style, radiosAsChecks ? 'rectangle' : 'ellipse'));
    if (isMarked(plan)) drawings.push((radiosAsChecks ? tick : dot)(shrink(circle, style.borderWidth), style));
  },
  dropdown(canvas, plan, box) {
    const { content, style } = plan;
    const inside = drawFrame(canvas, plan, box);
    const isPrompt = showsPrompt(plan);
    const lines =
      isPrompt && !fitsWhole(plan, inside)
        ? []
        : canvas.text(content.text, style, inside, isPrompt ? 'label' : 'value');
    const isClear = lines.every((line) => line.x + line.width <= rightOf(inside) - ARROW_ROOM);
    if (style.borderWidth > 0 && isClear && inside.width > 2 * ARROW_ROOM) canvas.drawings.push(arrow(inside, style));
  },
  list(canvas, plan, box) {
    drawList(canvas, plan, drawFrame(canvas, plan, box));
  },
  scale(canvas, { content, style, scale }, box) {
    const inside = shrink(box, style.borderWidth);
    canvas.drawings.push(...frame(box, style));
    // Where there is no room for both, the value matters more than the track.
    const hasTrack = scale && inside.height >= TRACK_HEIGHT + style.font.smallestSize;
    if (hasTrack) canvas.drawings.push(...drawScale(scale, inside, style));
    const area = hasTrack ? valueBox(scale, inside, textSize(content.text, style).width) : inside;
    canvas.text(content.text, style, area, 'value');
  },
};

/** Draws the background, border and picture, and returns the box inside the border. */
function drawFrame(canvas: Canvas, plan: Plan, box: Box, outline: typeof underlined = frame): Box {
  const inside = shrink(box, plan.style.borderWidth);
  canvas.drawings.push(...outline(box, plan.style));
  drawPicture(canvas, plan, inside);
  return inside;
}

function drawPicture({ drawings }: Canvas, { content, imagemode }: Plan, box: Box): void {
  if (content.picture && box.width > 0 && box.height > 0) drawings.push(image(content.picture, box, imagemode));
}

/** A popup shows its `label` until a cell is chosen. */
const showsPrompt = ({ item, content }: Plan): boolean => item.type === 'popup' && content.selected.length === 0;

/** In pixels. On a picture page a rule often runs through the bottom of a field, so its text is raised by this much. */
const CLEAR_OF_RULE = 2;

function writingAreaOf({ page, style }: Plan, inside: Box): Box {
  const isOnBlank = page.hasPicture && style.borderWidth === 0 && !style.background;
  return isOnBlank ? { ...inside, y: inside.y - CLEAR_OF_RULE } : inside;
}

/** Whether a popup's prompt fits. If not it is left out, since a truncated prompt could be mistaken for a value. */
function fitsWhole({ item, content, style }: Plan, box: Box): boolean {
  const trial = new Canvas(item);
  return trial.text(content.text, style, box, 'label').length > 0 && trial.overflow.length === 0;
}

/** Draws as many cells as fit, scrolled to the selected ones. If those do not fit, only their text is drawn. */
function drawList(canvas: Canvas, { content, style }: Plan, inside: Box): void {
  const pitch = Math.max(1, lineHeight(style.font) + style.spacing);
  const shown = Math.max(1, Math.floor((inside.height - INSET) / pitch));
  const first = Math.max(0, (content.selected.at(-1) ?? 0) - shown + 1);
  if (first > (content.selected[0] ?? 0)) {
    canvas.text(content.text, style, inside, 'value');
    return;
  }
  for (const [row, choice] of content.choices.slice(first, first + shown).entries()) {
    const top = Math.min(INSET, Math.max(0, inside.height - pitch));
    const box = { ...inside, y: inside.y + top + row * pitch, height: Math.min(pitch, inside.height) };
    const isSelected = content.selected.includes(first + row);
    if (isSelected) canvas.drawings.push({ kind: 'rectangle', box, fill: selectionColor(style) });
    canvas.text(choice.replace(/\s*[\r\n]\s*/g, ' '), { ...style, middle: true }, box, 'value');
  }
}

export const selectionColor = ({ background = WHITE, color }: ItemStyle): Color => mix(background, color, 0.2);

/** Whether a field is too small to show a letter. Forms use such fields only to direct the keyboard focus. */
export function isTiny({ width, height }: Box, { font }: ItemStyle): boolean {
  return Math.min(width, height) < 0.6 * font.size;
}

function roleOf({ item, content, style }: Plan, box: Box, drawings: readonly Drawing[]): Role {
  const { type } = item;
  const { shape, role } = traitsOf(type);
  if (shape === 'field' && content.text === '' && isTiny(box, style)) return 'decoration';
  if (role) return role;
  if (!drawings.some(({ kind }) => kind === 'text')) {
    return drawings.some(({ kind }) => kind === 'image') ? 'image' : content.link ? 'button' : 'decoration';
  }
  return type === 'button' ? type : 'text';
}
