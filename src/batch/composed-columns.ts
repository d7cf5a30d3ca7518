import { orFault } from '../base/attempt.js';
import { memoize } from '../base/memoize.js';
import { FormError } from '../base/messages.js';
import { foldHeading } from '../fill/index.js';
import type { Row } from '../fill/rows/index.js';
import type { Mapping } from './map.js';
import { NameTemplate } from './names.js';

interface Composed {
  readonly item: string;
  readonly heading: string;
  readonly template: NameTemplate;
}

/** Makes each `"{{Last}}, {{First}}"` of a map one more column of the data, which is then read like any other. */
export class ComposedColumns {
  readonly map: readonly Mapping[] | undefined;
  readonly all: Composed[] = [];
  /** The columns that the templates use, which the data must have. */
  readonly sources = new Set<string>();

  constructor(map: readonly Mapping[] | undefined, formName: string) {
    this.map = map?.map((mapping) => {
      const { item, source, text } = mapping;
      if (source !== 'column' || !/\{\{[^{}]*\}\}/.test(text)) return mapping;
      // Headings that differ only in a space or a hyphen count as one.
      const isTaken = this.all.some(({ heading }) => foldHeading(heading) === foldHeading(text));
      const heading = isTaken ? `${text} for ${item}` : text;
      this.all.push({ item, heading, template: new NameTemplate(text, formName) });
      return { ...mapping, text: heading };
    });
  }

  /** A file for a mail merge may have braces in its own headings, and those are not templates. */
  readonly under = memoize((headings: readonly string[]) => {
    const own = new Set(headings.map(foldHeading));
    const added = this.all.filter(({ heading }) => !own.has(foldHeading(heading)));
    for (const column of added.flatMap(({ template }) => template.columns)) this.sources.add(column);
    return { added, headings: added.length > 0 ? [...headings, ...added.map(({ heading }) => heading)] : headings };
  });

  /** `cell` takes a folded heading. A template whose cells are all empty gives an empty value, so no lone comma is printed. */
  extend(row: Row, number: number, cell: (column: string) => string): Row {
    if (this.all.length === 0 || row.fault) return row;
    const { added, headings } = this.under(row.columns);
    const textOf = ({ template }: Composed): string => {
      const isEmpty = template.columns.length > 0 && template.columns.every((each) => !cell(foldHeading(each)).trim());
      return isEmpty ? '' : template.fill(number, cell);
    };
    const values = orFault(() => added.map(textOf));
    if (values instanceof FormError) return { ...row, fault: values };
    return { ...row, columns: headings, cells: [...row.columns.map((_, at) => row.cells[at]), ...values] };
  }
}
