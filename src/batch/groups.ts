/** `groupBy`: the rows that share a value fill the rows of one form's table or grid. */

import { orFault } from '../base/attempt.js';
import { FormError, fatal, type Message, quote, shortList } from '../base/messages.js';
import type { Input } from '../captions/index.js';
import { type DataValue, foldHeading, stateOfData, type Target, type Targets } from '../fill/index.js';
import { isBlank, type Row, shownText } from '../fill/rows/index.js';
import { type GroupCounts, groupText, numbersLines, sum } from './group-texts.js';
import type { Mapping } from './map.js';
import { stringify } from './plan.js';
import type { Pairs } from './values.js';

/** A row of the data, with its values. */
export interface Member {
  readonly row: Row;
  /** Counts the rows from 1. */
  readonly number: number;
  /** By the names of items, or why it cannot be filled in. */
  readonly values: Pairs | FormError;
  /** By the names of columns, before the map is applied. */
  readonly cells: Pairs;
  readonly hasSecrets: boolean;
  readonly messages: readonly Message[];
}

/** One copy of the form, with as many of a group's rows as it holds. */
export interface Copy {
  readonly members: readonly Member[];
  readonly values: Pairs | FormError;
}

const MOST_NAMED = 12;

export const placeOf = ({ row, number }: Member): string => (row.line ? `line ${row.line}` : `row ${number}`);

interface PlacerSettings {
  /** All that the rows fill. */
  readonly names: Iterable<string>;
  /** The items that get one value for the whole batch. */
  readonly fixed: readonly string[];
  readonly texts: readonly Mapping[];
  /** False for a form of a packet, such as a cover sheet, that may take only what the rows share. */
  readonly needsGrid: boolean;
}

/** Places a group's rows in the cells of a form, using as many copies of the form as they need. */
export class GroupPlacer {
  readonly #targets: Targets;
  readonly #inputs: readonly Input[];
  /** By each name that the data fills. `column` is absent for what lies outside the tables and grids. */
  readonly #places = new Map<string, { readonly target: Target; readonly column: Input | undefined }>();
  /** How many rows one copy holds: infinite for a table, which adds rows as needed. */
  readonly #capacity: number;
  /** The map's lines whose text comes from the group. */
  readonly #texts: readonly Mapping[];

  constructor(inputs: readonly Input[], targets: Targets, { names, fixed, texts, needsGrid }: PlacerSettings) {
    this.#texts = texts;
    this.#targets = targets;
    this.#inputs = inputs.filter(({ cells, inTable }) => cells || inTable);
    const columns = new Map(this.#inputs.map((input) => [targets.find(input.name).place, input]));
    for (const name of names) {
      const target = targets.find(name);
      this.#places.set(name, { target, column: columns.get(target.place) });
    }
    const used = [...this.#places.values()].flatMap(({ column }) => column ?? []);
    if (used.length === 0 && needsGrid) {
      const message = `--group-by needs a column that fills a table or a grid, and ${columns.size > 0 ? 'none does' : 'the form has neither'}`;
      throw fatal('no-grid', message, { hint: columns.size > 0 ? this.#hint() : undefined });
    }
    const stray = texts.find(({ item, text }) => numbersLines(text) && !this.#places.get(item)?.column);
    if (stray) throw fatal('bad-map', `${stray.name}: {{line}} belongs in a table or a grid`, { hint: this.#hint() });
    this.#capacity = Math.min(...used.map(({ cells }) => cells?.length ?? Infinity));
    this.#checkCellsAreFree(used, [
      ...[...this.#places].flatMap(([name, { column }]) => (column ? [] : name)),
      ...fixed,
    ]);
  }

  /** A fault in any row fails the whole group, as one copy, so that no list is printed with a row missing. */
  place(group: string, members: readonly Member[]): Copy[] {
    const copies = orFault(() => {
      const shared = this.#sharedValues(group, members);
      const size = Math.min(this.#capacity, members.length);
      const count = Math.ceil(members.length / size);
      const textsAt = this.#groupTexts(members);
      return Array.from({ length: count }, (_, copy) => {
        const own = members.slice(copy * size, (copy + 1) * size);
        const texts = own.map((_, at) => textsAt({ copy: copy + 1, copies: count, line: copy * size + at + 1 }));
        const once = texts[0]?.filter(([name]) => !this.#places.get(name)?.column) ?? [];
        const rows = own.map((member, at) => ({ ...member, values: [...valuesOf(member), ...(texts[at] ?? [])] }));
        return { members: own, values: [...shared, ...once, ...this.#cellValues(rows)] };
      });
    });
    return copies instanceof FormError ? [{ members, values: copies }] : copies;
  }

  /** Gives the values of `#texts` for one row of the group. */
  #groupTexts(members: readonly Member[]): (counts: GroupCounts) => Pairs {
    const sums = new Map<string, string>();
    const sumOf = (name: string): string => {
      const total =
        sums.get(name) ??
        sum(
          name,
          members.map((member) => this.#termOf(member, name)),
        );
      sums.set(name, total);
      return total;
    };
    return (counts) =>
      this.#texts.map(({ item, text }) => {
        const sign = this.#places.get(item)?.target.hasDecimalComma ? ',' : '.';
        return [item, groupText(text, counts, (name) => sumOf(name).replace('.', sign))];
      });
  }

  /** A row's value in a column or, where the data has no such column, for an item of the map. */
  #termOf(member: Member, name: string): { text: string; place: string } {
    const place = this.#targets.has(name) ? this.#targets.find(name).place : undefined;
    const [, value] =
      member.cells.find(([heading]) => foldHeading(heading) === foldHeading(name)) ??
      valuesOf(member).find(([item]) => this.#places.get(item)?.target.place === place) ??
      [];
    return { text: shownText(value), place: placeOf(member) };
  }

  #checkCellsAreFree(used: readonly Input[], others: readonly string[]): void {
    const taken = new Set(
      used.flatMap(({ name, cells = [name] }) => cells.map((each) => this.#targets.find(each).place)),
    );
    const clash = others.find((name) => taken.has(this.#targets.find(name).place));
    if (clash !== undefined) throw fatal('usage', `${quote(clash)} cannot be filled, as --group-by puts a row there`);
  }

  /** The values of the items outside the grid. The rows must agree on each, or leave it empty. */
  #sharedValues(group: string, members: readonly Member[]): Pairs {
    const shared = new Map<string, { name: string; value: DataValue; member: Member }>();
    for (const member of members) {
      for (const [name, value] of valuesOf(member)) {
        const { target, column } = this.#places.get(name) ?? {};
        if (!target || column) continue;
        const earlier = shared.get(target.place);
        if (!earlier || isBlank(earlier.value)) shared.set(target.place, { name, value, member });
        else if (!isBlank(value) && spelling(earlier.value) !== spelling(value)) {
          const sides = [earlier, { value, member }].map(
            (side) => `${target.isSecret ? 'one value' : quote(shownText(side.value))} on ${placeOf(side.member)}`,
          );
          const message = `the rows of ${quote(group)} disagree on ${name}, which the form has once: ${sides.join(', ')}`;
          throw fatal('group-disagrees', message, {
            hint: `make them agree, or, if it belongs in the rows, ${this.#hint()}`,
          });
        }
      }
    }
    return [...shared.values()].map(({ name, value }) => [name, value]);
  }

  #cellValues(members: readonly Member[]): Pairs {
    const cells: [string, DataValue][] = [];
    const tables = new Map<string, Record<string, DataValue>[]>();
    for (const [at, member] of members.entries()) {
      for (const [name, value] of valuesOf(member)) {
        const { target, column } = this.#places.get(name) ?? {};
        if (column?.cells) cells.push([column.cells[at] as string, value]);
        if (!column?.inTable) continue;
        const rows = tables.get(column.inTable.table) ?? members.map(() => ({}));
        tables.set(column.inTable.table, rows);
        const state = target?.kind === 'switch' ? stateOfData(shownText(value)) : undefined;
        rows[at] = { ...rows[at], [column.inTable.name]: state ?? value };
      }
    }
    return [...tables, ...cells];
  }

  #hint(): string {
    const columns = this.#inputs.map(({ name, caption }) => (caption ? `${name} (${quote(caption)})` : name));
    return `use --map to give a column to one of ${shortList(columns, MOST_NAMED)}`;
  }
}

function valuesOf(member: Member): Pairs {
  if (!(member.values instanceof FormError)) return member.values;
  const fault = member.values.messages.at(-1) as Message;
  throw new FormError({ ...fault, message: `${placeOf(member)}: ${fault.message}` });
}

const spelling = (value: DataValue): string => (Array.isArray(value) ? stringify(value) : shownText(value).trim());
