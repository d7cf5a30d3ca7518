import { fatal, quote } from '../../base/messages.js';
import { didYouMean } from '../../base/suggest.js';
import type { Entry, Setting } from '../../form/model.js';
import { isSwitch, switchState } from '../../form/options.js';
import { type Control, type Controls, enclosingRow, INPUTS } from './controls.js';
import { chosenBy, storedValue } from './derived-options.js';
import { ATTRIBUTE, DataNode, ELEMENT } from './instance.js';
import { attribute, type ItemTemplate } from './markup.js';

interface RowsToFill {
  readonly table: Control;
  readonly rows: readonly Setting[];
}

const NAME = /^@?[\p{L}_][\p{L}\p{N}_.-]*$/u;
const nameOf = ({ template, tag }: Control): string => `${template.item.page}.${tag}`;

/** Fills tables by adding and replacing rows in the instance. */
export class Rows {
  readonly #controls: Controls;
  /** The text that data has put into each node. */
  readonly given = new Map<DataNode, string>();

  constructor(controls: Controls) {
    this.#controls = controls;
  }

  /** Replaces a table's rows. Returns ordinary entries for the items in them that are not bound to data. */
  fill(table: Control, value: Setting): Entry[] {
    const unbound: Entry[] = [];
    // Work one nesting level at a time, and plan before changing: each structural change invalidates every XPath
    // result.
    for (let jobs = [jobFor(table, value)]; jobs.length > 0; ) {
      const plans = jobs.map(({ table, rows }) => this.#plan(table, rows.length, false));
      const made = plans.map((apply) => apply());
      const cells = jobs.flatMap(({ table, rows }, job) =>
        rows.map((row, index) => {
          const place = { node: made[job]?.[index] as DataNode, position: index + 1, size: rows.length };
          return { row, controls: this.#controls.expandRow(table, place) };
        }),
      );
      jobs = cells.flatMap(({ row, controls }) => this.#fillRow(row, controls, unbound));
    }
    return unbound;
  }

  /** Adds blank rows until the table has `count`. */
  grow(table: Control, count: number): void {
    const missing = count - this.#controls.rowsOf(table).length;
    if (missing > 0) this.#plan(table, missing, true)();
  }

  #plan(table: Control, count: number, keeps: boolean): () => DataNode[] {
    const { models } = this.#controls;
    const old = this.#controls.rowsOf(table);
    const { parent, pattern } = this.#patternOf(table, old);
    if ([parent, ...old.flatMap((row) => row.all())].some((node) => models.isSigned(node))) {
      throw fatal('signed-value', `${nameOf(table)} cannot be filled: a signature covers it`, {
        at: table.template.item,
      });
    }
    // Nodes that an item shows start blank in a new row. The others are copied from the pattern row.
    const shown = this.#controls.expandRow(table, { node: pattern, position: 1, size: 1 });
    const blank = new Set(shown.flatMap(({ node }) => node ?? []));
    return () => {
      const rows = Array.from({ length: count }, () => pattern.copy(blank));
      const gone = new Set(keeps ? [] : old);
      const last = old.at(-1);
      const hidden = parent.children.indexOf(pattern);
      const at = last ? parent.children.indexOf(last) + 1 : hidden < 0 ? parent.children.length : hidden;
      const children = parent.children.slice(0, at).concat(rows, parent.children.slice(at));
      parent.replaceChildren(children.filter((child) => !gone.has(child)));
      return rows;
    };
  }

  /** The row to copy: the last; else one that the table's path hides; else one made of the names that its items use. */
  #patternOf(table: Control, rows: readonly DataNode[]): { parent: DataNode; pattern: DataNode } {
    const { paths, tracker } = this.#controls.models;
    const { control: repeat, item } = table.template;
    const path = (attribute(repeat, 'nodeset') ?? attribute(repeat, 'ref') ?? '').replace(/\[[^[\]]*\]\s*$/, '').trim();
    const last = rows.at(-1) ?? (path ? paths.nodes(path, table.place, item).at(-1) : undefined);
    if (last?.nodeType === ELEMENT && last.parentNode?.parent && rows.every((row) => row.parent === last.parent)) {
      return { parent: last.parentNode, pattern: last };
    }
    const cut = path.lastIndexOf('/');
    const name = path.slice(cut + 1);
    const [parent] = last || !NAME.test(name) ? [] : paths.nodes(cut > 0 ? path.slice(0, cut) : '.', table.place, item);
    if (!parent) {
      const reason = 'its data has no row to copy, or no one place for them';
      const hint = 'give the data as an XML instance';
      throw fatal('bad-data', `${nameOf(table)} cannot be given rows: ${reason}`, { at: item, hint });
    }
    const pattern = new DataNode(tracker, ELEMENT, name, parent.namespaceURI);
    const names = [...new Set(this.#namesIn(table.template))];
    for (const each of names.filter((it) => it.startsWith('@'))) {
      pattern.addAttribute(new DataNode(tracker, ATTRIBUTE, each.slice(1)));
    }
    const elements = names.filter((each) => !each.startsWith('@'));
    return {
      parent,
      pattern: pattern.adopt(elements.map((each) => new DataNode(tracker, ELEMENT, each, parent.namespaceURI))),
    };
  }

  #namesIn({ control, item }: ItemTemplate): string[] {
    return (control ? this.#controls.models.markup.contentsOf(control, item.page) : []).flatMap((inner) => {
      const ref = attribute(inner.control, 'ref')?.trim() ?? '.';
      if (inner.kind === 'group' && ref === '.') return this.#namesIn(inner);
      return NAME.test(ref) ? ref : [];
    });
  }

  /** Fills one row. Returns the nested tables that are still to be filled. */
  #fillRow(values: Setting, [row, ...within]: readonly Control[], unbound: Entry[]): RowsToFill[] {
    if (!row?.node) return [];
    const own = within.filter((control) => enclosingRow(control) === row && control.kind === control.template.kind);
    const inputs = own.filter(({ kind }) => INPUTS.has(kind) || kind === 'repeat');
    const { attributes, children } = row.node;
    const jobs: RowsToFill[] = [];
    for (const [index, value] of (values.elements ?? [values]).entries()) {
      const { name } = value;
      const named = ({ template, tag }: Control) =>
        template.item.tag === name || tag === `${row.tag}/${name}` || attribute(template.control, 'id') === name;
      const data = [...children, ...attributes].find(({ nodeName }) => nodeName === name.replace(/^@/, ''));
      const holds = (each: Control) =>
        each.kind === 'repeat'
          ? this.#controls.rowsOf(each).some((first) => first === data || first.parent === data)
          : each.node === data;
      const control =
        name === '' ? inputs[index] : (inputs.find(named) ?? (data ? inputs.find(holds) : own.find(named)));
      const node = control ? control.node : data;

      if (control?.kind === 'repeat') jobs.push(jobFor(control, value));
      else if (node && node.children.length === 0) {
        const text = this.#textFor(control, value, row);
        if (!this.#controls.models.write(node, text)) throw fatal('signed-value', `a signature covers ${node.path}`);
        this.given.set(node, text);
      } else if (control && !control.isBound && /^(field|check|label)$/.test(control.type)) {
        const literal = plainText(control, value, row);
        const { page } = control.template.item;
        unbound.push({ page, tag: control.tag, option: 'value', indexes: [], value: { ...value, name: '', literal } });
      } else {
        const tags = inputs.map(({ template }) => template.item.tag);
        const what = name === '' ? `no column ${index + 1}` : `nothing named ${quote(name)} that takes a value`;
        throw fatal('unknown-name', `the row ${nameOf(row)} has ${what}`, {
          hint: didYouMean(name, [...tags, ...children.map(({ nodeName }) => nodeName)]) ?? `it has ${tags.join(', ')}`,
        });
      }
    }
    return jobs;
  }

  #textFor(control: Control | undefined, value: Setting, row: Control): string {
    if (control?.kind.startsWith('select')) return chosenBy(this.#controls, control, value);
    const text = plainText(control, value, row);
    return (control && storedValue(this.#controls, control, text)) ?? text;
  }
}

function plainText(control: Control | undefined, { name, literal, elements }: Setting, row: Control): string {
  if (elements) throw fatal('bad-value', `${quote(name)} in ${nameOf(row)} takes one value, not a list`);
  if (!control || !isSwitch(control)) return literal;
  const state = switchState(literal);
  if (state) return state;
  throw fatal('bad-value', `${nameOf(control)} is a ${control.type}, and cannot be ${quote(literal)}`);
}

function jobFor(table: Control, { elements, literal }: Setting): RowsToFill {
  if (elements || literal.trim() === '') return { table, rows: elements ?? [] };
  throw fatal('bad-value', `${nameOf(table)} is a table, and takes a list of rows`, {
    hint: 'as in [{"NAME": "Ada"}, {"NAME": "Grace"}]',
  });
}
