/**
 * Finds the ruled grids that are tables: rows of similar cells under a heading of labels. Boxes that each have their
 * own caption are not a table, however well they line up. A doubtful grid is rejected.
 */
import type { Box, Group } from '../../document.js';
import { bottomOf, rightOf } from '../boxes.js';
import { type Band, bandAt, distinct, isNear, NEAR, runFrom } from './bands.js';
import { type CellItem, type ClassifiedCell, countOf, filled, itemsByCell, unruledRows } from './cell-contents.js';
import type { RuledCells } from './cells.js';
import { countUpTo } from './rules.js';

export interface Grid {
  /** Where each column starts, and where the last one ends. */
  readonly edges: readonly number[];
  readonly heading: readonly ClassifiedCell[];
  readonly body: readonly ClassifiedCell[];
  /** A cell of text over the whole grid. */
  readonly title: ClassifiedCell | undefined;
}

const FEWEST_ROWS = { ruled: 2, unruled: 3, chart: 3 } as const;
const MOST_HEADING_BANDS = 3;

export function findGrids(groups: readonly Group[], ruled: RuledCells, isFree: (index: number) => boolean): Grid[] {
  const { cellItems, containers } = itemsByCell(groups, ruled, isFree);
  const finder = new GridFinder(groups, ruled, cellItems, containers);
  const grids: Grid[] = [];
  const tried = new Set<Box>();
  for (const cell of [...cellItems.keys()].sort((a, b) => a.y - b.y || a.x - b.x)) {
    if (tried.has(cell) || finder.taken.has(cell)) continue;
    const first = finder.startOfRow(cell);
    const wide = runFrom(ruled, first);
    const end = wide.findIndex((next) => !isNear(bottomOf(next), bottomOf(first)));
    const row = end < 0 ? wide : wide.slice(0, end);
    for (const each of row) tried.add(each);
    // Try the wider run first: a taller cell beside the row may span rows of the grid, or may be outside it.
    const grid = (wide.length > row.length && finder.gridFrom(wide)) || finder.gridFrom(row);
    if (grid) grids.push(grid);
  }
  return grids;
}

class GridFinder {
  constructor(
    readonly groups: readonly Group[],
    readonly ruled: RuledCells,
    readonly cellItems: ReadonlyMap<Box, readonly CellItem[]>,
    /** The cells that cannot join a grid. */
    readonly taken: Set<Box>,
  ) {}

  /** The first of the empty cells to the left of this one, else itself. */
  startOfRow(cell: Box): Box {
    for (let first = cell; ; ) {
      const before = this.ruled.cellAt(first.x - NEAR, first.y + NEAR);
      const isInRow = before && isNear(before.y, cell.y) && isNear(bottomOf(before), bottomOf(cell));
      if (!isInRow || before.x >= first.x || this.cellItems.has(before)) return first;
      first = before;
    }
  }

  /** The grid whose body starts with these cells. */
  gridFrom(run: readonly Box[]): Grid | undefined {
    const [first, last] = [run[0], run.at(-1)];
    if (!first || !last || first === last) return undefined;
    const sides = [first.x, rightOf(last)] as const;
    const band = this.#band(sides, first.y, 'below');
    if (!band) return undefined;
    const edges = distinct([...band.filled.map(({ box }) => box.x), sides[1]]);
    const isTextTable = band.filled.every(isTextOrEmpty);
    if (!isTextTable && !isData(band.filled) && band.filled.every(({ cellItems }) => cellItems.length < 4))
      return undefined;

    const above = this.#headingOver(sides, band.top, edges, isTextTable);
    const ruledBody =
      above && (isTextTable || isData(band.filled)) ? this.#bodyFrom(band, sides, edges, isTextTable) : [];
    const subheadings = above && !isTextTable ? subheadingsIn(band, above.cells) : [];
    let heading = [...(above?.cells ?? []), ...subheadings];
    let body = ruledBody.filter((cell) => !subheadings.includes(cell));
    const rowCount = distinct(ruledBody.map(({ box }) => box.y)).length;
    const unruled = !isTextTable && band.cells.length === run.length ? regularRows(band.filled) : undefined;
    if (unruled && (above || unruled.heading.length > 0)) {
      heading = [...heading, ...unruled.heading];
      body = [...unruled.body, ...this.#rowsInGroups(body.slice(band.cells.length))];
    } else if (rowCount < (isTextTable ? FEWEST_ROWS.chart : FEWEST_ROWS.ruled)) return undefined;
    // Two columns of text could be a list of definitions. Only a bold heading shows that they are a table.
    if (isTextTable && edges.length <= 3 && !(this.#isBold(heading) && !this.#isBold(band.filled))) return undefined;

    for (const box of [...band.cells, ...[...heading, ...ruledBody].map((cell) => cell.box)]) this.taken.add(box);
    const over = this.#band(sides, above?.top ?? band.top, 'above')?.filled;
    const allEdges = distinct([...edges, ...body.map(({ box }) => box.x).filter((x) => !isEdge(edges, x))]);
    return {
      edges: allEdges,
      heading,
      body,
      title: over?.length === 1 && over[0]?.kind === 'text' ? over[0] : undefined,
    };
  }

  /** Some grids have a rule only after every few rows. */
  #rowsInGroups(cells: readonly ClassifiedCell[]): ClassifiedCell[] {
    const bands = new Map<number, ClassifiedCell[]>();
    for (const cell of cells) if (!bands.get(cell.box.y)?.push(cell)) bands.set(cell.box.y, [cell]);
    return [...bands.values()].flatMap((band) => {
      const rows = regularRows(band);
      return rows?.heading.length === 0 ? rows.body : band;
    });
  }

  #band(sides: readonly [number, number], y: number, side: 'above' | 'below'): FilledBand | undefined {
    const band = bandAt(this.ruled, sides, y, side);
    if (!band || band.cells.some((cell) => this.taken.has(cell))) return undefined;
    return { ...band, filled: band.cells.map((cell) => filled(cell, this.cellItems.get(cell))) };
  }

  #headingOver(sides: readonly [number, number], y: number, edges: readonly number[], isTextTable: boolean) {
    const lowest = this.#band(sides, y, 'above');
    if (!lowest || !isHeading(lowest, edges)) return undefined;
    // If the band above has spanning cells, this row of text is a second heading row, not the start of the body.
    const onBody = lowest.cells.filter((cell) => isNear(bottomOf(cell), y));
    if (isTextTable && (onBody.length < edges.length - 1 || !lowest.filled.every(isTextOrEmpty))) return undefined;
    // A few titles over many columns belong to separate blocks, not to one table.
    if (onBody.length < 0.6 * (edges.length - 1)) return undefined;
    let [cells, top] = [lowest.filled, lowest.top];
    for (let count = 1; count < MOST_HEADING_BANDS; count++) {
      const band = this.#band(sides, top, 'above');
      if (!band || band.cells.length < 2 || !band.filled.every(isTextOrEmpty) || !fits(band, edges)) break;
      if (countOf(band.filled, 'text') === 0) break;
      [cells, top] = [[...band.filled, ...cells], band.top];
    }
    return { cells, top };
  }

  #bodyFrom(first: FilledBand, sides: readonly [number, number], edges: readonly number[], isTextTable: boolean) {
    const body = [...first.filled];
    // Empty rows and section titles are part of the grid only if more rows follow.
    let pending: ClassifiedCell[] = [];
    for (let band = this.#band(sides, first.bottom, 'below'); band && fitsBody(band, edges, isTextTable); ) {
      const cells = band.filled;
      const hasAllColumns = cells.length >= edges.length - 1;
      const isSection = cells.length === 1 && cells[0]?.kind === 'text' && countOf(pending, 'text') === 0;
      if (isSection || (hasAllColumns && countOf(cells, 'empty') === cells.length)) pending.push(...cells);
      else if (
        cells.length < 2 ||
        !(isTextTable ? cells.every(isTextOrEmpty) : isData(cells) || this.#goesOn(band, edges))
      )
        break;
      else if (countOf(pending, 'text') > 0 && !hasAllColumns) break;
      else {
        for (const cell of [...pending, ...cells]) body.push(cell);
        pending = [];
      }
      band = this.#band(sides, band.bottom, 'below');
    }
    return body;
  }

  /** Whether a band that is mostly captioned boxes is still a row: it has all the columns, and inputs that need headings. */
  #goesOn({ filled: cells }: FilledBand, edges: readonly number[]): boolean {
    return countOf(cells, 'input') >= 3 && distinct(cells.map(({ box }) => box.x)).length === edges.length - 1;
  }

  #isBold(cells: readonly ClassifiedCell[]): boolean {
    return cells.every(({ cellItems }) =>
      cellItems.every(({ index }) =>
        this.groups[index]?.drawings.some((drawing) => drawing.kind === 'text' && drawing.runs[0]?.face.bold),
      ),
    );
  }
}

interface FilledBand extends Band {
  readonly filled: readonly ClassifiedCell[];
}

const isTextOrEmpty = ({ kind }: ClassifiedCell): boolean => kind === 'text' || kind === 'empty';
const isData = (cells: readonly ClassifiedCell[]): boolean => countOf(cells, 'input') > countOf(cells, 'captioned');

function isEdge(edges: readonly number[], x: number): boolean {
  return isNear(edges[countUpTo(edges, x + NEAR) - 1] ?? Infinity, x);
}

const fits = ({ cells }: Band, edges: readonly number[]): boolean => cells.every(({ x }) => isEdge(edges, x));

/** As `fits`, but the row headings in the first column may be divided further, as in `TRUCKS | LIGHT`. */
function fitsBody({ filled: cells }: FilledBand, edges: readonly number[], isTextTable: boolean): boolean {
  return cells.every(
    ({ box, kind }) => isEdge(edges, box.x) || (!isTextTable && kind === 'text' && box.x < (edges[1] ?? 0)),
  );
}

/** The labels at the top of a grid's first band that divide a wider heading above them, and have inputs beneath. */
function subheadingsIn({ filled: cells, top }: FilledBand, heading: readonly ClassifiedCell[]): ClassifiedCell[] {
  return cells.filter(
    ({ box, kind }) =>
      kind === 'text' &&
      isNear(box.y, top) &&
      cells.some(
        (below) => below.kind === 'input' && isNear(below.box.x, box.x) && isNear(below.box.y, bottomOf(box)),
      ) &&
      heading.some(
        ({ box: wide }) =>
          wide.x < box.x + NEAR && rightOf(wide) > rightOf(box) - NEAR && wide.width > box.width + NEAR,
      ),
  );
}

function isHeading(band: FilledBand, edges: readonly number[]): boolean {
  const cells = band.filled;
  const [texts, inputs] = [countOf(cells, 'text'), countOf(cells, 'input')];
  const aligned = cells.filter(({ box }) => isEdge(edges, box.x)).length;
  // The last column may be left for the user to name, as in `OTHER: ____`.
  const hasOther =
    texts >= 3 &&
    cells.some(
      ({ box, kind, cellItems }) => kind === 'captioned' && cellItems.length === 2 && isNear(box.x, edges.at(-2) ?? 0),
    );
  if (texts < 2 || countOf(cells, 'captioned') > +hasOther || aligned < 0.75 * cells.length) return false;
  if (inputs === 0) return 2 * texts >= cells.length;
  // A heading may hold inputs, such as the days of a roster, if a label beside them spans the heading's full height.
  const isTall = ({ box }: ClassifiedCell): boolean => isNear(box.height, band.bottom - band.top);
  return (
    cells.some((cell) => cell.kind === 'text' && isTall(cell)) && !cells.some((c) => !isTextOrEmpty(c) && isTall(c))
  );
}

/** Splits tall cells into unruled rows. Undefined unless each row has controls in most of the columns. */
function regularRows(cells: readonly ClassifiedCell[]): Pick<Grid, 'heading' | 'body'> | undefined {
  if (!cells.some(({ cellItems }) => cellItems.length >= FEWEST_ROWS.unruled)) return undefined;
  const rows = unruledRows(cells);
  const [first = []] = rows;
  const heading = first.every(isTextOrEmpty) && countOf(first, 'text') >= Math.max(2, first.length / 2) ? first : [];
  const body = rows.slice(heading.length > 0 ? 1 : 0);
  const isFull = (row: readonly ClassifiedCell[]): boolean =>
    isData(row) && 2 * countOf(row, 'empty') < row.length && row.length - countOf(row, 'empty') >= 2;
  const [last = []] = body.slice(-1);
  const isRegular =
    body.length >= FEWEST_ROWS.unruled && body.slice(0, -1).every(isFull) && countOf(last, 'empty') < last.length;
  return isRegular ? { heading, body: body.flat() } : undefined;
}
