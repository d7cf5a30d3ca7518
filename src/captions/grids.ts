/** Finds inputs that form repeating rows, in a form that does not declare them as a table. */
import type { Group } from '../document.js';

/** A list of columns of equal length, each from the top down. */
export type InputGrid = Group[][];

/** `inputs` and `labels` are in reading order. A grid that continues on a later page is one grid. */
export function gridsOf(inputs: readonly Group[], labels: readonly Group[]): InputGrid[] {
  const ruled = ruledGrids(inputs, labels);
  const others = inputs.filter((input) => !ruledCell(input) || !ruled.some((grid) => holds(grid, input)));
  const positions = new Map(inputs.map((input, position) => [input, position]));
  const startOf = (grid: InputGrid) => positions.get(grid[0]?.[0] as Group) ?? 0;
  const joined: InputGrid[] = [];
  for (const grid of [...ruled, ...numberedGrids(others)].sort((a, b) => startOf(a) - startOf(b))) {
    const earlier = joined.findLast((each) => isContinuedBy(each, grid));
    if (!earlier) joined.push(grid);
    else for (const [at, column] of grid.entries()) earlier[at]?.push(...column);
  }
  return joined;
}

/** A tag without its number: `QTY` for `QTY_12`. */
export const stemOf = (ref: string): string => ref.slice(ref.indexOf('.') + 1).replace(/(?<!\d)[_-]?\d+$/, '');

const pageOf = ({ ref }: Group): string => ref.slice(0, ref.indexOf('.'));
const holds = (grid: InputGrid, input: Group): boolean => grid.some((column) => column.includes(input));
const ruledCell = ({ cells }: Group) => cells?.findLast(({ table, row }) => table.ruled && row > 0);
/** The fewest rows of a grid. Two are enough only when several numbered columns agree. */
const FEWEST_ROWS = 3;

function groupBy<T>(all: readonly T[], keyOf: (each: T) => unknown): T[][] {
  const lists = new Map<unknown, T[]>();
  for (const each of all) if (!lists.get(keyOf(each))?.push(each)) lists.set(keyOf(each), [each]);
  return [...lists.values()];
}

/** From each ruled table, the rows with the most common set of columns. Named rows, such as Total, are left out. */
function ruledGrids(inputs: readonly Group[], labels: readonly Group[]): InputGrid[] {
  const rowOf = (group: Group) => `${ruledCell(group)?.table.ref} ${ruledCell(group)?.row}`;
  const named = new Set(labels.filter((each) => ruledCell(each)?.headsRow && /\p{L}{2}/u.test(each.value)).map(rowOf));
  const cells = inputs.filter((input) => ruledCell(input) && !named.has(rowOf(input)));
  return groupBy(cells, (input) => ruledCell(input)?.table.ref)
    .map((table) => {
      const rowsByColumns = groupBy(groupBy(table, rowOf), (row) => row.map((each) => ruledCell(each)?.column).join());
      const rows = rowsByColumns.reduce((most, each) => (each.length > most.length ? each : most));
      return (rows[0] ?? []).map((_, column) => rows.map((row) => row[column] as Group));
    })
    .filter(([column = []]) => column.length >= FEWEST_ROWS);
}

/**
 * Grids without rules. A column is a run of inputs with consecutive tag numbers, each close beneath the one before and
 * without a different caption.
 */
function numberedGrids(inputs: readonly Group[]): InputGrid[] {
  const columns = groupBy(inputs, (input) => `${pageOf(input)}.${stemOf(input.ref)}`).flatMap((sameStem) => {
    const runs: Group[][] = [];
    for (const input of sameStem.toSorted((a, b) => numberOf(a) - numberOf(b))) {
      const above = runs.at(-1)?.at(-1);
      if (above && isNextRow(above, input)) runs.at(-1)?.push(input);
      else runs.push([input]);
    }
    return runs.filter((run) => run.length > 1);
  });
  const grids: InputGrid[] = [];
  const order = (column: Group[]) => inputs.indexOf(column[0] as Group);
  for (const column of columns.sort((a, b) => order(a) - order(b))) {
    const grid = grids.find(([first = []]) => haveSameRows(first, column));
    if (!grid?.push(column)) grids.push([column]);
  }
  return grids.filter((grid) => grid.length > 1 || grid.flat().length >= FEWEST_ROWS);
}

/** The number at the end of a tag, or -1. The first tag of a column may have none. */
const numberOf = ({ ref }: Group): number => Number(/(?<!\d)\d+$/.exec(ref)?.[0] ?? -1);

/** The greatest distance between rows, in cell heights. A row may have several lines. */
const WIDEST_PITCH = 3.5;

function isNextRow(above: Group, below: Group): boolean {
  const counts = numberOf(above) < 0 ? numberOf(below) <= 2 : numberOf(below) === numberOf(above) + 1;
  const pitch = below.box.y - above.box.y;
  const isAligned = Math.abs(below.box.x - above.box.x) < above.box.width / 4;
  const wording = ({ printedCaption = '' }: Group) => printedCaption.replace(/\P{L}/gu, '');
  const meansTheSame = wording(below) === '' || wording(below) === wording(above);
  return counts && meansTheSame && isAligned && pitch > 0 && pitch <= WIDEST_PITCH * above.box.height;
}

function haveSameRows(a: readonly Group[], b: readonly Group[]): boolean {
  const [first, second, other] = [a[0], a[1], b[0]] as [Group, Group, Group];
  const isLevel = Math.abs(other.box.y - first.box.y) < second.box.y - first.box.y;
  return a.length === b.length && pageOf(first) === pageOf(other) && isLevel;
}

function isContinuedBy(earlier: InputGrid, later: InputGrid): boolean {
  const isOnLaterPage = pageOf(earlier[0]?.at(-1) as Group) !== pageOf(later[0]?.[0] as Group);
  const wording = ({ printedCaption, ref }: Group) => printedCaption?.toLowerCase().replace(/\s+/g, '') ?? stemOf(ref);
  const headingsOf = (grid: InputGrid) => grid.map(([top]) => wording(top as Group)).join('\n');
  return isOnLaterPage && headingsOf(earlier) === headingsOf(later);
}
