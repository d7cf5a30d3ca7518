import type { Box, Ellipse, Polyline, Rectangle } from '../document.js';
import { type Color, channelsOf } from '../form/colors.js';
import { real } from './syntax.js';

export function fillColor(color: Color): string {
  return color === '#000000' ? '0 g ' : `${channels(color)} rg `;
}

function strokeColor(color: Color): string {
  return color === '#000000' ? '0 G ' : `${channels(color)} RG `;
}

function channels(color: Color): string {
  if (color === '#ffffff') return '1 1 1';
  // Round up, because some readers truncate when they convert back to 8 bits.
  return channelsOf(color)
    .map((channel) => Math.ceil(channel / 0.255) / 1000)
    .join(' ');
}

export function rectanglePath({ x, y, width, height }: Box): string {
  return `${real(x)} ${real(y)} ${real(width)} ${real(height)} re `;
}

/** The control points of a quarter circle lie this far along its tangents. */
const KAPPA = (4 * (Math.SQRT2 - 1)) / 3;

function ellipsePath({ x, y, width, height }: Box): string {
  const at = (across: number, down: number) =>
    `${real(x + (width * (1 + across)) / 2)} ${real(y + (height * (1 + down)) / 2)} `;
  return (
    `${at(1, 0)}m ${at(1, KAPPA)}${at(KAPPA, 1)}${at(0, 1)}c ${at(-KAPPA, 1)}${at(-1, KAPPA)}${at(-1, 0)}c ` +
    `${at(-1, -KAPPA)}${at(-KAPPA, -1)}${at(0, -1)}c ${at(KAPPA, -1)}${at(1, -KAPPA)}${at(1, 0)}c h `
  );
}

function inset({ x, y, width, height }: Box, by: number): Box {
  return { x: x + by, y: y + by, width: width - 2 * by, height: height - 2 * by };
}

export function shapeOperators({ kind, box, fill, stroke }: Rectangle | Ellipse): string {
  if (box.width <= 0 || box.height <= 0) return '';
  const path = kind === 'rectangle' ? rectanglePath : ellipsePath;
  if (!stroke || stroke.width <= 0) return fill ? `${fillColor(fill)}${path(box)}f ` : '';
  if (2 * stroke.width >= Math.min(box.width, box.height)) return `${fillColor(stroke.color)}${path(box)}f `;
  const outline = `${strokeColor(stroke.color)}${real(stroke.width)} w ${path(inset(box, stroke.width / 2))}`;
  return fill ? `${fillColor(fill)}${outline}B ` : `${outline}S `;
}

export function polylineOperators({ points, fill, stroke }: Polyline): string {
  if (points.length < 2) return '';
  const path = points.map(([x, y], index) => `${real(x)} ${real(y)} ${index === 0 ? 'm' : 'l'} `).join('');
  if (!stroke || stroke.width <= 0) return fill ? `${fillColor(fill)}${path}f ` : '';
  const writer = `1 J 1 j ${strokeColor(stroke.color)}${real(stroke.width)} w `;
  return fill ? `q ${writer}${fillColor(fill)}${path}b Q ` : `q ${writer}${path}S Q `;
}
