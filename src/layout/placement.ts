import { quote } from '../base/messages.js';
import { didYouMean } from '../base/suggest.js';
import type { Box } from '../document.js';
import { isContainerType } from '../form/item-types.js';
import type { Page } from '../form/model.js';
import { findNear, referenceTo } from '../form/references.js';
import { bottomOf, rightOf } from './boxes.js';
import { entriesOf, GAP, type LocationStep } from './itemlocation.js';
import type { Plan } from './items/plan.js';
import type { Size } from './items/size.js';
import { type Anchor, applyStep, type MutableBox } from './location-steps.js';
import type { Note } from './notes.js';
import { INSET } from './text/font.js';

export interface Placed {
  readonly plan: Plan;
  /** In page coordinates, even for an item in a container. */
  readonly box: Box;
  readonly container: Placed | undefined;
  /** Whether it and all its containers are visible. */
  readonly visible: boolean;
  /** Whether it and all its containers are displayed. If not, its box has no size. */
  readonly displayed: boolean;
  /** The toolbar that holds it or its container. */
  readonly toolbar: string | undefined;
  /** Set once the page has been mirrored. */
  readonly rightToLeft?: boolean;
}

interface Movable extends Placed {
  readonly box: MutableBox;
}

/** The page, or the inside of a container. */
interface PlacementArea {
  readonly container: Placed | undefined;
  readonly x: number;
  readonly y: number;
  /** The last item in it, for each toolbar. */
  readonly latest: Map<string | undefined, Placed>;
  /** Where its next line starts, for each toolbar. */
  readonly nextLine: Map<string | undefined, number>;
}

const DEFAULT_GAP = 5;
/** Suggestions cost a pass over the page each. */
const MOST_HINTS = 20;

/** Gives each item its bounding box, in build order. A toolbar has coordinates of its own. */
export function place(page: Page, plans: readonly Plan[], notes: Note[]): Placed[] {
  const placement = new Placement(page, plans, notes);
  const scope = { container: undefined, x: 0, y: 0, latest: new Map(), nextLine: new Map() };
  while (placement.placed.length < plans.length) placement.placeNext(scope);
  return placement.placed;
}

/** The item's width, if that does not depend on other items. */
export function ownWidth(plan: Plan): number | undefined {
  const steps = plan.steps.filter(({ axis }) => axis === 'x');
  if (isContainerType(plan.item.type) || steps.some(({ kind }) => kind === 'expand')) return undefined;
  const box = { x: 0, y: 0, ...outerSize(plan, plan.body) };
  for (const step of steps) applyStep(step, box, box, () => undefined);
  return box.width;
}

function outerSize({ label }: Plan, { width, height }: Size): Size {
  if (!label) return { width, height };
  if (label.isBeside) return { width: width + INSET + label.width, height: Math.max(height, label.height) };
  return { width: Math.max(width, label.width), height: height + label.height };
}

class Placement {
  readonly placed: Movable[] = [];
  readonly #byTag = new Map<string, Placed>();

  constructor(
    readonly page: Page,
    readonly plans: readonly Plan[],
    readonly notes: Note[],
  ) {}

  /** Places one item, with all that it holds. */
  placeNext(scope: PlacementArea): Placed {
    const plan = this.plans[this.placed.length] as Plan;
    const { container } = scope;
    const toolbar = container ? container.toolbar : plan.toolbar;
    const box = this.#locate(plan, outerSize(plan, plan.body), scope, toolbar);
    const visible = plan.visible && container?.visible !== false;
    const placed = { plan, box, container, visible, displayed: isDisplayedIn(scope, plan), toolbar };
    this.placed.push(placed);

    if (isContainerType(plan.item.type)) this.#fill(placed, scope);
    else if (plan.heightAt && placed.displayed && box.width !== plan.body.width && !plan.steps.some(setsHeight)) {
      // A label with only a width wraps to it. That changes its height, so it is positioned again.
      const size = { width: plan.body.width, height: plan.heightAt(box.width) };
      Object.assign(box, this.#locate(plan, size, scope, toolbar));
    }
    if (!this.#byTag.has(plan.item.tag)) this.#byTag.set(plan.item.tag, placed);
    if (plan.visible || plan.item.type !== 'row') {
      scope.latest.set(toolbar, placed);
      const staysOnLine = plan.inline || !placed.displayed;
      const top = lineAfter(placed, scope);
      scope.nextLine.set(toolbar, staysOnLine ? Math.max(top, scope.nextLine.get(toolbar) ?? top) : top);
    }
    return placed;
  }

  /**
   * Places a container's children. Its size depends on them, and its position may depend on its size, so they may move.
   */
  #fill(container: Movable, outer: PlacementArea): void {
    const { plan, box } = container;
    const { left, top, right, bottom } = plan.padding;
    const border = plan.style.borderWidth;
    const [x, y] = [box.x + border + left, box.y + (plan.label?.height ?? 0) + border + top];
    const scope = { container, x, y, latest: new Map(), nextLine: new Map() };
    const first = this.placed.length;
    let [width, height] = [0, 0];
    while (this.plans[this.placed.length]?.item.parent === plan.item.tag) {
      const child = this.placeNext(scope);
      if (!child.plan.visible) continue;
      width = Math.max(width, rightOf(child.box) - x);
      height = Math.max(height, bottomOf(child.box) - y);
    }

    const needed = outerSize(plan, {
      width: width + left + right + 2 * border,
      height: height + top + bottom + 2 * border,
    });
    const final = this.#locate(plan, needed, outer, container.toolbar);
    // A container grows to fit its children, whatever height it sets.
    if (container.displayed && final.height < needed.height - bottom - border) final.height = needed.height;
    const [dx, dy] = [final.x - box.x, final.y - box.y];
    Object.assign(box, final);
    if (dx === 0 && dy === 0) return;
    for (const { box: inner } of this.placed.slice(first)) {
      inner.x += dx;
      inner.y += dy;
    }
  }

  #locate(plan: Plan, { width, height }: Size, scope: PlacementArea, toolbar: string | undefined): MutableBox {
    const previous = scope.latest.get(toolbar);
    const displayed = isDisplayedIn(scope, plan);
    const { x, y } = defaultCorner(plan, previous, scope, toolbar);
    const box = displayed ? { x, y, width, height } : { x, y, width: 0, height: 0 };
    const anchor = (tag: string, step: LocationStep): Anchor | undefined =>
      this.#anchor(plan, tag, step, previous, toolbar);
    for (const step of plan.steps) if (displayed || !setsSize(step)) applyStep(step, box, scope, anchor);
    return box;
  }

  #anchor(
    plan: Plan,
    written: string,
    step: LocationStep,
    previous: Placed | undefined,
    toolbar?: string,
  ): Anchor | undefined {
    const { page, notes } = this;
    const { item } = plan;
    const local = written.startsWith(`${page.tag}.`) ? written.slice(page.tag.length + 1) : written;
    const sibling = item.parent === undefined ? undefined : this.#byTag.get(`${item.parent}/${local}`);
    if (sibling) return sibling;
    const tag = item.parent === undefined ? local : (findNear(page, item, local)?.tag ?? local);
    const target =
      this.#byTag.get(tag) ?? (tag === 'itemprevious' || isHiddenBefore(page, plan, tag) ? previous : undefined);
    if (target && target.toolbar === toolbar) return target;
    // The first item of a container has nothing before it, and stays where it is.
    if (item.parent !== undefined && !previous && (tag === 'itemprevious' || tag === item.parent)) return undefined;
    const [at, exists] = [entriesOf(item)[step.entry], page.positions.has(tag)];
    // Designers leave references to deleted column headings. The original viewer then uses the previous item.
    if (item.parent !== undefined && previous && !exists) {
      const message = `${referenceTo(item)} is placed by ${quote(tag)}, which is not on its page; the item before it stands in`;
      notes.push({ severity: 'warning', code: 'bad-location', message, at, harmless: true });
      return previous;
    }
    const fault = target
      ? 'which is on the other side of the toolbar'
      : exists
        ? 'which has no place yet: it is defined later, or is hidden'
        : 'which is not on its page';
    const message = `${referenceTo(item)} is placed by ${quote(tag)}, ${fault}; that entry is passed over`;
    const hint = notes.length < MOST_HINTS && !exists ? didYouMean(tag, page.positions.keys()) : undefined;
    notes.push({ severity: 'error', code: 'bad-location', message, at, hint });
    return undefined;
  }
}

const setsSize = ({ kind }: LocationStep): boolean => kind === 'extent' || kind === 'expand' || kind === 'grow';
const setsHeight = (step: LocationStep): boolean => step.axis === 'y' && setsSize(step);
const isDisplayedIn = ({ container }: PlacementArea, plan: Plan): boolean =>
  plan.displayed && container?.displayed !== false;

/** An item's position before its `itemlocation` is applied. */
function defaultCorner(
  plan: Plan,
  previous: Placed | undefined,
  scope: PlacementArea,
  toolbar?: string,
): Pick<Box, 'x' | 'y'> {
  const { container, x, y } = scope;
  if (plan.item.type === 'row')
    return { x, y: (previous ? bottomOf(previous.box) : y) + (container?.plan.rowPadding ?? 0) };
  if (plan.inline && previous)
    return { x: rightOf(previous.box) + (previous.displayed ? GAP.x : 0), y: previous.box.y };
  return { x, y: scope.nextLine.get(toolbar) ?? y };
}

/** The top of the line that follows an item. */
function lineAfter(placed: Placed, scope: PlacementArea): number {
  const { plan, box, displayed } = placed;
  // A spacer at the start of a row sets the row's minimum height, and does not push other items down.
  if (plan.item.type === 'spacer' && box.y < scope.y + DEFAULT_GAP && isInRow(placed)) return scope.y;
  return bottomOf(box) + (plan.label?.isBeside || !displayed ? 0 : DEFAULT_GAP);
}

function isInRow({ container }: Placed): boolean {
  return container !== undefined && (container.plan.item.type === 'row' || isInRow(container));
}

/**
 * Whether `tag` is the item directly before this one. A computed `itemprevious` can name one without a box, such as a
 * cell.
 */
function isHiddenBefore(page: Page, { item }: Plan, tag: string): boolean {
  return page.positions.get(tag) === (page.positions.get(item.tag) ?? 0) - 1;
}
