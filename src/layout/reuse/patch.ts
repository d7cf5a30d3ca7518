/** Most records move no item. Their page is made by replacing groups in the previous one, without placing it again. */

import { memoize } from '../../base/memoize.js';
import type { Group } from '../../document.js';
import { itemFilter } from '../../form/item-filter.js';
import { isContainerType } from '../../form/item-types.js';
import type { Item, Page } from '../../form/model.js';
import { shownValue } from '../../form/options.js';
import { helpOf, type LayoutContext, showsOtherItems } from '../items/content.js';
import { type Drawn, isTiny, redrawField } from '../items/draw.js';
import { hasBox, type PageLayout, type PageSteps } from '../page.js';
import type { Placed } from '../placement.js';
import {
  sameElements,
  sameExceptValue,
  sameForAnalysis,
  sameForLayout,
  samePlacement,
  sameSpan,
  showsSameValue,
} from './equality.js';
import { canBeCopied } from './steps.js';

/** The latest layout results for one item. */
interface ItemState {
  placed: Placed;
  /** Undefined if the item is not printed. `at` is its index in paint order. */
  paint?: { readonly at: number; drawn: Drawn; group: Group };
}

/** The items whose content other items show: help texts, cells and pictures. */
const shownByOthers = itemFilter(({ type, options }) => type === 'help' || type === 'cell' || options.has('mimedata'), {
  ignoresValue: true,
});

/** While these arrays are identical, so is the content that items take from other items, on any page. */
const sharedContentOf = memoize(({ pages }: LayoutContext['form']) =>
  pages.map(shownByOthers).filter((items) => items.length > 0),
);

function sharesContent(a: LayoutContext, b: LayoutContext): boolean {
  const sameSignatures = a.signatures === b.signatures || !(a.signatures?.size || b.signatures?.size);
  return sameSignatures && sameElements(sharedContentOf(a.form), sharedContentOf(b.form));
}

export class PagePatcher {
  readonly #steps: PageSteps;
  #page: Page;
  #layout: PageLayout;
  #context: LayoutContext;
  /** Built on first use, since a single render does not need it. `states` is parallel to the items of the page. */
  #index: { states: (ItemState | undefined)[]; hasNonstandardHelp: boolean } | undefined;

  constructor(page: Page, layout: PageLayout, context: LayoutContext, steps: PageSteps) {
    this.#page = page;
    this.#layout = layout;
    this.#context = context;
    this.#steps = steps;
  }

  /**
   * Returns what `layOutPage` would, except that `all` and `painted` still hold the old plans. Returns undefined if the
   * page needs a full layout; the patcher must then be discarded.
   */
  patch(page: Page, context: LayoutContext): PageLayout | undefined {
    const layout = this.#layout;
    const [items, before] = [page.items, this.#page.items];
    if (page.positions !== this.#page.positions || items.length !== before.length) return undefined;
    this.#index ??= {
      states: statesOf(before, layout),
      hasNonstandardHelp: takesHelpFromAnyItem(before, this.#context),
    };
    const { states, hasNonstandardHelp } = this.#index;
    const hasSharedChanged = hasNonstandardHelp || !sharesContent(context, this.#context);

    let lists: { drawn: Drawn[]; groups: Group[] } | undefined;
    for (let at = items === before && !hasSharedChanged ? items.length : 0; at < items.length; at++) {
      const item = items[at] as Item;
      const mayShowOtherContent = hasSharedChanged && showsOtherItems(item);
      if (item === before[at] && !mayShowOtherContent) continue;
      const state = states[at];
      if (!state) {
        if (hasBox(item)) return undefined;
        continue;
      }
      const retyped = mayShowOtherContent ? undefined : withOtherText(state, item);
      if (!retyped && !this.#redo(state, item, context)) return undefined;
      if (!state.paint) continue;
      const group = retyped?.group ?? state.paint.group;
      if (group === layout.groups[state.paint.at]) continue;
      if (layout.analysis.notesFollowValues) return undefined;
      lists ??= { drawn: layout.drawn.slice(), groups: layout.groups.slice() };
      lists.drawn[state.paint.at] = retyped ?? state.paint.drawn;
      lists.groups[state.paint.at] = group;
    }
    this.#page = page;
    this.#context = context;
    if (lists) this.#layout = { ...layout, ...lists };
    return this.#layout;
  }

  /** Plans and draws one item again. Returns false if the change may affect other items or the page's notes. */
  #redo(state: ItemState, item: Item, context: LayoutContext): boolean {
    const { style, analysis } = this.#layout;
    const { plan: last, box } = state.placed;
    if (item.tag !== last.item.tag || item.type !== last.item.type || item.parent !== last.item.parent) return false;
    if (!hasBox(item) || (isContainerType(item.type) && !sameForLayout(item, last.item))) return false;
    if (item.options.get('help')?.literal !== last.item.options.get('help')?.literal) return false;
    const plan = this.#steps.planItem(item, style, context);
    if (!samePlacement(plan, last, box.width)) return false;
    if (state.placed.visible && plan !== last && plan.notes.length + last.notes.length > 0) return false;
    state.placed = { ...state.placed, plan };

    const { paint } = state;
    if (!paint) return true;
    const drawn = this.#steps.drawItem(state.placed);
    if (drawn === paint.drawn) return true;
    if (!sameForAnalysis(drawn.group, paint.drawn.group, style.paper)) return false;
    paint.drawn = drawn;
    paint.group = this.#steps.adjusted(drawn.group, analysis.adjustments[paint.at]);
    return true;
  }
}

function statesOf(items: readonly Item[], { all, painted, drawn, groups }: PageLayout): (ItemState | undefined)[] {
  const states = new Map(all.map((placed): [Item, ItemState] => [placed.plan.item, { placed }]));
  for (const [at, placed] of painted.entries())
    states.set(placed.plan.item, { placed, paint: { at, drawn: drawn[at] as Drawn, group: groups[at] as Group } });
  return items.map((item) => states.get(item));
}

/** A `help` option should name a help item, but may name any. */
function takesHelpFromAnyItem(items: readonly Item[], { form }: LayoutContext): boolean {
  return items.some((item) => (helpOf(form, item)?.type ?? 'help') !== 'help');
}

/** Fast path for a field whose text alone changed. Returns undefined for any other change. */
function withOtherText({ placed: { plan }, paint }: ItemState, item: Item): Drawn | undefined {
  if (!paint?.drawn.valueArea || paint.drawn.notes.length > 0 || item.tag !== plan.item.tag) return undefined;
  if (showsSameValue(item, plan.item) || !sameExceptValue(item, plan.item) || !canBeCopied(plan)) return undefined;
  if (!sameSpan(item, plan.item)) return undefined;
  if (plan.content.picture || plan.content.isSigned || isTiny(paint.group.box, plan.style)) return undefined;
  return redrawField(item, shownValue(item), plan.style, paint.group, paint.drawn.valueArea);
}
