import type { Group, Sheet } from '../document.js';

/** Replaces the groups of a page or sheet in both of its lists. `replace` must return the same object for both. */
export function mapGroups<T extends Pick<Sheet, 'groups' | 'readingOrder'>>(
  page: T,
  replace: (group: Group) => Group,
): T {
  return {
    ...page,
    groups: page.groups.map((group) => replace(group)),
    readingOrder: page.readingOrder.map((group) => replace(group)),
  };
}
