import type { Group, Sheet } from '../../document.js';
import { mapGroups } from '../map-groups.js';

type Part = Pick<Sheet, 'groups' | 'readingOrder'>;

/** Closes gaps in heading levels. Cutting columns between sheets can reorder headings, and PDF/UA forbids gaps. */
export function withoutSkippedLevels(parts: readonly Part[]): Part[] {
  let level = 0;
  return parts.map((part) => {
    const raised = new Map<Group, Group>();
    for (const group of part.readingOrder) {
      if (group.role !== 'heading') continue;
      const own = group.headingLevel ?? 1;
      level = Math.min(own, level + 1);
      if (level < own) raised.set(group, { ...group, headingLevel: level });
    }
    return raised.size === 0 ? part : mapGroups(part, (group) => raised.get(group) ?? group);
  });
}
