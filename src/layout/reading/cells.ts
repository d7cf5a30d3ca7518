/** The cells that a page's lines and borders enclose. */

import type { Box, Group } from '../../document.js';
import { traitsOf, typeNamed } from '../../form/item-types.js';
import { bottomOf, rightOf } from '../boxes.js';
import { Rules, type Segment, SLACK } from './rules.js';

/** A filled shape is a rule up to this thickness, in pixels. */
const THICKEST_RULE = 6;
/** The search for a cell fails after its sides have been widened this many times. */
const MOST_ROUNDS = 6;

export const isRuling = ({ type }: Group): boolean => traitsOf(typeNamed(type)).drawsRules;

export class RuledCells {
  readonly horizontals: Rules;
  readonly verticals: Rules;
  readonly #known = new Map<number, Box[]>();

  /** `rules` selects the groups whose lines and borders form cells. */
  constructor(groups: readonly Group[], rules = isRuling) {
    const horizontals: Segment[] = [];
    const verticals: Segment[] = [];
    for (const group of groups) {
      const shape = group.drawings[0];
      if (shape?.kind !== 'rectangle' || !rules(group)) continue;
      const { x, y, width, height } = shape.box;
      const [right, bottom] = [x + width, y + height];
      if (Math.min(width, height) <= THICKEST_RULE) {
        if (width > height) horizontals.push({ at: y + height / 2, from: x, to: right });
        else verticals.push({ at: x + width / 2, from: y, to: bottom });
      } else if (shape.stroke) {
        const half = shape.stroke.width / 2;
        horizontals.push({ at: y + half, from: x, to: right }, { at: bottom - half, from: x, to: right });
        verticals.push({ at: x + half, from: y, to: bottom }, { at: right - half, from: y, to: bottom });
      }
    }
    if (horizontals.length > 0) {
      // Many forms leave the outer sides of their cells open.
      const left = horizontals.reduce((least, { from }) => Math.min(least, from), Infinity);
      const right = horizontals.reduce((most, { to }) => Math.max(most, to), -Infinity);
      for (const at of [left, right]) verticals.push({ at, from: -Infinity, to: Infinity });
    }
    this.horizontals = new Rules(horizontals);
    this.verticals = new Rules(verticals);
  }

  /** The cell that holds the middle of a box. */
  cellOf(box: Box): Box | undefined {
    return this.cellAt((box.x + rightOf(box)) / 2, (box.y + bottomOf(box)) / 2);
  }

  /**
   * The smallest rectangle around a point that is ruled on all four sides, so an underline bounds no cell. The same
   * cell is always returned as the same object, so it can be a map key.
   */
  cellAt(x: number, y: number): Box | undefined {
    const { horizontals, verticals } = this;
    const column = verticals.countUpTo(x);
    const row = horizontals.countUpTo(y);
    let left = verticals.nearest(column - 1, -1, y, y);
    let right = verticals.nearest(column, 1, y, y);
    for (let round = 0; round < MOST_ROUNDS && left !== undefined && right !== undefined; round++) {
      const top = horizontals.nearest(row - 1, -1, left + SLACK, right - SLACK);
      const bottom = horizontals.nearest(row, 1, left + SLACK, right - SLACK);
      if (top === undefined || bottom === undefined) return undefined;
      const wholeLeft = verticals.nearest(column - 1, -1, top + SLACK, bottom - SLACK);
      const wholeRight = verticals.nearest(column, 1, top + SLACK, bottom - SLACK);
      if (wholeLeft === left && wholeRight === right) return this.#cell(left, top, right - left, bottom - top);
      left = wholeLeft;
      right = wholeRight;
    }
    return undefined;
  }

  #cell(x: number, y: number, width: number, height: number): Box {
    const key = (Math.round(y) * 8191 + Math.round(x)) | 0;
    const atCorner = this.#known.get(key);
    if (atCorner)
      for (const box of atCorner)
        if (box.x === x && box.y === y && box.width === width && box.height === height) return box;
    const cell = { x, y, width, height };
    if (!atCorner?.push(cell)) this.#known.set(key, [cell]);
    return cell;
  }
}
