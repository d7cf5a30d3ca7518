import { memoize } from '../../base/memoize.js';
import { selectedCell } from '../../form/groups.js';
import { isSimpleInputType, traitsOf } from '../../form/item-types.js';
import type { Item, Page } from '../../form/model.js';
import { textOf } from '../../form/options.js';
import { findItem } from '../../form/references.js';
import { MIDNIGHT, toSeconds } from '../dates.js';
import type { OptionTarget } from '../references.js';
import type { Run } from '../run.js';
import type { FieldSource } from './session.js';
import { Field, Moment } from './values.js';

/** Thrown on reading a value that has not settled. The compute runs again once it has. */
export const UNSETTLED = Symbol('unsettled');

const itemsByCapitalTag = memoize(
  (page: Page) => new Map(page.items.toReversed().map((item) => [item.tag.toUpperCase(), item])),
);

function itemInAnyCase(page: Page, tag: string): Item | undefined {
  return page.items[page.positions.get(tag) ?? -1] ?? itemsByCapitalTag(page).get(tag.toUpperCase());
}

/** A form's items as fields. What a formula reads becomes a dependency of its compute. */
export class ItemFields implements FieldSource {
  readonly #run: Run;

  constructor(run: Run) {
    this.#run = run;
  }

  get(name: string): readonly Field[] | undefined {
    const item = this.find(name);
    const field = item && this.#fieldOf(item);
    // Stop now, so that no user's function or loop works on an unsettled value.
    if (this.#run.blockers.length > 0) throw UNSETTLED;
    return field && [field];
  }

  names(): string[] {
    this.#run.onStructure();
    const items = this.#run.graph.form.pages.flatMap((page) => page.items);
    return items.filter(({ type }) => isSimpleInputType(type) || type === 'label').map(({ tag }) => tag);
  }

  /** `ITEM` on the compute's own page or else on the first that has it, or `PAGE.ITEM`. */
  find(name: string): Item | undefined {
    const run = this.#run;
    run.settleChanges();
    const { form } = run.graph;
    const home = run.home.item.page;
    const near = findItem(form, home, name);
    if (near) return near;
    run.onStructure();
    run.spend(form.pages.length >> 2);
    const dot = name.indexOf('.');
    const pages =
      dot < 0
        ? [...form.pages.filter(({ tag }) => tag === home), ...form.pages]
        : form.pages.filter(({ tag }) => tag.toUpperCase() === name.slice(0, dot).toUpperCase());
    for (const page of pages) {
      const item = itemInAnyCase(page, name.slice(dot + 1));
      if (item) return item;
    }
    return undefined;
  }

  #option(item: Item, name: string): OptionTarget {
    return { node: this.#run.graph.node(item, name), indexes: [] };
  }

  #fieldOf(item: Item): Field {
    const run = this.#run;
    const own = this.#option(item, 'value');
    // The value of a list or popup is a cell's tag. Formulas get the cell's value instead.
    const cell = traitsOf(item.type).input === 'cell' && selectedCell(run.graph.form, item, run.textAt(own).trim());
    const target = cell ? { ...this.#option(cell, 'value'), chooser: item } : own;
    const shown = run.shownAt(target);
    const text = textOf(shown);
    const { year = 0, month, day, hour } = shown.date ?? {};
    const date = year > 0 && month && day ? { ...MIDNIGHT, ...shown.date, year, month, day } : undefined;
    const dateText = date ? new Moment(toSeconds(date, date), true, hour !== undefined).iso : text;
    return new Field(item.tag, text, shown.number, dateText);
  }
}
