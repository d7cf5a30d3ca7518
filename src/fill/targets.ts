import { orFault } from '../base/attempt.js';
import { BoundedCache } from '../base/cache.js';
import { FormError } from '../base/messages.js';
import { formatOf, type ValueFormat } from '../evaluate/index.js';
import { walk } from '../form/expression.js';
import { radiosByGroup } from '../form/groups.js';
import { traitsOf } from '../form/item-types.js';
import type { Form, Option } from '../form/model.js';
import { uniqueName } from '../form/namesakes.js';
import { isSwitch, isWriteOnly, listOf } from '../form/options.js';
import { allItems, referenceTo } from '../form/references.js';
import { takesFile } from './enclosures.js';
import { slotFor } from './names.js';

/** How the form interprets a value. An `operand` has no format, but is used in arithmetic or an ordering comparison. */
export type ValueKind = 'number' | 'date' | 'time' | 'operand' | 'switch' | 'file' | 'text';

/** What a name in the data fills. */
export interface Target {
  /** The name in the spelling that `fill` accepts. */
  readonly name: string;
  /** Identifies the option that is filled. Different names for one option have the same `place`. */
  readonly place: string;
  readonly kind: ValueKind;
  readonly isSecret: boolean;
  /** Set for a number, a date or a time. */
  readonly format?: ValueFormat | undefined;
  readonly hasDecimalComma?: boolean | undefined;
  /** A date that has a time of day too. */
  readonly hasTime?: boolean | undefined;
  /** Set where the format takes `Y` and `N`, but not the whole words. */
  readonly isYesNoBox?: boolean | undefined;
  /** For a table: its name. */
  readonly table?: string | undefined;
}

/** Names and headings match in any case, and a space or a hyphen matches an underscore. */
export function foldHeading(heading: string): string {
  return heading
    .normalize()
    .trim()
    .toLowerCase()
    .replace(/\s*\.\s*/g, '.')
    .replace(/[\s_-]+/g, '_');
}

function isYesNoBox(format: ValueFormat): boolean {
  const takes = (text: string) => !format.present(text).problem;
  return !takes('Yes') && takes('Y') && takes('N');
}

/** The size of the cache of row items. It needs a bound because the names come from the data. */
const MAX_CACHED_ROW_NAMES = 1000;

/** Finds the items of one form by headings as people type them. */
export class Targets {
  readonly #form: Form;
  /** Every bare and every full name, by its folded spelling. */
  readonly #spellings = new Map<string, Set<string>>();
  /** The names that computes use as numbers. */
  readonly #operands = new Set<string>();
  readonly #inRows = new BoundedCache<string, Target | undefined>(MAX_CACHED_ROW_NAMES);
  #hasSecrets = false;

  constructor(form: Form) {
    this.#form = form;
    const references = [...radiosByGroup(form).keys()];
    for (const item of allItems(form)) {
      references.push(uniqueName(form, item));
      this.#hasSecrets ||= isWriteOnly(item);
      for (const option of item.options.values()) this.#collectOperands(option);
    }
    for (const name of references.flatMap((full) => [full, full.slice(full.indexOf('.') + 1)])) {
      this.#spellings.set(foldHeading(name), (this.#spellings.get(foldHeading(name)) ?? new Set<string>()).add(name));
    }
  }

  /** A quick test. It may give a false positive, but is never false for a heading that names an item's value. */
  mayHave(heading: string): boolean {
    // A path into a table starts with the table's own name.
    const parts = foldHeading(heading).replace(/\/.*/, '').split('.');
    return this.#spellings.has(parts[0] ?? '') || this.#spellings.has(parts.slice(0, 2).join('.'));
  }

  /** Throws when the form has nothing of that name. */
  find(heading: string): Target {
    try {
      return this.#target(heading.trim());
    } catch (error) {
      const parts = foldHeading(heading).split('.');
      for (const length of error instanceof FormError ? [2, 1] : []) {
        const [name, other] = this.#spellings.get(parts.slice(0, length).join('.')) ?? [];
        if (name !== undefined && other === undefined) return this.#target([name, ...parts.slice(length)].join('.'));
      }
      throw error;
    }
  }

  /** Whether `find` would succeed. */
  has(heading: string): boolean {
    return !(orFault(() => this.find(heading)) instanceof FormError);
  }

  /** The item of this tag in a table's rows, if there is one. */
  inRow(table: string, tag: string): Target | undefined {
    const name = `${table}/1/${tag}`;
    return this.#inRows.getOrCreate(name, () => {
      try {
        return this.#target(name);
      } catch (error) {
        if (error instanceof FormError) return undefined;
        throw error;
      }
    });
  }

  #target(name: string): Target {
    const { item, option, indexes, radios, instance } = slotFor(this.#form, name);
    // A table's rows, or a whole instance, can hold the value of any item.
    if (instance !== undefined || (item?.type === 'table' && option === 'value')) {
      return { name, place: name, kind: 'text', isSecret: this.#hasSecrets, table: item && referenceTo(item) };
    }
    const owner = item ?? radios?.[0];
    const place = `${item ? '' : 'group of '}${owner && uniqueName(this.#form, owner)}.${[option, ...indexes].join('.')}`;
    if (item && takesFile(item, option)) return { name, place, kind: 'file', isSecret: false };
    if (item && option === 'value' && !radios && isSwitch(item))
      return { name, place, kind: 'switch', isSecret: false };
    if (!item || option !== 'value' || !traitsOf(item.type).formatsValue) {
      return { name, place, kind: 'text', isSecret: !!item && option === 'value' && isWriteOnly(item) };
    }
    const format = formatOf(item.options.get('format'));
    const target = { name, place, isSecret: isWriteOnly(item) };
    if (format?.readNumber('1') !== undefined) {
      return { ...target, kind: 'number', format, hasDecimalComma: format.readNumber('1,5') === '1.5' };
    }
    if (format?.readDate('2001-02-03') !== undefined) {
      return { ...target, kind: 'date', format, hasTime: format.readDate('2001-02-03 04:05') !== undefined };
    }
    if (listOf(item.options.get('format')).includes('time')) return { ...target, kind: 'time', format };
    if (format && isYesNoBox(format)) return { ...target, kind: 'text', isYesNoBox: true };
    return { ...target, kind: this.#operands.has(item.tag) ? 'operand' : 'text' };
  }

  /**
   * Collects the names used in arithmetic and ordering comparisons. A copy or a test for blank does not imply a number.
   */
  #collectOperands({ compute, elements }: Option): void {
    for (const element of elements ?? []) this.#collectOperands(element);
    if (!compute) return;
    walk(compute, (part) => {
      if (part.kind !== 'operation' || !part.rest.some(({ operator }) => /^([-+*/%^]|[<>]=?)$/.test(operator))) return;
      for (const operand of [part.first, ...part.rest.map((each) => each.operand)]) {
        walk(operand, (inner) => {
          if (inner.kind === 'reference') for (const name of inner.steps[0]?.names ?? []) this.#operands.add(name);
        });
      }
    });
  }
}
