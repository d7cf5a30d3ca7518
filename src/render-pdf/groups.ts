import type { Drawing, Group, Image, Link } from '../document.js';
import { areShared, type FontSubset } from './fonts.js';
import type { PdfImage } from './images.js';
import type { Resources } from './resources.js';
import { fillColor, polylineOperators, rectanglePath, shapeOperators } from './shapes.js';
import { real } from './syntax.js';
import { type Tag, tagOf } from './tags.js';
import { textOperators } from './text.js';

/** The operators of one marked-content sequence. They rely on no graphics state set by other pieces. */
interface Piece {
  readonly part: 'artifact' | 'label' | 'value';
  readonly operators: string;
}

/** A group converted to PDF operators. Nothing in it depends on its position in a file. */
export interface DrawnGroup {
  readonly group: Group;
  readonly pieces: readonly Piece[];
  /** The structure tag for its value. */
  readonly tag: Tag;
  readonly fonts: readonly FontSubset[];
  readonly images: readonly PdfImage[];
  readonly links: readonly Link[];
  /** Whether it can be reused in another file. */
  readonly isShared: boolean;
}

/** A cache of the last drawn group for each `ref`. A WeakMap would grow too fast: each changed value is a new group. */
export type GroupCache = Map<string, DrawnGroup>;

export function drawGroup(group: Group, resources: Resources, cache: GroupCache): DrawnGroup {
  const known = cache.get(group.ref);
  if (known?.group === group) return known;

  const { drawings } = group;
  const hasText = drawings.some((drawing) => drawing.kind === 'text' && drawing.part === 'value');
  const pieces: { part: Piece['part']; operators: string }[] = [];
  const fonts: FontSubset[] = [];
  const images: PdfImage[] = [];
  const links: Link[] = [];
  const frame = known && sameFrame(group, known.group) ? known.pieces[0] : undefined;
  if (frame?.part === 'artifact') pieces.push(frame);
  for (let at = pieces.length; at < drawings.length; at++) {
    const drawing = drawings[at] as Drawing;
    if (drawing.kind === 'link') {
      links.push(drawing);
      continue;
    }
    const painted = operatorsOf(drawing, resources, fonts);
    if (painted === '') continue;
    // Rendering mode 3 paints nothing, but leaves the text to be searched and selected.
    const operators = group.recognised ? `3 Tr ${painted}0 Tr ` : painted;
    if (drawing.kind === 'image') images.push(resources.source.image(drawing.picture));
    const part = partOf(group, drawing, hasText);
    const last = pieces.at(-1);
    if (last?.part === part) last.operators += operators;
    else pieces.push({ part, operators: `${operators}\n` });
  }
  const hasLabel = pieces.some(({ part }) => part === 'label');
  const tag = tagOf(group, { hasText, hasLabel, hasLink: links.length > 0 }, resources.words);
  const result = { group, pieces, tag, fonts, images, links, isShared: areShared(fonts) };
  if (result.isShared) cache.set(group.ref, result);
  return result;
}

/** Whether two fields begin with the same rectangle object, whose operators can then be reused. */
function sameFrame(a: Group, b: Group): boolean {
  const isFramedField = ({ role, drawings: [frame, next] }: Group): boolean =>
    role === 'field' && frame?.kind === 'rectangle' && next?.kind === 'text' && next.runs.length > 0;
  return a.drawings[0] === b.drawings[0] && isFramedField(a) && isFramedField(b);
}

/** Whether the group is a text or choice field. Such a field is tagged only when it has a value. */
export function isInput({ role }: Group): boolean {
  return role === 'field' || role === 'choice';
}

function partOf({ role }: Group, drawing: Drawing, hasText: boolean): Piece['part'] {
  if (role === 'decoration') return 'artifact';
  if (drawing.kind === 'text') return drawing.part;
  if (role === 'check' || role === 'radio') return 'value';
  return role === 'image' || (drawing.kind === 'image' && !hasText) ? 'value' : 'artifact';
}

export function operatorsOf(drawing: Exclude<Drawing, Link>, resources: Resources, fonts: FontSubset[]): string {
  switch (drawing.kind) {
    case 'text':
      return drawing.runs.length === 0 ? '' : fillColor(drawing.color) + textOperators(drawing, resources, fonts);
    case 'image':
      return imageOperators(drawing, resources.source.image(drawing.picture));
    case 'polyline':
      return polylineOperators(drawing);
    default:
      return shapeOperators(drawing);
  }
}

function imageOperators({ box: { x, y, width, height }, clip }: Image, image: PdfImage): string {
  if (width <= 0 || height <= 0) return '';
  const matrix = `${real(width)} 0 0 ${real(-height)} ${real(x)} ${real(y + height)}`;
  return `q ${rectanglePath(clip)}W n ${matrix} cm /${image.resourceName} Do Q `;
}
