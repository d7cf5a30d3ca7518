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
  readonly fonts: ReadonlySet<FontSubset>;
  readonly images: ReadonlySet<PdfImage>;
  readonly links: readonly Link[];
  /** One for each of the sheet's groups. */
  readonly groups: readonly MarkedGroup[];
  readonly markCount: number;
}

/** Builds a sheet's content stream. `last` is the previous record's, whose unchanged groups are reused. */
export function contentOf(
  sheet: Sheet,
  resources: Resources,
  cache: GroupCache,
  last: ContentStream | undefined,
): ContentStream {
  const fonts = new Set<FontSubset>();
  const images = new Set<PdfImage>();
  const links: Link[] = [];
  const chunks = [opening(sheet)];
  let state: MarkState = { count: 0, inArtifact: false };
  const groups = sheet.groups.map((group, index) => {
    let marked = last?.groups[index];
    if (!marked || !isReusable(marked, group, state)) marked = mark(drawGroup(group, resources, cache), index, state);
    state = marked.after;
    chunks.push(marked.operators);
    if (marked.isPlain) return marked;
    const { drawn } = marked;
    for (const font of drawn.fonts) fonts.add(font);
    for (const image of drawn.images) images.add(image);
    for (const link of drawn.links) links.push(link);
    return marked;
  });
  chunks.push(state.inArtifact ? 'EMC Q' : 'Q');
  return { operators: chunks.join(''), fonts, images, links, groups, markCount: state.count };
}

function isReusable(marked: MarkedGroup, group: Group, state: MarkState): boolean {
  if (marked.group !== group || !(marked.isPlain || marked.drawn.isShared)) return false;
  const { before } = marked;
  return before === state || (before.count === state.count && before.inArtifact === state.inArtifact);
}

function mark(drawn: DrawnGroup, index: number, before: MarkState): MarkedGroup {
  const marks = { label: [] as number[], value: [] as number[] };
  const chunks: string[] = [];
  let { count, inArtifact } = before;
  for (const { part, operators } of drawn.pieces) {
    if (part === 'artifact') chunks.push(inArtifact ? '' : '/Artifact BMC ', operators);
    else {
      const type = part === 'label' ? '/P' : drawn.tag.type;
      chunks.push(inArtifact ? 'EMC\n' : '', type, `<</MCID ${count}>>BDC `, operators, 'EMC\n');
      marks[part].push(count++);
    }
    inArtifact = part === 'artifact';
  }
  // Reserve an MCID for an empty field, so that later groups have the same MCIDs in every record.
  if (marks.value.length === 0 && isInput(drawn.group)) count++;
  return {
    group: drawn.group,
    drawn,
    isPlain: count === before.count && drawn.fonts.length + drawn.images.length + drawn.links.length === 0,
    index,
    operators: chunks.join(''),
    label: marks.label,
    value: marks.value,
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
