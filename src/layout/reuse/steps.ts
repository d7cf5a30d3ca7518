/** Cached versions of the steps in ../page.ts. Each returns the same object again while its input is equivalent. */

import { SearchedCache } from '../../base/cache.js';
import { interned, memoize } from '../../base/memoize.js';
import type { Span } from '../../base/messages.js';
import type { Group } from '../../document.js';
import { isContainerType } from '../../form/item-types.js';
import type { Item } from '../../form/model.js';
import { mayBeRichText } from '../../form/options.js';
import { OptionsWithValue } from '../../form/with-value.js';
import { isDeepStrictEqual } from '../../platform/equality.js';
import { sameBox } from '../boxes.js';
import { contentOf, type LayoutContext, showsOtherItems } from '../items/content.js';
import type { Drawn } from '../items/draw.js';
import { OptionReader } from '../items/option-reader.js';
import { choiceGroupOf, type Plan, withItem } from '../items/plan.js';
import { sizesOf } from '../items/size.js';
import type { PageStyle } from '../items/style.js';
import { warningsDependOnValue } from '../items/unsupported.js';
import { PAGE_STEPS, type PageSteps } from '../page.js';
import type { Adjustment, PageAnalysis } from '../page-analysis.js';
import type { Placed } from '../placement.js';
import type { PaintedItems } from '../reading/index.js';
import { sameContent, sameElements, sameExceptValue, sameForAnalysis, sameForLayout, sameSpan } from './equality.js';
import { NO_SPAN, withoutSource } from './without-source.js';

interface CachedItem {
  plan: Plan;
  /** The same plan without references to its source, which is what is cached between files. */
  planWithoutSource: Plan | undefined;
  readonly choiceGroup: Item | undefined;
  /** Whether its content can change while the item does not, as when a button is signed. */
  readonly showsOthers: boolean;
  drawn: Drawn | undefined;
  /** The number of the last file that had the item. */
  file: number;
  /**
   * Shared by all of the item's groups, and the only part of a document that is changed in place: it is pointed at the
   * item in each new file, so that the groups can stay the same objects. See the identity contract in document.ts.
   */
  readonly span: { -readonly [Key in keyof Span]: Span[Key] };
}

interface CachedAnalysis {
  groups: readonly Group[];
  readonly nesting: readonly unknown[];
  readonly style: PageStyle;
  readonly analysis: PageAnalysis;
}

/** Records often switch between a few states of a page, such as a section shown or hidden. */
const MAX_CACHED_ANALYSES = 8;

export class CachedSteps implements PageSteps {
  /** By tag. */
  readonly #items = new Map<string, CachedItem>();
  #file = 0;
  /** Plans to copy, by their item's source offset, which the rows of a table and the versions of an item share. */
  readonly #models = new Map<number, Plan>();
  readonly #analyses = new SearchedCache<CachedAnalysis>(MAX_CACHED_ANALYSES);
  /** A group with its adjustment from each recent analysis, the latest first. */
  readonly #adjustedVersions = memoize((_: Group): { adjustment: Adjustment; group: Group }[] => []);

  /** Drops every reference to the current file. The remaining entries can be used for the next file. */
  endFile(): void {
    for (const [tag, cached] of this.#items) {
      moveSpan(cached, NO_SPAN);
      if (cached.drawn?.notes.length) cached.drawn = undefined;
      if (cached.file !== this.#file || cached.plan.notes.length > 0) this.#items.delete(tag);
      else {
        cached.planWithoutSource ??= withItem(cached.plan, withoutSource(cached.plan.item));
        cached.plan = cached.planWithoutSource;
      }
    }
    this.#file++;
    this.#models.clear();
    this.#analyses.evict(({ analysis }) => analysis.notes.length > 0);
  }

  planItem(item: Item, style: PageStyle, context: LayoutContext): Plan {
    const cached = this.#entryFor(item);
    if (cached?.plan.page === style && isStillValid(cached, item, context)) {
      // Prefer options that instances share, since those are the fastest to compare in the next file.
      if (!OptionsWithValue.shareOthers(cached.plan.item.options, item.options)) cached.planWithoutSource = undefined;
      if (cached.plan.item !== item) cached.plan = withItem(cached.plan, item);
      return cached.plan;
    }
    const model = this.#models.get(item.start) ?? (cached && canBeCopied(cached.plan) ? cached.plan : undefined);
    const copy = model?.page === style && sameExceptValue(item, model.item) && copyFor(item, model, context);
    const plan = copy || PAGE_STEPS.planItem(item, style, context);
    if (!copy && canBeCopied(plan)) this.#models.set(item.start, plan);
    const group = plan.label?.isBeside ? choiceGroupOf(item, context) : undefined;
    const choiceGroup = group && withoutSource(group);
    const showsOthers = showsOtherItems(item) || item.type === 'button';
    const span = cached?.span ?? { source: item.source, start: item.start, end: item.end };
    this.#items.set(interned(item.tag), {
      plan,
      planWithoutSource: undefined,
      choiceGroup,
      showsOthers,
      drawn: undefined,
      file: this.#file,
      span,
    });
    return plan;
  }

  /** Returns undefined if the entry belongs to another item of this file with the same tag. */
  #entryFor(item: Item): CachedItem | undefined {
    const cached = this.#items.get(item.tag);
    if (!cached || cached.file === this.#file) return cached && sameSpan(cached.span, item) ? cached : undefined;
    cached.file = this.#file;
    moveSpan(cached, item);
    return cached;
  }

  drawItem(placed: Placed): Drawn {
    const cached = this.#items.get(placed.plan.item.tag);
    if (cached?.plan !== placed.plan) return PAGE_STEPS.drawItem(placed);
    if (
      !cached.drawn ||
      !sameBox(cached.drawn.group.box, placed.box) ||
      !cached.drawn.rightToLeft !== !placed.rightToLeft
    ) {
      const drawn = PAGE_STEPS.drawItem(placed);
      cached.drawn = { ...drawn, group: { ...drawn.group, span: cached.span } };
    }
    return cached.drawn;
  }

  analysePage(items: PaintedItems, style: PageStyle): PageAnalysis {
    const { groups } = items;
    const nesting = nestingOf(items);
    const cached = this.#analyses.find(
      (each) =>
        each.style === style &&
        each.groups.length === groups.length &&
        sameElements(nesting, each.nesting) &&
        groups.every((group, at) => sameForAnalysis(group, each.groups[at] as Group, style.paper)),
    );
    const analysis = cached?.analysis ?? PAGE_STEPS.analysePage(items, style);
    // The latest groups are the fastest to compare with those of the next record.
    if (cached) cached.groups = groups;
    else if (!analysis.notesFollowValues) this.#analyses.add({ groups, nesting, style, analysis });
    return analysis;
  }

  adjusted(group: Group, adjustment: Adjustment | undefined): Group {
    if (!adjustment) return group;
    const versions = this.#adjustedVersions(group);
    for (const version of versions) if (version.adjustment === adjustment) return version.group;
    const equal = versions.find((version) => isDeepStrictEqual(version.adjustment, adjustment));
    const adjusted = equal?.group ?? PAGE_STEPS.adjusted(group, adjustment);
    if (versions.unshift({ adjustment, group: adjusted }) > MAX_CACHED_ANALYSES) versions.pop();
    return adjusted;
  }
}

function moveSpan({ span }: CachedItem, { source, start, end }: Span): void {
  span.source = source;
  span.start = start;
  span.end = end;
}

/** The inputs of the reading order that groups do not carry: containers and text direction. */
function nestingOf({ placed }: PaintedItems): unknown[] {
  const nesting: unknown[] = [];
  for (const { container, rightToLeft } of placed)
    nesting.push(container?.plan.item.tag, container?.plan.item.type, !rightToLeft);
  return nesting;
}

function isStillValid({ plan, choiceGroup, showsOthers }: CachedItem, item: Item, context: LayoutContext): boolean {
  // A note refers to the version of the item that it was made for, so such a plan is not reused for another.
  if (item !== plan.item && (plan.notes.length > 0 || !sameForLayout(item, plan.item))) return false;
  if (item.parent !== plan.item.parent) return false;
  if (choiceGroup && !sameForLayout(choiceGroup, choiceGroupOf(item, context))) return false;
  if (!showsOthers) return true;
  const reader = new OptionReader(item);
  return sameContent(plan.plain, contentOf(reader, context)) && reader.notes.length + plan.notes.length === 0;
}

/**
 * Whether the plan can be copied for an item with another tag and value, by replacing only its content and size. That
 * excludes a choice with its label beside it, which also depends on its group.
 */
export function canBeCopied({ item, notes, scale, label }: Plan): boolean {
  return notes.length === 0 && !scale && !label?.isBeside && !mayBeRichText(item) && !warningsDependOnValue(item);
}

function copyFor(item: Item, model: Plan, context: LayoutContext): Plan | undefined {
  const reader = new OptionReader(item);
  const content = contentOf(reader, context);
  if (content.isSigned !== model.content.isSigned) return undefined;
  const isSizedByContent = item.type !== 'field' && !isContainerType(item.type);
  const { body, heightAt } = isSizedByContent ? sizesOf(reader, content, model.style) : model;
  return Object.assign(withItem(model, item), { content, plain: content, body, heightAt, notes: reader.notes });
}
