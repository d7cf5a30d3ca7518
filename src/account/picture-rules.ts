/** Whether a rule of a page's picture runs through a value. The rules are found in the picture that is on the sheet. */

import { memoize } from '../base/memoize.js';
import type { Box, Document, Group, Image, Sheet, TextLine } from '../document.js';
import { loadedRules, loadRules, overlap, type PictureRules } from '../layout/index.js';
import { glyphInks, lineInk, shareIn, solidOf } from './ink.js';
import type { GroupOnSheet } from './legibility.js';

/** In form pixels. A rule that reaches no further into a letter only touches it. */
const TOUCH = 0.5;

/** The picture that a picture page's sheet starts with. */
function pagePictureOf({ wordingIsPicture, groups }: Sheet): Image | undefined {
  const image = wordingIsPicture && groups.find(({ type }) => type === 'picture')?.drawings[0];
  return image && image.kind === 'image' ? image : undefined;
}

const isText = (drawing: Group['drawings'][number]): drawing is TextLine =>
  drawing.kind === 'text' && drawing.part === 'value';

/** Must be awaited before `isCrossedByRule` is called. Only a picture with a value on it is decoded. */
export async function loadRulesOf({ sheets }: Document): Promise<void> {
  for (const sheet of sheets) {
    const image = pagePictureOf(sheet);
    if (image && !loadedRules(image) && sheet.groups.some(({ drawings }) => drawings.some(isText)))
      await loadRules(image);
  }
}

export function isCrossedByRule({ sheet, at }: GroupOnSheet): boolean {
  const image = pagePictureOf(sheet);
  const rules = image && loadedRules(image);
  return rules !== undefined && crossingTestFor(rules)(sheet.groups[at] as Group);
}

const crossingTestFor = memoize(({ horizontal, vertical }: PictureRules) => {
  const rules = [...horizontal, ...vertical];
  return memoize(({ drawings }: Group): boolean => {
    // The item's own background hides the picture.
    const isHidden = (ink: Box): boolean =>
      drawings.some((drawing) => {
        const solid = solidOf(drawing);
        return solid !== undefined && shareIn(ink, solid) > 0.5;
      });
    return drawings.filter(isText).some((line) => {
      const bounds = lineInk(line);
      const near = rules.filter((rule) => overlap(rule, bounds));
      if (near.length === 0) return false;
      // What lies below the baseline, such as an underscore, may cross the line that it rests on.
      const inks = glyphInks(line).filter((ink) => ink.y < line.y && !isHidden(ink));
      return inks.some((ink) => near.some((rule) => overlap(rule, coreOf(ink))));
    });
  });
});

function coreOf({ x, y, width, height }: Box): Box {
  return { x: x + TOUCH, y: y + TOUCH, width: width - 2 * TOUCH, height: height - 2 * TOUCH };
}
