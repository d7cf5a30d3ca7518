// A back end that writes one SVG file for each sheet:
//
//     formpress render examples/timesheet.xfdl --format examples/svg.js
//
// Text is drawn as outlines, so the file needs no fonts. Each line keeps its text as a label for screen readers.
import { create } from 'fontkit';

/** @type {import('formpress').BackEnd} */
export default {
  extension: 'svg',
  async write({ sheets, language }) {
    return sheets.map((sheet) => ({ bytes: Buffer.from(svgOf(sheet, language)) }));
  },
};

function svgOf({ title, width, height, background, transform, window, groups }, language) {
  const { scaleX, scaleY, left, top } = transform;
  const glyphs = new Map();
  // The picture of a page already shows the words that were recognised in it.
  const items = groups
    .filter(({ recognised }) => !recognised)
    .map(({ ref, drawings }) =>
      element(
        'g',
        { 'data-ref': ref },
        drawings.map((drawing) => DRAW[drawing.kind]?.(drawing, glyphs) ?? '').join(''),
      ),
    );
  const outlines = [...glyphs.values()].map((glyph) => element('path', glyph));
  const page = element('g', { 'clip-path': 'url(#window)' }, items.join('\n'));
  const size = { width: `${width}pt`, height: `${height}pt`, viewBox: `0 0 ${width} ${height}` };
  const content = [
    element('title', {}, escapeXml(title)),
    element('defs', {}, element('clipPath', { id: 'window' }, element('rect', window)) + outlines.join('')),
    element('rect', { width, height, fill: background }),
    element('g', { transform: `matrix(${scaleX} 0 0 ${scaleY} ${left} ${top})` }, page),
  ];
  return `${element('svg', { xmlns: 'http://www.w3.org/2000/svg', 'xml:lang': language, ...size }, content.join('\n'))}\n`;
}

/** By the kind of drawing. Links are left out. */
const DRAW = {
  rectangle: (shape) => element('rect', { ...inner(shape), ...paint(shape) }),
  ellipse(shape) {
    const { x, y, width, height } = inner(shape);
    return element('ellipse', {
      cx: x + width / 2,
      cy: y + height / 2,
      rx: width / 2,
      ry: height / 2,
      ...paint(shape),
    });
  },
  polyline(line) {
    const round = { 'stroke-linecap': 'round', 'stroke-linejoin': 'round' };
    return element(line.fill ? 'polygon' : 'polyline', { points: line.points.join(' '), ...round, ...paint(line) });
  },
  image({ picture, box, clip }) {
    const href = `data:${picture.type};base64,${Buffer.from(picture.bytes).toString('base64')}`;
    const viewBox = `${clip.x} ${clip.y} ${clip.width} ${clip.height}`;
    // A nested svg element clips its content.
    return element('svg', { ...clip, viewBox }, element('image', { ...box, preserveAspectRatio: 'none', href }));
  },
  text({ text, x, y, size, scaleX, color, runs }, outlines) {
    let pen = 0;
    const uses = runs.flatMap(({ face, glyphs }) =>
      glyphs.map(({ id, advance, dx, dy }) => {
        const key = `${face.name} ${id}`;
        if (!outlines.has(key)) outlines.set(key, { id: `g${outlines.size}`, ...outlineOf(face, id) });
        const use = element('use', { href: `#${outlines.get(key).id}`, x: pen + dx, y: dy });
        pen += advance;
        return use;
      }),
    );
    // Within the line, lengths are in ems and y grows upwards.
    const transform = `matrix(${size * scaleX} 0 0 ${-size} ${x} ${y})`;
    return element('g', { role: 'img', 'aria-label': text, fill: color, transform }, uses.join(''));
  },
};

const fonts = new WeakMap();

function outlineOf(face, id) {
  if (!fonts.has(face)) {
    const file = create(Buffer.from(face.bytes));
    fonts.set(face, file.fonts ? file.getFont(face.name) : file);
  }
  const font = fonts.get(face);
  return { d: font.getGlyph(id).path.toSVG(), transform: `scale(${1 / font.unitsPerEm})` };
}

/** SVG centres a stroke on the outline, but in a document it lies inside the box. */
function inner({ box: { x, y, width, height }, stroke }) {
  const inset = stroke && !isSolid({ width, height }, stroke) ? stroke.width : 0;
  return { x: x + inset / 2, y: y + inset / 2, width: width - inset, height: height - inset };
}

/** Whether the stroke covers the whole box, as that of a thin rule does. */
const isSolid = (box, stroke) => 2 * stroke.width >= Math.min(box.width, box.height);

function paint({ box, fill = 'none', stroke }) {
  if (stroke && box && isSolid(box, stroke)) return { fill: stroke.color };
  return { fill, ...(stroke && { stroke: stroke.color, 'stroke-width': stroke.width }) };
}

function element(name, attributes, content = '') {
  const written = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? Number(value.toFixed(4)) : escapeXml(value)}"`,
  );
  return `<${name}${written.join('')}${content ? `>${content}</${name}>` : '/>'}`;
}

/** XML cannot hold most control characters, even when they are escaped. */
function escapeXml(text) {
  return text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`).replace(/[\p{Cc}\ufffe\uffff]/gu, ' ');
}
