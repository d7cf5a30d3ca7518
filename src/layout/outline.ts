import type { Box, Drawing, Group, Sheet } from '../document.js';
import { type Color, WHITE } from '../form/colors.js';
import { addedFont, addedGroup } from './added.js';
import { bottomOf, rightOf } from './boxes.js';
import { placeTags } from './outline-tags.js';
import { holdsValue } from './reading/index.js';
import type { FontCatalog } from './text/catalog.js';
import { drawText, type TextStyle, textSize } from './text/draw.js';
import { INSET } from './text/font.js';

const COLORS = { value: '#c2185b', text: '#1259c3', other: '#1b7a3d' } as const;
const TAG = { size: 9, height: 11 } as const;
/** In pixels. It is taller than a tag, so that underscores show. */
const NAME_HEIGHT = 12;

/** The sheet with each item's bounding box and tag drawn over it. Nothing moves, and the reading order stays. */
export function withOutlines(sheet: Sheet, fonts: FontCatalog, which: true | 'inputs'): Sheet {
  if (sheet.page === '') return sheet;
  const font = addedFont(fonts, 5, TAG.size);
  const style: TextStyle = { font, color: WHITE, justify: 'left', middle: true, spacing: 0 };

  const groups = which === 'inputs' ? sheet.readingOrder.filter(holdsValue) : sheet.groups;
  const boxes = groups.map(
    (group): Drawing => ({
      kind: 'rectangle',
      box: { ...group.box, width: Math.max(group.box.width, 1), height: Math.max(group.box.height, 1) },
      stroke: { color: colorOf(group), width: 0.5 },
    }),
  );
  const tags =
    which === 'inputs' ? drawInputTags(groups, sheet, style) : groups.flatMap((group) => drawTag(group, sheet, style));
  const overlay = addedGroup(`${sheet.page}.(outline)`, 'box', { box: sheet.window, drawings: [...boxes, ...tags] });
  return { ...sheet, groups: [...sheet.groups, overlay] };
}

/** Whether the group is the `--outline` overlay, which is not part of the form. */
export function isOutline({ ref }: Group): boolean {
  return ref.endsWith('.(outline)');
}

function colorOf(group: Group): Color {
  return holdsValue(group) ? COLORS.value : group.role === 'decoration' ? COLORS.other : COLORS.text;
}

/**
 * Draws a tag at the top right, where it hides least text. A line's tag is centred, away from those of its neighbours.
 */
function drawTag(group: Group, { page, window }: Sheet, style: TextStyle): Drawing[] {
  const tag = group.ref.slice(page.length + 1);
  const size = textSize(tag, style);
  const width = size.width - INSET;
  const indent = Math.max(0, group.box.width - width) / (group.type === 'line' ? 2 : 1);
  const x = Math.max(window.x, Math.min(group.box.x + indent, rightOf(window) - width));
  const y = Math.max(window.y, Math.min(group.box.y - TAG.height / 2, bottomOf(window) - TAG.height));
  return drawLine(tag, { x, y, width, height: TAG.height }, colorOf(group), style);
}

/** Draws the inputs' names. One that lies away from its input is connected to it by a line. */
function drawInputTags(inputs: readonly Group[], { page, window }: Sheet, style: TextStyle): Drawing[] {
  const named = inputs.map(({ ref, box }) => ({ name: ref.slice(page.length + 1), box }));
  const tags = placeTags(named, window, NAME_HEIGHT, (text) => textSize(text, style).width - INSET);
  const connectors = tags.flatMap(({ box }, at): Drawing[] => {
    const input = (inputs[at] as Group).box;
    if (box.y < bottomOf(input) && input.y < bottomOf(box)) return [];
    const x = input.x + Math.min(input.width, box.width) / 2;
    const points = [input.y, box.y].map((y): [number, number] => [x, y]);
    return [{ kind: 'polyline', points, stroke: { color: COLORS.value, width: 1 } }];
  });
  const names = tags.flatMap(({ lines, box }) =>
    lines.flatMap((line, at) =>
      drawLine(line, { ...box, y: box.y + at * NAME_HEIGHT, height: NAME_HEIGHT }, COLORS.value, style),
    ),
  );
  return [...connectors, ...names];
}

function drawLine(text: string, box: Box, fill: Color, style: TextStyle): Drawing[] {
  const { width, height } = textSize(text, style);
  const around = { x: box.x - INSET / 2, y: box.y + (TAG.height - height) / 2, width, height };
  return [{ kind: 'rectangle', box, fill }, ...drawText(text, style, around, 'value').drawings];
}
