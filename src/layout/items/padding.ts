import { type ContainerItemType, type ItemType, isContainerType } from '../../form/item-types.js';
import { elementOf, textOf } from '../../form/options.js';
import { type OptionReader, parsePixels } from './option-reader.js';

/** Pixels between a container's border and what it holds. */
export type Padding = Readonly<Record<(typeof SIDES)[number], number>>;

const SIDES = ['left', 'top', 'right', 'bottom'] as const;
const NONE: Padding = { left: 0, top: 0, right: 0, bottom: 0 };
const AT_THE_SIDES: Padding = { left: 3, top: 0, right: 3, bottom: 0 };
const DEFAULTS: Readonly<Record<ContainerItemType, Padding | undefined>> = {
  pane: { left: 3, top: 3, right: 3, bottom: 3 },
  table: AT_THE_SIDES,
  row: undefined,
  checkgroup: AT_THE_SIDES,
  radiogroup: AT_THE_SIDES,
};

const defaultFor = (type: ItemType): Padding | undefined => (isContainerType(type) ? DEFAULTS[type] : undefined);

export function takesPadding(type: ItemType): boolean {
  return defaultFor(type) !== undefined;
}

/** One number for all sides, or one for each side that is named. */
export function paddingOf(reader: OptionReader): Padding {
  const defaults = defaultFor(reader.item.type);
  const option = defaults && reader.given('padding');
  if (!option) return defaults ?? NONE;
  const isNamed = SIDES.some((side) => elementOf(option, side));
  const padding = { ...defaults };
  for (const side of SIDES) {
    const text = textOf(isNamed ? elementOf(option, side) : option).trim();
    const pixels = text === '' ? defaults[side] : parsePixels(text);
    if (pixels === undefined || pixels < 0) return reader.reject(option, 'a number from 0 up') ?? defaults;
    padding[side] = pixels;
  }
  return padding;
}
