import type { Cell, Group, Section, Table } from '../document.js';

/** The part of a table that lies on one sheet. */
export interface TablePart {
  readonly table: Table;
  readonly rows: readonly TableRow[];
}

export interface TableRow {
  /** Whether it holds the labels that are printed over the columns. */
  readonly isHeading: boolean;
  /** Together with cells that span down from earlier rows, these cover every column once. Empty cells are included. */
  readonly cells: readonly TableCell[];
}

export interface TableCell {
  readonly blocks: readonly Block[];
  readonly column: number;
  readonly columnSpan: number;
  readonly rowSpan: number;
  readonly headsRow: boolean;
}

export type Block = Group | TablePart;

interface GatheredRow {
  readonly isHeading: boolean;
  /** Its row number, or for a heading row its level. */
  readonly number: number;
  /** By column. */
  readonly groups: Group[][];
}

/** Splits a reading order into its sections, and the runs of groups between them. */
export function bySection(groups: readonly Group[]): { section: Section | undefined; groups: Group[] }[] {
  const runs: ReturnType<typeof bySection> = [];
  for (const group of groups) {
    const last = runs.at(-1);
    if (last && last.section?.ref === group.section?.ref) last.groups.push(group);
    else runs.push({ section: group.section, groups: [group] });
  }
  return runs;
}

/** A reading order with the groups of each table gathered into its rows and cells. */
export function withTables(groups: readonly Group[], depth = 0): readonly Block[] {
  if (!groups.some(({ cells }) => cells?.[depth])) return groups;
  const blocks: (Group | { table: Table; gathered: Map<number, GatheredRow> })[] = [];
  for (const group of groups) {
    const cell = group.cells?.[depth];
    if (!cell) {
      blocks.push(group);
      continue;
    }
    const last = blocks.at(-1);
    const { table, column, level = 0 } = cell;
    const part = last && 'table' in last && last.table.ref === table.ref ? last : { table, gathered: new Map() };
    if (part !== last) blocks.push(part);
    const key = cell.row || -level;
    let row: GatheredRow | undefined = part.gathered.get(key);
    if (!row) {
      row = { isHeading: cell.row === 0, number: cell.row || level, groups: [] };
      part.gathered.set(key, row);
    }
    if (!row.groups[column]?.push(group)) row.groups[column] = [group];
  }
  return blocks.map((block) =>
    'table' in block
      ? { table: block.table, rows: tableRows([...block.gathered.values()], block.table, depth) }
      : block,
  );
}

function tableRows(rows: readonly GatheredRow[], { columns }: Table, depth: number): TableRow[] {
  /** For each column, the first row that is not covered by a cell spanning down from above. */
  const freeFrom = columns.map(() => 0);
  return rows.map(({ isHeading, number, groups }, at) => {
    const cells: TableCell[] = [];
    for (let column = 0; column < columns.length; column++) {
      if ((freeFrom[column] as number) > at) continue;
      const held = groups[column] ?? [];
      const { rowSpan: wanted = 1, columnSpan = 1, headsRow }: Partial<Cell> = held[0]?.cells?.[depth] ?? {};
      // Some of the rows that it spans may be on another sheet.
      let rowSpan = 1;
      while (rows[at + rowSpan]?.isHeading === isHeading && (rows[at + rowSpan]?.number as number) < number + wanted)
        rowSpan++;
      cells.push({ blocks: withTables(held, depth + 1), column, columnSpan, rowSpan, headsRow: !!headsRow });
      if (rowSpan + columnSpan > 2) freeFrom.fill(at + rowSpan, column, column + columnSpan);
    }
    return { isHeading, cells };
  });
}
