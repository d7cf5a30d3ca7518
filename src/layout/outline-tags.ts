/** Positions the input names that `--outline` draws, so that no name covers another. */
import type { Box } from '../document.js';
import { overlap } from './box-index.js';
import { bottomOf, rightOf } from './boxes.js';

interface InputTag {
  /** The name, on one line or broken into several. */
  readonly lines: readonly string[];
  readonly box: Box;
}

/** The greatest distance from an input to its name, in lines. */
const FARTHEST = 12;

/** Places each name inside its input if it fits, and otherwise at the nearest free position. */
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

/** Breaks a name into lines, preferably before an underscore or a slash. */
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
