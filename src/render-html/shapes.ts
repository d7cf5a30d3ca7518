import { memoize } from '../base/memoize.js';
import type { Box, Drawing, Ellipse, Group, Polyline, Rectangle, Sheet, TextLine } from '../document.js';
import type { Color } from '../form/colors.js';
import { BoxIndex, overlap } from '../layout/index.js';
import { cssColor, round } from './styles.js';
import type { LayerView, ShapeView } from './view.js';

type Shape = Rectangle | Ellipse | Polyline;

/** The colour behind each line. A line that lies on a picture has none. */
export interface Backdrops {
  get(line: TextLine): Color | undefined;
  /** While this is the same object, only the lines of fields' values have other backdrops. */
  readonly ofForm: object;
}

/** A filled shape or a picture, with its item's place in paint order. */
interface Ground {
  readonly box: Box;
  readonly color: Color | undefined;
  readonly order: number;
}

export interface Painting {
  /** `order` is the place in paint order of the layer's first item. */
  readonly layers: readonly { readonly order: number; readonly figures: LayerView['figures'] }[];
  readonly backdrops: ReadonlyMap<TextLine, Color | undefined>;
  /** The filled rectangles and the pictures. */
  readonly grounds: BoxIndex<Ground>;
  readonly otherFills: readonly Ground[];
}

/**
 * Text is written in reading order, so shapes cannot stand beside it in paint order. They go into one SVG beneath the
 * text, and a further one begins wherever a shape has to cover text or a picture. An item's z-index is its place in
 * paint order, and a layer's that of its first item. Of each group, the first `countOf` drawings are painted.
 */
export function paint(
  sheet: Sheet,
  hasElement: (group: Group) => boolean,
  countOf: (group: Group) => number,
): Painting {
  const layers: { order: number; figures: LayerView['figures'][number][] }[] = [];
  const backdrops = new Map<TextLine, Color | undefined>();
  const grounds = everyBox<Ground>();
  const otherFills: Ground[] = [];
  let texts = everyBox();
  let pictures: BoxIndex<{ box: Box }> | undefined;

  const covers = (shape: Shape) =>
    pictures?.lastOver(boundsOf(shape)) !== undefined ||
    (shape.fill !== undefined && texts.lastOver(boundsOf(shape)) !== undefined);

  sheet.groups.forEach((group, order) => {
    const { shapes, views } = shapesOf(group);
    if (shapes.length > 0) {
      if (layers.length === 0 || shapes.some(covers)) {
        layers.push({ order, figures: [] });
        [texts, pictures] = [everyBox(), undefined];
      }
      layers.at(-1)?.figures.push({ ref: hasElement(group) ? '' : group.ref, shapes: views });
    }
    for (let at = 0, count = countOf(group); at < count; at++) {
      const drawing = group.drawings[at] as Drawing;
      if (drawing.kind === 'rectangle' && drawing.fill) {
        grounds.add({ box: drawing.box, color: drawing.fill, order });
      } else if ((drawing.kind === 'ellipse' || drawing.kind === 'polyline') && drawing.fill) {
        otherFills.push({ box: boundsOf(drawing), color: drawing.fill, order });
      } else if (drawing.kind === 'image') {
        grounds.add({ box: drawing.clip, color: undefined, order });
        pictures ??= everyBox();
        pictures.add({ box: drawing.clip });
      } else if (drawing.kind === 'text') {
        const ink = inkOf(drawing);
        const ground = grounds.lastOver(middleOf(ink));
        backdrops.set(drawing, ground ? ground.color : sheet.background);
        texts.add({ box: ink });
      }
    }
  });
  return { layers, backdrops, grounds, otherFills };
}

/**
 * The backdrops of the lines that `paint` left out. Undefined if a later item lies over one of them, which may call for
 * another layer.
 */
export function backdropsOfRest(
  { groups, background }: Sheet,
  { grounds, otherFills }: Painting,
  countOf: (group: Group) => number,
): Map<TextLine, Color | undefined> | undefined {
  const backdrops = new Map<TextLine, Color | undefined>();
  for (let order = 0; order < groups.length; order++) {
    const group = groups[order] as Group;
    for (let at = countOf(group); at < group.drawings.length; at++) {
      const line = group.drawings[at] as TextLine;
      const ink = inkOf(line);
      const last = grounds.lastOver(ink);
      if (last && last.order > order) return undefined;
      if (otherFills.some((fill) => fill.order > order && overlap(fill.box, ink))) return undefined;
      const ground = last && (overlap(last.box, middleOf(ink)) ? last : grounds.lastOver(middleOf(ink)));
      backdrops.set(line, ground ? ground.color : background);
    }
  }
  return backdrops;
}

const inkOf = ({ x, y, width, size }: TextLine): Box => ({ x, y: y - 0.75 * size, width, height: size });

const shapesOf = memoize(({ drawings }: Group) => {
  const shapes = drawings.filter(
    (drawing) => drawing.kind === 'rectangle' || drawing.kind === 'ellipse' || drawing.kind === 'polyline',
  );
  return { shapes, views: shapes.map((shape) => shapeView(shape)) };
});

function everyBox<T extends { box: Box }>(): BoxIndex<T> {
  return new BoxIndex<T>([], Number.POSITIVE_INFINITY);
}

const shapeView = memoize((shape: Shape): ShapeView => {
  const { fill, stroke } = shape;
  const colors = {
    ...(fill && { fill: cssColor(fill) }),
    ...(stroke && { stroke: cssColor(stroke.color) }),
    ...(stroke && stroke.width !== 1 && { 'stroke-width': round(stroke.width) }),
  };
  if (shape.kind === 'polyline') {
    const points = shape.points.map(([x, y]) => `${round(x)},${round(y)}`).join(' ');
    return { element: fill ? 'polygon' : 'polyline', attributes: { points, ...colors } };
  }
  // SVG centres a stroke on the edge, and draws nothing for a shape that has no inside left.
  const solid = stroke && Math.min(shape.box.width, shape.box.height) <= stroke.width;
  const inset = stroke && !solid ? stroke.width / 2 : 0;
  const [x, y] = [shape.box.x + inset, shape.box.y + inset];
  const [width, height] = [Math.max(0, shape.box.width - 2 * inset), Math.max(0, shape.box.height - 2 * inset)];
  const paints = solid ? { fill: cssColor(stroke.color) } : colors;
  if (shape.kind === 'rectangle') {
    const attributes = { x: round(x), y: round(y), width: round(width), height: round(height), ...paints };
    return { element: 'rect', attributes };
  }
  const [rx, ry] = [round(width / 2), round(height / 2)];
  return { element: 'ellipse', attributes: { cx: round(x + rx), cy: round(y + ry), rx, ry, ...paints } };
});

function boundsOf(shape: Shape): Box {
  if (shape.kind !== 'polyline') return shape.box;
  const xs = shape.points.map(([x]) => x);
  const ys = shape.points.map(([, y]) => y);
  const [x = 0, y = 0] = [xs, ys].map((all) => all.reduce((a, b) => Math.min(a, b), Infinity));
  const [right = 0, bottom = 0] = [xs, ys].map((all) => all.reduce((a, b) => Math.max(a, b), -Infinity));
  return { x, y, width: right - x, height: bottom - y };
}

function middleOf({ x, y, width, height }: Box): Box {
  return { x: x + width / 2, y: y + height / 2, width: 1e-6, height: 1e-6 };
}
