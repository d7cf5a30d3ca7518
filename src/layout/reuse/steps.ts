/** The steps of ../page.ts for one page. Each gives its last result again, the same object, while its input is alike. */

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
import { analysesAlike, looksAlike, sameButForValue, sameContent, sameElements, samePlace } from './likeness.js';
import { NOWHERE, placeless } from './placeless.js';

interface KeptItem {
  plan: Plan;
  /** The same plan, as it is kept between files. */
  placeless: Plan | undefined;
  readonly choiceGroup: Item | undefined;
  /** Whether its content can change while the item does not. A button may have been signed. */
  readonly showsOthers: boolean;
  drawn: Drawn | undefined;
  /** The last file that had the item. */
  file: number;
  /** All of the item's groups share it. It follows the item from file to file, so that they can stay the same objects. */
  readonly span: { -readonly [Key in keyof Span]: Span[Key] };
}

interface KeptArrangement {
  readonly groups: readonly Group[];
  readonly nesting: readonly unknown[];
  readonly style: PageStyle;
  readonly analysis: PageAnalysis;
}

/** Records often switch between a few states of a page, such as a section shown or hidden. */
const ARRANGEMENTS_KEPT = 8;

export class ReusingSteps implements PageSteps {
  /** By tag. */
  readonly #items = new Map<string, KeptItem>();
  #file = 0;
  /** Plans to copy, by where their item is written: the rows of a table share that, as do the versions of an item. */
  readonly #models = new Map<number, Plan>();
  /** The one that was used last comes first. */
  #arrangements: KeptArrangement[] = [];
  readonly #lastAdjusted = memoize((_: Group): { adjustment?: Adjustment; group?: Group } => ({}));

  /** Lets go of all that points into this file. What is left serves the next. */
  endFile(): void {
    for (const [tag, kept] of this.#items) {
      moveSpan(kept, NOWHERE);
      if (kept.drawn?.notes.length) kept.drawn = undefined;
      if (kept.file !== this.#file || kept.plan.notes.length > 0) this.#items.delete(tag);
      else {
        kept.placeless ??= withItem(kept.plan, placeless(kept.plan.item));
        kept.plan = kept.placeless;
      }
    }
    this.#file++;
    this.#models.clear();
    this.#arrangements = this.#arrangements.filter(({ analysis }) => analysis.notes.length === 0);
  }

  planItem(item: Item, style: PageStyle, context: LayoutContext): Plan {
    const kept = this.#keptFor(item);
    if (kept?.plan.page === style && stillHolds(kept, item, context)) {
      // Options that instances share are the quickest to compare with the next one's.
      if (!OptionsWithValue.shareOthers(kept.plan.item.options, item.options)) kept.placeless = undefined;
      if (kept.plan.item !== item) kept.plan = withItem(kept.plan, item);
      return kept.plan;
    }
    const model = this.#models.get(item.start) ?? (kept && canBeCopied(kept.plan) ? kept.plan : undefined);
    const copy = model?.page === style && sameButForValue(item, model.item) && copyFor(item, model, context);
    const plan = copy || PAGE_STEPS.planItem(item, style, context);
    if (!copy && canBeCopied(plan)) this.#models.set(item.start, plan);
    const group = plan.label?.isBeside ? choiceGroupOf(item, context) : undefined;
    const choiceGroup = group && placeless(group);
    const showsOthers = showsOtherItems(item) || item.type === 'button';
    const span = kept?.span ?? { source: item.source, start: item.start, end: item.end };
    this.#items.set(interned(item.tag), {
      plan,
      placeless: undefined,
      choiceGroup,
      showsOthers,
      drawn: undefined,
      file: this.#file,
      span,
    });
    return plan;
  }

  /** Undefined if it was kept for another item of this file with the same tag. */
  #keptFor(item: Item): KeptItem | undefined {
    const kept = this.#items.get(item.tag);
    if (!kept || kept.file === this.#file) return kept && samePlace(kept.span, item) ? kept : undefined;
    kept.file = this.#file;
    moveSpan(kept, item);
    return kept;
  }

  drawItem(placed: Placed): Drawn {
    const kept = this.#items.get(placed.plan.item.tag);
    if (kept?.plan !== placed.plan) return PAGE_STEPS.drawItem(placed);
    if (!kept.drawn || !sameBox(kept.drawn.group.box, placed.box) || !kept.drawn.rightToLeft !== !placed.rightToLeft) {
      kept.drawn = PAGE_STEPS.drawItem(placed);
      Object.assign(kept.drawn.group, { span: kept.span });
    }
    return kept.drawn;
  }

  analysePage(items: PaintedItems, style: PageStyle): PageAnalysis {
    const { groups } = items;
    const nesting = nestingOf(items);
    const kept = this.#arrangements.find(
      (each) =>
        each.style === style &&
        each.groups.length === groups.length &&
        sameElements(nesting, each.nesting) &&
        groups.every((group, at) => analysesAlike(group, each.groups[at] as Group, style.paper)),
    );
    const analysis = kept?.analysis ?? PAGE_STEPS.analysePage(items, style);
    if (!analysis.notesFollowValues) {
      const others = this.#arrangements.filter((each) => each !== kept).slice(0, ARRANGEMENTS_KEPT - 1);
      this.#arrangements = [{ groups, nesting, style, analysis }, ...others];
    }
    return analysis;
  }

  adjusted(group: Group, adjustment: Adjustment | undefined): Group {
    if (!adjustment) return group;
    const last = this.#lastAdjusted(group);
    if (last.group && last.adjustment === adjustment) return last.group;
    if (!last.group || !isDeepStrictEqual(last.adjustment, adjustment))
      last.group = PAGE_STEPS.adjusted(group, adjustment);
    last.adjustment = adjustment;
    return last.group;
  }
}

function moveSpan({ span }: KeptItem, { source, start, end }: Span): void {
  span.source = source;
  span.start = start;
  span.end = end;
}

/** What reading takes from the items, and cannot tell from their groups. */
function nestingOf({ placed }: PaintedItems): unknown[] {
  const nesting: unknown[] = [];
  for (const { container, rightToLeft } of placed)
    nesting.push(container?.plan.item.tag, container?.plan.item.type, !rightToLeft);
  return nesting;
}

function stillHolds({ plan, choiceGroup, showsOthers }: KeptItem, item: Item, context: LayoutContext): boolean {
  // A note points into the version of the item that it was made for.
  if (item !== plan.item && (plan.notes.length > 0 || !looksAlike(item, plan.item))) return false;
  if (item.parent !== plan.item.parent) return false;
  if (choiceGroup && !looksAlike(choiceGroup, choiceGroupOf(item, context))) return false;
  if (!showsOthers) return true;
  const reader = new OptionReader(item);
  return sameContent(plan.plain, contentOf(reader, context)) && reader.notes.length + plan.notes.length === 0;
}

/** Whether only the plan's content and size follow from its item's tag and value. A choice also takes after its group. */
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
