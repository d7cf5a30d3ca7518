import type { Document, Group } from '../document.js';
import { type Fillable, fillables, flatFillables } from '../fill/index.js';
import { radiosByGroup } from '../form/groups.js';
import type { SettledForm } from '../form/model.js';
import { referenceTo } from '../form/references.js';
import { gridsOf } from './grids.js';
import { readingPlaces } from './places.js';

/** The inputs that data can fill: those that `document` prints, in reading order, then the rest in build order. */
export function inputsOf(form: SettledForm, document: Document, isSigned: Parameters<typeof fillables>[2]): Fillable[] {
  const places = readingPlaces(document);
  const radios = radiosByGroup(form);
  // A table or a choice group takes the position of its first member.
  const positions = new Map<string, number>();
  for (const [ref, { position }] of places) {
    for (let end = ref.length; end > 0; end = ref.lastIndexOf('/', end - 1)) {
      if (!positions.has(ref.slice(0, end))) positions.set(ref.slice(0, end), position);
    }
  }
  const positionOf = ({ ref, type }: Fillable): number => {
    const refs = (type === 'radio' && radios.get(ref)?.map(referenceTo)) || [ref];
    return Math.min(...refs.map((each) => positions.get(each) ?? Infinity));
  };
  const placed = fillables(form, document, isSigned).map((input) => ({ input, position: positionOf(input) }));
  const printed = placed.filter(({ position }) => position < Infinity).sort((a, b) => a.position - b.position);

  const groups = printed.flatMap(({ input }) => (input.columns ? [] : (places.get(input.ref)?.group ?? [])));
  const labels = [...places.values()].map(({ group }) => group).filter(({ type }) => type === 'label');
  const cells = new Map<Group | undefined, NonNullable<Fillable['cell']>>();
  for (const [grid, columns] of gridsOf(groups, labels).entries()) {
    for (const [column, down] of columns.entries()) {
      for (const [row, group] of down.entries()) cells.set(group, { grid: grid + 1, column: column + 1, row: row + 1 });
    }
  }
  return [
    ...printed.map(({ input }) => {
      const cell = cells.get(places.get(input.ref)?.group);
      return { ...input, printed: true, ...(cell && { cell }) };
    }),
    ...placed.filter(({ position }) => position === Infinity).map(({ input }) => ({ ...input, printed: false })),
  ];
}

/** One input, or one column of a grid or table. A column has the name of its first cell. */
export interface Input extends Fillable {
  /** For a grid's column: the names of all its cells. */
  readonly cells?: readonly string[];
  /** For a table's column: the table's name, and the column's own within a row. */
  readonly inTable?: { readonly table: string; readonly name: string };
}

/** Reduces the list to one entry for each column of a grid or table. Other inputs stay as they are. */
export function oneForEachColumn(list: readonly Fillable[]): Input[] {
  const columns = new Map<string, string[]>();
  return list.flatMap((input): Input[] => {
    const { name, cell, printed } = input;
    if (input.columns) {
      return flatFillables([input])
        .filter((each) => !each.columns)
        .map((each) => {
          const own = each.name.slice(`${name}/1/`.length);
          return { ...each, printed, ...(!own.includes('/') && { inTable: { table: name, name: own } }) };
        });
    }
    if (!cell) return [input];
    const key = `${cell.grid} ${cell.column}`;
    const cells = columns.get(key) ?? [];
    columns.set(key, cells);
    cells[cell.row - 1] = name;
    return cell.row === 1 ? [{ ...input, cells }] : [];
  });
}
