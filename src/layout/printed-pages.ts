import { memoize } from '../base/memoize.js';
import { fatal, quote, type Report } from '../base/messages.js';
import { didYouMean } from '../base/suggest.js';
import { itemFilter } from '../form/item-filter.js';
import type { Form, Option, Page } from '../form/model.js';
import type { PRINT_SETTINGS } from '../form/option-table.js';
import { elementOf, keyword, listOf, textOf } from '../form/options.js';
import { parsePixels } from './items/option-reader.js';
import type { Orientation } from './sheets/index.js';

type PageChoice = readonly string[] | 'all' | undefined;

export interface PrintedPage {
  readonly page: Page;
  /** The `printsettings` that apply, in order of precedence: the page's own, those that selected it, and the form's. */
  readonly settings: readonly Option[];
}

const printItemsOf = itemFilter((item) => item.options.has('printsettings') && keyword(item, 'type') === 'print', {
  ignoresValue: true,
});

function settingsOfPrintItems(page: Page): Option[] {
  return printItemsOf(page).map(({ options }) => options.get('printsettings') as Option);
}

/** The list of pages to keep or omit in a `printsettings` option; undefined if it has none. */
export const pageListOf = memoize((settings: Option) => {
  const isList = (element: Option): boolean => element.name === '' && /^(keep|omit)$/i.test(listOf(element)[0] ?? '');
  const list = elementOf(settings, 'pages') ?? settings.elements?.find(isList);
  const [filter = '', ...tags] = listOf(list).map((tag) => tag.replace(/\.global$/, ''));
  if (!/^(keep|omit)$/i.test(filter)) return undefined;
  const [named, keepsNamed] = [new Set(tags), /keep/i.test(filter)];
  return { settings, list, keeps: (tag: string): boolean => named.has(tag) === keepsNamed };
});

/** The pages to print, each once and in form order. */
export function printedPages(form: Form, choice: PageChoice, report?: Report): PrintedPage[] {
  const formSettings = form.global.options.get('printsettings');
  const listsOf = (all: readonly (Option | undefined)[]) =>
    all.flatMap((settings) => (settings && pageListOf(settings)) ?? []);
  const ranks = [
    listsOf([formSettings]),
    listsOf(form.pages.flatMap(settingsOfPrintItems)),
    listsOf(form.pages.map(({ global }) => global.options.get('printsettings'))),
  ];
  const deciding = ranks.find((rank) => rank.length > 0) ?? [];
  // A page's own settings apply only to that page, even where their page list selects others.
  const lists = ranks.slice(0, 2).flat();

  let pages = form.pages;
  if (choice !== undefined && choice !== 'all') {
    const unknown = choice.find((tag) => !form.positions.has(tag));
    if (unknown !== undefined || choice.length === 0) {
      const hint =
        didYouMean(unknown ?? '', form.positions.keys()) ?? `its pages are ${[...form.positions.keys()].join(', ')}`;
      throw fatal('unknown-page', `the form has no page ${quote(unknown ?? '')}`, { hint });
    }
    pages = pages.filter(({ tag }) => choice.includes(tag));
  } else if (choice === undefined && deciding.length > 0) {
    const kept = pages.filter(({ tag }) => deciding.some((list) => list.keeps(tag)));
    if (kept.length > 0) pages = kept;
    else
      report?.warning('no-page-selected', 'the printsettings keep no page, so all are printed', {
        at: deciding[0]?.settings,
      });
  }

  return pages.map((page) => {
    const selecting = lists.find(({ keeps }) => keeps(page.tag))?.settings;
    return {
      page,
      settings: [page.global.options.get('printsettings'), selecting, formSettings].flatMap((each) => each ?? []),
    };
  });
}

type PrintParts = typeof PRINT_SETTINGS.parts;
type PrintPath = [keyof PrintParts] | ['dialog', keyof PrintParts['dialog']['parts']];

/** The option at `path` in the first of the page's settings that sets it. */
export function printOption({ settings }: PrintedPage, ...path: PrintPath): Option | undefined {
  for (const option of settings) {
    const found = path.reduce<Option | undefined>((node, name) => elementOf(node, name), option);
    if (listOf(found).some(Boolean)) return found;
  }
  return undefined;
}

/** The text of `printOption`, trimmed and in lower case. */
export function printSetting(page: PrintedPage, ...path: PrintPath): string {
  return textOf(printOption(page, ...path))
    .trim()
    .toLowerCase();
}

/** The first settings that state an orientation decide, whether in `printorientation` or in the dialog. */
export function orientationOf({ page, settings }: PrintedPage, { conventions }: Form): Orientation {
  for (const each of settings) {
    const alone = { page, settings: [each] };
    const word = printSetting(alone, 'printorientation') || printSetting(alone, 'dialog', 'orientation');
    if (word === 'portrait' || word === 'landscape') return word;
    if (word === 'bestfit') return 'best-fit';
  }
  return conventions.defaultOrientation;
}

export function copiesOf(pages: readonly PrintedPage[]): number {
  return pages.reduce((most, page) => Math.max(most, parsePixels(printSetting(page, 'dialog', 'copies')) ?? 1), 1);
}
