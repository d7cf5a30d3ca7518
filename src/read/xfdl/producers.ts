/**
 * Programs that write incorrect XFDL in a known way. Only the model is corrected: saving and signing use the source.
 */

import type { Report } from '../../base/messages.js';
import type { Conventions } from '../../form/model.js';
import { elementOf } from '../../form/options.js';
import type { Element } from './xml.js';

export interface Producer {
  readonly name: string;
  /** Matches the root's `designer` attribute. */
  readonly designer: RegExp;
  /** What it does differently, as a phrase that follows its name in a message. */
  readonly quirks: string;
  readonly conventions?: Partial<Conventions>;
  /** Changes the elements of one item of a page. */
  readonly correctItem?: (item: Element) => void;
}

const PRODUCERS: readonly Producer[] = [
  {
    name: 'MercuryForms',
    designer: /^MercuryForms\b/i,
    quirks: 'swaps x and y, gives font sizes in pixels and leaves cells without a group',
    conventions: { fontSizesInPixels: true, cellsFollowTheirChoice: true },
    correctItem: swapAxes,
  },
];

export function producerOf({ attributes }: Element): Producer | undefined {
  return PRODUCERS.find(({ designer }) => designer.test(attributes?.designer?.trim() ?? ''));
}

export function correctQuirks(root: Element, { correctItem }: Producer): void {
  if (!correctItem) return;
  for (const page of root.elements ?? []) if (page.name === 'page') page.elements?.forEach(correctItem);
}

export function reportQuirks(root: Element, { name, quirks }: Producer, report: Report): void {
  const message = `the form was written by ${name}, which ${quirks}; it is read as that program meant it`;
  report.warning('producer-quirk', message, { at: root, harmless: true });
}

function swapAxes(item: Element): void {
  for (const entry of elementOf(item, 'itemlocation')?.elements ?? []) {
    if (entry.name === 'x' || entry.name === 'y') entry.name = entry.name === 'x' ? 'y' : 'x';
  }
}
