/** Finds a place for each input's name, so that no name covers another. */
import type { Box } from '../document.js';
import { overlap } from './box-index.js';
import { bottomOf, rightOf } from './boxes.js';

export interface InputTag {
  /** The name, on one line or broken into several. */
  readonly lines: readonly string[];
  readonly box: Box;
}

/** How many lines above or beneath its input a name may stand. */
const FARTHEST = 12;

/** A name stands within its input where that has room for it, and else at the nearest free place. */
export function placeTags(
  inputs: readonly { readonly name: string; readonly box: Box }[],
  window: Box,
  lineHeight: number,
  widthOf: (text: string) => number,
): InputTag[] {
  const taken: Box[] = [];
  const isFree = (box: Box) => !taken.some((each) => overlap(each, box));
  const shaped = inputs.map(({ name, box }, at) => {
    const broken = brokenToFit(name, box.width, widthOf);
    const fits = broken.length * lineHeight <= Math.max(box.height, lineHeight);
    return { at, box, fits, lines: fits ? broken : [name] };
  });
  const tags: InputTag[] = [];
  for (const { at, box, lines } of shaped.sort((a, b) => Number(b.fits) - Number(a.fits))) {
    const [width, height] = [Math.max(...lines.map(widthOf)), lines.length * lineHeight];
    const spotAt = (x: number, step: number): Box => ({
      x: Math.max(window.x, Math.min(x, rightOf(window) - width)),
      y: Math.max(window.y, Math.min(box.y + step * (lineHeight + 1), bottomOf(window) - height)),
      width,
      height,
    });
    let spot: Box | undefined;
    for (let step = 0; !spot && step <= FARTHEST; step++) {
      spot = [step, -step].flatMap((each) => [spotAt(box.x, each), spotAt(rightOf(box) - width, each)]).find(isFree);
    }
    spot ??= spotAt(box.x, 0);
    taken.push(spot);
    tags[at] = { lines, box: spot };
  }
  return tags;
}

/** It breaks before an underscore or a slash where it can. */
function brokenToFit(name: string, width: number, widthOf: (text: string) => number): string[] {
  if (widthOf(name) <= width) return [name];
  const pieces = name.split(/(?=[_/])/).flatMap((part) => (widthOf(part) <= width ? part : [...part]));
  const lines: string[] = [];
  for (const piece of pieces) {
    const last = lines.at(-1);
    if (last !== undefined && widthOf(last + piece) <= width) lines[lines.length - 1] = last + piece;
    else lines.push(piece);
  }
  return lines;
}
