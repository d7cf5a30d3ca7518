import { isCustomName, type Option } from '../form/model.js';
import { listOf, textOf } from '../form/options.js';
import { quote } from '../messages.js';
import type { Note } from './notes.js';
import { type PrintedPage, printOption, printSetting } from './pages.js';

/** What `printsettings` change about items. It is plain data, so that two can be compared. */
export interface ItemSwitches {
  readonly fieldsAsLines: boolean;
  readonly radiosAsChecks: boolean;
  readonly radiosWithoutValues: boolean;
}

/** The texts at the left, in the middle and at the right. */
export type Banner = readonly [string, string, string];

export interface SheetSettings {
  readonly header: Banner;
  readonly footer: Banner;
  readonly border: boolean;
  readonly pageLayout: 'fittopage' | 'shrinktopage' | 'tileonedirection' | undefined;
}

export const NO_SWITCHES: ItemSwitches = { fieldsAsLines: false, radiosAsChecks: false, radiosWithoutValues: false };

const LAYOUTS = ['fittopage', 'shrinktopage', 'tileonedirection'] as const;
const SWITCHES = ['singlelinefieldsaslines', 'radiosaschecks', 'radioswithoutvalues', 'border'];
const OTHERS = ['', 'pages', 'dialog', 'header', 'footer', 'borderwidth'];

export function itemSwitchesOf(page: PrintedPage): ItemSwitches {
  const [fieldsAsLines = false, radiosAsChecks = false, radiosWithoutValues = false] = SWITCHES.map(
    (name) => printSetting(page, name) === 'on',
  );
  return { fieldsAsLines, radiosAsChecks, radiosWithoutValues };
}

export function sheetSettingsOf(page: PrintedPage, notes: Note[]): SheetSettings {
  for (const at of page.settings.flatMap(({ elements }) => elements ?? [])) {
    if (isSupported(at)) continue;
    const message = `the printsettings' ${at.name} ${quote(textOf(at).trim())} is not supported, so the print may differ`;
    notes.push({ severity: 'warning', code: 'unsupported-option', message, at });
  }
  const border = printSetting(page, 'border');
  return {
    header: bannerOf(printOption(page, 'header')),
    footer: bannerOf(printOption(page, 'footer')),
    border: border === '' ? Number(printSetting(page, 'borderwidth')) > 0 : border === 'on',
    pageLayout: LAYOUTS.find((layout) => layout === printSetting(page, 'pagelayout')),
  };
}

function isSupported(option: Option): boolean {
  const { name } = option;
  if (OTHERS.includes(name) || isCustomName(name)) return true;
  const word = textOf(option).trim().toLowerCase();
  if (name === 'printorientation') return /^(portrait|landscape|bestfit|)$/.test(word);
  if (name === 'pagelayout') return word === '' || LAYOUTS.some((layout) => layout === word);
  return word === '' || word === 'off' || (word === 'on' && SWITCHES.includes(name));
}

const SIDES: Readonly<Record<string, number>> = { left: 0, center: 1, middle: 1, right: 2 };

/** A part without a name goes by its position, and a text that stands alone is in the middle. */
function bannerOf(option: Option | undefined): Banner {
  if (!option?.elements) return ['', listOf(option)[0] ?? '', ''];
  const texts: string[][] = [[], [], []];
  for (const [at, part] of option.elements.entries()) {
    const side = Object.hasOwn(SIDES, part.name) ? SIDES[part.name] : undefined;
    if (!isCustomName(part.name)) texts[side ?? Math.min(at, 2)]?.push(textOf(part).trim());
  }
  const [left = '', middle = '', right = ''] = texts.map((parts) => parts.join(' ').trim());
  return [left, middle, right];
}
