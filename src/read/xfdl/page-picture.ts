import { typeFieldsFor } from '../../form/item-types.js';
import type { PagePicture } from '../../form/model.js';
import type { Element } from './xml.js';

/** The elements in which a page can hold a picture of its whole sheet, the better one first. */
const PICTURE_ELEMENTS = ['originalimagemimedata', 'mimedata'];

/** The page's picture, if it has one, and the elements that are left to be its items. */
export function splitOffPicture(page: Element, tag: string): { picture?: PagePicture; rest: readonly Element[] } {
  const { elements = [] } = page;
  const holders = PICTURE_ELEMENTS.flatMap((name) =>
    elements.filter((each) => each.attributes?.sid === undefined && !each.elements && each.name.toLowerCase() === name),
  );
  const holder = holders.find(({ literal }) => literal.trim() !== '');
  const rest = elements.filter((each) => each !== holder && !(holders.includes(each) && each.literal.trim() === ''));
  if (!holder) return { rest };
  const { name, source, start, end } = holder;
  const data = {
    page: tag,
    tag: '',
    ...typeFieldsFor(name),
    options: new Map([['mimedata', holder]]),
    source,
    start,
    end,
  };
  const lengthOf = (name: string): number | undefined => {
    const pixels = Number(Object.entries(page.attributes ?? {}).find(([key]) => key.toLowerCase() === name)?.[1]);
    return pixels >= 1 && Number.isFinite(pixels) ? pixels : undefined;
  };
  return { picture: { data, width: lengthOf('width'), height: lengthOf('height') }, rest };
}
