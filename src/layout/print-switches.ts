import { memoize } from '../base/memoize.js';
import { quote } from '../base/messages.js';
import { isCustomName, type Option } from '../form/model.js';
import { isSet, PAGE_LAYOUTS, PRINT_SETTINGS, unreadIn } from '../form/option-table.js';
import { elementOf, listOf, textOf } from '../form/options.js';
import { unreadText } from './items/unsupported.js';
import type { Note } from './notes.js';
import { type PrintedPage, pageListOf, printOption, printSetting } from './printed-pages.js';

/** The `printsettings` that change how items are drawn. It is plain data, so that two can be compared. */
export interface ItemSwitches {
  readonly fieldsAsLines: boolean;
  readonly radiosAsChecks: boolean;
  readonly radiosWithoutValues: boolean;
}

/** The left, centre and right texts of a header or footer. */
export type Banner = readonly [string, string, string];

export interface SheetSettings {
  readonly header: Banner;
  readonly footer: Banner;
  readonly border: boolean;
  readonly pageLayout: 'fittopage' | 'shrinktopage' | 'tileonedirection' | undefined;
}

export const NO_SWITCHES: ItemSwitches = { fieldsAsLines: false, radiosAsChecks: false, radiosWithoutValues: false };

const SWITCHES = ['singlelinefieldsaslines', 'radiosaschecks', 'radioswithoutvalues'] as const;

export function itemSwitchesOf(page: PrintedPage): ItemSwitches {
  const [fieldsAsLines = false, radiosAsChecks = false, radiosWithoutValues = false] = SWITCHES.map(
    (name) => printSetting(page, name) === 'on',
  );
  return { fieldsAsLines, radiosAsChecks, radiosWithoutValues };
}

export function sheetSettingsOf(page: PrintedPage, notes: Note[]): SheetSettings {
  for (const settings of page.settings) notes.push(...unreadSettings(settings));
  const border = printSetting(page, 'border');
  return {
    header: bannerOf(printOption(page, 'header')),
    footer: bannerOf(printOption(page, 'footer')),
    border: border === '' ? Number(printSetting(page, 'borderwidth')) > 0 : border === 'on',
    pageLayout: PAGE_LAYOUTS.find((layout) => layout === printSetting(page, 'pagelayout')),
  };
}

const unreadSettings = memoize((settings: Option): Note[] => {
  const list = pageListOf(settings)?.list;
  const unread = unreadIn(settings, PRINT_SETTINGS).filter(({ at, attribute }) => at !== list || attribute);
  const pages = elementOf(settings, 'pages');
  if (pages && !list && isSet(pages)) unread.push({ path: 'printsettings.pages', at: pages, words: ['keep', 'omit'] });
  return unread.map((each) => {
    const path = each.words ? `${each.path} ${quote(textOf(each.at).trim())}` : each.path;
    return { severity: 'warning', code: 'unsupported-option', message: unreadText({ ...each, path }), at: each.at };
  });
});

const SIDES: Readonly<Record<string, number>> = { left: 0, center: 1, middle: 1, right: 2 };

/** Unnamed parts are assigned by position. A single text is centred. */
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
