import { quote } from '../base/messages.js';
import { didYouMean, meantBy } from '../base/suggest.js';
import type { Item, Option } from '../form/model.js';
import { listOf, textOf } from '../form/options.js';
import { type OptionReader, parsePixels } from './items/option-reader.js';

export type Axis = 'x' | 'y';

/** A place along a box, from 0 at its left or top edge to 1 at the opposite one. */
type Edge = 0 | 0.5 | 1;

/** One thing that a modifier does, on one axis. `entry` is the modifier's position in the `itemlocation`. */
export type LocationStep = { readonly axis: Axis; readonly entry: number } & (
  | { readonly kind: PixelKind; readonly pixels: number }
  | (Relation & { readonly tag: string })
  | { readonly kind: 'between'; readonly tag: string; readonly secondTag: string }
);

export interface ItemLocation {
  readonly steps: readonly LocationStep[];
  /** The tag of the toolbar that holds the item. */
  readonly toolbar: string | undefined;
}

export const GAP = { x: 4, y: 5 } as const;

type PixelKind = 'absolute' | 'offset' | 'extent' | 'grow';
const PIXEL_MODIFIERS: ReadonlyMap<string, readonly [PixelKind, ...Axis[]]> = new Map<string, [PixelKind, ...Axis[]]>([
  ['absolute', ['absolute', 'x', 'y']],
  ['offset', ['offset', 'x', 'y']],
  ['extent', ['extent', 'x', 'y']],
  ['x', ['absolute', 'x']],
  ['y', ['absolute', 'y']],
  ['offsetx', ['offset', 'x']],
  ['offsety', ['offset', 'y']],
  ['width', ['extent', 'x']],
  ['height', ['extent', 'y']],
  ['expandwidth', ['grow', 'x']],
  ['expandheight', ['grow', 'y']],
]);

interface Relation {
  readonly kind: 'align' | 'expand';
  readonly axis: Axis;
  readonly own: Edge;
  readonly its: Edge;
  readonly gap: number;
}

function relations(): Map<string, readonly Relation[]> {
  const table = new Map<string, readonly Relation[]>();
  const align = (axis: Axis, own: Edge, its: Edge, gap = 0): Relation => ({ kind: 'align', axis, own, its, gap });
  const edges = [0, 0.5, 1] as const;
  for (const [axis, letters, centers] of [
    ['x', 'lcr', 'alignhorizc2c'],
    ['y', 'tcb', 'alignvertc2c'],
  ] as const) {
    for (const own of edges) {
      for (const its of edges) {
        const name = `${letters[own * 2]}2${letters[its * 2]}`;
        table.set(name === 'c2c' ? centers : `align${name}`, [align(axis, own, its)]);
        if (own !== 0.5) table.set(`expand${name}`, [{ ...align(axis, own, its), kind: 'expand' }]);
      }
    }
  }
  return table
    .set('after', [align('x', 0, 1, GAP.x), align('y', 0, 0)])
    .set('before', [align('x', 1, 0, -GAP.x), align('y', 0, 0)])
    .set('below', [align('x', 0, 0), align('y', 0, 1, GAP.y)])
    .set('above', [align('x', 0, 0), align('y', 1, 0, -GAP.y)]);
}

const RELATIONS = relations();
const BETWEEN: ReadonlyMap<string, Axis> = new Map([
  ['alignhorizbetween', 'x'],
  ['alignvertbetween', 'y'],
]);

export function readItemlocation(reader: OptionReader): ItemLocation {
  const steps: LocationStep[] = [];
  let toolbar: string | undefined;
  for (const [entry, at] of entriesOf(reader.item).entries()) {
    const words = listOf(at);
    const isNamed = at.name !== '' && isModifier(at.name);
    const [written = '', ...args] = isNamed || !at.elements ? [at.name, ...words] : words;
    const modifier = written.toLowerCase();
    // A compute gives the empty string to switch its entry off.
    if (args.every((arg) => arg === '') && (isNamed || modifier === '')) continue;
    const surplus = args.slice(argumentCount(modifier)).join(' ').trim();
    if (surplus !== '' && isModifier(modifier))
      reader.note('warning', 'bad-setting', `: itemlocation ignores ${quote(surplus)} after ${modifier}`, at);
    if (modifier === 'within') toolbar = args[0];
    else {
      const found = stepsOf(modifier, args, entry);
      if (found) steps.push(...found);
      else {
        const text = `: the itemlocation entry ${quote([written, ...args].join(' ').trim())} is not valid, and is passed over`;
        reader.note('error', 'bad-location', text, at, hintFor(modifier));
      }
    }
  }
  return { steps, toolbar };
}

/**
 * Common wrong guesses for each modifier. Suggesting the nearest spelling would mislead: `right` is close to `height`.
 */
const GUESSES = {
  after: 'right rightof right_of beside next nextto',
  before: 'left leftof left_of',
  below: 'under underneath beneath down bottom',
  above: 'over up top',
  absolute: 'at position xy',
  extent: 'size',
  alignhorizc2c: 'center centre',
  within: 'in inside',
};

function hintFor(modifier: string): string | undefined {
  if (BETWEEN.has(modifier)) return `${modifier} takes the tags of two items`;
  if (RELATIONS.has(modifier)) return `${modifier} takes the tag of an item`;
  const [, ...axes] = PIXEL_MODIFIERS.get(modifier) ?? [];
  if (axes.length > 0) return `${modifier} takes ${axes.length > 1 ? 'two numbers' : 'a number'} of pixels`;
  const modifiers = ['within', ...PIXEL_MODIFIERS.keys(), ...RELATIONS.keys(), ...BETWEEN.keys()];
  return meantBy(modifier, GUESSES) ?? didYouMean(modifier, modifiers);
}

function argumentCount(modifier: string): number {
  return BETWEEN.has(modifier) ? 2 : (PIXEL_MODIFIERS.get(modifier)?.length ?? 2) - 1;
}

function isModifier(name: string): boolean {
  return name === 'within' || PIXEL_MODIFIERS.has(name) || RELATIONS.has(name) || BETWEEN.has(name);
}

/** The entries of an item's `itemlocation`. A single entry may be written without the outer array. */
export function entriesOf({ options }: Item): readonly Option[] {
  const option = options.get('itemlocation');
  const first = option?.elements?.[0];
  const word = first && !first.elements && first.name === '' ? textOf(first).trim().toLowerCase() : '';
  const isBare = option && word !== '' && (isModifier(word) || meantBy(word, GUESSES));
  return isBare ? [{ ...option, name: '' }] : (option?.elements ?? []);
}

function stepsOf(modifier: string, args: readonly string[], entry: number): LocationStep[] | undefined {
  const [tag, secondTag] = args;
  const between = BETWEEN.get(modifier);
  if (between) return tag && secondTag ? [{ kind: 'between', axis: between, tag, secondTag, entry }] : undefined;
  const related = RELATIONS.get(modifier);
  if (related) return tag ? related.map((relation) => ({ ...relation, tag, entry })) : undefined;

  const [kind, ...axes] = PIXEL_MODIFIERS.get(modifier) ?? [];
  if (!kind) return undefined;
  const steps: LocationStep[] = [];
  for (const [index, axis] of axes.entries()) {
    if (args[index] === '') continue;
    const pixels = parsePixels(args[index] ?? '');
    if (pixels === undefined || (kind === 'extent' && pixels < 0)) return undefined;
    steps.push({ kind, axis, pixels, entry });
  }
  return steps;
}
