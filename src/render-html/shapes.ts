import { memoize } from '../base/memoize.js';
import type { Box, Ellipse, Group, Polyline, Rectangle, Sheet, TextLine } from '../document.js';
import type { Color } from '../form/colors.js';
import { BoxIndex } from '../layout/index.js';
import { cssColor, round, type Styles } from './styles.js';
import type { LayerView, ShapeView } from './view.js';

type Shape = Rectangle | Ellipse | Polyline;

export interface Painting {
  readonly layers: LayerView[];
  /** The colour behind each line. A line that lies on a picture has none. */
  readonly backdrops: ReadonlyMap<TextLine, Color | undefined>;
}

/**
 * Text is written in reading order, so shapes cannot stand beside it in paint order. They go into one SVG beneath the
 * text, and a further one begins wherever a shape has to cover text or a picture. An item's z-index is its place in
 * paint order, and a layer's that of its first item.
 */
export function paint(sheet: Sheet, hasElement: (group: Group) => boolean, styles: Styles): Painting {
  const layers: { classes: string; figures: LayerView['figures'][number][] }[] = [];
  const backdrops = new Map<TextLine, Color | undefined>();
  const grounds = everyBox<{ box: Box; color: Color | undefined }>();
  let texts = everyBox();
  let pictures: BoxIndex<{ box: Box }> | undefined;

  const covers = (shape: Shape) =>
    pictures?.lastOver(boundsOf(shape)) !== undefined ||
    (shape.fill !== undefined && texts.lastOver(boundsOf(shape)) !== undefined);

  sheet.groups.forEach((group, order) => {
    const { shapes, views } = shapesOf(group);
    if (shapes.length > 0) {
      if (layers.length === 0 || shapes.some(covers)) {
        layers.push({ classes: styles.classFor(`z-index:${order}`), figures: [] });
        [texts, pictures] = [everyBox(), undefined];
      }
      layers.at(-1)?.figures.push({ ref: hasElement(group) ? '' : group.ref, shapes: views });
    }
    for (const drawing of group.drawings) {
      if (drawing.kind === 'rectangle' && drawing.fill) {
        grounds.add({ box: drawing.box, color: drawing.fill });
      } else if (drawing.kind === 'image') {
        grounds.add({ box: drawing.clip, color: undefined });
        pictures ??= everyBox();
        pictures.add({ box: drawing.clip });
      } else if (drawing.kind === 'text') {
        const ink = { x: drawing.x, y: drawing.y - 0.75 * drawing.size, width: drawing.width, height: drawing.size };
        const ground = grounds.lastOver(middleOf(ink));
        backdrops.set(drawing, ground ? ground.color : sheet.background);
        texts.add({ box: ink });
      }
    }
  });
  return { layers, backdrops };
}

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
