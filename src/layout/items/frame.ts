/** An item's background and border, made of the plain shapes that every back end draws alike. */
import type { Box, Drawing } from '../../document.js';
import { type Color, mix, WHITE } from '../../form/colors.js';
import { bottomOf, rightOf, shrink } from '../boxes.js';
import { drawGradient, gradientColor } from './gradient.js';
import type { ItemStyle } from './style.js';

export function frame(box: Box, style: ItemStyle, kind: 'rectangle' | 'ellipse' = 'rectangle'): Drawing[] {
  const width = Math.min(style.borderWidth, box.width / 2, box.height / 2);
  if (box.width === 0 || box.height === 0 || (width === 0 && !style.background)) return [];
  const stroke = width > 0 && { stroke: { color: style.borderColor, width } };
  const { background, gradient, borderStyle } = style;
  const plain: Drawing = { kind, box, ...(background && { fill: background }), ...stroke };
  if (kind === 'ellipse') return [plain];
  if (width > 0 && borderStyle === 'rounded' && Math.min(box.width, box.height) > 2 * CAP) return rounded(box, style);
  return [
    plain,
    ...(gradient && background ? drawGradient(shrink(box, width), gradient, background) : []),
    ...(width > 0 && (borderStyle === 'raised' || borderStyle === 'sunken') ? litEdges(box, width, style) : []),
  ];
}

/** A frame with only the lower edge of its border. */
export function underlined(box: Box, style: ItemStyle): Drawing[] {
  const height = Math.min(style.borderWidth, box.height);
  const rule = { ...box, y: box.y + box.height - height, height };
  const bare = { ...style, borderWidth: 0 };
  return [...frame(box, bare), ...frame(rule, { ...bare, background: style.borderColor, gradient: undefined })];
}

/** The two light edges of a 3D border, as if lit from the top left. */
function litEdges(box: Box, width: number, { borderStyle, borderColor }: ItemStyle): Drawing[] {
  const [x, y] = borderStyle === 'raised' ? [box.x, box.y] : [rightOf(box) - width, bottomOf(box) - width];
  const fill = mix(borderColor, WHITE, 0.7);
  return [
    { kind: 'rectangle', box: { ...box, x, width }, fill },
    { kind: 'rectangle', box: { ...box, y, height: width }, fill },
  ];
}

const RADIUS = 6;
/** In pixels: the inset at the top and bottom that keeps a rectangle inside the rounded border. */
const CAP = 3;
const CORNER_SEGMENTS = 6;

/** A rounded frame. Its middle is still a rectangle, because later stages find a text's background among rectangles. */
function rounded(box: Box, { background, gradient, borderColor }: ItemStyle): Drawing[] {
  const points = roundedOutline(shrink(box, 0.5), Math.min(RADIUS, box.width / 3, box.height / 3) - 0.5);
  const stroke = { color: borderColor, width: 1 };
  const outline: Drawing = { kind: 'polyline', points: [...points, ...points.slice(0, 1)], stroke };
  if (!background) return [outline];
  const colorAt = (share: number): Color => (gradient ? gradientColor(gradient, background, share) : background);
  const middle = { x: box.x + 1, y: box.y + CAP, width: box.width - 2, height: box.height - 2 * CAP };
  return [
    { kind: 'polyline', points, fill: colorAt(1) },
    ...(gradient ? [{ kind: 'polyline' as const, points: points.slice(0, points.length / 2), fill: colorAt(0) }] : []),
    ...(gradient
      ? drawGradient(middle, gradient, background)
      : [{ kind: 'rectangle' as const, box: middle, fill: background }]),
    outline,
  ];
}

/** Clockwise, beginning with the top left corner. */
function roundedOutline(box: Box, radius: number): [number, number][] {
  const centers = shrink(box, radius);
  return [0, 1, 2, 3].flatMap((corner) => {
    const x = corner === 1 || corner === 2 ? rightOf(centers) : centers.x;
    const y = corner < 2 ? centers.y : bottomOf(centers);
    return Array.from({ length: CORNER_SEGMENTS + 1 }, (_, step): [number, number] => {
      const angle = ((corner + step / CORNER_SEGMENTS) * Math.PI) / 2;
      return [x - radius * Math.cos(angle), y - radius * Math.sin(angle)];
    });
  });
}
