/** Most records move nothing. Their page is the last one with some groups replaced, and is not placed or arranged again. */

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
  analysesAlike,
  looksAlike,
  placesAlike,
  sameButForValue,
  sameElements,
  samePlace,
  showsSameValue,
} from './likeness.js';
import { canBeCopied } from './steps.js';

/** An item as it last went through the steps. */
interface ItemState {
  placed: Placed;
  /** Undefined unless it is printed. `at` is its position in paint order. */
  paint?: { readonly at: number; drawn: Drawn; group: Group };
}

/** Help items, cells and pictures: what other items show. */
const shownByOthers = itemFilter(({ type, options }) => type === 'help' || type === 'cell' || options.has('mimedata'));

/** While these stay the same objects, an item that shows other items has the same content. All pages share the list. */
const sharedContentOf = memoize(({ pages }: LayoutContext['form']) =>
  pages.map(shownByOthers).filter((items) => items.length > 0),
);

function sharesContent(a: LayoutContext, b: LayoutContext): boolean {
  const sameSignatures = a.signatures === b.signatures || !(a.signatures?.size || b.signatures?.size);
  return sameSignatures && sameElements(sharedContentOf(a.form), sharedContentOf(b.form));
}

export class Reviser {
  readonly #steps: PageSteps;
  #page: Page;
  #layout: PageLayout;
  #context: LayoutContext;
  /** Made when it is first needed, since a single render has no use for it. `states` runs beside the page's items. */
  #index: { states: (ItemState | undefined)[]; hasOddHelp: boolean } | undefined;

  constructor(page: Page, layout: PageLayout, context: LayoutContext, steps: PageSteps) {
    this.#page = page;
    this.#layout = layout;
    this.#context = context;
    this.#steps = steps;
  }

  /** What `layOutPage` would give, though `all` and `painted` keep their old plans. After undefined, drop the reviser. */
  revise(page: Page, context: LayoutContext): PageLayout | undefined {
    const layout = this.#layout;
    const [items, before] = [page.items, this.#page.items];
    if (page.positions !== this.#page.positions || items.length !== before.length) return undefined;
    this.#index ??= {
      states: statesOf(before, layout),
      hasOddHelp: takesHelpFromAnyItem(before, this.#context),
    };
    const { states, hasOddHelp } = this.#index;
    const hasSharedChanged = hasOddHelp || !sharesContent(context, this.#context);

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

  /** Takes one item through the steps. False if that may bear on other items, or on the page's notes. */
  #redo(state: ItemState, item: Item, context: LayoutContext): boolean {
    const { style, analysis } = this.#layout;
    const { plan: last, box } = state.placed;
    if (item.tag !== last.item.tag || item.type !== last.item.type || item.parent !== last.item.parent) return false;
    if (!hasBox(item) || (isContainerType(item.type) && !looksAlike(item, last.item))) return false;
    if (item.options.get('help')?.literal !== last.item.options.get('help')?.literal) return false;
    const plan = this.#steps.planItem(item, style, context);
    if (!placesAlike(plan, last, box.width)) return false;
    if (state.placed.visible && plan !== last && plan.notes.length + last.notes.length > 0) return false;
    state.placed = { ...state.placed, plan };

    const { paint } = state;
    if (!paint) return true;
    const drawn = this.#steps.drawItem(state.placed);
    if (drawn === paint.drawn) return true;
    if (!analysesAlike(drawn.group, paint.drawn.group, style.paper)) return false;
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

/** The commonest change of all: a field gets another text, and keeps its frame. Undefined for any other change. */
function withOtherText({ placed: { plan }, paint }: ItemState, item: Item): Drawn | undefined {
  if (!paint?.drawn.valueArea || paint.drawn.notes.length > 0 || item.tag !== plan.item.tag) return undefined;
  if (showsSameValue(item, plan.item) || !sameButForValue(item, plan.item) || !canBeCopied(plan)) return undefined;
  if (!samePlace(item, plan.item)) return undefined;
  if (plan.content.picture || plan.content.isSigned || isTiny(paint.group.box, plan.style)) return undefined;
  return redrawField(item, shownValue(item), plan.style, paint.group, paint.drawn.valueArea);
}
