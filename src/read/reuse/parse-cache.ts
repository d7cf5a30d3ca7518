import type { Item, Option } from '../../form/model.js';

/** The options of an item, and where that item started. */
export type SharedItem = Pick<Item, 'options' | 'start'>;

const MAX_OPTIONS = 200;

/** Whether an item's options can be cached: all were parsed, none is repeated, and a linear search of them is cheap. */
export function isShareable(options: Item['options'], written: number): boolean {
  const isFaulty = ({ isUnparsed, elements }: Option): boolean => isUnparsed || (elements?.some(isFaulty) ?? false);
  return options.size === written && written <= MAX_OPTIONS && ![...options.values()].some(isFaulty);
}

/** Copies a string. In V8 a slice keeps its whole parent string in memory, and a copy does not. */
export function detached(slice: string): string {
  return ` ${slice}`.slice(1);
}
