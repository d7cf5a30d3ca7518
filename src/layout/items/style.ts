import { quote } from '../../base/messages.js';
import { BLACK, type Color, mix, WHITE } from '../../form/colors.js';
import { type ItemType, isInputType, traitsOf } from '../../form/item-types.js';
import { type Conventions, type Form, isCustomName, type Page } from '../../form/model.js';
import { elementOf, isSwitch, keyword, listOf, textOf } from '../../form/options.js';
import { variablesOf } from '../../form/variables.js';
import { isRightToLeftLanguage, ownRightToLeft } from '../mirror.js';
import type { Note } from '../notes.js';
import type { ItemSwitches } from '../print-switches.js';
import type { FontCatalog } from '../text/catalog.js';
import type { TextStyle } from '../text/draw.js';
import { emOf, type Font } from '../text/font.js';
import { type Gradient, gradientOf } from './gradient.js';
import { OptionReader } from './option-reader.js';
import { noteUnsupported } from './unsupported.js';

type Effect = 'plain' | 'bold' | 'italic' | 'underline';

const EFFECTS: ReadonlyMap<string, Effect> = new Map<string, Effect>([
  ...['plain', 'normal', 'regular', 'none'].map((word) => [word, 'plain'] as const),
  ['bold', 'bold'],
  ['italic', 'italic'],
  ['italics', 'italic'],
  ['underline', 'underline'],
]);

interface FontInfo {
  readonly name: string;
  readonly points: number;
  readonly effects: readonly Effect[];
}

/** The options that an item sets or inherits, for the item itself or for its built-in label. */
interface StyleOptions {
  readonly fontinfo: FontInfo | undefined;
  readonly fontcolor: Color | undefined;
  readonly bgcolor: Color | 'transparent' | undefined;
  readonly bordercolor: Color | undefined;
  readonly borderwidth: number | undefined;
  readonly borderstyle: 'solid' | '3d' | 'rounded' | undefined;
}

/** The style that a page's items inherit. It is plain data, so that two can be compared. */
export interface PageStyle {
  readonly conventions: Conventions;
  readonly switches: ItemSwitches;
  readonly dpi: number;
  readonly paper: Color;
  /** On a picture page the picture shows the boxes, so inputs have no frame or background unless they set one. */
  readonly hasPicture: boolean;
  readonly rightToLeft: boolean;
  /** Non-standard option names that the form's computes use as variables. They cause no warning. */
  readonly variables: readonly string[];
  readonly item: StyleOptions;
  readonly label: StyleOptions;
}

export interface ItemStyle extends TextStyle {
  readonly background: Color | undefined;
  readonly gradient?: Gradient | undefined;
  /** Without it, the border is a plain line. */
  readonly borderStyle?: 'raised' | 'sunken' | 'rounded';
  readonly borderColor: Color;
  readonly borderWidth: number;
}

const DEFAULT_FONT: FontInfo = { name: 'Helvetica', points: 8, effects: [] };
const DEFAULT_DPI = 120;
const LARGEST_POINTS = 2000;
const GRAY: Color = '#bebebe';
const RED: Color = '#ff0000';

/** The side that each `justify` means in left-to-right layout. Right-to-left items are mirrored after drawing. */
const SIDES = {
  left: 'left',
  center: 'center',
  right: 'right',
  lead: 'left',
  trail: 'right',
  start: 'left',
  end: 'right',
} as const;
const JUSTIFICATIONS = Object.keys(SIDES) as (keyof typeof SIDES)[];

export function pageStyle(form: Form, page: Page, switches: ItemSwitches): { style: PageStyle; notes: Note[] } {
  const [own, outer] = [new OptionReader(page.global), new OptionReader(form.global)];
  const { conventions } = form;
  const screen = conventions.whitePaper ? undefined : (own.ink('bgcolor') ?? outer.ink('bgcolor'));
  const style = {
    conventions,
    switches,
    dpi: own.count('vfd_pagedpi', 10) ?? outer.count('vfd_pagedpi', 10) ?? DEFAULT_DPI,
    paper: own.ink('printbgcolor') ?? outer.ink('printbgcolor') ?? screen ?? WHITE,
    hasPicture: page.picture !== undefined,
    rightToLeft:
      ownRightToLeft(own) ??
      ownRightToLeft(outer) ??
      (!!conventions.localeMirrors && isRightToLeftLanguage(form.locale)),
    variables: variablesOf(form),
    item: inherit(styleOptionsOf(own, ''), styleOptionsOf(outer, '')),
    label: inherit(styleOptionsOf(own, 'label'), styleOptionsOf(outer, 'label')),
  };
  for (const reader of [outer, own]) noteUnsupported(reader, style.variables);
  return { style, notes: [...outer.notes, ...own.notes] };
}

export function itemStyle(reader: OptionReader, page: PageStyle, fonts: FontCatalog): ItemStyle {
  const { type } = reader.item;
  const own = styleOptionsOf(reader, '');
  const look = inherit(own, page.item);
  const centered = traitsOf(type).isCentered;
  const justify = reader.keyword('justify', JUSTIFICATIONS);
  return dimIfInactive(reader, page, {
    font: fontFor(look.fontinfo, page, fonts),
    color: own.fontcolor ?? (isSwitch(reader.item) ? RED : (look.fontcolor ?? BLACK)),
    justify: justify ? SIDES[justify] : centered ? 'center' : 'left',
    middle: centered,
    spacing: reader.count('linespacing', -100) ?? 0,
    background: opaque(own.bgcolor ?? defaultBackground(type, page)),
    gradient: gradientOf(reader),
    borderColor: look.bordercolor ?? BLACK,
    ...borderOf(type, look.borderstyle, own.borderwidth ?? defaultBorder(type, page)),
  });
}

/** The style of the item's built-in label. */
export function labelStyle(reader: OptionReader, page: PageStyle, fonts: FontCatalog): ItemStyle {
  const look = inherit(styleOptionsOf(reader, 'label'), page.label);
  const fallback = page.conventions.labelsUsePageFont ? page.item.fontinfo : undefined;
  return dimIfInactive(reader, page, {
    font: fontFor(look.fontinfo ?? fallback, page, fonts),
    color: look.fontcolor ?? BLACK,
    justify: 'left',
    middle: false,
    spacing: 0,
    background: opaque(look.bgcolor ?? defaultBackground('label', page)),
    borderColor: look.bordercolor ?? BLACK,
    borderWidth: look.borderwidth ?? 0,
  });
}

function borderOf(
  type: ItemType,
  style: StyleOptions['borderstyle'],
  width: number,
): Pick<ItemStyle, 'borderWidth' | 'borderStyle'> {
  if (style === '3d')
    return { borderWidth: width, borderStyle: traitsOf(type).background === 'white' ? 'sunken' : 'raised' };
  return { borderWidth: style ? Math.min(width, 1) : width, ...(style === 'rounded' && { borderStyle: style }) };
}

function defaultBackground(type: ItemType, page: PageStyle): Color | undefined {
  const { background } = traitsOf(type);
  if (page.hasPicture && background !== 'gray') return undefined;
  switch (background) {
    case 'none':
      return undefined;
    case 'white':
      return WHITE;
    case 'gray':
      return GRAY;
    case 'page':
      return page.paper;
    case 'label':
      return page.conventions.opaqueLabels ? page.paper : undefined;
  }
}

function defaultBorder(type: ItemType, page: PageStyle): number {
  if (!traitsOf(type).hasBorder) return 0;
  if (page.hasPicture && isInputType(type)) return page.item.borderwidth ?? 0;
  return page.item.borderwidth ?? (type === 'box' && !page.conventions.boxesLieBeneath ? 0 : 1);
}

const opaque = (color: Color | 'transparent' | undefined): Color | undefined =>
  color === 'transparent' ? undefined : color;

function styleOptionsOf(reader: OptionReader, prefix: '' | 'label'): StyleOptions {
  const border = reader.keyword(`${prefix}border`, ['on', 'off']);
  const info = prefix === '' ? reader.parts('borderinfo') : undefined;
  return {
    fontinfo: fontInfoOf(reader, `${prefix}fontinfo`),
    fontcolor: reader.ink(`print${prefix}fontcolor`, `${prefix}fontcolor`),
    bgcolor: reader.color(`print${prefix}bgcolor`, `${prefix}bgcolor`),
    bordercolor: info?.ink('color') ?? reader.ink(`${prefix}bordercolor`),
    borderwidth: border === 'off' ? 0 : (info?.count('width') ?? reader.count(`${prefix}borderwidth`) ?? (border && 1)),
    borderstyle: info?.keyword('style', ['solid', '3d', 'rounded']),
  };
}

function inherit(own: StyleOptions, outer: StyleOptions): StyleOptions {
  return {
    fontinfo: own.fontinfo ?? outer.fontinfo,
    fontcolor: own.fontcolor ?? outer.fontcolor,
    bgcolor: own.bgcolor ?? outer.bgcolor,
    bordercolor: own.bordercolor ?? outer.bordercolor,
    borderwidth: own.borderwidth ?? outer.borderwidth,
    borderstyle: own.borderstyle ?? outer.borderstyle,
  };
}

function fontInfoOf(reader: OptionReader, name: 'fontinfo' | 'labelfontinfo'): FontInfo | undefined {
  const option = reader.given(name);
  if (!option) return undefined;
  const list = listOf(option);
  const isNamed = ['fontname', 'size', 'effect'].some((part) => elementOf(option, part));
  const [family, size = ''] = isNamed
    ? ['fontname', 'size'].map((part) => textOf(elementOf(option, part)).trim())
    : list;
  let points = size === '' ? DEFAULT_FONT.points : Number(size);
  if (!(points > 0 && points <= LARGEST_POINTS))
    points = reader.reject(option, 'a font with a size') ?? DEFAULT_FONT.points;
  const others = option.elements?.filter((part, at) => (isNamed ? !/^(fontname|size)$/.test(part.name) : at > 1)) ?? [];
  const effects: Effect[] = [];
  for (const part of others) {
    for (const word of textOf(part)
      .toLowerCase()
      .match(/[^\s,]+/g) ?? []) {
      const effect = EFFECTS.get(word);
      if (effect) effects.push(effect);
      else if (!isCustomName(part.name))
        reader.note(
          'warning',
          'bad-setting',
          `.${name}: ${part.name || 'the effect'} ${quote(word)} is not known, and is ignored`,
          option,
        );
    }
  }
  return { name: family || DEFAULT_FONT.name, points, effects };
}

function fontFor(info: FontInfo | undefined, { dpi, conventions }: PageStyle, fonts: FontCatalog): Font {
  const { name, points: stated, effects } = info ?? DEFAULT_FONT;
  const points = info && conventions.fontSizesInPixels ? (stated * 72) / dpi : stated;
  return {
    name,
    typeface: fonts.typeface(name, effects.includes('bold'), effects.includes('italic')),
    points,
    size: emOf(points, dpi),
    smallestSize: Math.ceil((6 * dpi) / 72),
    underline: effects.includes('underline'),
  };
}

function dimIfInactive({ item }: OptionReader, page: PageStyle, style: ItemStyle): ItemStyle {
  if (keyword(item, 'active') !== 'off') return style;
  const behind = style.background ?? page.paper;
  return { ...style, color: mix(style.color, behind, 0.5), borderColor: mix(style.borderColor, behind, 0.5) };
}
