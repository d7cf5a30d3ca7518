import type { Group, Link, Sheet } from '../document.js';
import type { FontSubset } from './fonts.js';
import { type DrawnGroup, drawGroup, type GroupCache, isInput } from './groups.js';
import type { PdfImage } from './images.js';
import type { Resources } from './resources.js';
import { fillColor, rectanglePath } from './shapes.js';
import { real } from './syntax.js';

/** A group with its marked-content operators, as it appears in one sheet's content stream. */
export interface MarkedGroup {
  readonly group: Group;
  readonly drawn: DrawnGroup;
  /** Whether it has no tags, links, fonts or images. That is true of most lines and boxes. */
  readonly isPlain: boolean;
  /** Its index among the sheet's groups. */
  readonly index: number;
  readonly operators: string;
  /** The marked-content identifiers (MCIDs) of its label, and of its value. */
  readonly label: readonly number[];
  readonly value: readonly number[];
  readonly before: MarkState;
  readonly after: MarkState;
}

/** The state of a content stream between groups: the next MCID, and whether an artifact is open. */
interface MarkState {
  readonly count: number;
  readonly inArtifact: boolean;
}

export interface ContentStream {
  readonly operators: string;
  /** In the order of their names, each with the number of groups that use it. */
  readonly fonts: ReadonlyMap<FontSubset, number>;
  readonly images: ReadonlySet<PdfImage>;
  readonly links: readonly Link[];
  /** One for each of the sheet's groups. */
  readonly groups: readonly MarkedGroup[];
  readonly markCount: number;
  /** The sheet's groups, with undefined for those that cannot be reused in another file. */
  readonly reusable: readonly (Group | undefined)[];
  /** Where each group's operators start, followed by the end of the last. */
  readonly offsets: Uint32Array;
  /** 1 for each group that has a marked value. */
  readonly hasValue: Uint8Array;
}

/** Builds a sheet's content stream. `last` is the previous record's, from which each run of unchanged groups is copied. */
export function contentOf(
  sheet: Sheet,
  resources: Resources,
  cache: GroupCache,
  last: ContentStream | undefined,
): ContentStream {
  const count = sheet.groups.length;
  const before = last?.groups.length === count ? last : undefined;
  const groups = before?.groups.slice() ?? [];
  const reusable = before?.reusable.slice() ?? [];
  const hasValue = before?.hasValue.slice() ?? new Uint8Array(count);
  const offsets = new Uint32Array(count + 1);
  const fonts = new Map(before?.fonts);
  const chunks = [opening(sheet)];
  let length = (chunks[0] as string).length;
  let state: MarkState = { count: 0, inArtifact: false };
  let hasSameImagesAndLinks = true;

  for (let index = 0; index < count; ) {
    const group = sheet.groups[index] as Group;
    const old = groups[index];
    if (before && old && group === reusable[index] && sameState(old.before, state)) {
      const start = before.offsets[index] as number;
      for (; index < count && sheet.groups[index] === reusable[index]; index++)
        offsets[index] = length + (before.offsets[index] as number) - start;
      const run = before.operators.slice(start, before.offsets[index]);
      chunks.push(run);
      length += run.length;
      state = (groups[index - 1] as MarkedGroup).after;
      continue;
    }
    const drawn = old && group === reusable[index] ? old.drawn : drawGroup(group, resources, cache);
    const marked = mark(drawn, index, state);
    if (old) for (const font of old.drawn.fonts) fonts.set(font, (fonts.get(font) as number) - 1);
    for (const font of drawn.fonts) fonts.set(font, (fonts.get(font) ?? 0) + 1);
    if (hasImagesOrLinks(drawn) || (old && hasImagesOrLinks(old.drawn))) hasSameImagesAndLinks = false;
    groups[index] = marked;
    reusable[index] = drawn.isShared ? group : undefined;
    hasValue[index] = marked.value.length > 0 ? 1 : 0;
    offsets[index++] = length;
    chunks.push(marked.operators);
    length += marked.operators.length;
    state = marked.after;
  }
  offsets[count] = length;
  chunks.push(state.inArtifact ? 'EMC Q' : 'Q');

  const { images, links } = before && hasSameImagesAndLinks ? before : imagesAndLinksOf(groups);
  const used = [...fonts].filter(([, uses]) => uses > 0).sort(([a], [b]) => (a.resourceName < b.resourceName ? -1 : 1));
  const operators = chunks.join('');
  return {
    operators,
    fonts: new Map(used),
    images,
    links,
    groups,
    markCount: state.count,
    reusable,
    offsets,
    hasValue,
  };
}

const sameState = (a: MarkState, b: MarkState): boolean => a.count === b.count && a.inArtifact === b.inArtifact;

const hasImagesOrLinks = ({ images, links }: DrawnGroup): boolean => images.length + links.length > 0;

function imagesAndLinksOf(groups: readonly MarkedGroup[]): Pick<ContentStream, 'images' | 'links'> {
  const drawn = groups.map((marked) => marked.drawn).filter(hasImagesOrLinks);
  return { images: new Set(drawn.flatMap(({ images }) => images)), links: drawn.flatMap(({ links }) => links) };
}

function mark(drawn: DrawnGroup, index: number, before: MarkState): MarkedGroup {
  const [label, value]: [number[], number[]] = [[], []];
  let operators = '';
  let { count, inArtifact } = before;
  for (const piece of drawn.pieces) {
    if (piece.part === 'artifact') operators += inArtifact ? piece.operators : `/Artifact BMC ${piece.operators}`;
    else {
      const type = piece.part === 'label' ? '/P' : drawn.tag.type;
      operators += `${inArtifact ? 'EMC\n' : ''}${type}<</MCID ${count}>>BDC ${piece.operators}EMC\n`;
      (piece.part === 'label' ? label : value).push(count++);
    }
    inArtifact = piece.part === 'artifact';
  }
  // Reserve an MCID for an empty field, so that later groups have the same MCIDs in every record.
  if (value.length === 0 && isInput(drawn.group)) count++;
  return {
    group: drawn.group,
    drawn,
    isPlain: count === before.count && drawn.fonts.length + drawn.images.length + drawn.links.length === 0,
    index,
    operators,
    label,
    value,
    before,
    after: { count, inArtifact },
  };
}

/** The first operators of a sheet: they paint the background, switch to form pixels and clip to the window. */
export function opening({ width, height, background, transform, window }: Sheet): string {
  const paper = `/Artifact BMC ${fillColor(background)}${rectanglePath({ x: 0, y: 0, width, height })}f EMC\n`;
  const scale = `${real(transform.scaleX, 1e6)} 0 0 ${real(-transform.scaleY, 1e6)}`;
  const matrix = `${scale} ${real(transform.left)} ${real(height - transform.top)} cm`;
  return `q ${background === '#ffffff' ? '' : paper}${matrix} ${rectanglePath(window)}W n\n`;
}
