import { createHash } from 'node:crypto';
import type { Box, Document, Drawing, Group, Sheet, TextLine } from '../document.js';
import { type Behaviour, isBehaviour } from './behaviour.js';
import type { ItemPlacement } from './placement.js';

const VERSION = 1;

export type Edges = readonly [x: number, y: number, width: number, height: number];

/** What is stored of an item to explain a later change. It holds only what the sheet shows. */
export interface ItemDump {
  readonly ref: string;
  readonly type: string;
  /** In form pixels. */
  readonly box: Edges;
  readonly text?: string;
  readonly label?: string;
  /** Such as `font` and `border`, in words for a person. */
  readonly style?: Readonly<Record<string, string>>;
  /** A digest of all that is drawn, which notices what the other keys miss. */
  readonly look?: string;
  readonly place?: string;
  readonly anchors?: readonly string[];
}

export interface SheetDump {
  readonly page: string;
  readonly background: string;
  /** From form pixels to points: the two scales, then the left and top offsets. */
  readonly transform: Edges;
  /** In points. */
  readonly width: number;
  readonly items: readonly ItemDump[];
  /** In a stored dump: the release that wrote it. The first release did not say. */
  readonly madeBy?: string;
  /** Of the whole case, so only on its first sheet. Releases before 0.3.0 did not record it. */
  readonly behaviour?: Behaviour;
}

export function dumpSheets(document: Document, placements: ReadonlyMap<string, ItemPlacement>): SheetDump[] {
  const drawn = new Set(document.sheets.flatMap(({ groups }) => groups.map(({ ref }) => ref)));
  const undrawn = [...placements.values()].filter(({ ref }) => !drawn.has(ref));
  return document.sheets.map((sheet) => {
    // A spacer draws nothing, but it moves other items.
    const unseen = undrawn.filter(({ page }) => page === sheet.page && sheet.part === 0);
    const items = [
      ...sheet.groups.map((group) => dumpGroup(group, placements.get(group.ref))),
      ...unseen.map(({ ref, type, box, place, anchors }) => ({ ref, type, box: roundedEdgesOf(box), place, anchors })),
    ];
    return { page: sheet.page, background: sheet.background, transform: transformOf(sheet), width: sheet.width, items };
  });
}

const round = (number: number, scale = 100): number => Math.round(number * scale) / scale + 0;
const roundedEdgesOf = ({ x, y, width, height }: Box): Edges => [round(x), round(y), round(width), round(height)];

function transformOf({ transform: { scaleX, scaleY, left, top } }: Sheet): Edges {
  return [round(scaleX, 1e5), round(scaleY, 1e5), round(left), round(top)];
}

function dumpGroup(group: Group, placement: ItemPlacement | undefined): ItemDump {
  const { ref, type, box, checked, drawings } = group;
  const lines = drawings.filter((drawing) => drawing.kind === 'text');
  const label = lines.filter(({ part }) => part === 'label');
  const style = styleOf(drawings, lines);
  if (group.inactive) style.state = 'inactive';
  if (placement?.justify) style.justification = placement.justify;
  return {
    ref,
    type,
    box: roundedEdgesOf(box),
    text: checked === undefined ? group.value || undefined : checked ? 'on' : 'off',
    label: label.map(({ text, joiner }) => text + joiner).join('') || undefined,
    style,
    look: digest(JSON.stringify(drawings.map((drawing) => drawingFrom(drawing, box)))),
    place: placement?.place,
    anchors: placement?.anchors,
  };
}

function styleOf(drawings: readonly Drawing[], lines: readonly TextLine[]): Record<string, string> {
  const style: Record<string, string> = {};
  for (const { part, runs, size, color } of lines) {
    const prefix = part === 'label' ? 'label ' : '';
    const face = runs[0]?.face.name;
    if (face) style[`${prefix}font`] ??= `${face} ${round(size)} px`;
    style[`${prefix}text colour`] ??= color;
  }
  for (const drawing of drawings) {
    if (drawing.kind === 'image') style.image ??= digest(drawing.picture.bytes);
    if (drawing.kind !== 'rectangle' && drawing.kind !== 'ellipse') continue;
    if (drawing.fill) style.fill ??= drawing.fill;
    if (drawing.stroke) style.border ??= `${round(drawing.stroke.width)} px ${drawing.stroke.color}`;
  }
  return style;
}

/** Measured from the item's corner, so that a move alone changes nothing. */
function drawingFrom(drawing: Drawing, origin: Box): unknown {
  const point = (x: number, y: number) => [round(x - origin.x), round(y - origin.y)];
  const area = ({ x, y, width, height }: Box) => [point(x, y), round(width), round(height)];
  switch (drawing.kind) {
    case 'text':
      return [drawing.text, point(drawing.x, drawing.y), round(drawing.width), drawing.color];
    case 'polyline':
      return [drawing.points.map(([x, y]) => point(x, y)), drawing.fill, drawing.stroke];
    case 'image':
      return [area(drawing.box), area(drawing.clip)];
    case 'link':
      return null;
    default:
      return [drawing.kind, area(drawing.box), drawing.fill, drawing.stroke];
  }
}

function digest(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 8);
}

/** JSON with an item on each line, which reads well in a version control diff. */
export function formatDump({ items, ...sheet }: SheetDump, madeBy: string): string {
  const head = JSON.stringify({ version: VERSION, madeBy, ...sheet }).slice(0, -1);
  return `${head},"items":[\n${items.map((item) => JSON.stringify(item)).join(',\n')}\n]}\n`;
}

/** Throws, with a short reason, when the text is not a dump of this version. */
export function parseDump(text: string): SheetDump {
  const { version, ...dump } = { ...JSON.parse(text) };
  if (typeof version === 'number' && version !== VERSION) throw new Error(`it has version ${version}, not ${VERSION}`);
  const sound = version === VERSION && isEdges(dump.transform) && dump.width > 0 && Array.isArray(dump.items);
  if (!sound || !dump.items.every(isItemDump) || typeof (dump.madeBy ?? '') !== 'string')
    throw new Error('it is damaged');
  if (dump.behaviour !== undefined && !isBehaviour(dump.behaviour)) throw new Error('it is damaged');
  return dump;
}

function isEdges(edges: unknown): boolean {
  return Array.isArray(edges) && edges.length === 4 && edges.every(Number.isFinite);
}

function isItemDump(item: Partial<ItemDump> | null): boolean {
  const { ref, box, text = '', label = '', place = '', anchors = [] } = item ?? {};
  const texts = [ref, text, label, place];
  return isEdges(box) && Array.isArray(anchors) && texts.every((each) => typeof each === 'string');
}
