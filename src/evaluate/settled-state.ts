import { cellsOf, hasCells, selectedCell } from '../form/groups.js';
import type { Item, Option, Page, SettledForm } from '../form/model.js';
import { optionText } from '../form/options.js';
import { allItems } from '../form/references.js';
import { OptionsWithValue } from '../form/with-value.js';
import { formatOf, presentItem } from './format/index.js';
import type { Graph } from './graph.js';
import { reconcileRichText } from './rich-text.js';
import { sameValue } from './values.js';

/**
 * A snapshot of the settled graph, as a form for later stages. The maps' keys are the items and pages as they were
 * read.
 */
export interface SettledState {
  readonly form: SettledForm;
  /** The items that differ from the base state or, in the base state itself, from the form as read. */
  readonly items: ReadonlyMap<Item, Item>;
  readonly pages: ReadonlyMap<Page, Page>;
  /** Why values fail their formats. */
  readonly problems: ReadonlyMap<Item, string>;
}

/** Rebuilds only the touched items and their pages. All other objects are shared with `base`. */
export function settledStateOf(graph: Graph, base?: SettledState): SettledState {
  const { form, touched } = graph;
  const items = new Map<Item, Item>();
  const changedPages = new Set<string>();
  const problems = new Map(base?.problems);
  const before = (item: Item): Item => base?.items.get(item) ?? item;
  const now = (item: Item): Item => items.get(item) ?? before(item);
  const keep = (item: Item, settled: Item): void => {
    if (sameItem(settled, before(item))) items.delete(item);
    else {
      items.set(item, settled);
      changedPages.add(item.page);
    }
  };
  const note = (item: Item, problem: string | undefined): void => {
    if (problem !== undefined) problems.set(item, problem);
    else if (problems.size > 0) problems.delete(item);
  };

  const choosers: Item[] = [];
  const everything = !base || [...touched].some(({ type }) => type === 'cell');
  for (const item of everything ? allItems(form) : touched) {
    const isTouched = touched.has(item);
    const current = isTouched ? graph.current(item) : before(item);
    if (!isTouched && !current.options.has('format') && !current.options.has('rtf')) continue;
    if (hasCells(item)) choosers.push(item);
    const presented = presentItem(current, graph.utcOffset);
    keep(item, reconcileRichText(graph, item, withFormatted(current, presented?.text)));
    note(item, presented?.problem);
  }

  for (const chooser of choosers) {
    const current = now(chooser);
    if (!current.options.has('format')) continue;
    const format = formatOf(current.options.get('format'), graph.utcOffset);
    const selected = chooser.type === 'combobox' ? undefined : selectedCell(form, current);
    for (const cell of cellsOf(form, current)) {
      const presented = format?.present(optionText(now(cell), 'value'), !!now(cell).options.get('value')?.compute);
      keep(cell, withFormatted(now(cell), presented?.text));
      if (cell === selected || chooser.type === 'list') note(cell, presented?.problem);
    }
  }

  const itemsOf = (page: Page): Item[] => {
    const list = base?.pages.get(page)?.items.slice();
    if (!list) return page.items.map(now);
    for (const [item, settled] of items) {
      if (item.page !== page.tag || item === page.global) continue;
      const at = page.positions.get(item.tag) ?? -1;
      // Two items can share a tag.
      if (page.items[at] !== item) return page.items.map(now);
      list[at] = settled;
    }
    return list;
  };
  const pages = new Map<Page, Page>();
  for (const page of form.pages) {
    const known = changedPages.has(page.tag) ? undefined : base ? base.pages.get(page) : page;
    pages.set(page, known ?? { ...page, global: now(page.global), items: itemsOf(page) });
  }
  const settled: SettledForm = { ...form, global: now(form.global), pages: [...pages.values()], settled: true };
  return { form: settled, items, pages, problems };
}

function withFormatted(item: Item, text: string | undefined): Item {
  const wanted = text === optionText(item, 'value') ? undefined : text;
  if (wanted === item.formatted) return item;
  const { formatted: _, ...plain } = item;
  return wanted === undefined ? plain : { ...plain, formatted: wanted };
}

export function sameItem(a: Item, b: Item): boolean {
  if (a.formatted !== b.formatted) return false;
  if (OptionsWithValue.shareOthers(a.options, b.options))
    return sameOption(a.options.get('value'), b.options.get('value'));
  if (a.options.size !== b.options.size) return false;
  for (const [name, option] of a.options) if (!sameOption(option, b.options.get(name))) return false;
  return true;
}

function sameOption(a: Option | undefined, b: Option | undefined): boolean {
  return a && b ? a.compute === b.compute && sameValue(a, b) : a === b;
}
