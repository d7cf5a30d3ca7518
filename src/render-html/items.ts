import { memoize } from '../base/memoize.js';
import type { BackEndContext, Box, Group, Image, Picture, Role, TextLine } from '../document.js';
import { contrastNeededBy, contrastOf } from './contrast.js';
import { position, px } from './styles.js';
import { plainTextOf, type TextContext, textView } from './text.js';
import { dataUrl, linkTarget } from './urls.js';
import type { ItemView, PictureView } from './view.js';

export interface ItemContext extends TextContext {
  readonly window: Box;
  /** The id of each page, by its tag. */
  readonly pageIds: ReadonlyMap<string, string>;
  /** From 1, through the whole document. */
  readonly sheetNumber: number;
  /** The place of a group of the sheet in paint order. */
  readonly orderOf: (group: Group) => number;
  readonly report: Pick<BackEndContext['report'], 'warning'>;
}

const KINDS: Record<Role, ItemView['kind']> = {
  heading: 'heading',
  text: 'text',
  field: 'field',
  choice: 'field',
  check: 'check',
  radio: 'check',
  button: 'button',
  image: 'image',
  decoration: 'decoration',
};

const ROLES: Partial<Record<Role, ItemView['role']>> = {
  field: 'textbox',
  choice: 'textbox',
  check: 'checkbox',
  radio: 'radio',
};

/** `caption` holds the labels that are printed next to the item, and `column` is the heading that it stands under. */
export function itemView(
  group: Group,
  order: number,
  context: ItemContext,
  caption: readonly ItemView[],
  column?: string,
): ItemView {
  const id = `i${context.sheetNumber}-${order}`;
  // In the exact view the picture shows the recognised words, and their text is only there to be found and selected.
  const unseen = group.recognised ? ';-webkit-text-fill-color:transparent' : '';
  context.styles.place(id, `${position(group.box, context.window)};z-index:${order}${unseen}`);

  const lines = group.drawings.filter((drawing) => drawing.kind === 'text');
  const labelLines = lines.filter((line) => line.part === 'label');
  const valueLines = lines.filter((line) => line.part === 'value');
  const label = textView(labelLines, group.box, context);
  const text = textView(valueLines, group.box, context);
  const showsChoices = group.role === 'choice' && !sameWords(plainTextOf(valueLines), group.value);
  warnOfContrast(group, lines, context);

  const name = group.name.trim() || group.value.trim() || group.ref;
  const href = linkTarget(group, context.pageIds);
  const images = group.drawings.filter((drawing) => drawing.kind === 'image');
  const kind = kindOf(group, text !== undefined, href !== undefined);
  const needsName = kind === 'field' || kind === 'check' || kind === 'button';
  // Text cannot be given a name in ARIA, so a label's `acclabel` or help describes its picture, or else the label.
  const hasExtraName = (kind === 'text' || kind === 'heading') && !label && !sameWords(name, group.value);
  const isAside = hasExtraName && images.length === 0;
  const alt = kind === 'image' || hasExtraName ? name : '';
  const description = [...(isAside ? [name] : []), group.description.trim()].filter(Boolean).join('\n');

  const printedName = [caption, ...caption.map((part) => [part])].find((parts) => sameWords(joinedValues(parts), name));
  let labelledBy = `${id}n`;
  if (label && sameWords(plainTextOf(labelLines), name)) labelledBy = `${id}l`;
  else if (printedName?.length) labelledBy = printedName.map((part) => part.id).join(' ');
  else if (!needsName || (kind === 'button' && text && sameWords(plainTextOf(valueLines), name))) labelledBy = '';

  return {
    kind,
    id,
    ref: group.ref,
    type: group.type,
    role: ROLES[group.role],
    name,
    labelledBy,
    unprintedName: labelledBy === `${id}n`,
    // A one-word caption of a check, such as "Yes", does not state the question, so the name is shown too.
    captioned:
      group.shortName !== undefined ||
      isUnderHeading(group, name, column) ||
      (caption.length > 0 && (kind !== 'check' || joinedValues(caption).includes(' '))),
    shortName: group.shortName ?? '',
    description,
    shownDescription: group.shownDescription ?? description,
    hiddenDescription: group.shownDescription !== undefined,
    // The title is `h1`, and each page has an `h2`.
    headingElement: `h${(group.headingLevel ?? 1) + 2}`,
    value: group.value,
    checked: group.checked === true,
    readonly: group.role !== 'radio',
    inactive: group.inactive,
    multiline: valueLines.length > 1 && !showsChoices,
    href,
    label,
    text: showsChoices ? undefined : text,
    choices: showsChoices ? text : undefined,
    pictures: images.map((image, index) => pictureView(image, index === 0 ? alt : '', group, context)),
  };
}

/** Whether the column's heading already shows the name. In a ruled grid the name may add the row's heading. */
const isUnderHeading = ({ cells }: Group, name: string, column: string | undefined): boolean =>
  name === column || (cells?.[0]?.table.ruled === true && name.startsWith(column ?? ''));

export const joinedValues = (items: readonly ItemView[]): string => items.map(({ value }) => value.trim()).join(' ');

function kindOf({ role }: Group, hasText: boolean, hasLink: boolean): ItemView['kind'] {
  if (hasLink && !ROLES[role] && role !== 'decoration') return 'button';
  return role === 'heading' && !hasText ? 'text' : KINDS[role];
}

/** Whether two texts differ only in case, spacing and punctuation. */
export function sameWords(one: string, other: string): boolean {
  return one === other || wordsOf(one) === wordsOf(other);
}

const wordsOf = (text: string) => text.toLowerCase().replace(/[\s\p{P}]+/gu, '') || text.trim();

const sourceOf = memoize(({ type, bytes }: Picture) => dataUrl(type, bytes));

function pictureView({ picture, box, clip }: Image, alt: string, group: Group, context: ItemContext): PictureView {
  const cuts = [clip, context.window].map((edge) => [
    edge.y - box.y,
    box.x + box.width - edge.x - edge.width,
    box.y + box.height - edge.y - edge.height,
    edge.x - box.x,
  ]);
  const insets = [0, 1, 2, 3].map((side) => Math.max(0, ...cuts.map((cut) => cut[side] ?? 0)));
  const clipping = insets.some(Boolean) ? `;clip-path:inset(${insets.map(px).join(' ')})` : '';
  const classes = context.styles.classFor(position(box, group.box) + clipping);
  return { classes, src: sourceOf(picture), alt, width: Math.round(box.width), height: Math.round(box.height) };
}

/** The message names only the colours, so a form gets one warning for each pair, at the first item that has it. */
export function warnOfContrast(group: Group, lines: readonly TextLine[], { backdrops, report }: ItemContext): void {
  if (group.inactive || group.role === 'decoration') return;
  for (const line of lines) {
    const backdrop = backdrops.get(line);
    if (!backdrop || line.text.trim() === '') continue;
    const [contrast, needed] = [contrastOf(line.color, backdrop), contrastNeededBy(line)];
    if (contrast >= needed) continue;
    const ratio = (Math.floor(contrast * 10) / 10).toFixed(1);
    report.warning(
      'low-contrast',
      `text in ${line.color} on ${backdrop} has a contrast of ${ratio}:1, and WCAG AA asks for ${needed}:1`,
      { at: group.span, hint: 'the colours are kept on a wide screen, and mended on a narrow one or on request' },
    );
  }
}
