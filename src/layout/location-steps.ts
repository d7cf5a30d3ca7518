import type { Box } from '../document.js';
import type { Axis, LocationStep } from './itemlocation.js';

export type MutableBox = { -readonly [K in keyof Box]: Box[K] };

/** An item relative to which another is placed. If it is not displayed, no gap is left beside it. */
export interface Anchor {
  readonly box: Box;
  readonly displayed: boolean;
}

const LENGTH = { x: 'width', y: 'height' } as const;

/** Moves or resizes a box as one step says. `origin` is where absolute positions count from. */
export function applyStep(
  step: LocationStep,
  box: MutableBox,
  origin: Pick<Box, Axis>,
  anchor: (tag: string, step: LocationStep) => Anchor | undefined,
): void {
  const { axis } = step;
  const length = LENGTH[axis];
  const edge = (of: Box, share: number): number => of[axis] + Math.floor(of[length] * share);
  switch (step.kind) {
    case 'absolute':
      box[axis] = origin[axis] + step.pixels;
      return;
    case 'offset':
      box[axis] += step.pixels;
      return;
    case 'extent':
      box[length] = step.pixels;
      return;
    case 'grow':
      box[length] = Math.max(0, box[length] + step.pixels);
      return;
    case 'between': {
      const [first, second] = [anchor(step.tag, step)?.box, anchor(step.secondTag, step)?.box];
      if (first && second) box[axis] += Math.floor((edge(first, 1) + edge(second, 0)) / 2) - edge(box, 0.5);
      return;
    }
    default: {
      const other = anchor(step.tag, step);
      if (!other) return;
      const distance = edge(other.box, step.its) + (other.displayed ? step.gap : 0) - edge(box, step.own);
      if (step.kind === 'align') box[axis] += distance;
      else if (step.own === 1) box[length] = Math.max(0, box[length] + distance);
      else {
        const moved = Math.min(distance, box[length]);
        box[axis] += moved;
        box[length] -= moved;
      }
    }
  }
}
